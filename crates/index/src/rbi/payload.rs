//! Sorbet's built-in definitions.

use std::io;
use std::path::Path;

use rustc_hash::{FxHashMap, FxHashSet};

use super::outline::{Parameter, RbiOutline, ReadError};
use super::redefined_methods::is_same;
use crate::name_tree::NameTree;

/// The RBI files that Sorbet reads before any of a project's: Ruby's core and standard library, and `T`.
#[derive(Debug)]
pub struct Payload {
    files: Vec<RbiOutline>,
    names: Vec<String>,
    name_set: FxHashSet<String>,
    /// The methods of each class or module, as positions in `files` and in that file's methods.
    methods: FxHashMap<String, Vec<(usize, usize)>>,
}

impl Payload {
    /// Reads a folder written by `sorbet --print=payload-sources:DIR`. One without RBI files is an error.
    pub fn load(dir: impl AsRef<Path>) -> Result<Payload, ReadError> {
        let dir = dir.as_ref();
        let files = RbiOutline::read_dir(dir)?;
        if files.is_empty() {
            let source = io::Error::new(io::ErrorKind::NotFound, "expected a folder with Sorbet's built-in RBI files");
            return Err(ReadError { path: dir.to_owned(), source });
        }
        Ok(Payload::new(files))
    }

    pub fn new(files: Vec<RbiOutline>) -> Payload {
        let mut tree = NameTree::default();
        for file in &files {
            let constants = file.constants.iter().filter(|constant| !constant.is_type_member);
            for name in file.scopes.iter().map(|scope| &scope.name).chain(constants.map(|constant| &constant.name)) {
                name.split("::").fold(NameTree::ROOT, |parent, segment| tree.enter(parent, segment));
            }
        }
        let mut methods: FxHashMap<String, Vec<_>> = FxHashMap::default();
        for (position, file) in files.iter().enumerate() {
            for (index, method) in file.methods.iter().enumerate() {
                methods.entry(file.scope_name(method.scope).to_owned()).or_default().push((position, index));
            }
        }
        let names = tree.names(None);
        Payload { name_set: names.iter().cloned().collect(), names, methods, files }
    }

    /// The built-in classes, modules and constants, in the form and order of [`crate::SourceIndex::defined_names`].
    pub fn names(&self) -> &[String] {
        &self.names
    }

    pub fn contains(&self, name: &str) -> bool {
        self.name_set.contains(name)
    }

    /// Whether Sorbet would take such a `def` for one of its own again.
    pub(crate) fn has_method(&self, owner: &str, singleton: bool, name: &str, parameters: &[Parameter]) -> bool {
        let mut methods =
            self.methods.get(owner).into_iter().flatten().map(|&(file, at)| &self.files[file].methods[at]);
        methods.any(|it| it.singleton == singleton && it.name == name && is_same(&it.parameters, parameters))
    }

    pub fn files(&self) -> &[RbiOutline] {
        &self.files
    }
}
