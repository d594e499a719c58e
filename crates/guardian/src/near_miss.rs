//! "Did you mean", and the fix that goes with it.

use tapioca_semantic::Name;

use crate::context::FileContext;
use crate::{Diagnostic, Fix, Safety};

const MAX_SUGGESTIONS: usize = 3;

/// The candidates that are fewest edits from `word`, in order, if any is near. Case makes no difference.
pub(crate) fn nearest(word: &str, candidates: impl IntoIterator<Item = Name>) -> Vec<Name> {
    let allowed = ((word.chars().count() + 1) / 4).clamp(1, 3);
    let letters = |name: &str| name.bytes().fold(0_u64, |set, byte| set | 1 << (byte.to_ascii_lowercase() % 64));
    let (lowercase, wanted) = (word.to_lowercase(), letters(word));
    // An edit changes the length by one and the set of letters by two at most, which rules most names out cheaply.
    let may_be_near = |name: &Name| {
        name.len().abs_diff(word.len()) <= allowed
            && (letters(name) ^ wanted).count_ones() as usize <= 2 * allowed
            && name.starts_with(|first: char| first.is_alphabetic() || first == '_')
            && name.ends_with('=') == word.ends_with('=')
            && *name != word
    };
    let scored =
        candidates.into_iter().filter(may_be_near).map(|it| (strsim::osa_distance(&lowercase, &it.to_lowercase()), it));
    let mut near: Vec<_> = scored.filter(|(edits, _)| *edits <= allowed && *edits < word.len()).collect();
    near.sort_unstable();
    near.dedup();
    near.iter().take_while(|(edits, _)| *edits == near[0].0).take(MAX_SUGGESTIONS).map(|(_, name)| *name).collect()
}

/// `a`, `b` or `c`, with `conjunction` before the last.
pub(crate) fn listed(names: &[Name], conjunction: &str) -> String {
    let mut quoted: Vec<_> = names.iter().map(|name| format!("`{name}`")).collect();
    let last = quoted.pop().unwrap_or_default();
    if quoted.is_empty() { last } else { format!("{} {conjunction} {last}", quoted.join(", ")) }
}

/// Suggests the names near `word`, which the diagnostic marks, or else gives the advice of `otherwise`.
/// The loop may apply a rename only when one name is nearest.
pub(crate) fn suggest(
    context: &FileContext<'_>,
    diagnostic: Diagnostic,
    word: Name,
    candidates: impl IntoIterator<Item = Name>,
    otherwise: &str,
) -> Diagnostic {
    let near = nearest(&word, candidates);
    if near.is_empty() {
        return diagnostic.with_help(otherwise);
    }
    let (span, safety) = (diagnostic.place.span.clone(), if near.len() == 1 { Safety::Unsafe } else { Safety::Manual });
    let written = context.file.text(span.clone());
    // `post.title = x` calls `title=`, and its mark is on `title`.
    let ending = word.strip_prefix(&*written).filter(|rest| matches!(*rest, "" | "="));
    let renames = near.iter().filter_map(|name| {
        let edit = context.file.replace(span.clone(), name.strip_suffix(ending?)?);
        Some(Fix::new(safety, format!("Change `{word}` to `{name}`"), [edit]))
    });
    renames.fold(diagnostic.with_help(format!("did you mean {}?", listed(&near, "or"))), Diagnostic::with_fix)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_nearest_names_count() {
        let names = ["subtotal", "subtotals", "offset_x", "offset_y", "total=", "Coarse", "+"].map(Name::from);
        let near = |word| listed(&nearest(word, names), "or");
        assert_eq!(near("subtotol"), "`subtotal`");
        assert_eq!(near("offset_z"), "`offset_x` or `offset_y`");
        assert_eq!(near("COARSE"), "`Coarse`");
        assert_eq!(near("totla="), "`total=`");
        assert_eq!([near("total"), near("x"), near("grand_sum")], ["", "", ""]);
    }
}
