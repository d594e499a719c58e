//! `gem --verify --content`: which of the existing RBIs `gem --all` would change.

use std::path::PathBuf;

use tapioca_project::files;

use super::compile::CompiledGem;
use super::rbi_folder::RbiFolder;
use crate::Result;
use crate::validation::{Validation, with_lowest_strictness};

/// `stale` holds the files that `gem --all` would remove. Files that are missing are left to the comparison of names.
pub(super) fn changed(
    gems: Vec<CompiledGem>,
    rbis: &RbiFolder,
    stale: &[PathBuf],
    validation: &Validation,
) -> Result<Vec<PathBuf>> {
    let mut gone = stale.to_vec();
    let mut comparisons = Vec::new();
    for CompiledGem { name, file, .. } in &gems {
        for path in rbis.files_of(name) {
            if *path != file.path {
                gone.push(path.clone());
                continue;
            }
            let current = files::read(path).map_err(|cause| tapioca_project::Error::io("read", path, cause))?;
            let is_as_lowered = with_lowest_strictness(file.text.as_bytes()).is_some_and(|text| text == current);
            comparisons.push((path.clone(), current == file.text.as_bytes(), is_as_lowered));
        }
    }
    let lowered = validation.would_lower(gems.into_iter().map(|gem| gem.file).collect(), &gone)?;
    comparisons
        .retain(|(path, is_equal, is_as_lowered)| !*if lowered.contains(path) { is_as_lowered } else { is_equal });
    Ok(comparisons.into_iter().map(|(path, ..)| path).collect())
}
