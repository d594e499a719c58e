//! What RBI files declare, and how Sorbet takes them together.

mod clashes;
mod extract;
mod outline;
mod payload;
mod redefined_methods;
mod redefined_superclasses;
#[cfg(test)]
mod tests;

pub use clashes::{Clashes, find_clashes};
pub(crate) use extract::parameters;
pub use outline::{
    Constant, Method, MethodAlias, Parameter, ParameterKind, RbiOutline, ReadError, Scope, ScopeKind, SyntaxError,
};
pub use payload::Payload;
