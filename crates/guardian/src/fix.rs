//! A proposed repair, and how far it can be trusted.

use std::path::PathBuf;

use crate::diagnostic::Span;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    /// An imperative phrase, as an editor's menu shows it: "Add `extend T::Sig`".
    pub title: String,
    pub safety: Safety,
    /// They apply together. An edit that two fixes share is made once.
    pub edits: Vec<Edit>,
}

/// From the least risky.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Safety {
    /// `--fix` applies it.
    Safe,
    /// It may change what the program does, so it takes `--unsafe-fixes`.
    Unsafe,
    /// One guess of several. An editor offers it, and the loop never applies it.
    Manual,
}

/// Made by [`crate::SourceFile::replace`] or [`crate::SourceFile::insert`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub path: PathBuf,
    pub span: Span,
    pub text: String,
}

impl Fix {
    pub fn new(safety: Safety, title: impl Into<String>, edits: impl IntoIterator<Item = Edit>) -> Self {
        Self { title: title.into(), safety, edits: edits.into_iter().collect() }
    }
}
