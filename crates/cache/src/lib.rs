//! Keeps results, and knows whether what they came from has changed.
//!
//! A [`Recording`] collects what a host depends on, and turns into [`Inputs`]: each with the digest that it had. A
//! [`Cache`] stores a result beside its inputs, and gives it back only while all of them still hold. Nothing here
//! fails a command. Whatever is missing, damaged or in doubt is a [`Miss`].

mod bytecode;
mod digest;
mod inputs;
mod recording;
mod results;
mod stamps;
mod store;

pub use digest::Digest;
pub use inputs::{Inputs, Miss, Place};
pub use recording::Recording;
pub use results::Cache;
pub use store::{STORE_PREFIX, Usage, limit_in_bytes};
