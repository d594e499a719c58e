//! Ruby's core and standard library, as RBIs.

use std::path::Path;
use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;
use tapioca_generate::payload::BuiltIns;
use tapioca_generate::{FileStatus, Reporter};
use tapioca_project::files;
use tapioca_semantic::{Input, Origin};

use crate::{Result, change};

const NONE_FOUND: &str = "Note: neither Sorbet nor Ruby was found, so calls to Ruby's own classes are not checked.";

/// The project's built-in definitions, and what the user should know about them.
pub(crate) fn find(
    search: impl FnOnce(&dyn Reporter) -> Result<Option<BuiltIns>>,
) -> Result<(Option<BuiltIns>, Vec<String>)> {
    let warnings = Warnings::default();
    let found = search(&warnings)?;
    let mut notices = warnings.0.into_inner().unwrap_or_else(PoisonError::into_inner);
    notices.extend(found.as_ref().map_or(Some(NONE_FOUND), BuiltIns::caveat).map(String::from));
    Ok((found, notices))
}

/// Their paths are absolute, so that none can be taken for a file of the project.
pub(crate) fn read(folder: &Path) -> Result<Vec<Input>> {
    let folder = std::path::absolute(folder).map_err(|cause| tapioca_project::Error::io("read", folder, cause))?;
    let input = |path: std::path::PathBuf| {
        let text = change::read(&folder, &path)?.unwrap_or_default();
        Ok(Input { path, origin: Origin::BuiltIn, text })
    };
    files::list_recursively(&folder, "rbi")?.into_par_iter().map(input).collect()
}

#[derive(Default)]
struct Warnings(Mutex<Vec<String>>);

impl Reporter for Warnings {
    fn say(&self, _: &str) {}

    fn warn(&self, text: &str) {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).push(text.to_owned());
    }

    fn file_status(&self, _: FileStatus, _: &Path) {}
}
