//! Which files' diagnostics are wanted. They are always checked against the whole project.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Selection {
    All,
    /// Files and folders, relative to the project.
    Paths(BTreeSet<PathBuf>),
}

impl Selection {
    pub fn file(path: &Path) -> Self {
        Self::Paths([path.to_owned()].into())
    }

    pub fn contains(&self, path: &Path) -> bool {
        match self {
            Self::All => true,
            Self::Paths(paths) => path.ancestors().any(|above| paths.contains(above)),
        }
    }
}
