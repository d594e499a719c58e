//! Widens the ranges of deleted statements to their comments, their lines and the blank lines left over.

use std::ops::Range;

/// A comment with one of these speaks of the file, not of the definition below it.
const MAGIC_COMMENTS: &[&str] = &["typed:", "frozen_string_literal:", "encoding:", "coding:"];

#[derive(Clone, Copy)]
pub(super) struct Lines<'a>(pub &'a str);

impl<'a> Lines<'a> {
    /// Whether only a line break or a semicolon stands on each side of the range.
    pub fn is_delimited(self, range: Range<usize>) -> bool {
        let (before, after) = (self.before(range.start).trim(), self.after(range.end).trim());
        (before.is_empty() || before.ends_with(';')) && (after.is_empty() || after.starts_with([';', '#']))
    }

    /// What goes between the statement at `offset` and a new one after it.
    pub fn separator(self, offset: usize) -> String {
        let (indent, ending) = (self.before(offset), if self.after(offset).ends_with("\r\n") { "\r\n" } else { "\n" });
        if indent.trim().is_empty() { [ending, indent].concat() } else { "; ".to_owned() }
    }

    /// `statements` are in order and apart, and so is the result.
    pub fn deletions(self, statements: Vec<Range<usize>>) -> Vec<Range<usize>> {
        let on_lines = self.join(statements, |gap| !gap.contains('\n') && gap.trim() == ";");
        let lines = self.join(on_lines.into_iter().map(|range| self.widen(range)), |gap| gap.trim().is_empty());
        lines.into_iter().map(|range| self.with_spare_blank_lines(range)).collect()
    }

    fn join(self, ranges: impl IntoIterator<Item = Range<usize>>, joins: fn(&str) -> bool) -> Vec<Range<usize>> {
        let mut joined: Vec<Range<usize>> = Vec::new();
        for range in ranges {
            match joined.last_mut() {
                Some(last) if self.0.get(last.end..range.start).is_none_or(joins) => last.end = range.end,
                _ => joined.push(range),
            }
        }
        joined
    }

    fn widen(self, range: Range<usize>) -> Range<usize> {
        let (before, after) = (self.before(range.start), self.after(range.end));
        let rest = after.trim_start_matches([' ', '\t', ';']);
        if !rest.trim().is_empty() && !rest.starts_with('#') {
            return range.start..range.end + after.len() - rest.len();
        }
        if !before.trim().is_empty() {
            return range.start - before.len() + before.trim_end_matches([' ', '\t', ';']).len()..range.end;
        }
        self.start_of_comments(range.start - before.len())..range.end + after.len()
    }

    fn start_of_comments(self, line_start: usize) -> usize {
        let mut start = line_start;
        while let Some(comment) = self.line_above(start).trim_start().strip_prefix('#') {
            if MAGIC_COMMENTS.iter().any(|magic| comment.trim_start().starts_with(magic)) {
                return line_start;
            }
            start -= self.line_above(start).len();
        }
        start
    }

    fn with_spare_blank_lines(self, mut range: Range<usize>) -> Range<usize> {
        if !self.before(range.start).is_empty() || !self.before(range.end).is_empty() {
            return range;
        }
        let is_blank = |line: &str| !line.is_empty() && line.trim().is_empty();
        let above = self.line_above(range.start);
        let opens = above.trim_start().starts_with("class ") || above.trim_start().starts_with("module ");
        if is_blank(above) || (opens && !above.trim_end().ends_with(" end")) {
            while is_blank(self.after(range.end)) {
                range.end += self.after(range.end).len();
            }
        }
        if range.end == self.0.len() || self.after(range.end).trim() == "end" {
            while is_blank(self.line_above(range.start)) {
                range.start -= self.line_above(range.start).len();
            }
        }
        range
    }

    /// From the start of the line to `offset`.
    fn before(self, offset: usize) -> &'a str {
        self.0[..offset].rsplit('\n').next().unwrap_or_default().trim_start_matches('\u{feff}')
    }

    /// From `offset` to the end of the line, with its break.
    fn after(self, offset: usize) -> &'a str {
        self.0[offset..].split_inclusive('\n').next().unwrap_or_default()
    }

    fn line_above(self, line_start: usize) -> &'a str {
        self.0[..line_start].split_inclusive('\n').next_back().unwrap_or_default().trim_start_matches('\u{feff}')
    }
}
