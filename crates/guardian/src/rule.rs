//! What a rule is. Each lives in one file of `rules/`, with its explanation, its logic and its fix.

use tapioca_index::Sigil;

use crate::context::{FileContext, Project};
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
    /// Likewise, and also on the RBIs that people write.
    Written(Sigil, FileCheck),
    /// Runs on every file that people write, whether or not it parses.
    Syntax(FileCheck),
    /// Runs once. It reports on RBIs and the lockfile, and never on a Ruby file.
    Project(fn(&Project<'_>) -> Vec<Diagnostic>),
}

pub(crate) type FileCheck = fn(&FileContext<'_>) -> Vec<Diagnostic>;

impl Rule {
    /// Marks `diagnostics` as this rule's.
    pub(crate) fn claim(&self, diagnostics: Vec<Diagnostic>) -> impl Iterator<Item = Diagnostic> {
        diagnostics.into_iter().map(|diagnostic| Diagnostic { code: self.name.into(), ..diagnostic })
    }

    /// A sentence on where it applies.
    pub(crate) fn reach(&self) -> &'static str {
        match self.check {
            Check::Ruby(least, _) | Check::Written(least, _) if least >= Sigil::Strict => {
                "It applies from `typed: strict` up."
            }
            Check::Ruby(Sigil::True, _) | Check::Written(Sigil::True, _) => "It applies from `typed: true` up.",
            Check::Ruby(..) | Check::Written(..) | Check::Syntax(_) => "It applies except under `typed: ignore`.",
            Check::Project(_) => "It applies to the project as a whole.",
        }
    }
}
