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
use resolve::{Resolver, singleton_name};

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
                let owner = resolver.name(owner);
                let owner = if method.singleton { singleton_name(owner) } else { owner.to_owned() };
                docs.methods
                    .entry(owner)
                    .or_default()
                    .entry(method.name.clone())
                    .or_default()
                    .extend(method.docs.clone());
            }
        }
        docs
    }

    pub(crate) fn of_constant(&self, name: &str) -> Vec<String> {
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
