//! Comments that silence rules: `# guard:ignore RULE` and `# guard:ignore-file RULE`.

use std::ops::RangeInclusive;

use memchr::memmem;
use tapioca_index::parse;

use crate::diagnostic::Diagnostic;
use crate::source_file::{SourceFile, span_of};

pub(crate) const MARKER: &str = "guard:ignore";

struct Suppression {
    lines: RangeInclusive<usize>,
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
        self.0.iter().any(|Suppression { lines, codes }| {
            lines.contains(&diagnostic.place.start.line)
                && (codes.is_empty() || codes.iter().any(|code| *code == diagnostic.code))
        })
    }
}

fn read(file: &SourceFile, comment: crate::Span) -> Option<Suppression> {
    let text = file.text(comment.clone());
    // The directive may follow another one, as in `# rubocop:disable Style # guard:ignore`.
    let directive = text.split('#').find_map(|part| part.trim_start().strip_prefix(MARKER))?;
    let (lines, rest) = match directive.strip_prefix("-file") {
        Some(rest) => (1..=usize::MAX, rest),
        None => (covered_lines(file, comment.start), directive),
    };
    if rest.starts_with(|next: char| !next.is_whitespace()) {
        return None;
    }
    let words = rest.split([',', ' ', '\t', '\r']).filter(|word| !word.is_empty());
    Some(Suppression { lines, codes: words.take_while(|word| *word != "--").map(String::from).collect() })
}

/// A comment on a line of its own reaches down to the next line of code, and so covers an RBS comment between.
fn covered_lines(file: &SourceFile, comment: usize) -> RangeInclusive<usize> {
    let own = file.line_of(comment);
    let is_code = |line: &usize| !file.text(file.line_span(*line)).trim_start().starts_with('#');
    own..=(own..).find(is_code).unwrap_or(own)
}

#[cfg(test)]
mod tests {
    use crate::testing::check;

    #[test]
    fn a_comment_covers_its_line_the_next_or_the_file() {
        check(
            r##"
#- a.rb
require_relative "b1" # guard:ignore
require_relative "b2" # rubocop:disable all # guard:ignore sig-mismatch, missing-required-file -- made by rake
# guard:ignore missing-required-file
# It is made by rake.
require_relative "b3"
require_relative "b4" # guard:ignore sig-mismatch -- not missing-required-file
#                ^^^^ missing-required-file
require_relative "b5" if "# guard:ignore"
#                ^^^^ missing-required-file
require_relative "b6" # guard:ignored
#                ^^^^ missing-required-file
# guard:ignore sig-mismatch
#: (a: Integer) -> void
def renamed(b:); end
#- b.rb
require_relative "c"
# guard:ignore-file missing-required-file
"##,
        );
    }
}
