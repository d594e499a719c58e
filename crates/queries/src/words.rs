//! Names as runs of bytes, and how well one matches what was typed.

use std::ops::Range;

use memchr::memmem;

pub(crate) fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii()
}

/// Not an operator.
pub(crate) fn is_word(name: &str) -> bool {
    name.bytes().next().is_some_and(|byte| is_word_byte(byte) || byte == b'@')
}

/// A method's name as a call spells it: a writer's has no `=`.
pub(crate) fn spelling(name: &str) -> &str {
    if is_word(name) { name.trim_end_matches('=') } else { name }
}

/// Where `word` stands in `text`, other than as a part of a longer name.
pub(crate) fn occurrences<'a>(text: &'a [u8], word: &'a str) -> impl Iterator<Item = Range<usize>> + 'a {
    let joins = |neighbour: Option<&u8>, edge: Option<u8>| {
        neighbour.is_some_and(|byte| is_word_byte(*byte)) && edge.is_some_and(is_word_byte)
    };
    memmem::find_iter(text, word).map(|start| start..start + word.len()).filter(move |found| {
        !joins(text[..found.start].last(), word.bytes().next()) && !joins(text.get(found.end), word.bytes().next_back())
    })
}

/// From the best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Fit {
    Exact,
    Prefix,
    Part,
    /// The letters come in order, with others between them.
    Scattered,
}

/// Case makes no difference.
pub(crate) fn fit(name: &str, typed: &str) -> Option<Fit> {
    let (name, typed) = (name.as_bytes(), typed.as_bytes());
    let mut letters = name.iter();
    if !typed.iter().all(|wanted| letters.any(|letter| letter.eq_ignore_ascii_case(wanted))) {
        return None;
    }
    let start = (0..=name.len() - typed.len()).find(|&at| name[at..at + typed.len()].eq_ignore_ascii_case(typed));
    Some(match start {
        Some(0) if name.len() == typed.len() => Fit::Exact,
        Some(0) => Fit::Prefix,
        Some(_) => Fit::Part,
        None => Fit::Scattered,
    })
}
