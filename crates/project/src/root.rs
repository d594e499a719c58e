//! Finds the project that a folder belongs to.

use std::path::Path;

const MARKS: [&str; 5] = ["sorbet/config", "sorbet/rbi", "sorbet/tapioca", "Gemfile", "gems.rb"];

/// The nearest folder with Sorbet's files or a Gemfile, from `folder` up to the top of its repository.
pub fn project_root(folder: &Path) -> Option<&Path> {
    let is_project = |folder: &Path| MARKS.iter().any(|mark| folder.join(mark).exists());
    folder.ancestors().find(|folder| is_project(folder) || folder.join(".git").exists()).filter(|it| is_project(it))
}
