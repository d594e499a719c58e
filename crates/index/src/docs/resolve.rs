//! Gives the definitions of all files their full names, by Ruby's rules for constant lookup.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::definitions::{ConstantDefinition, ConstantId, FileDefinitions, Owner, Reference, Subject};
use crate::syntax::{ConstantPath, qualify};

/// Everything that is defined under one full name.
pub(super) type DeclarationId = usize;

type FileId = usize;

const OBJECT: DeclarationId = 0;

/// Bounds the search through aliases and ancestors, which may be cyclic.
const MAX_INDIRECTIONS: usize = 8;

#[derive(Default)]
struct Declaration<'a> {
    alias_of: Option<(FileId, &'a Reference)>,
    ancestors: Vec<(FileId, &'a Reference)>,
}

pub(super) struct Resolver<'a> {
    files: &'a [FileDefinitions],
    declarations: IndexMap<String, Declaration<'a>, FxBuildHasher>,
    /// By file, the declaration that each constant definition belongs to.
    resolved: Vec<Vec<Option<DeclarationId>>>,
    /// The resolved definitions, in the order that their comments are joined.
    order: Vec<(DeclarationId, &'a ConstantDefinition)>,
}

/// How hard a round tries. A name may depend on one that is defined later, so the certain cases go first.
#[derive(Clone, Copy, PartialEq)]
enum Effort {
    /// Follows no alias or ancestor.
    Lexical,
    Indirect,
    /// Takes a namespace that no file defines for a top-level one from another library.
    Assume,
}

impl<'a> Resolver<'a> {
    pub(super) fn run(files: &'a [FileDefinitions]) -> Self {
        let built_in = ["Object", "BasicObject", "Kernel", "Module", "Class"];
        let mut resolver = Resolver {
            files,
            declarations: built_in.into_iter().map(|name| (name.to_owned(), Declaration::default())).collect(),
            resolved: files.iter().map(|file| vec![None; file.constants.len()]).collect(),
            order: Vec::new(),
        };
        let mut pending: Vec<(FileId, ConstantId)> =
            (0..files.len()).flat_map(|file| (0..files[file].constants.len()).map(move |id| (file, id))).collect();
        pending.sort_by_key(|&(file, id)| files[file].constants[id].depth);

        pending.retain(|&(file, id)| resolver.declare(file, id, Effort::Lexical).is_none());
        for effort in [Effort::Indirect, Effort::Assume] {
            loop {
                let before = pending.len();
                pending.retain(|&(file, id)| resolver.declare(file, id, effort).is_none());
                if pending.len() == before {
                    break;
                }
            }
        }
        resolver
    }

    pub(super) fn constants(&self) -> &[(DeclarationId, &'a ConstantDefinition)] {
        &self.order
    }

    pub(super) fn name(&self, id: DeclarationId) -> &str {
        self.declarations.get_index(id).map_or("", |(name, _)| name)
    }

    pub(super) fn method_owner(&self, file: FileId, owner: &Owner) -> Option<DeclarationId> {
        let id = match owner {
            Owner::Object => OBJECT,
            Owner::Scope(id) => self.resolved[file][*id]?,
            Owner::Receiver(reference) => self.find(file, reference.nesting, &reference.path, MAX_INDIRECTIONS)?,
        };
        self.dealias(id, MAX_INDIRECTIONS)
    }

    fn declare(&mut self, file: FileId, id: ConstantId, effort: Effort) -> Option<()> {
        let definition = &self.files[file].constants[id];
        let nesting = definition.nesting;
        let fuel = if effort == Effort::Lexical { 0 } else { MAX_INDIRECTIONS };
        let name = match &definition.subject {
            Subject::Named(path) => {
                let (name, namespace) = path.segments.split_last()?;
                let owner = match namespace {
                    [] if path.rooted => OBJECT,
                    [] => self.scope(file, nesting, fuel)?,
                    _ => self.declare_namespace(file, nesting, path.rooted, namespace, effort)?,
                };
                self.member_name(owner, name)
            }
            Subject::SingletonOfNesting => singleton_name(self.name(self.scope(file, nesting, fuel)?)),
            Subject::SingletonOf(path) => singleton_name(self.name(self.find(file, nesting, path, fuel)?)),
        };
        let is_new = !self.declarations.contains_key(&name);
        let declared = self.intern(name);
        let declaration = &mut self.declarations[declared];
        // The first definition decides whether a name is an alias.
        if is_new {
            declaration.alias_of = definition.alias_of.as_ref().map(|target| (file, target));
        }
        declaration.ancestors.extend(definition.ancestors.iter().map(|ancestor| (file, ancestor)));
        self.resolved[file][id] = Some(declared);
        self.order.push((declared, definition));
        Some(())
    }

    /// The `A::B` of `class A::B::C`, created where no file has defined it.
    fn declare_namespace(
        &mut self,
        file: FileId,
        nesting: Option<ConstantId>,
        rooted: bool,
        segments: &[String],
        effort: Effort,
    ) -> Option<DeclarationId> {
        let fuel = if effort == Effort::Lexical { 0 } else { MAX_INDIRECTIONS };
        let scope = if rooted { OBJECT } else { self.scope(file, nesting, fuel)? };
        let mut current = OBJECT;
        for (position, name) in segments.iter().enumerate() {
            let (found, searched) = if position == 0 && !rooted {
                (self.find_unqualified(file, nesting, name, fuel), scope)
            } else {
                (self.find_inherited(current, name, fuel), current)
            };
            let may_be_inherited = searched != OBJECT && !self.declarations[searched].ancestors.is_empty();
            current = match found {
                Some(found) => self.dealias(found, fuel)?,
                None if may_be_inherited && effort != Effort::Assume => return None,
                None => self.intern(self.member_name(current, name)),
            };
        }
        Some(current)
    }

    fn intern(&mut self, name: String) -> DeclarationId {
        let entry = self.declarations.entry(name);
        let id = entry.index();
        entry.or_default();
        id
    }

    fn member_name(&self, owner: DeclarationId, name: &str) -> String {
        qualify(if owner == OBJECT { "" } else { self.name(owner) }, name)
    }

    fn member(&self, owner: DeclarationId, name: &str) -> Option<DeclarationId> {
        self.declarations.get_index_of(&self.member_name(owner, name))
    }

    fn scope(&self, file: FileId, nesting: Option<ConstantId>, fuel: usize) -> Option<DeclarationId> {
        nesting.map_or(Some(OBJECT), |id| self.dealias(self.resolved[file][id]?, fuel))
    }

    fn dealias(&self, id: DeclarationId, fuel: usize) -> Option<DeclarationId> {
        match self.declarations[id].alias_of {
            None => Some(id),
            Some((file, target)) => self.find(file, target.nesting, &target.path, fuel.checked_sub(1)?),
        }
    }

    /// The class or module that `path` means, past any alias.
    fn find(
        &self,
        file: FileId,
        nesting: Option<ConstantId>,
        path: &ConstantPath,
        fuel: usize,
    ) -> Option<DeclarationId> {
        let (first, rest) = path.segments.split_first()?;
        let start = self.find_unqualified(file, nesting.filter(|_| !path.rooted), first, fuel)?;
        rest.iter().try_fold(self.dealias(start, fuel)?, |owner, name| {
            self.dealias(self.find_inherited(owner, name, fuel)?, fuel)
        })
    }

    fn find_unqualified(
        &self,
        file: FileId,
        nesting: Option<ConstantId>,
        name: &str,
        fuel: usize,
    ) -> Option<DeclarationId> {
        std::iter::successors(nesting, |&id| self.files[file].constants[id].nesting)
            .find_map(|id| self.member(self.dealias(self.resolved[file][id]?, fuel)?, name))
            .or_else(|| self.find_inherited(self.scope(file, nesting, fuel)?, name, fuel))
            .or_else(|| self.member(OBJECT, name))
    }

    fn find_inherited(&self, owner: DeclarationId, name: &str, fuel: usize) -> Option<DeclarationId> {
        if fuel == 0 { self.member(owner, name) } else { self.ancestors(owner).find_map(|it| self.member(it, name)) }
    }

    /// `id` and then the ancestors that the files define for it.
    pub(super) fn ancestors(&self, id: DeclarationId) -> impl Iterator<Item = DeclarationId> {
        let mut seen = FxHashSet::from_iter([id]);
        let mut pending = vec![id];
        std::iter::from_fn(move || {
            let current = pending.pop()?;
            // Ancestors are themselves looked up lexically, which keeps the search linear.
            let written = self.declarations[current].ancestors.iter();
            let found = written.filter_map(|&(file, it)| self.find(file, it.nesting, &it.path, 0));
            pending.extend(found.filter(|&ancestor| seen.insert(ancestor)));
            Some(current)
        })
    }
}

/// A name for the singleton class of `attached` that no constant can have.
pub(super) fn singleton_name(attached: &str) -> String {
    qualify(attached, "<self>")
}
