//! Suggestions for a misspelled name.

/// Of `(spelling, meaning)` pairs, the meaning whose spelling is nearest to `word`, if any is near.
/// Case, leading dashes and the choice of `-` or `_` make no difference. The first wins a tie.
pub fn nearest<'a, T>(word: &str, candidates: impl IntoIterator<Item = (&'a str, T)>) -> Option<T> {
    let plain = |name: &str| name.trim_start_matches(['-', ':']).replace('_', "-").to_lowercase();
    let word = plain(word);
    let allowed_edits = (word.chars().count() + 1) / 3;
    let scored = candidates.into_iter().filter_map(|(spelling, meaning)| {
        let spelling = plain(spelling);
        let edits = strsim::damerau_levenshtein(&word, &spelling);
        let is_part = word.len() >= 3 && spelling.contains(&word);
        (edits <= allowed_edits || is_part).then_some((edits, meaning))
    });
    scored.min_by_key(|(edits, _)| *edits).map(|(_, meaning)| meaning)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn suggests_only_what_is_near() {
        let suggestion = |word| nearest(word, ["doc", "exclude", "typed-overrides"].map(|name| (name, name)));
        assert_eq!(suggestion("docs"), Some("doc"));
        assert_eq!(suggestion("--exlcude"), Some("exclude"));
        assert_eq!(suggestion("overrides"), Some("typed-overrides"));
        assert_eq!(suggestion("colour"), None);
    }
}
