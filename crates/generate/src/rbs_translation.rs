use std::path::Path;

use tapioca_project::files;
use tapioca_rbi::rbs_comments::{self, Translation};

/// What the RBS comments of a Ruby file declare, if anything.
pub(crate) fn of_file(path: &Path) -> Option<Translation> {
    Some(rbs_comments::translate(&files::read(path).ok()?)).filter(|translation| !translation.is_empty())
}
