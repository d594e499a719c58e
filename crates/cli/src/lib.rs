//! A fast replacement for Tapioca, the RBI generator for Sorbet.

pub mod arguments;
pub mod help;
