//! Where a project keeps each kind of RBI.

use std::path::{Path, PathBuf};

use tapioca_semantic::Origin;

use crate::Generator;

/// Relative to the project.
#[derive(Clone, Debug)]
pub struct Folders {
    pub gems: PathBuf,
    pub dsl: PathBuf,
    pub annotations: PathBuf,
    pub shims: PathBuf,
    pub todo_file: PathBuf,
}

impl Default for Folders {
    fn default() -> Self {
        let [gems, dsl, annotations, shims, todo_file] =
            ["gems", "dsl", "annotations", "shims", "todo.rbi"].map(|name| Path::new("sorbet/rbi").join(name));
        Self { gems, dsl, annotations, shims, todo_file }
    }
}

impl Folders {
    pub fn origin_of(&self, path: &Path) -> Origin {
        let kinds = [
            (&self.todo_file, Origin::Todo),
            (&self.gems, Origin::Gem),
            (&self.dsl, Origin::Dsl),
            (&self.annotations, Origin::Annotation),
            (&self.shims, Origin::Shim),
        ];
        if path.extension().is_none_or(|extension| extension != "rbi") {
            return Origin::Source;
        }
        // One folder may lie in another.
        let holders = kinds.into_iter().filter(|(folder, _)| path.starts_with(folder));
        holders.max_by_key(|(folder, _)| folder.as_os_str().len()).map_or(Origin::Shim, |(_, origin)| origin)
    }

    /// Whether a command writes this file, and so nobody should edit it.
    pub fn is_generated(&self, path: &Path) -> bool {
        !self.origin_of(path).is_handwritten()
    }

    pub fn generator_of(&self, path: &Path) -> Option<Generator> {
        match self.origin_of(path) {
            Origin::Gem => Some(Generator::Gem),
            Origin::Dsl => Some(Generator::Dsl),
            _ => None,
        }
    }
}
