//! Where a project keeps each kind of RBI.

use std::path::{Path, PathBuf};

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
    /// Whether a command writes this file, and so nobody should edit it.
    pub fn is_generated(&self, path: &Path) -> bool {
        self.generator_of(path).is_some() || is_rbi_in(path, &self.annotations) || path == self.todo_file
    }

    pub fn generator_of(&self, path: &Path) -> Option<Generator> {
        let gem = is_rbi_in(path, &self.gems).then_some(Generator::Gem);
        gem.or_else(|| is_rbi_in(path, &self.dsl).then_some(Generator::Dsl))
    }
}

fn is_rbi_in(path: &Path, folder: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "rbi") && path.starts_with(folder)
}
