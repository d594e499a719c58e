//! Constants nested as in Sorbet's symbol table.

use std::collections::BTreeMap;

use crate::rbi::{Parameter, Payload};
use crate::syntax::qualify;

pub(crate) type NameId = usize;

/// Sorbet keeps a singleton class beside its class, under the same name, and sorts it second.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Key {
    name: String,
    singleton_depth: u32,
}

struct Entry {
    parent: NameId,
    key: Key,
    members: BTreeMap<Key, NameId>,
    methods: Vec<(String, Vec<Parameter>)>,
}

/// Entries are stored after their parents.
pub(crate) struct NameTree {
    entries: Vec<Entry>,
}

impl Default for NameTree {
    fn default() -> Self {
        let key = Key { name: String::new(), singleton_depth: 0 };
        NameTree { entries: vec![Entry { parent: NameTree::ROOT, key, members: BTreeMap::new(), methods: Vec::new() }] }
    }
}

impl NameTree {
    pub(crate) const ROOT: NameId = 0;

    pub(crate) fn is_empty(&self) -> bool {
        self.entries.len() == 1
    }

    pub(crate) fn enter(&mut self, parent: NameId, name: &str) -> NameId {
        self.enter_key(parent, Key { name: name.to_owned(), singleton_depth: 0 })
    }

    pub(crate) fn enter_singleton(&mut self, attached: NameId) -> NameId {
        let Entry { parent, key, .. } = &self.entries[attached];
        self.enter_key(*parent, Key { name: key.name.clone(), singleton_depth: key.singleton_depth + 1 })
    }

    fn enter_key(&mut self, parent: NameId, key: Key) -> NameId {
        if let Some(&id) = self.entries[parent].members.get(&key) {
            return id;
        }
        let id = self.entries.len();
        self.entries[parent].members.insert(key.clone(), id);
        self.entries.push(Entry { parent, key, members: BTreeMap::new(), methods: Vec::new() });
        id
    }

    pub(crate) fn add_method(&mut self, owner: NameId, name: String, parameters: Vec<Parameter>) {
        self.entries[owner].methods.push((name, parameters));
    }

    pub(crate) fn merge(&mut self, other: NameTree) {
        let mut ids = vec![NameTree::ROOT];
        for mut entry in other.entries.into_iter().skip(1) {
            let id = self.enter_key(ids[entry.parent], entry.key);
            self.entries[id].methods.append(&mut entry.methods);
            ids.push(id);
        }
    }

    /// Sorbet does not list what is built in, unless it has gained a member that is not.
    fn listed(&self, payload: &Payload) -> Vec<bool> {
        let mut names = vec![String::new()];
        for entry in &self.entries[1..] {
            names.push(qualify(&names[entry.parent], &entry.key.name));
        }
        let mut listed = vec![false; names.len()];
        for (id, entry) in self.entries.iter().enumerate().skip(1).rev() {
            let is_new = |(name, parameters): &(String, Vec<Parameter>)| {
                !payload.has_method(&names[id], entry.key.singleton_depth > 0, name, parameters)
            };
            listed[id] |= !payload.contains(&names[id]) || entry.methods.iter().any(is_new);
            listed[entry.parent] |= listed[id];
        }
        listed
    }

    /// Every full name once, depth first. The constants of a singleton class are listed under its class.
    pub(crate) fn names(&self, payload: Option<&Payload>) -> Vec<String> {
        let listed = payload.map(|payload| self.listed(payload));
        let mut names = indexmap::IndexSet::<String, rustc_hash::FxBuildHasher>::default();
        let members = |id: NameId, position| self.entries[id].members.values().rev().map(move |&id| (id, position));
        let mut pending: Vec<(NameId, Option<usize>)> = members(NameTree::ROOT, None).collect();
        while let Some((id, namespace)) = pending.pop() {
            let key = &self.entries[id].key;
            let name = qualify(namespace.map_or("", |position| &names[position]), &key.name);
            // Tapioca leaves out `T::Helpers`, and the singleton classes that it cannot name.
            if key.name.is_empty() || key.singleton_depth > 1 || name == "T::Helpers" {
                continue;
            }
            if listed.as_ref().is_some_and(|listed| !listed[id]) {
                continue;
            }
            pending.extend(members(id, Some(names.insert_full(name).0)));
        }
        names.into_iter().collect()
    }
}
