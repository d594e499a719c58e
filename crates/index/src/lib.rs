//! What Ruby and RBI files define, found without running them.
//!
//! - [`SourceIndex`] reads a gem's Ruby files: the names Sorbet would list, documentation, and entry points.
//! - [`RbiOutline`] is what one RBI file declares, and [`Payload`] the outlines of Sorbet's built-in definitions.
//! - [`find_clashes`] predicts which redefinitions Sorbet rejects in a set of RBI files.
//!
//! Each part first extracts facts from every file alone, in parallel, and then resolves them across files.

mod docs;
mod name_tree;
mod rbi;
mod sigil;
mod source;
mod syntax;

pub use rbi::{
    Clashes, Constant, Method, MethodAlias, Parameter, ParameterKind, Payload, RbiOutline, ReadError, Scope, ScopeKind,
    SyntaxError, find_clashes,
};
pub use sigil::Sigil;
pub use source::SourceIndex;
pub use syntax::{ConstantPath, parse, with_stack};
