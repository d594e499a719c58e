//! The order in which methods are looked up, and its reverse.

use rustc_hash::FxHashSet;

use super::{DeclarationId, DeclarationKind, Link, Model, Owner};
use crate::facts::{Core, Side};
use crate::syntax::NESTING_LIMIT;

#[derive(Debug, Default)]
pub(crate) struct Ancestry {
    pub owners: Vec<Owner>,
    /// The position at which an unknown ancestor may first come in.
    pub unknown_from: Option<usize>,
}

impl Model {
    pub fn ancestry(&self, owner: Owner) -> &Ancestry {
        self.get(owner.declaration).ancestries[owner.side as usize].get_or_init(|| Box::new(self.linearize(owner)))
    }

    pub fn superclass(&self, class: DeclarationId) -> Option<DeclarationId> {
        let declaration = self.get(class);
        let by_default = if class == DeclarationId::ROOT { Core::BasicObject } else { Core::Object };
        let is_class = declaration.kind == DeclarationKind::Class && !class.is(Core::BasicObject);
        is_class.then(|| declaration.superclass.unwrap_or(by_default.into()))
    }

    /// Works from the root class down, since Ruby skips a module that a superclass already has.
    fn linearize(&self, owner: Owner) -> Ancestry {
        let mut classes = Vec::new();
        let mut next = Some(owner.declaration);
        while let Some(class) = next.filter(|class| classes.len() < NESTING_LIMIT && !classes.contains(class)) {
            classes.push(class);
            next = self.superclass(class);
        }
        let mut walk = Walk { model: self, seen: FxHashSet::default(), reversed: Vec::new(), last_unknown: None };
        if owner.side == Side::Singleton {
            let is_module = self.get(owner.declaration).kind == DeclarationKind::Module;
            let base =
                self.ancestry(DeclarationId::from(if is_module { Core::Module } else { Core::Class }).instance());
            walk.reversed.extend(base.owners.iter().rev());
            walk.seen.extend(&base.owners);
            walk.last_unknown = base.unknown_from.map(|position| base.owners.len() - position);
        }
        if next.is_some() {
            walk.mark_unknown();
        }
        let mut included = Walk { model: self, seen: FxHashSet::default(), reversed: Vec::new(), last_unknown: None };
        for &class in classes.iter().rev() {
            if self.get(class).has_unknown_superclass {
                walk.mark_unknown();
            }
            // A module's class methods and templates are for its hosts.
            if owner.side == Side::Singleton && self.get(class).kind == DeclarationKind::Class {
                let start = included.reversed.len();
                included.add(class.instance(), 0);
                included.reversed[start..].iter().for_each(|module| walk.add_class_side(module.declaration));
            } else if owner.side == Side::Singleton {
                for module in self.get(class).linked(Link::Include(Side::Instance)) {
                    self.ancestry(module.instance()).owners.iter().for_each(|it| walk.add_class_side(it.declaration));
                }
                self.get(class).linked(Link::Template).for_each(|template| walk.add_class_side(template));
            }
            walk.add(Owner { declaration: class, side: owner.side }, 0);
        }
        let unknown_from = walk.last_unknown.map(|behind| walk.reversed.len() - behind);
        walk.reversed.reverse();
        Ancestry { owners: walk.reversed, unknown_from }
    }

    /// Those that directly inherit from, include or extend a declaration. Extending counts as the singleton side.
    pub fn heirs(&self, id: DeclarationId) -> &[Owner] {
        let heirs = self.heirs.get_or_init(|| {
            let mut heirs = vec![Vec::new(); self.declarations.len()];
            for heir in self.ids().filter(|&id| id != DeclarationId::DETACHED) {
                if let Some(superclass) = self.superclass(heir) {
                    heirs[superclass.0 as usize].push(heir.instance());
                }
                for &(link, target) in &self.get(heir).links {
                    let side = match link {
                        Link::Include(side) | Link::Prepend(side) => side,
                        Link::ClassMethods => Side::Singleton,
                        Link::Template => Side::Instance,
                        Link::Required | Link::ExtendedTemplate => continue,
                    };
                    heirs[target.0 as usize].push(Owner { declaration: heir, side });
                }
            }
            heirs
        });
        &heirs[id.0 as usize]
    }

    /// Every owner that may have `owner` among its ancestors.
    pub fn descendants(&self, owner: Owner) -> Vec<Owner> {
        let (mut found, mut seen) = (vec![owner], FxHashSet::from_iter([owner]));
        let mut next = 0;
        while let Some(&current) = found.get(next) {
            for heir in self.heirs(current.declaration) {
                let heir = Owner { side: heir.side.max(current.side), ..*heir };
                if seen.insert(heir) {
                    found.push(heir);
                }
            }
            next += 1;
        }
        found.split_off(1)
    }
}

struct Walk<'m> {
    model: &'m Model,
    seen: FxHashSet<Owner>,
    /// The farthest ancestor first.
    reversed: Vec<Owner>,
    last_unknown: Option<usize>,
}

impl Walk<'_> {
    fn mark_unknown(&mut self) {
        self.last_unknown = Some(self.reversed.len());
    }

    fn add(&mut self, owner: Owner, depth: usize) {
        if depth >= NESTING_LIMIT / 4 || self.reversed.len() >= NESTING_LIMIT {
            self.mark_unknown();
            return;
        }
        if !self.seen.insert(owner) {
            return;
        }
        let declaration = self.model.get(owner.declaration);
        for &(link, module) in &declaration.links {
            let applies = match link {
                Link::Include(side) => side == owner.side,
                Link::Template | Link::Required => owner.side == Side::Instance,
                _ => false,
            };
            if link == Link::Required && applies && self.model.get(module).kind == DeclarationKind::Class {
                let classes = std::iter::successors(Some(module), |&class| self.model.superclass(class));
                let classes: Vec<_> = classes.take(NESTING_LIMIT).collect();
                classes.iter().rev().for_each(|class| self.add(class.instance(), depth + 1));
            } else if applies {
                self.add(module.instance(), depth + 1);
            }
        }
        if declaration.is_partial[owner.side as usize] {
            self.mark_unknown();
        }
        self.reversed.push(owner);
        declaration.linked(Link::Prepend(owner.side)).for_each(|module| self.add(module.instance(), depth + 1));
    }

    /// Adds what including `module` gives to the including class itself.
    fn add_class_side(&mut self, module: DeclarationId) {
        let declaration = self.model.get(module);
        if declaration.kind == DeclarationKind::Template {
            self.add(module.singleton(), 0);
        } else if declaration.is_partial == [true; 2] {
            self.mark_unknown();
        }
        declaration.linked(Link::ClassMethods).for_each(|methods| self.add(methods.instance(), 0));
    }
}
