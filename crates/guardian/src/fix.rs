//! A proposed repair, and how far it can be trusted.

use std::path::PathBuf;

use crate::diagnostic::Span;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    /// An imperative phrase, as an editor's menu shows it: "Add `extend T::Sig`".
    pub title: String,
    pub safety: Safety,
    pub action: Action,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Action {
    /// They apply together. An edit that two fixes share is made once. The loop removes a file that they empty.
    Edit(Vec<Edit>),
    /// This takes the project's Ruby, so it is left to [`crate::Surroundings::regenerate`].
    Regenerate(Generator),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Generator {
    Gem,
    Dsl,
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
        Self { title: title.into(), safety, action: Action::Edit(edits.into_iter().collect()) }
    }

    pub fn regenerate(generator: Generator) -> Self {
        let title = match generator {
            Generator::Gem => "Regenerate the stale gem RBIs",
            Generator::Dsl => "Regenerate the stale DSL RBIs",
        };
        Self { title: title.into(), safety: Safety::Safe, action: Action::Regenerate(generator) }
    }

    pub fn edits(&self) -> &[Edit] {
        match &self.action {
            Action::Edit(edits) => edits,
            Action::Regenerate(_) => &[],
        }
    }
}
