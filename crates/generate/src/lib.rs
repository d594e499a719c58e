//! The commands that write RBI files. They print nothing themselves, but tell a [`Reporter`].

pub mod annotations;
pub mod caching;
pub mod check_shims;
pub mod compiler_api;
pub mod configure;
pub mod doctor;
pub mod dsl;
mod error;
pub mod gem;
mod generated_file;
pub mod init;
pub mod inputs;
pub mod installed_gems;
mod out_of_date;
pub mod payload;
mod rbs_translation;
mod reporter;
pub mod require;
mod ruby;
mod shard;
pub mod sorbet;
pub mod todo;
mod validation;
mod verdict;
pub mod warm;
mod workers;

pub use error::{Error, Result};
pub use reporter::{FileStatus, Reporter};
pub use shard::Shard;
pub use verdict::Verdict;
pub use workers::WORKER_STACK;
