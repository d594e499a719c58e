//! Turns `PATH…`, `--changed` and `--stdin-path` into a selection.

use std::collections::BTreeSet;
use std::io;
use std::path::{Path, PathBuf};

use tapioca_project::Settings;

use super::{ROOT, changed_files};
use crate::{Error, Guardian, Result, Selection, change, paths};

const RUBY_EXTENSIONS: [&str; 5] = ["rb", "rbi", "rake", "gemspec", "ru"];

pub(super) fn select(
    guardian: &mut Guardian,
    named: &[String],
    settings: &Settings,
    notices: &mut Vec<String>,
) -> Result<Selection> {
    if let Some(path) = settings.string("stdin-path") {
        if !named.is_empty() || settings.string("changed").is_some() {
            return Err(Error::new(
                "Option '--stdin-path' names the one file to check. Remove the paths or '--changed'.",
            ));
        }
        return unsaved(guardian, &paths::in_project(Path::new(ROOT), Path::new(path)));
    }
    let named =
        named.iter().map(|path| include(guardian, Path::new(path), notices)).collect::<Result<BTreeSet<_>>>()?;
    let selection =
        if named.is_empty() || named.contains(Path::new("")) { Selection::All } else { Selection::Paths(named) };
    let Some(revision) = settings.string("changed") else { return Ok(selection) };
    let mut changed = changed_files(Path::new(ROOT), revision)?;
    changed.retain(|path| selection.contains(path));
    Ok(Selection::Paths(changed))
}

fn unsaved(guardian: &mut Guardian, path: &Path) -> Result<Selection> {
    if path.as_os_str().is_empty() || path.is_dir() {
        return Err(Error::new("Option '--stdin-path' takes the name of a file, such as lib/shop.rb."));
    }
    let bytes = tapioca_project::files::read_stream(io::stdin())
        .map_err(|cause| Error::new(format!("Cannot read standard input: {cause}.")))?;
    guardian.set_text(path, Some(bytes.into()));
    Ok(Selection::file(path))
}

/// A Ruby file that is named is checked even if `sorbet/config` leaves it out.
fn include(guardian: &mut Guardian, named: &Path, notices: &mut Vec<String>) -> Result<PathBuf> {
    let metadata = named.metadata().map_err(|cause| tapioca_project::Error::io("check", named, cause))?;
    let path = paths::in_project(Path::new(ROOT), named);
    if metadata.is_file() && guardian.file(&path).is_none() {
        let content = change::read(Path::new(ROOT), &path)?;
        guardian.set_text(&path, content.filter(|bytes| is_ruby(&path, bytes)));
    }
    let is_lockfile = path.extension().is_some_and(|extension| extension == "lock" || extension == "locked");
    if guardian.count_files(&Selection::file(&path)) == 0 && !is_lockfile {
        notices.push(format!("Nothing was checked in {}: it is excluded, or holds no Ruby.", named.display()));
    }
    Ok(path)
}

fn is_ruby(path: &Path, bytes: &[u8]) -> bool {
    let first_line = String::from_utf8_lossy(bytes.split(|&byte| byte == b'\n').next().unwrap_or_default());
    path.extension().is_some_and(|extension| RUBY_EXTENSIONS.iter().any(|ruby| extension == *ruby))
        || (first_line.starts_with("#!") && first_line.contains("ruby"))
}
