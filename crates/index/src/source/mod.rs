//! The index of a set of Ruby files, such as a gem's.

mod entry_files;
mod namer;
mod requires;
#[cfg(test)]
mod tests;

use std::path::{Path, PathBuf};

use rayon::prelude::*;
use tapioca_project::files;

use crate::docs::{Docs, FileDefinitions};
use crate::name_tree::NameTree;
use crate::rbi::Payload;
use crate::syntax::{self, Decoder};
use entry_files::FileLinks;

/// The names, documentation and entry points of a set of Ruby files.
///
/// A file that cannot be read defines nothing, and one with syntax errors defines whatever the parser recovers.
pub struct SourceIndex {
    names: NameTree,
    docs: Docs,
    files: Vec<FileLinks>,
}

impl SourceIndex {
    /// Parses each file once, in parallel. The order of `files` does not matter.
    pub fn build(files: &[PathBuf]) -> SourceIndex {
        let mut paths: Vec<&PathBuf> = files.iter().collect();
        // Bytewise, so that `a.rb` precedes `a/b.rb`; `Path` compares by component.
        paths.sort_by_key(|&path| path.as_os_str());
        paths.dedup();
        let extracted: Vec<_> = paths.par_iter().filter_map(|path| extract(path)).collect();

        let mut names = NameTree::default();
        let mut definitions = Vec::new();
        let mut files = Vec::new();
        for (file_names, file_definitions, links) in extracted {
            names.merge(file_names);
            definitions.push(file_definitions);
            files.push(links);
        }
        SourceIndex { names, docs: Docs::resolve(&definitions), files }
    }

    /// The classes, modules and constants that Sorbet's namer finds, in the order of its symbol table: each name
    /// before those nested in it, and otherwise sorted. None has a leading `::`.
    ///
    /// A name of the payload is listed only if the files give it a constant or method that the payload lacks.
    pub fn defined_names(&self, payload: Option<&Payload>) -> Vec<String> {
        self.names.names(payload)
    }

    /// The comment lines of a class, module or constant, each without its leading `# `.
    pub fn constant_docs(&self, name: &str) -> Vec<String> {
        self.docs.of_constant(name)
    }

    /// The comment lines of a method, each without its leading `# `.
    ///
    /// A setter that the files never name borrows from its getter, and a singleton method from the instance method.
    pub fn method_docs(&self, owner: &str, singleton: bool, name: &str) -> Vec<String> {
        self.docs.of_method(owner, singleton, name)
    }

    /// The files that a user is probably meant to `require`, likeliest first: those that define something or require
    /// another file of the set, and that no other requires. Empty if no file defines anything.
    pub fn entry_files(&self) -> Vec<&Path> {
        entry_files::find(&self.files)
    }
}

fn extract(path: &Path) -> Option<(NameTree, FileDefinitions, FileLinks)> {
    let source = files::read(path).ok()?;
    let decoder = Decoder::for_source(&source);
    Some(syntax::parse(&source, |parsed| {
        let names = namer::find_names(parsed, decoder);
        let definitions = FileDefinitions::extract(parsed, decoder);
        let links = FileLinks {
            path: path.to_owned(),
            defines_something: !names.is_empty() || !definitions.is_empty(),
            requires: requires::find(parsed, decoder),
        };
        (names, definitions, links)
    }))
}
