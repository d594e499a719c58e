//! Findings, and the formats that other programs read them in. Text in, text out.

mod diff;
mod finding;
mod format;
mod github;
mod sarif;

pub use diff::unified_diff;
pub use finding::{Finding, Place, Related, Severity};
pub use format::Format;
pub use github::github;
pub use sarif::sarif;
