//! Takes definitions out of one shim file, and leaves its other bytes alone.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use tapioca_rbi::{Access, Comment, Kind, keys};

use super::definitions::Definition;
use super::lines::Lines;
use super::statements::{self, Statement};

/// Bytes of a text, and what takes their place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub range: Range<usize>,
    pub replacement: String,
}

pub(super) struct Removal<'a> {
    text: &'a str,
    statements: Vec<Statement>,
    /// By position in `statements`.
    marks: BTreeMap<usize, Marks>,
}

/// Which keys of one statement go.
struct Marks {
    parts: BTreeSet<usize>,
    part_count: usize,
    /// An `attr_accessor` has two keys for each name.
    is_accessor: bool,
    is_typed: bool,
}

impl Marks {
    fn is_whole(&self) -> bool {
        self.parts.len() == self.part_count
    }

    fn keeps(&self, part: usize) -> bool {
        !self.parts.contains(&part)
    }

    /// What remains of an accessor's name. A sig fits a reader as it is, but a writer would need another.
    fn access(&self, name: usize) -> Option<Access> {
        match (self.keeps(2 * name), self.keeps(2 * name + 1)) {
            (false, false) => None,
            (true, false) if !self.is_typed || self.part_count == 2 => Some(Access::Reader),
            (false, true) if !self.is_typed => Some(Access::Writer),
            _ => Some(Access::Accessor),
        }
    }
}

impl<'a> Removal<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, statements: statements::find(text), marks: BTreeMap::new() }
    }

    /// Returns whether the definition can be taken out. One that shares its statement with other code cannot.
    pub fn remove(&mut self, definition: &Definition) -> bool {
        let (node, span) = (&definition.node, definition.span.bytes());
        let up_to_span = &self.statements[..self.statements.partition_point(|it| it.range.start <= span.start)];
        let Some(position) = up_to_span.iter().rposition(|it| it.range.end >= span.end) else { return false };
        let statement = &self.statements[position];
        let holds_more = node.body().is_some() && self.inside(span).any(|at| self.remains(at));
        if holds_more || !Lines(self.text).is_delimited(statement.start_with_sigs..statement.range.end) {
            return false;
        }
        let marks = self.marks.entry(position).or_insert_with(|| Marks {
            parts: BTreeSet::new(),
            part_count: keys("", node).len(),
            is_accessor: matches!(&node.kind, Kind::Attr(attr) if attr.access == Access::Accessor),
            is_typed: !node.sigs().is_empty() || node.comments.iter().any(|it| matches!(it, Comment::Rbs(_))),
        });
        marks.parts.insert(definition.part);
        true
    }

    /// Whether the scope at `range` had members, and has none left.
    pub fn empties(&self, range: Range<usize>) -> bool {
        self.is_emptied(self.inside(range))
    }

    pub fn empties_file(&self) -> bool {
        self.is_emptied(0..self.statements.len())
    }

    pub fn edits(&self) -> Vec<Edit> {
        let (mut edits, mut gone, mut end) = (Vec::new(), Vec::new(), 0);
        for (&position, marks) in &self.marks {
            let statement = &self.statements[position];
            if statement.range.start < end {
                continue;
            }
            end = statement.range.end;
            if marks.is_whole() {
                gone.push(statement.start_with_sigs..end);
            } else {
                edits.extend(self.shorten(statement, marks));
            }
        }
        let deletions = Lines(self.text).deletions(gone).into_iter();
        edits.extend(deletions.map(|range| Edit { range, replacement: String::new() }));
        edits.sort_by_key(|edit| edit.range.start);
        edits
    }

    fn is_emptied(&self, mut members: Range<usize>) -> bool {
        self.marks.range(members.clone()).next().is_some() && !members.any(|position| self.remains(position))
    }

    fn remains(&self, position: usize) -> bool {
        !self.statements[position].is_auxiliary && !self.marks.get(&position).is_some_and(Marks::is_whole)
    }

    /// The positions of the statements within a scope.
    fn inside(&self, range: Range<usize>) -> Range<usize> {
        let first = self.statements.partition_point(|it| it.range.start <= range.start);
        first..self.statements.partition_point(|it| it.range.start < range.end)
    }

    /// Drops names from a call. An accessor that loses its reader or writer becomes the other.
    fn shorten(&self, statement: &Statement, marks: &Marks) -> Option<Edit> {
        let (keyword, names) = statement.call.as_ref()?;
        let (first, last) = (names.first()?, names.last()?);
        let mut calls: Vec<(&str, Vec<usize>)> = Vec::new();
        for name in 0..names.len() {
            let kept = match marks.is_accessor {
                true => marks.access(name).map(Access::keyword),
                false => marks.keeps(name).then(|| &self.text[keyword.clone()]),
            };
            let Some(kept) = kept else { continue };
            match calls.iter_mut().find(|(keyword, _)| *keyword == kept) {
                Some((_, names)) => names.push(name),
                None => calls.push((kept, vec![name])),
            }
        }
        let (before, opening) =
            (&self.text[statement.range.start..keyword.start], &self.text[keyword.end..first.start]);
        let calls = calls.iter().map(|(keyword, kept)| {
            let mut call = [before, keyword, opening].concat();
            for (count, &name) in (1..).zip(kept) {
                let end = if count == kept.len() { names[name].end } else { names[name + 1].start };
                call += &self.text[names[name].start..end];
            }
            call + &self.text[last.end..statement.range.end]
        });
        let replacement = calls.collect::<Vec<_>>().join(&Lines(self.text).separator(statement.range.start));
        let range = statement.range.clone();
        (replacement != self.text[range.clone()]).then_some(Edit { range, replacement })
    }
}
