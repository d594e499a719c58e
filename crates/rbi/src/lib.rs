//! The RBI model, with its parser, printer and merger.

mod layout;
pub mod model;
mod printer;


pub use layout::layout;
pub use model::*;
pub use printer::{print, print_nodes};
