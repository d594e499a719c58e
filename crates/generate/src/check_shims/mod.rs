//! `check-shims`: finds, and removes, hand-written definitions that other RBIs already have.
//!
//! [`Analysis`] does the work on given texts; [`run`] adds the files and the output.

mod analysis;
mod command;
mod definitions;
mod encoding;
mod fix;
mod inputs;
mod lines;
mod output;
mod removal;
mod rules;
mod statements;
#[cfg(test)]
mod tests;

pub use analysis::{Analysis, CODE, Duplicate, Rbi, Role, Site};
pub use command::run;
pub use fix::Fix;
pub use removal::Edit;
