//! What editors and agents ask about a project. It knows no protocol, and writes no file.
//!
//! Open a [`Project`], get a [`Symbol`] from [`Project::symbol_at`] or [`Project::symbols_named`], and ask about it.
//! Paths are relative to the project, or absolute for a file outside it. Offsets count bytes.

mod comments;
mod completion;
mod constant_sites;
mod disk;
mod gem_sources;
mod half_typed;
mod hierarchy;
mod hover;
mod interface;
mod item;
mod mentions;
mod navigation;
mod outline;
mod project;
mod references;
mod rename;
mod search;
mod signature_help;
mod symbol;
mod words;

pub use completion::{Completion, Completions};
pub use hierarchy::CallEdge;
pub use hover::Hover;
pub use item::{Item, Kind};
pub use outline::OutlineNode;
pub use project::{Cancellation, Project, Setup};
pub use references::{Access, References, Use};
pub use rename::{Refusal, Rename};
pub use signature_help::{SignatureHelp, SignatureLabel};
pub use symbol::{Occurrence, Symbol, Variable};
pub use tapioca_guardian::{Error, Result};
