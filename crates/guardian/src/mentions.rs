//! Which source files have a given word in them.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use memchr::memmem::Finder;
use rustc_hash::FxHashMap;
use tapioca_semantic::{FileId, Workspace};

/// An index costs about as much as this many searches of all texts, so the first ones do without it.
const SEARCHES_WITHOUT_INDEX: usize = 32;

#[derive(Default)]
pub(crate) struct Mentions {
    searches: AtomicUsize,
    index: OnceLock<FxHashMap<Box<[u8]>, Vec<FileId>>>,
}

impl Mentions {
    /// The first `limit` files with this name as a whole word. A final `?`, `!` or `=` makes no difference.
    pub fn of(&self, workspace: &Workspace, name: &str, limit: usize) -> Vec<FileId> {
        let word = name.trim_end_matches(['?', '!', '=']).as_bytes();
        let is_word = !word.is_empty() && word.iter().all(is_letter);
        if is_word && self.searches.fetch_add(1, Ordering::Relaxed) >= SEARCHES_WITHOUT_INDEX {
            let files = self.index.get_or_init(|| index(workspace)).get(word);
            return files.into_iter().flatten().copied().take(limit).collect();
        }
        let finder = Finder::new(if is_word { word } else { name.trim_end_matches('=').as_bytes() });
        let has_word = |text: &[u8]| {
            let is_edge = |at: usize| !is_word || !text.get(at).is_some_and(is_letter);
            finder.find_iter(text).any(|at| is_edge(at.wrapping_sub(1)) && is_edge(at + word.len()))
        };
        workspace.files().filter(|&file| workspace.text(file).is_some_and(has_word)).take(limit).collect()
    }
}

fn is_letter(byte: &u8) -> bool {
    byte.is_ascii_alphanumeric() || *byte == b'_' || !byte.is_ascii()
}

fn index(workspace: &Workspace) -> FxHashMap<Box<[u8]>, Vec<FileId>> {
    let mut index: FxHashMap<&[u8], Vec<FileId>> = FxHashMap::default();
    for file in workspace.files() {
        let words = workspace.text(file).unwrap_or_default().split(|byte| !is_letter(byte));
        for word in words.filter(|word| !word.is_empty()) {
            let files = index.entry(word).or_default();
            if files.last() != Some(&file) {
                files.push(file);
            }
        }
    }
    index.into_iter().map(|(word, files)| (word.into(), files)).collect()
}

#[cfg(test)]
mod tests {
    use tapioca_semantic::Origin;

    use super::*;

    #[test]
    fn the_index_answers_as_the_search_does() {
        let mut workspace = Workspace::default();
        for (path, text) in [("a.rb", "ring"), ("b.rb", "bell.ring! + 1"), ("c.rb", "string; ringing")] {
            workspace.set_text(path, Origin::Source, text);
        }
        let (mentions, files): (_, Vec<_>) = (Mentions::default(), workspace.files().collect());
        for _ in 0..SEARCHES_WITHOUT_INDEX {
            assert_eq!(mentions.of(&workspace, "ring?", 9), files[..2]);
            assert_eq!(mentions.of(&workspace, "ring", 1), files[..1]);
            assert_eq!(mentions.of(&workspace, "+", 9), files[1..2]);
        }
        assert!(mentions.index.get().is_some());
    }
}
