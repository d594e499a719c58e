//! Sorbet's built-in definitions.

use std::io;
use std::path::Path;

use super::outline::{RbiOutline, ReadError};
use crate::name_tree::NameTree;

/// The RBI files that Sorbet reads before any of a project's: Ruby's core and standard library, and `T`.
#[derive(Debug)]
pub struct Payload {
    files: Vec<RbiOutline>,
    names: Vec<String>,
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
        Payload { names: tree.names(), files }
    }

    /// The built-in classes, modules and constants, in the form and order of [`crate::defined_names`].
    pub fn names(&self) -> &[String] {
        &self.names
    }

    pub fn files(&self) -> &[RbiOutline] {
        &self.files
    }
}
