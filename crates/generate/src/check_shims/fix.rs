//! Chooses the shims that can go without loss.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::definitions::Definition;
use super::removal::{Edit, Removal};
use super::{Analysis, Duplicate, Role, rules};

/// The change to one shim file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    /// A position among the texts.
    pub file: usize,
    /// In order, and apart from one another.
    pub edits: Vec<Edit>,
    /// The edits leave no definition, so the file can go.
    pub empties_file: bool,
}

impl Fix {
    pub fn apply(&self, text: &str) -> String {
        let (mut result, mut position) = (String::new(), 0);
        for edit in &self.edits {
            result.extend([&text[position..edit.range.start], &edit.replacement]);
            position = edit.range.end;
        }
        result + &text[position..]
    }
}

/// A definition, with its group's position and its own in that group.
type Candidate<'a> = (&'a Definition, usize, usize);

impl Analysis<'_> {
    /// The edits that remove the chosen duplicates, and the scopes that this empties. A shim that says more than the
    /// definitions which remain is left in place.
    pub fn fixes(&self, is_chosen: impl Fn(&Duplicate) -> bool) -> Vec<Fix> {
        let duplicates: Vec<_> = self.groups.iter().map(|group| self.duplicate(group).filter(&is_chosen)).collect();
        let mut removals: BTreeMap<usize, Removal> = BTreeMap::new();
        let mut removed = FxHashSet::default();
        for (shim, group, position) in self.candidates() {
            let is_repeat = duplicates[group].as_ref().is_some_and(|duplicate| duplicate.sites[position].is_repeat);
            let was_emptied = || removals.get(&shim.file).is_some_and(|removal| removal.empties(shim.span.bytes()));
            let is_covered = || {
                let mut others = self.groups[group].iter().enumerate();
                others.any(|(at, other)| {
                    at != position
                        && !removed.contains(&(group, at))
                        && rules::is_covered(&shim.node, &other.node, self.is_shim(other))
                })
            };
            let can_go = match is_repeat {
                true => is_covered(),
                false => {
                    shim.node.body().is_some()
                        && was_emptied()
                        && (rules::is_bare_namespace(&shim.node) || is_covered())
                }
            };
            if can_go {
                let removal = removals.entry(shim.file).or_insert_with(|| Removal::new(&self.rbis[shim.file].text));
                if removal.remove(shim) {
                    removed.insert((group, position));
                }
            }
        }
        let fixes = removals.into_iter().map(|(file, removal)| Fix {
            file,
            empties_file: removal.empties_file(),
            edits: removal.edits(),
        });
        fixes.filter(|fix| !fix.edits.is_empty()).collect()
    }

    /// The todo file gives way to shims, and a later shim to an earlier one. Members come before their scope.
    fn candidates(&self) -> Vec<Candidate<'_>> {
        let mut candidates = Vec::new();
        for (group, definitions) in self.groups.iter().enumerate() {
            let shims = definitions.iter().enumerate().filter(|(_, definition)| self.is_shim(definition));
            candidates.extend(shims.map(|(position, shim)| (shim, group, position)));
        }
        candidates.sort_by_key(|(shim, ..)| {
            (self.rbis[shim.file].role != Role::Todo, Reverse((shim.file, shim.span.start_byte, shim.part)))
        });
        candidates
    }
}
