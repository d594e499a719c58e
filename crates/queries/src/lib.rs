//! What editors and agents ask about a project. It knows no protocol, and writes no file.
//!
//! Open a [`Project`], get a [`Symbol`] from [`Project::symbol_at`] or [`Project::symbols_named`], and ask about it.
//! Paths are relative to the project, or absolute for a file outside it. Offsets count bytes.

mod api_diff;
pub mod command;
mod comments;
mod completion;
mod confinement;
mod constant_sites;
mod context;
mod disk;
mod document;
mod drafts;
mod gem_sources;
mod half_typed;
mod hierarchy;
mod hover;
mod impact;
mod interface;
mod item;
mod locate;
mod mentions;
mod navigation;
mod outline;
mod project;
mod references;
mod rename;
mod search;
mod signature_help;
mod subject;
mod symbol;
mod usage;
mod words;

pub use api_diff::ApiDiff;
pub use completion::{Completion, Completions};
pub use confinement::confine;
pub use context::{BYTES_PER_TOKEN, ContextOptions};
pub use document::{Format, count, printable};
pub use drafts::Draft;
pub use hierarchy::CallEdge;
pub use hover::Hover;
pub use impact::Impact;
pub use item::{Item, Kind};
pub use locate::{Found, Target};
pub use outline::OutlineNode;
pub use project::{Cancellation, Project, Setup};
pub use references::{Access, References, Use};
pub use rename::{Refusal, Rename};
pub use signature_help::{SignatureHelp, SignatureLabel};
pub use subject::Subject;
pub use symbol::{Occurrence, Symbol, Variable};
pub use tapioca_guardian::{Error, Result};
