//! Finds the gemspec of a gem that the Gemfile takes from a folder.

use std::path::{Path, PathBuf};

use ruby_prism::{CallNode, Visit};

use super::ruby_literals::{arguments, word};
use crate::{files, text};

/// Bundler's default glob looks in the folder and in those directly under it.
const DEFAULT_DEPTH: usize = 2;
const RECURSIVE_GLOB_DEPTH: usize = 6;

pub(super) struct PathGem {
    /// The folder of the gemspec, with links resolved.
    pub real_folder: PathBuf,
    /// `None` unless the gemspec writes it out.
    pub version: Option<String>,
}

impl PathGem {
    pub fn find(folder: &Path, glob: Option<&str>, name: &str) -> Option<Self> {
        let file_name = format!("{name}.gemspec");
        let usual = [folder.join(&file_name), folder.join(name).join(&file_name)];
        let path = usual.into_iter().find(|path| glob.is_none() && path.is_file()).or_else(|| {
            let depth = |glob: &str| if glob.contains("**") { RECURSIVE_GLOB_DEPTH } else { glob.split('/').count() };
            let all = files::walk(folder, "gemspec", glob.map_or(DEFAULT_DEPTH, depth)).ok()?;
            let by_file_name = all.iter().find(|path| path.ends_with(&file_name));
            by_file_name.or_else(|| all.iter().find(|path| Gemspec::read(path).name.as_deref() == Some(name))).cloned()
        });
        // Bundler also accepts a folder without a gemspec.
        let real_folder = path.as_deref().and_then(Path::parent).unwrap_or(folder).canonicalize().ok()?;
        Some(Self { real_folder, version: path.and_then(|path| Gemspec::read(&path).version) })
    }
}

#[derive(Default)]
struct Gemspec {
    name: Option<String>,
    version: Option<String>,
}

impl Gemspec {
    fn read(path: &Path) -> Self {
        let mut gemspec = Self::default();
        if let Ok(source) = text::read(path) {
            super::syntax::parse(&source, |parsed| gemspec.visit(&parsed.node()));
        }
        // RubyGems spells a dash in a version this way.
        gemspec.version = gemspec.version.map(|version| version.trim().replace('-', ".pre."));
        gemspec
    }
}

impl<'pr> Visit<'pr> for Gemspec {
    fn visit_call_node(&mut self, call: &CallNode<'pr>) {
        let argument = |index: usize| arguments(call).get(index).and_then(word);
        let is_on_specification =
            || call.receiver().is_some_and(|r| r.location().as_slice().ends_with(b"Specification"));
        match call.name().as_slice() {
            b"new" if is_on_specification() => (self.name, self.version) = (argument(0), argument(1)),
            b"name=" => self.name = argument(0),
            b"version=" => self.version = argument(0),
            _ => {}
        }
        ruby_prism::visit_call_node(self, call);
    }
}
