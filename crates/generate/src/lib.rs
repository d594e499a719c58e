//! The commands that write RBI files. They print nothing themselves, but tell a [`Reporter`].

pub mod dsl;
pub mod compiler_api;
pub mod check_shims;
pub mod annotations;
pub mod configure;
pub mod doctor;
mod error;
pub mod gem;
pub mod installed_gems;
mod generated_file;
mod out_of_date;
pub mod payload;
mod rbs_translation;
mod reporter;
mod ruby;
pub mod require;
pub mod sorbet;
pub mod todo;
mod validation;
mod verdict;
mod workers;

pub use error::{Error, Result};
pub use reporter::{FileStatus, Reporter};
pub use verdict::Verdict;
