//! The front ends for editors and agents. They translate messages; the logic is in the guardian and the queries.

pub mod lsp;
pub mod mcp;
