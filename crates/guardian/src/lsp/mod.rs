//! A client of the Language Server Protocol, for getting diagnostics and their fixes.

mod client;
mod framing;
mod messages;
mod position;
mod process;
pub mod uri;

pub(crate) use client::{Client, Dialect, Failure, Launch};
pub(crate) use messages::{CodeAction, Report};
pub use position::Encoding;
