//! Reads a project's Ruby and RBI files, and the built-in definitions, from disk.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;
use tapioca_project::files;
use tapioca_semantic::{Input, NESTING_LIMIT, Origin, Workspace};

use crate::{Reporter, Result};

/// `None` if there is no such file.
pub fn read(root: &Path, path: &Path) -> Result<Option<Arc<[u8]>>> {
    // Without the `./` that would show in messages.
    let path = if root == Path::new(".") { path.to_owned() } else { root.join(path) };
    match files::read(&path) {
        Ok(bytes) => Ok(Some(bytes.into())),
        Err(cause) if matches!(cause.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => Ok(None),
        Err(cause) => Err(tapioca_project::Error::io("read", &path, cause).into()),
    }
}

/// In the order of `paths`, without those that have gone since they were listed.
pub fn read_all(root: &Path, paths: Vec<PathBuf>, origin: impl Fn(&Path) -> Origin + Sync) -> Result<Vec<Input>> {
    let input = |path: PathBuf| Ok(read(root, &path)?.map(|text| Input { origin: origin(&path), path, text }));
    // Collected in order first, so that the error reported does not depend on timing.
    let inputs: Vec<_> = paths.into_par_iter().map(input).collect();
    inputs.into_iter().filter_map(Result::transpose).collect()
}

/// Their paths are absolute, so that none can be taken for a file of the project.
pub fn read_built_ins(folder: &Path) -> Result<Vec<Input>> {
    let folder = std::path::absolute(folder).map_err(|cause| tapioca_project::Error::io("read", folder, cause))?;
    read_all(&folder, files::list_recursively(&folder, "rbi")?, |_| Origin::BuiltIn)
}

pub(crate) fn warn_of_utf16(inputs: &[Input], reporter: &dyn Reporter) {
    for input in inputs.iter().filter(|input| matches!(input.text[..], [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..])) {
        let path = input.path.display();
        reporter.warn(&format!("Warning: {path} is UTF-16, which neither Ruby nor Sorbet reads. Save it as UTF-8."));
    }
}

/// For commands that, unlike `guard`, report no syntax errors.
pub fn warn_of_deep_files(workspace: &Workspace, reporter: &dyn Reporter) {
    for file in workspace.files().filter(|file| workspace.facts(*file).is_too_deep) {
        warn_of_depth(workspace.path(file), reporter);
    }
}

pub(crate) fn warn_of_depth(path: &Path, reporter: &dyn Reporter) {
    reporter.warn(&format!(
        "Warning: {} nests more than {NESTING_LIMIT} deep, so only part of it was read. \
         Simplify it, or ignore it in sorbet/config.",
        path.display()
    ));
}
