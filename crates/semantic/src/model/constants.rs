//! Resolves constants.

use smallvec::{SmallVec, smallvec};

use super::{DeclarationId, DeclarationKind, Link, Model};
use crate::facts::{ScopeId, Side};
use crate::syntax::{ConstantPath, NESTING_LIMIT, Name};
use crate::workspace::{FileId, Files};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Rules {
    /// `A::B` must be defined directly in `A`.
    Sorbet,
    /// `A::B` may come from an ancestor of `A`.
    Ruby,
}

pub type Resolution = Result<DeclarationId, Unresolved>;

/// Where the resolution of a path stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Unresolved {
    /// The index of the segment that was not found.
    pub segment: usize,
    /// What it was looked up in: the previous segment, or else the innermost class or module.
    pub namespace: DeclarationId,
}

impl Model {
    /// `skipped` is the constant being defined, which its own superclass or value cannot mean.
    pub fn resolve_skipping(
        &self,
        files: &Files,
        (file, scope): (FileId, ScopeId),
        path: &ConstantPath,
        rules: Rules,
        skipped: Option<DeclarationId>,
    ) -> Resolution {
        let mut found = if path.rooted { DeclarationId::ROOT } else { self.scope(file, scope) };
        for (segment, &name) in path.segments.iter().enumerate() {
            let next = if segment == 0 && !path.rooted {
                let is_wanted = |id: &DeclarationId| Some(*id) != skipped || path.segments.len() > 1;
                (self.lexical_scopes(files, file, scope).find_map(|it| self.member(it, name).filter(is_wanted)))
                    .or_else(|| self.is_nested(name).then(|| self.inherited(found, name))?.filter(is_wanted))
                    .or_else(|| self.top_level(name))
            } else {
                let namespace = self.follow_aliases(found).unwrap_or(found);
                let inherits = rules == Rules::Ruby || segment == 0;
                self.member(namespace, name).or_else(|| inherits.then(|| self.inherited(namespace, name))?)
            };
            found = next.ok_or(Unresolved { segment, namespace: found })?;
        }
        Ok(found)
    }

    /// The enclosing classes and modules as written, innermost first, without the top level.
    pub fn lexical_scopes(&self, files: &Files, file: FileId, scope: ScopeId) -> impl Iterator<Item = DeclarationId> {
        let facts = files.facts(file);
        std::iter::successors(Some(scope), |&scope| Some(facts.scope(scope).parent))
            .take_while(|&scope| scope != ScopeId::TOP)
            .map(move |scope| self.scope(file, scope))
    }

    fn is_nested(&self, name: Name) -> bool {
        self.nested_names.contains(&name)
    }

    fn top_level(&self, name: Name) -> Option<DeclarationId> {
        self.member(DeclarationId::ROOT, name).or_else(|| self.inherited(DeclarationId::ROOT, name))
    }

    fn inherited(&self, namespace: DeclarationId, name: Name) -> Option<DeclarationId> {
        if !self.is_linked {
            return self.find_above(namespace, |id| self.member(id, name));
        }
        let sources = self.get(namespace).constant_sources.get_or_init(|| {
            let mut sources = Vec::new();
            self.find_above(namespace, |id| {
                sources.extend(self.get(id).has_members.then_some(id));
                None
            });
            sources.into()
        });
        sources.iter().find_map(|&id| self.member(id, name))
    }

    /// Searches the links made so far, so it also serves while the model is being built.
    fn find_above(
        &self,
        namespace: DeclarationId,
        mut pick: impl FnMut(DeclarationId) -> Option<DeclarationId>,
    ) -> Option<DeclarationId> {
        let mut seen: SmallVec<[DeclarationId; 32]> = smallvec![namespace];
        let mut stack = seen.clone();
        while let Some(id) = stack.pop().filter(|_| seen.len() < NESTING_LIMIT) {
            if id != namespace
                && let Some(found) = pick(id)
            {
                return Some(found);
            }
            let declaration = self.get(id);
            let mixins = declaration.links.iter().filter(|(link, _)| {
                matches!(link, Link::Include(Side::Instance) | Link::Prepend(Side::Instance) | Link::Template)
            });
            // Object's constants are the top level, which `A::B` does not reach.
            let superclass = declaration.superclass.filter(|&class| class != DeclarationId::ROOT);
            for parent in superclass.into_iter().chain(mixins.map(|(_, module)| *module)) {
                if !seen.contains(&parent) {
                    seen.push(parent);
                    stack.push(parent);
                }
            }
        }
        None
    }

    /// None for an alias whose target is unknown.
    pub fn follow_aliases(&self, id: DeclarationId) -> Option<DeclarationId> {
        let declaration = self.get(id);
        if declaration.kind == DeclarationKind::Alias { declaration.alias_of } else { Some(id) }
    }
}
