//! Sorbet's error 5012, for the classes of its payload.

use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::outline::{RbiOutline, Scope, ScopeKind};
use crate::syntax::{ConstantPath, qualify};

/// Bounds the search through aliases and superclasses, which may be cyclic.
const MAX_INDIRECTIONS: usize = 8;

pub(super) fn find(payload: &[RbiOutline], files: &[&RbiOutline]) -> Vec<String> {
    let mut constants = ConstantTable::default();
    payload.iter().for_each(|file| constants.add(file));
    // Resolved before the other files are added, which could shadow a name.
    let mut built_in: FxHashMap<&str, Option<&str>> = FxHashMap::default();
    for scope in payload.iter().flat_map(|file| &file.scopes).filter(|scope| scope.kind != ScopeKind::Singleton) {
        let superclass = match constants.superclasses.get(scope.name.as_str()) {
            Some(&written) => constants.resolve(written, MAX_INDIRECTIONS),
            None => (scope.kind == ScopeKind::Class && scope.name != "BasicObject").then_some("Object"),
        };
        built_in.entry(&scope.name).or_insert(superclass);
    }

    files.iter().for_each(|file| constants.add(file));
    let mut redefined = IndexSet::new();
    for file in files {
        for scope in &file.scopes {
            if let (Some(&expected), Some(written)) = (built_in.get(scope.name.as_str()), superclass_of(file, scope))
                // Sorbet puts a stub in place of an unknown superclass, which is a change as well.
                && constants.resolve(written, MAX_INDIRECTIONS).is_none_or(|actual| Some(actual) != expected)
            {
                redefined.insert(&scope.name);
            }
        }
    }
    redefined.into_iter().cloned().collect()
}

#[derive(Clone, Copy)]
struct Reference<'a> {
    file: &'a RbiOutline,
    nesting: Option<usize>,
    path: &'a ConstantPath,
}

fn superclass_of<'a>(file: &'a RbiOutline, scope: &'a Scope) -> Option<Reference<'a>> {
    Some(Reference { file, nesting: scope.nesting, path: scope.superclass.as_ref()? })
}

#[derive(Default)]
struct ConstantTable<'a> {
    names: FxHashSet<&'a str>,
    aliases: FxHashMap<&'a str, Reference<'a>>,
    superclasses: FxHashMap<&'a str, Reference<'a>>,
}

impl<'a> ConstantTable<'a> {
    fn add(&mut self, file: &'a RbiOutline) {
        for scope in &file.scopes {
            self.add_name(&scope.name);
            if let Some(superclass) = superclass_of(file, scope) {
                self.superclasses.entry(&scope.name).or_insert(superclass);
            }
        }
        for constant in &file.constants {
            if self.add_name(&constant.name)
                && let Some(path) = &constant.alias_of
            {
                self.aliases.insert(&constant.name, Reference { file, nesting: constant.nesting, path });
            }
        }
    }

    /// Adds `name` with its namespaces, and tells whether it is new.
    fn add_name(&mut self, name: &'a str) -> bool {
        self.names.extend(name.match_indices("::").map(|(end, _)| &name[..end]));
        self.names.insert(name)
    }

    /// The full name that `reference` means, past any alias.
    fn resolve(&self, reference: Reference<'a>, fuel: usize) -> Option<&'a str> {
        let Reference { file, nesting, path } = reference;
        let fuel = fuel.checked_sub(1)?;
        let (first, rest) = path.segments.split_first()?;
        let nesting = nesting.filter(|_| !path.rooted);
        let start = std::iter::successors(nesting, |&scope| file.scopes[scope].nesting)
            .find_map(|scope| self.member(&file.scopes[scope].name, first))
            .or_else(|| self.inherited_member(&file.scopes[nesting?].name, first, fuel))
            .or_else(|| self.member("", first))?;
        rest.iter().try_fold(self.dealias(start, fuel)?, |owner, name| {
            self.dealias(self.inherited_member(owner, name, fuel)?, fuel)
        })
    }

    fn dealias(&self, name: &'a str, fuel: usize) -> Option<&'a str> {
        self.aliases.get(name).map_or(Some(name), |&target| self.resolve(target, fuel))
    }

    fn member(&self, owner: &str, name: &str) -> Option<&'a str> {
        self.names.get(qualify(owner, name).as_str()).copied()
    }

    fn inherited_member(&self, owner: &str, name: &str, fuel: usize) -> Option<&'a str> {
        self.member(owner, name).or_else(|| {
            let superclass = self.resolve(*self.superclasses.get(owner)?, fuel)?;
            self.inherited_member(superclass, name, fuel - 1)
        })
    }
}
