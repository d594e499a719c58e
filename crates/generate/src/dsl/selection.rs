//! Which constants a run is for.

use std::path::PathBuf;

use tapioca_index::SourceIndex;
use tapioca_project::files;

use crate::Result;

/// With neither constants nor paths, it is the whole application.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Selection {
    pub constants: Vec<String>,
    /// Files and folders, which stand for the constants that they define or reopen.
    pub paths: Vec<PathBuf>,
}

impl Selection {
    /// An argument that starts with a capital letter or `:` is a constant.
    pub fn from_arguments(arguments: &[String]) -> Self {
        let is_constant = |word: &String| word.starts_with(|first: char| first.is_ascii_uppercase() || first == ':');
        let (constants, paths): (Vec<_>, Vec<_>) = arguments.iter().cloned().partition(is_constant);
        Self { constants, paths: paths.into_iter().map(PathBuf::from).collect() }
    }

    pub fn is_everything(&self) -> bool {
        self.constants.is_empty() && self.paths.is_empty()
    }

    pub(super) fn names_in_paths(&self) -> Result<Vec<String>> {
        let mut sources = Vec::new();
        for path in &self.paths {
            if path.is_dir() {
                sources.append(&mut files::list_recursively(path, "rb")?);
            } else if path.is_file() {
                sources.push(path.clone());
            }
        }
        Ok(SourceIndex::build(&sources).defined_names(None))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tells_constants_from_paths_by_their_first_character() {
        let selection = Selection::from_arguments(&["Post", "app/Post.rb", "::Admin::User", "./X"].map(String::from));
        assert_eq!(selection.constants, ["Post", "::Admin::User"]);
        assert_eq!(selection.paths, ["app/Post.rb", "./X"].map(PathBuf::from));
    }
}
