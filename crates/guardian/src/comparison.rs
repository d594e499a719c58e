//! Tells which diagnostics an edit brought and which it took away, though lines moved.

use std::hash::Hash;
use std::path::Path;

use rustc_hash::FxHashMap;

use crate::Diagnostic;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Comparison {
    /// Placed in the texts after the edit.
    pub introduced: Vec<Diagnostic>,
    /// Placed in the texts before it.
    pub resolved: Vec<Diagnostic>,
}

impl Comparison {
    pub fn between(before: &[Diagnostic], after: &[Diagnostic]) -> Self {
        let only_in = |these, those| without(these, those).into_iter().cloned().collect();
        Self { introduced: only_in(after, before), resolved: only_in(before, after) }
    }
}

/// What stays the same of a diagnostic when the text around it is edited.
pub(crate) fn identity(diagnostic: &Diagnostic) -> (&Path, &str, &str) {
    (&diagnostic.place.path, &diagnostic.code, &diagnostic.message)
}

/// Each of `those` cancels one of `these` that has its identity: one that has not moved, if there is one.
pub(crate) fn without<'a>(
    these: impl IntoIterator<Item = &'a Diagnostic>,
    those: impl IntoIterator<Item = &'a Diagnostic>,
) -> Vec<&'a Diagnostic> {
    let (mut these, mut those) = (these.into_iter().collect(), those.into_iter().collect());
    cancel(&mut these, &mut those, |it| (identity(it), it.place.start.line, it.place.start.column));
    cancel(&mut these, &mut those, identity);
    these
}

/// Removes from both lists the pairs that have the same key, the earliest first.
pub(crate) fn cancel<T: Copy, K: Hash + Eq>(left: &mut Vec<T>, right: &mut Vec<T>, key: impl Fn(T) -> K) {
    let count = |items: &[T]| {
        let mut counts: FxHashMap<K, usize> = FxHashMap::default();
        items.iter().for_each(|&item| *counts.entry(key(item)).or_default() += 1);
        counts
    };
    let (in_left, in_right) = (count(left), count(right));
    for (items, mut others) in [(left, in_right), (right, in_left)] {
        items.retain(|&item| others.get_mut(&key(item)).filter(|left| **left > 0).map(|left| *left -= 1).is_none());
    }
}
