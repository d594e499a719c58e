//! Checks a Ruby project against its RBIs, fixes what it can prove it fixed, and checks again.
//!
//! A [`Guardian`] holds the project's texts, saved or not, and writes no file. [`command`] is the part that does.

pub mod command;
mod context;
mod diagnostic;
mod fix;
mod guardian;
mod options;
mod rule;
mod rules;
mod selection;
mod source_file;
mod suppression;
#[cfg(test)]
mod testing;

pub use diagnostic::{Diagnostic, Note, OWN_SOURCE, Place, Position, Severity, Span};
pub use fix::{Edit, Fix, Safety};
pub use guardian::Guardian;
pub use options::Options;
pub use rule::Rule;
pub use rules::RULES;
pub use selection::Selection;
pub use source_file::SourceFile;
pub use tapioca_generate::{Error, Result};
