//! The files that are open in the editor.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use lsp_types::{Position, TextDocumentContentChangeEvent};
use tapioca_guardian::SourceFile;
use tapioca_guardian::lsp::Encoding;

/// By absolute path.
#[derive(Default)]
pub(super) struct Documents(pub BTreeMap<PathBuf, Document>);

pub(super) struct Document {
    /// As the client spells it.
    pub uri: String,
    pub version: i32,
    pub is_ruby: bool,
    pub text: SourceFile,
    /// The root of the project that it lies in, and its path there.
    pub home: Option<(PathBuf, PathBuf)>,
}

impl Documents {
    /// `path` is relative to `root`, or absolute.
    pub fn find(&self, root: &Path, path: &Path) -> Option<&Document> {
        let is_at_home = |it: &&Document| it.home.as_ref().is_some_and(|home| home.0 == root && home.1 == path);
        self.0.get(path).or_else(|| self.0.values().find(is_at_home))
    }

    /// The paths of those in one project.
    pub fn within<'a>(&'a self, root: &'a Path) -> impl Iterator<Item = (&'a Path, &'a Document)> {
        self.0.values().filter_map(move |it| it.home.as_ref().filter(|home| home.0 == root).map(|home| (&*home.1, it)))
    }
}

impl Document {
    pub fn edit(&mut self, change: TextDocumentContentChangeEvent, encoding: Encoding) {
        let bytes = self.text.bytes();
        let (start, end) = match change.range {
            Some(range) => (self.offset(range.start, encoding), self.offset(range.end, encoding)),
            None => (0, bytes.len()),
        };
        let edited = [&bytes[..start.min(end)], change.text.as_bytes(), &bytes[end.max(start)..]].concat();
        self.text = SourceFile::new(self.text.path(), edited);
    }

    pub fn offset(&self, mut position: Position, encoding: Encoding) -> usize {
        if position.line == 0 {
            let Some(character) = position.character.checked_sub(self.mark_width(encoding)) else { return 0 };
            position.character = character;
        }
        encoding.offset(&self.text, position)
    }

    /// Most editors keep a byte-order mark out of their text. One that sends it also counts it.
    pub fn mark_width(&self, encoding: Encoding) -> u32 {
        match (self.text.bytes().starts_with("\u{feff}".as_bytes()), encoding) {
            (false, _) => 0,
            (true, Encoding::Utf8) => 3,
            (true, _) => 1,
        }
    }
}
