//! The tree of an RBI file. Types, defaults and values are source text.

mod comment;
mod method;
mod node;

use serde::{Deserialize, Serialize};

pub use comment::Comment;
pub use method::{Access, Attr, Method, Param, ParamKind, Sig, SigParam, Visibility};
pub use node::{Field, Kind, Node};

/// A file, printed in the order of its fields.
///
/// Only generators fill `sigil` and `header`. A parsed file keeps both in `comments`, as written.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct File {
    /// The level after `# typed:`.
    pub sigil: Option<String>,
    /// Followed by two blank lines.
    pub header: Vec<Comment>,
    /// Comments that belong to no node.
    pub comments: Vec<Comment>,
    pub body: Vec<Node>,
}

impl File {
    pub fn new(body: Vec<Node>) -> Self {
        Self { body, ..Self::default() }
    }

    pub fn with_sigil(mut self, level: impl Into<String>) -> Self {
        self.sigil = Some(level.into());
        self
    }

    pub fn with_header(mut self, lines: impl IntoIterator<Item = impl Into<Comment>>) -> Self {
        self.header = lines.into_iter().map(Into::into).collect();
        self
    }

    /// The level of the sigil, be it generated or parsed.
    pub fn strictness(&self) -> Option<&str> {
        let above_first_node = self.body.iter().take(1).flat_map(|node| &node.comments);
        self.sigil.as_deref().or_else(|| {
            self.comments.iter().chain(above_first_node).find_map(|comment| match comment {
                Comment::Text(text) => text.trim_start().strip_prefix("typed:")?.split_whitespace().next(),
                _ => None,
            })
        })
    }
}

/// A place in the source. Lines count from 1; columns are in bytes and count from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Span {
    pub start_line: u32,
    pub start_column: u32,
    pub end_line: u32,
    pub end_column: u32,
    pub start_byte: u32,
    pub end_byte: u32,
}

impl Span {
    pub fn bytes(&self) -> std::ops::Range<usize> {
        self.start_byte as usize..self.end_byte as usize
    }
}

/// Prints as `5:2-5:24`.
impl std::fmt::Display for Span {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}:{}-{}:{}", self.start_line, self.start_column, self.end_line, self.end_column)
    }
}
