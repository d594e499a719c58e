//! The declarations of all files together.
//!
//! The model points into the facts by index, and is cheap to build again: only namespaces, constants and mixins are
//! linked up front. Ancestors and method tables are worked out on first use.

mod ancestry;
mod build;
mod constants;
mod methods;

use std::sync::OnceLock;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::facts::{Core, NamePattern, ScopeId, Side};
use crate::syntax::Name;
use crate::workspace::FileId;
use ancestry::Ancestry;
pub(crate) use constants::Rules;
pub use constants::{Resolution, Unresolved};
pub use methods::Member;

/// A class, module or constant. An id lasts until an edit changes what some file declares.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct DeclarationId(u32);

impl From<Core> for DeclarationId {
    fn from(class: Core) -> DeclarationId {
        DeclarationId(class as u32)
    }
}

impl DeclarationId {
    /// The top level, which is `Object`.
    pub const ROOT: DeclarationId = DeclarationId(Core::Object as u32);
    /// Holds all that is defined on a receiver that cannot be told.
    pub(crate) const DETACHED: DeclarationId = DeclarationId(Core::NAMES.len() as u32);

    pub fn instance(self) -> Owner {
        Owner { declaration: self, side: Side::Instance }
    }

    pub fn singleton(self) -> Owner {
        Owner { declaration: self, side: Side::Singleton }
    }

    pub(crate) fn is(self, class: Core) -> bool {
        self == class.into()
    }
}

/// One side of a class or module: what holds methods.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Owner {
    pub declaration: DeclarationId,
    pub side: Side,
}

/// One definition of a method.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct MethodId {
    pub file: FileId,
    pub(crate) index: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DeclarationKind {
    Class,
    Module,
    /// A name that is only ever the prefix of a definition.
    Namespace,
    Value,
    Alias,
    TypeAlias,
    TypeMember,
    /// What a hook or macro adds to a class. It bears the name of the module that it is written in.
    Template,
}

impl DeclarationKind {
    pub fn is_namespace(self) -> bool {
        matches!(self, DeclarationKind::Class | DeclarationKind::Module | DeclarationKind::Namespace)
    }
}

#[derive(Debug)]
pub(crate) struct Declaration {
    pub name: Name,
    pub parent: DeclarationId,
    pub kind: DeclarationKind,
    pub bodies: SmallVec<[(FileId, ScopeId); 2]>,
    /// Indexes into a file's constants.
    pub assignments: SmallVec<[(FileId, u32); 1]>,
    pub alias_of: Option<DeclarationId>,
    pub superclass: Option<DeclarationId>,
    pub links: Vec<(Link, DeclarationId)>,
    pub type_members: Vec<DeclarationId>,
    /// By side, whether it has an ancestor that is not known.
    pub is_partial: [bool; 2],
    /// Whether a superclass or an included module is written, but defined nowhere.
    pub has_unresolved_ancestor: bool,
    pub has_unknown_superclass: bool,
    /// Whether every object, or every class, has it among its ancestors.
    pub is_universal: bool,
    has_members: bool,
    /// The ancestors that have constants, nearest first.
    constant_sources: OnceLock<Box<[DeclarationId]>>,
    sides: [OnceLock<Box<Table>>; 2],
    ancestries: [OnceLock<Box<Ancestry>>; 2],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Link {
    Include(Side),
    Prepend(Side),
    ClassMethods,
    Required,
    /// A template that applies to this module, and so to whatever includes it.
    Template,
    /// A template that applies to whatever extends this module.
    ExtendedTemplate,
}

/// What the bodies of one owner define.
#[derive(Debug, Default)]
pub(crate) struct Table {
    pub methods: FxHashMap<Name, SmallVec<[MethodId; 2]>>,
    pub patterns: Vec<NamePattern>,
    pub variables: FxHashMap<Name, (FileId, u32)>,
}

#[derive(Debug, Default)]
pub(crate) struct Model {
    declarations: Vec<Declaration>,
    members: FxHashMap<(DeclarationId, Name), DeclarationId>,
    /// The names of the constants that are not at the top level. No other name can be inherited.
    nested_names: FxHashSet<Name>,
    /// Whether all links are made, so that what follows from them may be kept.
    is_linked: bool,
    /// By file, the declaration of each scope.
    scopes: Vec<Vec<DeclarationId>>,
    pub constant_patterns: Vec<(DeclarationId, NamePattern)>,
    /// How many definitions each name has.
    method_names: OnceLock<FxHashMap<Name, u32>>,
    /// By declaration, those that inherit from it or mix it in.
    heirs: OnceLock<Vec<Vec<Owner>>>,
    children: OnceLock<Vec<Vec<DeclarationId>>>,
}

impl Model {
    pub fn get(&self, id: DeclarationId) -> &Declaration {
        &self.declarations[id.0 as usize]
    }

    pub fn ids(&self) -> impl Iterator<Item = DeclarationId> + use<> {
        (0..self.declarations.len() as u32).map(DeclarationId)
    }

    pub fn scope(&self, file: FileId, scope: ScopeId) -> DeclarationId {
        self.scopes[file.index()][scope.0 as usize]
    }

    pub fn member(&self, namespace: DeclarationId, name: Name) -> Option<DeclarationId> {
        self.members.get(&(namespace, name)).copied()
    }

    /// The constants directly inside a namespace.
    pub fn children(&self, namespace: DeclarationId) -> &[DeclarationId] {
        let children = self.children.get_or_init(|| {
            let mut children = vec![Vec::new(); self.declarations.len()];
            for id in self.ids().filter(|&id| self.get(id).kind != DeclarationKind::Template) {
                children[self.get(id).parent.0 as usize].push(id);
            }
            children
        });
        &children[namespace.0 as usize]
    }

    pub fn qualified_name(&self, mut id: DeclarationId) -> String {
        if self.get(id).kind == DeclarationKind::Template {
            id = self.get(id).parent;
        }
        let outwards =
            std::iter::successors(Some(id), |&id| Some(self.get(id).parent).filter(|&it| it != DeclarationId::ROOT));
        let mut names: Vec<_> = outwards.map(|id| self.get(id).name.as_str()).collect();
        names.reverse();
        names.join("::")
    }
}

impl Declaration {
    pub fn linked(&self, wanted: Link) -> impl DoubleEndedIterator<Item = DeclarationId> + '_ {
        self.links.iter().filter(move |(link, _)| *link == wanted).map(|(_, target)| *target)
    }
}
