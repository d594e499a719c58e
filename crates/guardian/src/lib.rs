//! Checks a Ruby project against its RBIs, fixes what it can prove it fixed, and checks again.
//!
//! A [`Guardian`] holds the project's texts, saved or not. It writes no file, prints nothing and runs no program;
//! [`command`], [`servers`] and [`Confirmation`] are the parts that do.

mod adviser;
mod baseline;
mod built_ins;
mod change;
mod checking;
pub mod command;
mod comparison;
mod confirm;
mod context;
mod diagnostic;
mod fix;
mod folders;
mod guardian;
pub mod lsp;
mod mentions;
mod near_miss;
mod options;
pub mod output;
mod paths;
mod repair;
mod rule;
mod rules;
mod selection;
pub mod servers;
mod signature;
mod source_file;
mod strictness;
mod suppression;
mod survey;
mod test_targets;
#[cfg(test)]
mod testing;

pub use adviser::Adviser;
pub use baseline::Baseline;
pub use change::{Content, FileChange, unified_diff, write_changes};
pub use comparison::Comparison;
pub use confirm::Confirmation;
pub use diagnostic::{Diagnostic, Note, OWN_SOURCE, Place, Position, Severity, Span};
pub use fix::{Action, Edit, Fix, Generator, Safety};
pub use folders::Folders;
pub use guardian::Guardian;
pub use options::Options;
pub use paths::in_project;
pub use repair::{Fixed, InMemory, Refused, Repair, RepairOptions, Surroundings};
pub use rule::Rule;
pub use rules::RULES;
pub use selection::Selection;
pub use source_file::SourceFile;
pub use tapioca_generate::{Error, Result};
