//! Comments that silence rules: `# guard:ignore RULE` and `# guard:ignore-file RULE`.

use memchr::memmem;

use crate::diagnostic::Diagnostic;
use crate::guardian::parse;
use crate::source_file::{SourceFile, span_of};

pub(crate) const MARKER: &str = "guard:ignore";

struct Suppression {
    /// `None` for the whole file.
    line: Option<usize>,
    /// Empty for every rule.
    codes: Vec<String>,
}

#[derive(Default)]
pub(crate) struct Suppressions(Vec<Suppression>);

impl Suppressions {
    pub fn of(file: &SourceFile) -> Self {
        if memmem::find(file.bytes(), MARKER.as_bytes()).is_none() {
            return Self::default();
        }
        parse(file.bytes(), |parsed| {
            Self(parsed.comments().filter_map(|comment| read(file, span_of(&comment.location()))).collect())
        })
    }

    pub fn cover(&self, diagnostic: &Diagnostic) -> bool {
        self.0.iter().any(|Suppression { line, codes }| {
            line.is_none_or(|line| line == diagnostic.place.start.line)
                && (codes.is_empty() || codes.iter().any(|code| *code == diagnostic.code))
        })
    }
}

fn read(file: &SourceFile, comment: crate::Span) -> Option<Suppression> {
    let text = file.text(comment.clone());
    // The directive may follow another one, as in `# rubocop:disable Style # guard:ignore`.
    let directive = text.split('#').find_map(|part| part.trim_start().strip_prefix(MARKER))?;
    let (line, rest) = match directive.strip_prefix("-file") {
        Some(rest) => (None, rest),
        None => (Some(covered_line(file, comment.start)), directive),
    };
    if rest.starts_with(|next: char| !next.is_whitespace()) {
        return None;
    }
    let words = rest.split([',', ' ', '\t', '\r']).filter(|word| !word.is_empty());
    Some(Suppression { line, codes: words.take_while(|word| *word != "--").map(String::from).collect() })
}

/// A comment on a line of its own speaks of the next line of code, or of the RBS comment above that.
fn covered_line(file: &SourceFile, comment: usize) -> usize {
    let own = file.line_of(comment);
    let is_prose = |line: &usize| {
        let text = file.text(file.line_span(*line));
        text.trim_start().starts_with('#') && !text.trim_start().starts_with("#:")
    };
    if file.starts_line(comment) { (own + 1..).find(|line| !is_prose(line)).unwrap_or(own) } else { own }
}
