//! The command line of tapioca-rs: arguments, help and terminal output.

mod arguments;
mod completions;
mod dispatch;
mod harmless;
mod help;
#[cfg(test)]
mod reference;
mod runners;
mod subfolder;
mod terminal;

pub use dispatch::run;
