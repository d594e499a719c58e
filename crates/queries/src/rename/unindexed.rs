//! Looks for a name in the files that run with the project but are not analysed, such as templates.

use std::path::Path;

use tapioca_guardian::{Place, SourceFile};
use tapioca_project::files;
use walkdir::{DirEntry, WalkDir};

use crate::Project;
use crate::words::occurrences;

const EXTENSIONS: &str = "rb rake ru gemspec thor erb haml slim builder jbuilder rabl rsb ruby";
/// At the project's top, these hold no code of its own.
const SKIPPED_FOLDERS: [&str; 7] = ["coverage", "log", "public", "sorbet", "storage", "tmp", "vendor"];

impl Project {
    pub(super) fn unindexed_use(&self, word: &str) -> Option<Place> {
        self.unindexed_uses(&[word]).into_iter().next().map(|(_, place)| place)
    }

    /// The first place of each word in each file.
    pub(crate) fn unindexed_uses<'w>(&self, words: &[&'w str]) -> Vec<(&'w str, Place)> {
        let Some(root) = self.guardian.root().filter(|_| !words.is_empty()) else { return Vec::new() };
        let is_entered = |entry: &DirEntry| {
            let name = entry.file_name().to_string_lossy();
            let is_skipped = name.starts_with('.')
                || name == "node_modules"
                || (entry.depth() == 1 && SKIPPED_FOLDERS.contains(&&*name));
            entry.depth() == 0 || !is_skipped
        };
        let entries = WalkDir::new(root).sort_by_file_name().into_iter().filter_entry(is_entered).flatten();
        let uses_in = |entry: DirEntry| {
            let path = entry.path().strip_prefix(root).ok()?;
            let words: Vec<_> = words.iter().filter(|word| may_hold_code(path, word)).collect();
            if !entry.file_type().is_file() || self.guardian.file(path).is_some() || words.is_empty() {
                return None;
            }
            let text = self.unsaved.get(path).cloned().or_else(|| Some(files::read(entry.path()).ok()?.into()))?;
            let file = SourceFile::new(path, text);
            let first = |word: &&'w str| Some((*word, file.place(occurrences(file.bytes(), word).next()?)));
            Some(words.into_iter().filter_map(first).collect::<Vec<_>>())
        };
        entries.filter_map(uses_in).flatten().collect()
    }
}

fn may_hold_code(path: &Path, word: &str) -> bool {
    match path.extension().and_then(|extension| extension.to_str()) {
        // Configuration names classes. Translations are only words.
        Some("yml" | "yaml") => word.starts_with(char::is_uppercase) && !path.iter().any(|part| part == "locales"),
        Some(extension) => EXTENSIONS.split(' ').any(|known| known == extension),
        None => path.ends_with("Rakefile") || ["bin", "exe", "script"].iter().any(|folder| path.starts_with(folder)),
    }
}
