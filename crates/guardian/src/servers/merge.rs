//! Where a server reports an error that we report too, ours gives way.

use std::collections::BTreeMap;
use std::path::PathBuf;

use super::SORBET_SOURCE;
use crate::{Diagnostic, Safety};

/// Sorbet's codes for an error that it places elsewhere on the line than our rules do.
const SAME_ON_A_LINE: [(&str, &[&str]); 2] =
    [("7004", &["wrong-argument-count", "unknown-keyword", "missing-keyword"]), ("7017", &["missing-sig"])];

/// The one that stays takes over our fixes and our advice.
pub(super) fn merge(ours: &mut Vec<Diagnostic>, theirs: Vec<Diagnostic>) {
    let mut by_file: BTreeMap<PathBuf, Vec<Diagnostic>> = BTreeMap::new();
    theirs.into_iter().for_each(|it| by_file.entry(it.place.path.clone()).or_default().push(it));
    ours.retain_mut(|own| {
        let mut in_file = by_file.get_mut(&own.place.path).into_iter().flatten();
        let Some(other) = in_file.find(|other| displaces(other, own)) else { return true };
        other.fixes.splice(..0, own.fixes.drain(..));
        other.fixes.sort_by_key(|fix| (fix.safety != Safety::Safe, fix.edits().is_empty()));
        other.help = own.help.take().or(other.help.take());
        false
    });
    ours.extend(by_file.into_values().flatten());
}

fn displaces(theirs: &Diagnostic, ours: &Diagnostic) -> bool {
    let (their_span, our_span) = (&theirs.place.span, &ours.place.span);
    if !theirs.is_error() || theirs.source != SORBET_SOURCE {
        return theirs.is_error() && their_span == our_span;
    }
    if ours.code == "syntax-error" {
        // No two parsers agree on where a syntax error is.
        return theirs.code.len() == 4 && theirs.code.starts_with('2');
    }
    let is_kin = SAME_ON_A_LINE.iter().any(|(code, rules)| theirs.code == *code && rules.contains(&&*ours.code));
    // Sorbet marks a whole constant path, and we the segment at fault.
    let is_same_name = their_span == our_span || (theirs.code == "5002" && their_span.end == our_span.end);
    is_same_name || (is_kin && theirs.place.start.line == ours.place.start.line)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Fix, OWN_SOURCE, SourceFile, Span};

    fn error(source: &'static str, code: &'static str, span: Span) -> Diagnostic {
        let place = SourceFile::new("a.rb", &b"quay.moor(1)\nBay::Cove\n"[..]).place(span);
        Diagnostic { source: source.into(), code: code.into(), ..Diagnostic::new(place, "") }
    }

    fn gives_way(ours: (&'static str, Span), theirs: Diagnostic) -> bool {
        let mut all = vec![error(OWN_SOURCE, ours.0, ours.1)];
        merge(&mut all, vec![theirs]);
        all.len() == 1
    }

    #[test]
    fn ours_gives_way_to_the_same_error_alone() {
        assert!(gives_way(("undefined-method", 5..9), error("sorbet", "7003", 5..9)));
        assert!(gives_way(("missing-keyword", 5..9), error("sorbet", "7004", 11..11)));
        assert!(gives_way(("unresolved-constant", 18..22), error("sorbet", "5002", 13..22)));
        assert!(gives_way(("syntax-error", 0..1), error("sorbet", "2001", 22..22)));
        assert!(gives_way(("undefined-method", 5..9), error("other", "E1", 5..9)));
        assert!(!gives_way(("undefined-method", 5..9), error("sorbet", "7005", 0..12)));
        assert!(!gives_way(("missing-keyword", 5..9), error("sorbet", "7004", 22..22)));
        assert!(!gives_way(("undefined-method", 5..9), error("other", "E1", 5..12)));
        assert!(!gives_way(("undefined-method", 5..9), error("other", "Style", 5..9).as_warning()));
    }

    #[test]
    fn our_safe_fix_outlives_our_diagnostic() {
        let fix = |safety, title| Fix::new(safety, title, []);
        let mut all = vec![error(OWN_SOURCE, "missing-sig", 5..9).with_fix(fix(Safety::Safe, "ours"))];
        merge(&mut all, vec![error("sorbet", "7017", 0..9).with_fix(fix(Safety::Unsafe, "theirs"))]);
        assert_eq!(all[0].code, "7017");
        assert_eq!(all[0].fixes, [fix(Safety::Safe, "ours"), fix(Safety::Unsafe, "theirs")]);
    }
}
