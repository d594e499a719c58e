//! Ruby's core and standard library, as RBIs.

use std::path::Path;
use std::sync::{Mutex, PoisonError};

use tapioca_generate::payload::BuiltIns;
use tapioca_generate::{FileStatus, Reporter};

use crate::Result;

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

#[derive(Default)]
struct Warnings(Mutex<Vec<String>>);

impl Reporter for Warnings {
    fn say(&self, _: &str) {}

    fn warn(&self, text: &str) {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).push(text.to_owned());
    }

    fn file_status(&self, _: FileStatus, _: &Path) {}
}
