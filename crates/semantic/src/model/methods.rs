//! Looks methods up.

use super::{MethodId, Model, Owner, Table};
use crate::facts::Holder;
use crate::syntax::Name;
use crate::workspace::Files;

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
        let all = || files.ids().flat_map(|file| &files.facts(file).methods).map(|method| method.name).collect();
        self.method_names.get_or_init(all).contains(&name)
    }
}
