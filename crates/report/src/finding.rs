//! One thing to mend, and where it is.

use std::fmt;
use std::ops::Range;

use serde::{Deserialize, Serialize};

/// Findings sort by place.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Finding {
    #[serde(flatten)]
    pub place: Place,
    pub severity: Severity,
    /// The name of the rule, such as `duplicate-shim`.
    pub code: String,
    pub message: String,
    /// What to do about it.
    pub help: Option<String>,
    pub related: Vec<Related>,
}

/// Most serious first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Severity {
    Error,
    Warning,
    Note,
}

/// Lines and columns count from 1. Columns are in characters, and `end_column` is just past the last one.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Place {
    /// A path, relative to the project's root where it lies in it, or an `https://` address.
    pub file: String,
    pub line: u32,
    pub column: u32,
    pub end_line: u32,
    pub end_column: u32,
}

/// Another place that explains a finding.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Related {
    #[serde(flatten)]
    pub place: Place,
    pub message: String,
}

impl Finding {
    pub fn new(place: Place, severity: Severity, code: impl Into<String>, message: impl Into<String>) -> Self {
        Self { place, severity, code: code.into(), message: message.into(), help: None, related: Vec::new() }
    }

    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    pub fn with_related(mut self, place: Place, message: impl Into<String>) -> Self {
        self.related.push(Related { place, message: message.into() });
        self
    }

    /// The message, then the help on a line of its own.
    pub(crate) fn full_message(&self) -> String {
        self.help.as_ref().map_or_else(|| self.message.clone(), |help| format!("{}\n{help}", self.message))
    }
}

impl Severity {
    pub fn name(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Note => "note",
        }
    }
}

impl Place {
    /// For a finding about a whole file.
    pub fn start_of(file: impl Into<String>) -> Self {
        Self { file: file.into(), line: 1, column: 1, end_line: 1, end_column: 1 }
    }

    /// The place of a range of bytes in `text`, the content of `file`.
    pub fn of_bytes(file: impl Into<String>, text: impl AsRef<[u8]>, bytes: Range<usize>) -> Self {
        let (line, column) = position(text.as_ref(), bytes.start);
        let (end_line, end_column) = position(text.as_ref(), bytes.end);
        Self { file: file.into(), line, column, end_line, end_column }
    }
}

/// Prints as `lib/a.rb:5:3`.
impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.file, self.line, self.column)
    }
}

fn position(text: &[u8], offset: usize) -> (u32, u32) {
    let before = &text[..offset.min(text.len())];
    let before = before.strip_prefix("\u{feff}".as_bytes()).unwrap_or(before);
    let line = before.iter().filter(|&&byte| byte == b'\n').count();
    let on_line = before.rsplit(|&byte| byte == b'\n').next().unwrap_or_default();
    (line as u32 + 1, String::from_utf8_lossy(on_line).chars().count() as u32 + 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_characters_and_not_the_byte_order_mark() {
        let text = "\u{feff}é = 1\r\nthé.pour\n";
        let place = Place::of_bytes("a.rb", text, text.find('=').unwrap()..text.find(".pour").unwrap());
        assert_eq!(place, Place { file: "a.rb".into(), line: 1, column: 3, end_line: 2, end_column: 4 });
    }
}
