//! Between byte offsets and the protocol's positions.

use lsp_types::{Position, Range};

use crate::{SourceFile, Span};

/// What a position's `character` counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    Utf16,
    Utf32,
    /// Like `Utf8`, but a byte-order mark counts too, as it does for a server that reads the file itself.
    Bytes,
}

impl Encoding {
    /// The protocol's default stands in for a name that is unknown.
    pub fn named(name: Option<&str>) -> Self {
        match name {
            Some("utf-8") => Self::Utf8,
            Some("utf-32") => Self::Utf32,
            _ => Self::Utf16,
        }
    }

    /// The text to send. Each byte that is not UTF-8 becomes a `?`, so that no position moves.
    pub fn text(self, file: &SourceFile) -> String {
        characters(&file.bytes()[self.line(file, 0).start..]).collect()
    }

    /// A position past the end of its line stands for that end.
    pub fn offset(self, file: &SourceFile, position: Position) -> usize {
        let line = self.line(file, position.line);
        let mut counted = 0;
        let before = characters(&file.bytes()[line.clone()]).take_while(|&character| {
            counted += self.width(character);
            counted <= position.character as usize
        });
        line.start + before.map(char::len_utf8).sum::<usize>()
    }

    pub fn span(self, file: &SourceFile, range: Range) -> Span {
        let start = self.offset(file, range.start);
        start..self.offset(file, range.end).max(start)
    }

    pub fn position(self, file: &SourceFile, offset: usize) -> Position {
        let number = |count: usize| u32::try_from(count).unwrap_or(u32::MAX);
        let line = number(file.line_of(offset) - 1);
        let span = self.line(file, line);
        let before = characters(&file.bytes()[span.start..offset.clamp(span.start, span.end)]);
        Position { line, character: number(before.map(|character| self.width(character)).sum()) }
    }

    fn line(self, file: &SourceFile, index: u32) -> Span {
        let span = file.line_span(index as usize + 1);
        if index == 0 && self == Self::Bytes { 0..span.end } else { span }
    }

    fn width(self, character: char) -> usize {
        match self {
            Self::Utf8 | Self::Bytes => character.len_utf8(),
            Self::Utf16 => character.len_utf16(),
            Self::Utf32 => 1,
        }
    }
}

fn characters(bytes: &[u8]) -> impl Iterator<Item = char> {
    bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars().chain(chunk.invalid().iter().map(|_| '?')))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_encoding_finds_the_same_byte() {
        let bytes = ["\u{feff}é🚢".as_bytes(), b"\xe9x\r\ny"].concat();
        let file = SourceFile::new("a.rb", &bytes[..]);
        for (encoding, character) in
            [(Encoding::Utf8, 7), (Encoding::Utf16, 4), (Encoding::Utf32, 3), (Encoding::Bytes, 10)]
        {
            assert_eq!(encoding.offset(&file, Position::new(0, character)), 10, "{encoding:?}");
            assert_eq!(encoding.position(&file, 10), Position::new(0, character), "{encoding:?}");
            assert_eq!(encoding.offset(&file, Position::new(0, 99)), 11);
            assert_eq!(encoding.offset(&file, Position::new(1, 0)), 13);
            assert_eq!(encoding.offset(&file, Position::new(u32::MAX, 0)), 14);
        }
        assert_eq!(Encoding::Utf16.offset(&file, Position::new(0, 2)), 5, "half a character is none");
        assert_eq!(Encoding::Utf16.text(&file), "é🚢?x\r\ny");
        assert_eq!(Encoding::Bytes.text(&file), "\u{feff}é🚢?x\r\ny");
    }
}
