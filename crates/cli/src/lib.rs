//! The command line of tapioca-rs: arguments, help and terminal output.

mod arguments;
mod dispatch;
mod help;
mod runners;
mod terminal;

pub use dispatch::run;
