//! What one file defines, with the comments above each definition. Nothing here is resolved.

use super::comments::Block;
use crate::syntax::ConstantPath;

/// A position in [`FileDefinitions::constants`].
pub(super) type ConstantId = usize;

/// The lists are in source order, so a scope precedes whatever is nested in it.
#[derive(Default)]
pub(crate) struct FileDefinitions {
    pub(super) constants: Vec<ConstantDefinition>,
    pub(super) methods: Vec<MethodDefinition>,
    pub(super) visibility_changes: Vec<VisibilityChange>,
}

impl FileDefinitions {
    pub(crate) fn is_empty(&self) -> bool {
        self.constants.is_empty() && self.methods.is_empty()
    }
}

/// A class, module, singleton class or constant assignment.
pub(super) struct ConstantDefinition {
    pub(super) subject: Subject,
    /// The `class` or `module` body that it is written in.
    pub(super) nesting: Option<ConstantId>,
    /// Definitions are resolved, and their comments joined, from the lowest depth up.
    pub(super) depth: u32,
    /// The right side of `A = B`.
    pub(super) alias_of: Option<Reference>,
    /// The superclass and the included or prepended modules.
    pub(super) ancestors: Vec<Reference>,
    pub(super) docs: Option<Block>,
}

pub(super) enum Subject {
    Named(ConstantPath),
    /// `class << self`.
    SingletonOfNesting,
    /// `class << A`.
    SingletonOf(ConstantPath),
}

pub(super) struct Reference {
    pub(super) path: ConstantPath,
    pub(super) nesting: Option<ConstantId>,
}

pub(super) struct MethodDefinition {
    pub(super) name: String,
    pub(super) owner: Owner,
    pub(super) singleton: bool,
    pub(super) docs: Option<Block>,
}

/// `private :m` and its like. It defines `m` in its scope, without comments, if the scope has or inherits an `m`.
pub(super) struct VisibilityChange {
    pub(super) name: String,
    pub(super) scope: ConstantId,
    pub(super) target: VisibilityTarget,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum VisibilityTarget {
    Instance,
    Singleton,
    /// An instance method, which is copied to the singleton class.
    ModuleFunction,
}

pub(super) enum Owner {
    Object,
    Scope(ConstantId),
    /// The receiver in `def A.m` or `A.alias_method`.
    Receiver(Reference),
}
