//! What a check found. The terminal, JSON and editors are all fed from this one type.

use std::borrow::Cow;
use std::ops::Range;
use std::path::PathBuf;

use crate::fix::{Fix, Safety};

/// The `source` of the diagnostics that our own rules give.
pub const OWN_SOURCE: &str = "tapioca-rs";

/// Byte offsets into a file.
pub type Span = Range<usize>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub place: Place,
    pub severity: Severity,
    /// A rule's name, or another tool's code.
    pub code: Cow<'static, str>,
    pub source: Cow<'static, str>,
    /// It holds no line number, since the fix loop recognises a diagnostic by its file, code and message.
    pub message: String,
    /// The next step.
    pub help: Option<String>,
    pub notes: Vec<Note>,
    /// Alternatives, the best first.
    pub fixes: Vec<Fix>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    /// Only these fail a check.
    Error,
    Warning,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    /// Relative to the project.
    pub path: PathBuf,
    pub span: Span,
    pub start: Position,
    /// Just past the last character.
    pub end: Position,
}

/// Both count from 1, and the column counts characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

/// A related place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note {
    pub message: String,
    pub place: Place,
}

impl Diagnostic {
    /// An error. It gets its code from the rule that returns it.
    pub fn new(place: Place, message: impl Into<String>) -> Self {
        Self {
            place,
            severity: Severity::Error,
            code: Cow::Borrowed(""),
            source: Cow::Borrowed(OWN_SOURCE),
            message: message.into(),
            help: None,
            notes: Vec::new(),
            fixes: Vec::new(),
        }
    }

    pub fn as_warning(self) -> Self {
        Self { severity: Severity::Warning, ..self }
    }

    pub fn with_help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    pub fn with_note(mut self, place: Place, message: impl Into<String>) -> Self {
        self.notes.push(Note { message: message.into(), place });
        self
    }

    /// Takes a [`Fix`], or an `Option` of one.
    pub fn with_fix(mut self, fix: impl Into<Option<Fix>>) -> Self {
        self.fixes.extend(fix.into());
        self
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// The best fix that is at most as risky as `limit`.
    pub fn fix_within(&self, limit: Safety) -> Option<&Fix> {
        self.fixes.iter().find(|fix| fix.safety <= limit)
    }
}

impl Severity {
    pub fn word(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
        }
    }
}

/// Puts diagnostics in the order in which they are shown.
pub(crate) fn sort(diagnostics: &mut [Diagnostic]) {
    fn key(it: &Diagnostic) -> impl Ord {
        (it.place.path.as_os_str(), it.place.start, &it.code, &it.message)
    }
    diagnostics.sort_by(|a, b| key(a).cmp(&key(b)));
}
