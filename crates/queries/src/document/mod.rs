//! Answers laid out once, and rendered as text or Markdown.
//!
//! What comes from an application or a gem goes into [`Line::code`], from which it cannot break out.

mod markdown;
mod mermaid;

use std::str::FromStr;

use serde::Serialize;
use tapioca_guardian::Error;

pub(crate) use mermaid::flowchart;

/// Of every JSON answer. It goes up when a key is removed or changes its meaning.
const JSON_VERSION: u32 = 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Text,
    Markdown,
    Json,
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        match name {
            "text" => Ok(Self::Text),
            "markdown" | "md" => Ok(Self::Markdown),
            "json" => Ok(Self::Json),
            _ => Err(Error::new(format!("The format is text, markdown or json, and cannot be \"{name}\"."))),
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Line(Vec<Piece>);

#[derive(Clone, Debug)]
enum Piece {
    Words(String),
    Code(String),
}

pub(crate) fn words(text: impl AsRef<str>) -> Line {
    Line::default().words(text)
}

pub(crate) fn code(text: impl AsRef<str>) -> Line {
    Line::default().code(text)
}

impl Line {
    pub fn words(mut self, text: impl AsRef<str>) -> Self {
        self.0.push(Piece::Words(printable(text.as_ref())));
        self
    }

    pub fn code(mut self, text: impl AsRef<str>) -> Self {
        self.0.push(Piece::Code(printable(text.as_ref())));
        self
    }

    fn text(&self) -> String {
        self.0.iter().map(|(Piece::Words(text) | Piece::Code(text))| text.as_str()).collect()
    }
}

#[derive(Debug, Default)]
pub(crate) struct Document(Vec<Block>);

#[derive(Debug)]
enum Block {
    Heading(usize, Line),
    Paragraph(Line),
    Item(usize, Line),
    Mermaid(String),
}

impl Document {
    /// `level` counts from 1.
    pub fn heading(&mut self, level: usize, line: Line) {
        self.0.push(Block::Heading(level, line));
    }

    pub fn paragraph(&mut self, line: Line) {
        self.0.push(Block::Paragraph(line));
    }

    /// `depth` counts from 0.
    pub fn item(&mut self, depth: usize, line: Line) {
        self.0.push(Block::Item(depth, line));
    }

    /// A heading with the number of items, the first `limit` of them, and how many were left out.
    pub fn list(&mut self, level: usize, title: &str, items: impl IntoIterator<Item = Line>, limit: usize) {
        let items: Vec<_> = items.into_iter().collect();
        let total = items.len();
        if total > 0 {
            self.heading(level, words(format!("{title} ({total})")));
            items.into_iter().take(limit).for_each(|line| self.item(0, line));
        }
        if total > limit {
            self.item(0, words(format!("… and {} more, cut by the limit", total - limit)));
        }
    }

    /// `source` comes from [`flowchart`].
    pub fn mermaid(&mut self, source: String) {
        self.0.push(Block::Mermaid(source));
    }

    /// For [`Format::Json`], it is `data` that is rendered. No form ends in a line break.
    pub fn render(&self, format: Format, data: &impl Serialize) -> String {
        match format {
            Format::Text => self.join(text_block),
            Format::Markdown => self.join(markdown::block),
            Format::Json => json(data),
        }
    }

    fn join(&self, render: fn(&Block) -> String) -> String {
        let mut text = String::new();
        for (index, block) in self.0.iter().enumerate() {
            text += match (index.checked_sub(1).map(|before| &self.0[before]), block) {
                (None, _) => "",
                (Some(Block::Item(..) | Block::Heading(..)), Block::Item(..)) => "\n",
                _ => "\n\n",
            };
            text += &render(block);
        }
        text
    }
}

fn text_block(block: &Block) -> String {
    match block {
        Block::Heading(2, line) => format!("== {}", line.text()),
        Block::Heading(3.., line) => format!("{}:", line.text()),
        Block::Heading(_, line) | Block::Paragraph(line) => line.text(),
        Block::Item(depth, line) => "  ".repeat(depth + 1) + &line.text(),
        Block::Mermaid(source) => source.clone(),
    }
}

fn json(data: &impl Serialize) -> String {
    #[derive(Serialize)]
    struct Versioned<T> {
        version: u32,
        #[serde(flatten)]
        data: T,
    }
    // Only a map whose keys are not strings can fail, and no answer has one.
    serde_json::to_string(&Versioned { version: JSON_VERSION, data }).unwrap_or_default()
}

/// On one line, and with nothing that steers a terminal or turns the text around.
pub fn printable(text: &str) -> String {
    let tame = |c: char| match c {
        '\n' | '\r' | '\t' | '\u{2028}' | '\u{2029}' => ' ',
        '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => char::REPLACEMENT_CHARACTER,
        _ if c.is_control() => char::REPLACEMENT_CHARACTER,
        _ => c,
    };
    text.chars().map(tame).collect()
}

/// "1 file", "2 files".
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sample() -> Document {
        let mut document = Document::default();
        document.heading(1, words("Impact of ").code("Shop#`"));
        document.list(2, "Callers", ["a\n# b\x1b[2J", "c", "d"].map(code), 2);
        document.list(2, "Tests", [], 2);
        document
    }

    #[test]
    fn a_list_says_what_it_cut_and_foreign_text_stays_on_its_line() {
        let text = "Impact of Shop#`\n\n== Callers (3)\n  a # b\u{fffd}[2J\n  c\n  … and 1 more, cut by the limit";
        assert_eq!(sample().render(Format::Text, &()), text);
        let markdown = "# Impact of `` Shop#` ``\n\n## Callers (3)\n- `a # b\u{fffd}[2J`\n- `c`\n- … and 1 more";
        assert!(sample().render(Format::Markdown, &()).starts_with(markdown));
    }

    #[test]
    fn json_carries_its_version() {
        assert_eq!(sample().render(Format::Json, &serde_json::json!({ "a": 1 })), r#"{"version":1,"a":1}"#);
    }
}
