//! Looks methods up.

use rustc_hash::FxHashMap;

use super::{MethodId, Model, Owner, Table};
use crate::facts::{FileFacts, Holder};
use crate::syntax::Name;
use crate::workspace::{FileId, Files};

/// A method as a receiver sees it.
#[derive(Clone, Copy, Debug)]
pub struct Member<'w> {
    pub name: Name,
    pub owner: Owner,
    /// Its definitions in that owner: in the source, in RBIs, or in both.
    pub definitions: &'w [MethodId],
    /// False when an unknown ancestor may override it.
    pub is_certain: bool,
}

impl Model {
    pub fn table(&self, files: &Files, owner: Owner) -> &Table {
        let declaration = self.get(owner.declaration);
        declaration.sides[owner.side as usize].get_or_init(|| {
            let mut table = Table::default();
            for &(file, scope) in &declaration.bodies {
                let (facts, holder) = (files.facts(file), Holder { scope, side: owner.side });
                for &index in files.methods_of(file, holder) {
                    table.methods.entry(facts.methods[index as usize].name).or_default().push(MethodId { file, index });
                }
                table.patterns.extend(facts.patterns.iter().filter(|(it, _)| *it == holder).map(|(_, it)| it.clone()));
                let variables = facts.variables.iter().enumerate().filter(|(_, variable)| variable.holder == holder);
                for (index, variable) in variables {
                    table.variables.entry(variable.name).or_insert((file, index as u32));
                }
            }
            Box::new(table)
        })
    }

    pub fn find_method(&self, files: &Files, receiver: Owner, name: Name) -> Option<Member<'_>> {
        let ancestry = self.ancestry(receiver);
        ancestry.owners.iter().enumerate().find_map(|(position, &owner)| {
            let definitions = self.table(files, owner).methods.get(&name)?;
            let is_certain = ancestry.unknown_from.is_none_or(|unknown| position < unknown);
            Some(Member { name, owner, definitions, is_certain })
        })
    }

    /// Whether any class or module at all has a method of this name.
    pub fn is_method_name(&self, files: &Files, name: Name) -> bool {
        let count = || {
            let mut counts = FxHashMap::default();
            for method in files.ids().flat_map(|file| &files.facts(file).methods) {
                *counts.entry(method.name).or_default() += 1;
            }
            counts
        };
        self.method_names.get_or_init(count).get(&name).is_some_and(|count| *count > 0)
    }

    /// Follows an edit that changed a file's methods or variables, but none of its declarations.
    pub fn replace_members(&mut self, file: FileId, old: &FileFacts, new: &FileFacts) {
        for id in &self.scopes[file.index()] {
            self.declarations[id.0 as usize].sides = Default::default();
        }
        let Some(counts) = self.method_names.get_mut() else { return };
        new.methods.iter().for_each(|method| *counts.entry(method.name).or_default() += 1);
        old.methods.iter().for_each(|method| _ = counts.entry(method.name).and_modify(|count| *count -= 1));
    }
}
