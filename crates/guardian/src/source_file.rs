//! One file's bytes, and the way from offsets to lines and columns.

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use crate::diagnostic::{Place, Position, Span};
use crate::fix::Edit;

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// The bytes are never decoded or normalised, so a fix keeps all that it does not touch.
#[derive(Clone, Debug)]
pub struct SourceFile {
    path: PathBuf,
    bytes: Arc<[u8]>,
    line_starts: OnceLock<Vec<usize>>,
}

impl SourceFile {
    pub fn new(path: impl Into<PathBuf>, bytes: impl Into<Arc<[u8]>>) -> Self {
        Self { path: path.into(), bytes: bytes.into(), line_starts: OnceLock::new() }
    }

    /// Relative to the project.
    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn bytes(&self) -> &Arc<[u8]> {
        &self.bytes
    }

    pub fn text(&self, span: Span) -> Cow<'_, str> {
        String::from_utf8_lossy(self.bytes.get(span).unwrap_or_default())
    }

    pub fn is_rbi(&self) -> bool {
        self.path.extension().is_some_and(|extension| extension == "rbi")
    }

    pub fn place(&self, span: Span) -> Place {
        Place { path: self.path.clone(), start: self.position(span.start), end: self.position(span.end), span }
    }

    pub fn position(&self, offset: usize) -> Position {
        let line = self.line_of(offset);
        let before = self.line_span(line).start..offset.min(self.bytes.len());
        Position { line, column: self.text(before).chars().count() + 1 }
    }

    /// From 1.
    pub fn line_of(&self, offset: usize) -> usize {
        self.line_starts().partition_point(|&start| start <= offset).max(1)
    }

    /// Without the line ending. A line past the last is empty.
    pub fn line_span(&self, line: usize) -> Span {
        let start = self.line_starts().get(line.saturating_sub(1)).copied().unwrap_or(self.bytes.len());
        let rest = &self.bytes[start..];
        let text = &rest[..memchr::memchr(b'\n', rest).unwrap_or(rest.len())];
        start..start + text.strip_suffix(b"\r").unwrap_or(text).len()
    }

    /// The white space at the start of the line that holds `offset`.
    pub fn indentation(&self, offset: usize) -> Cow<'_, str> {
        let line = self.line_span(self.line_of(offset));
        let width = self.bytes[line.clone()].iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
        self.text(line.start..line.start + width)
    }

    /// Whether only white space comes before `offset` on its line.
    pub fn starts_line(&self, offset: usize) -> bool {
        self.line_span(self.line_of(offset)).start + self.indentation(offset).len() == offset
    }

    /// Each `\n` of `text` becomes the file's own line ending.
    pub fn replace(&self, span: Span, text: &str) -> Edit {
        let first_line = &self.bytes[..memchr::memchr(b'\n', &self.bytes).unwrap_or(0)];
        let text = if first_line.ends_with(b"\r") { text.replace('\n', "\r\n") } else { text.to_owned() };
        Edit { path: self.path.clone(), span, text }
    }

    pub fn insert(&self, offset: usize, text: &str) -> Edit {
        self.replace(offset..offset, text)
    }

    fn line_starts(&self) -> &[usize] {
        self.line_starts.get_or_init(|| {
            let first = if self.bytes.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len() } else { 0 };
            std::iter::once(first).chain(memchr::memchr_iter(b'\n', &self.bytes).map(|end| end + 1)).collect()
        })
    }
}

/// Where a node or a token of Prism's lies.
pub(crate) fn span_of(location: &ruby_prism::Location<'_>) -> Span {
    location.start() as usize..location.end() as usize
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_characters_and_pass_over_a_byte_order_mark() {
        let text = "\u{feff}thé = 1\r\n\t🍮 = x";
        let file = SourceFile::new("a.rb", text.as_bytes());
        let at = |needle| file.position(text.find(needle).unwrap());
        assert_eq!(at("="), Position { line: 1, column: 5 });
        assert_eq!(at("x"), Position { line: 2, column: 6 });
        assert_eq!(file.position(0), Position { line: 1, column: 1 });
        assert_eq!(file.position(999), Position { line: 2, column: 7 });
        assert_eq!(file.text(file.line_span(1)), "thé = 1");
        assert_eq!(file.indentation(text.len()), "\t");
    }

    #[test]
    fn new_lines_end_as_the_first_one_does() {
        assert_eq!(SourceFile::new("a.rb", &b"a\r\nb"[..]).insert(0, "c\n").text, "c\r\n");
        assert_eq!(SourceFile::new("a.rb", &b"a"[..]).insert(0, "c\n").text, "c\n");
    }
}
