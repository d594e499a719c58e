//! The meaning of a project's Ruby and RBI files. It takes texts, and touches no file and no process.
//!
//! - [`facts`] are what each file says alone. They are read in parallel, and again only when the file changes.
//! - A [`Workspace`] links them into declarations, resolves constants, and looks methods up.
//! - [`Workspace::analyse`] infers the types in one file's bodies, and gives its calls, variables and problems.

mod analysis;
mod extract;
pub mod facts;
mod model;
mod queries;
mod syntax;
mod types;
mod workspace;

pub use analysis::{
    Analysis, Argument, ArgumentKind, Call, ConstantUse, Problem, ProblemKind, Receiver, VariableHome, VariableUse,
};
pub use facts::Side;
pub use model::{DeclarationId, DeclarationKind, Member, MethodId, Owner, Resolution, Unresolved};
pub use queries::{Definition, MissingConstant};
pub use syntax::{ConstantPath, NESTING_LIMIT, Name, Span};
pub use tapioca_index::Sigil;
pub use types::{Object, Type};
pub use workspace::{Change, FileId, Input, Origin, Workspace};
