//! The RBIs that a gem ships in its `rbi/` folder.

use std::path::PathBuf;

use tapioca_project::{files, text};
use tapioca_rbi::{Conflict, File, Origin};

use super::live_bundle::InstalledGem;

/// All of them as one file. If one is faulty none is used, and the error is the warning to give.
pub(super) fn read(gem: &InstalledGem) -> Result<Option<File>, String> {
    let folder = gem.root.join("rbi");
    if !folder.is_dir() {
        return Ok(None);
    }
    let heading = |fault| format!("\n\n  RBIs exported by `{}` contain {fault} and can't be used:", gem.name);
    let faulty = |cause: String| format!("{}\nCause: {cause}", heading("errors"));

    let mut paths = files::list_recursively(&folder, "rbi").map_err(|cause| faulty(cause.to_string()))?;
    paths.sort_by(|a, b| a.as_os_str().cmp(b.as_os_str()));
    let parsed = paths.iter().map(|path| {
        let source = text::read(path).map_err(|cause| faulty(cause.to_string()))?;
        tapioca_rbi::parse(&source)
            .map_err(|error| faulty(format!("{} ({}:{}:{})", error.message, path.display(), error.line, error.column)))
    });
    let merged = tapioca_rbi::merge_files(parsed.collect::<Result<Vec<_>, _>>()?);
    if !merged.conflicts.is_empty() {
        let conflicts: String = merged.conflicts.iter().map(|conflict| describe(conflict, &paths)).collect();
        return Err(format!("{}\n{conflicts}", heading("conflicts")));
    }
    Ok((!paths.is_empty()).then_some(merged.file))
}

fn describe(conflict: &Conflict, paths: &[PathBuf]) -> String {
    let place = |Origin { input, span }| format!("{}:{}", paths[input].display(), span.unwrap_or_default());
    format!("\n    {conflict}\n    Found at:\n      {}\n      {}", place(conflict.first), place(conflict.second))
}
