//! The documentation of constants and methods, by full name.
//!
//! The rules are those that Tapioca gets from the rubydex indexer, so they are lexical: a method belongs to the scope
//! it is written in, whatever receives it at run time.

mod comments;
mod definitions;
mod extract;
mod resolve;

use rustc_hash::FxHashMap;

use comments::Block;
pub(crate) use definitions::FileDefinitions;
use definitions::{Owner, VisibilityChange, VisibilityTarget};
use resolve::{DeclarationId, Resolver, singleton_name};

type BlocksByName = FxHashMap<String, Vec<Block>>;

#[derive(Default)]
pub(crate) struct Docs {
    constants: BlocksByName,
    /// By owner. A method without comments has an entry too, which keeps it from borrowing another's.
    methods: FxHashMap<String, BlocksByName>,
}

impl Docs {
    /// `files` must be sorted by path.
    pub(crate) fn resolve(files: &[FileDefinitions]) -> Docs {
        let resolver = Resolver::run(files);
        let mut docs = Docs::default();
        for &(id, definition) in resolver.constants() {
            if let Some(block) = &definition.docs {
                docs.constants.entry(resolver.name(id).to_owned()).or_default().push(block.clone());
            }
        }
        for (file, definitions) in files.iter().enumerate() {
            for method in &definitions.methods {
                let Some(owner) = resolver.method_owner(file, &method.owner) else { continue };
                docs.method_entry(resolver.name(owner), method.singleton, &method.name).extend(method.docs.clone());
            }
        }
        for (file, definitions) in files.iter().enumerate() {
            for change in &definitions.visibility_changes {
                if let Some(owner) = resolver.method_owner(file, &Owner::Scope(change.scope)) {
                    docs.change_visibility(&resolver, owner, change);
                }
            }
        }
        docs
    }

    fn change_visibility(&mut self, resolver: &Resolver<'_>, owner: DeclarationId, change: &VisibilityChange) {
        let exists = resolver.ancestors(owner).any(|ancestor| {
            let key = owner_key(resolver.name(ancestor), change.target == VisibilityTarget::Singleton);
            self.methods.get(&key).is_some_and(|methods| methods.contains_key(&change.name))
        });
        if exists && change.target != VisibilityTarget::Singleton {
            self.method_entry(resolver.name(owner), false, &change.name);
        }
        if exists && change.target != VisibilityTarget::Instance {
            self.method_entry(resolver.name(owner), true, &change.name);
        }
    }

    fn method_entry(&mut self, owner: &str, singleton: bool, name: &str) -> &mut Vec<Block> {
        self.methods.entry(owner_key(owner, singleton)).or_default().entry(name.to_owned()).or_default()
    }

    pub(crate) fn of_constant(&self, name: &str) -> Vec<String> {
        let name = name.strip_prefix("::").unwrap_or(name);
        self.constants.get(name).map(|blocks| comments::join(blocks)).unwrap_or_default()
    }

    pub(crate) fn of_method(&self, owner: &str, singleton: bool, name: &str) -> Vec<String> {
        let find = |owner: &str| {
            let methods = self.methods.get(owner)?;
            methods.get(name).or_else(|| methods.get(name.strip_suffix('=')?))
        };
        let of_singleton = if singleton { find(&singleton_name(owner)) } else { None };
        of_singleton.or_else(|| find(owner)).map(|blocks| comments::join(blocks)).unwrap_or_default()
    }
}

fn owner_key(owner: &str, singleton: bool) -> String {
    if singleton { singleton_name(owner) } else { owner.to_owned() }
}
