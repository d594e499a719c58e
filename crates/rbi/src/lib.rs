//! The RBI model, with its parser, printer and merger.

mod keys;
mod layout;
mod merge;
pub mod model;
mod nesting;
mod parser;
mod printer;
pub mod rbs_comments;

pub use keys::{inner_scope, keyed_nodes, keys};
pub use layout::layout;
pub use merge::{Conflict, ExportOptions, Merged, Origin, merge_exported, merge_files};
pub use model::*;
pub use nesting::{SHALLOW_BYTES, nests_too_deeply};
pub use parser::{ParseError, parse, parse_scopes};
pub use printer::{print, print_nodes};
