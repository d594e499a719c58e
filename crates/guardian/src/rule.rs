//! What a rule is. Each lives in one file of `rules/`, with its explanation, its logic and its fix.

use tapioca_index::Sigil;

use crate::context::FileContext;
use crate::diagnostic::Diagnostic;

pub struct Rule {
    /// Users write it in comments, config files and baselines, so it never changes and is never reused.
    pub name: &'static str,
    /// One sentence.
    pub summary: &'static str,
    /// Markdown without headings: why it matters, an example, where the rule is silent, and its fix.
    pub explanation: &'static str,
    pub(crate) check: Check,
}

pub(crate) enum Check {
    /// Runs on each Ruby file that parses and is at least this strict.
    Ruby(Sigil, FileCheck),
    /// Runs on every file that people write, RBIs included. Any other rule runs only if this one finds nothing.
    Syntax(FileCheck),
}

pub(crate) type FileCheck = fn(&FileContext<'_>) -> Vec<Diagnostic>;

impl Rule {
    /// Marks `diagnostics` as this rule's.
    pub(crate) fn claim(&self, diagnostics: Vec<Diagnostic>) -> impl Iterator<Item = Diagnostic> {
        diagnostics.into_iter().map(|diagnostic| Diagnostic { code: self.name.into(), ..diagnostic })
    }
}
