//! The comment block above a position, as lines of documentation.

use std::ops::Range;
use std::sync::Arc;

use ruby_prism::ParseResult;

use crate::syntax::Decoder;

/// The lines of one block. Every name that a statement defines shares them.
pub(super) type Block = Arc<[String]>;

/// A comment that contains any of these is addressed to a tool.
const DIRECTIVES: [&str; 9] = [
    ":doc:",
    ":nodoc:",
    "typed:",
    "frozen_string_literal:",
    "encoding:",
    "warn_indent:",
    "shareable_constant_value:",
    "rubocop:",
    "@requires_ancestor:",
];

pub(super) struct Comments<'s> {
    source: &'s [u8],
    spans: Vec<Range<usize>>,
    decoder: Decoder,
}

impl<'s> Comments<'s> {
    pub(super) fn new(parsed: &ParseResult<'s>, decoder: Decoder) -> Self {
        let mut spans: Vec<_> = parsed
            .comments()
            .map(|comment| comment.location().start() as usize..comment.location().end() as usize)
            .collect();
        // The lexer returns to a heredoc's first line after reading its body.
        spans.sort_by_key(|span| span.start);
        Comments { source: parsed.source(), spans, decoder }
    }

    /// The block that ends at most one blank line before `offset`.
    pub(super) fn above(&self, offset: usize) -> Option<Block> {
        let last = self.spans.partition_point(|span| span.end <= offset).checked_sub(1)?;
        if !self.is_gap(self.spans[last].end..offset, 2) {
            return None;
        }
        let mut first = last;
        while first > 0 && self.is_gap(self.spans[first - 1].end..self.spans[first].start, 1) {
            first -= 1;
        }
        let mut lines = Vec::new();
        for span in &self.spans[first..=last] {
            push_lines(&self.decoder.decode(self.source.get(span.clone())?), &mut lines);
        }
        Some(lines.into())
    }

    /// Whether `range` holds only whitespace, with no more line breaks than allowed.
    pub(super) fn is_gap(&self, range: Range<usize>, max_line_breaks: usize) -> bool {
        self.source.get(range).is_some_and(|gap| {
            gap.iter().all(u8::is_ascii_whitespace)
                && gap.iter().filter(|&&byte| byte == b'\n').count() <= max_line_breaks
        })
    }
}

/// A comment is one line, or all the lines from `=begin` to `=end`.
fn push_lines(comment: &str, lines: &mut Vec<String>) {
    let text = without_marker(comment.trim());
    let is_rbs = text.starts_with(": ") || text.starts_with("| ");
    if is_rbs || (text.contains(':') && DIRECTIVES.iter().any(|directive| text.contains(directive))) {
        return;
    }
    lines.extend(text.split('\n').map(|line| line.trim_ascii_end().to_owned()));
}

fn without_marker(comment: &str) -> &str {
    let text = comment.trim_start_matches('#');
    text.strip_prefix(' ').unwrap_or(text)
}

/// The blocks of all the definitions of a name as one text, without repeats or blank lines at either end.
pub(super) fn join(blocks: &[Block]) -> Vec<String> {
    let mut seen = rustc_hash::FxHashSet::default();
    let distinct = blocks.iter().filter(|&block| seen.insert(block));
    let mut lines: Vec<String> =
        distinct.flat_map(|block| block.iter()).skip_while(|line| line.is_empty()).cloned().collect();
    while lines.pop_if(|line| line.is_empty()).is_some() {}
    lines
}
