//! Reads the types of YARD's `@param` and `@return` tags.

use super::types::Type;

/// The parser recurses, and no real type is as long.
const MAX_LENGTH: usize = 300;
const COLLECTIONS: [&str; 5] = ["Array", "Set", "Enumerable", "Enumerator", "Range"];

/// Turns the name of a class into its type.
pub(super) type Classes<'a> = &'a dyn Fn(&str) -> Type;

/// `comments` are whole lines. The name may stand before or after the type, and may have its `*` or `:`.
pub(super) fn parameter(comments: &[String], name: &str, classes: Classes<'_>) -> Option<Type> {
    tags(comments, "@param").find_map(|(before, types, after)| {
        let word = before.split_whitespace().chain(after.split_whitespace()).next()?;
        (word.trim_matches(['*', '&', ':']) == name).then(|| list(types, classes))
    })
}

pub(super) fn returned(comments: &[String], classes: Classes<'_>) -> Option<Type> {
    let types: Vec<_> = tags(comments, "@return").map(|(_, types, _)| list(types, classes)).collect();
    (!types.is_empty()).then(|| Type::any(types))
}

/// What stands before, between and after the brackets of each such tag.
fn tags<'a>(comments: &'a [String], tag: &'a str) -> impl Iterator<Item = (&'a str, &'a str, &'a str)> {
    comments.iter().filter_map(move |line| {
        let rest = line.trim_start_matches('#').trim_start().strip_prefix(tag)?.strip_prefix([' ', '\t'])?;
        let (before, rest) = rest.split_once('[')?;
        let (types, after) = rest.split_once(']')?;
        (before.split_whitespace().count() <= 1 && types.len() <= MAX_LENGTH).then_some((before, types, after))
    })
}

fn list(text: &str, classes: Classes<'_>) -> Type {
    Type::any(split(text, ",").into_iter().map(|member| one(member.trim(), classes)))
}

fn one(text: &str, classes: Classes<'_>) -> Type {
    let (name, inner) = match text.find(['<', '{']) {
        Some(open) if text.ends_with(['>', '}']) => (&text[..open], Some(&text[open + 1..text.len() - 1])),
        _ => (text, None),
    };
    let of = |text: Option<&str>| text.map_or(Type::Untyped, |text| list(text, classes));
    match name.trim() {
        "nil" | "NilClass" => Type::Nil,
        "true" | "false" | "Boolean" | "TrueClass" | "FalseClass" => Type::Boolean,
        "void" => Type::Void,
        "Hash" => {
            let halves = inner.map(|inner| split(inner, if inner.contains("=>") { "=>" } else { "," }));
            let halves = halves.filter(|halves| halves.len() == 2).unwrap_or_default();
            Type::Generic("Hash", vec![of(halves.first().copied()), of(halves.last().copied())])
        }
        name => match COLLECTIONS.into_iter().find(|collection| *collection == name) {
            Some(collection) => Type::Generic(collection, vec![of(inner)]),
            None if inner.is_none() && name != "Object" => classes(name),
            None => Type::Untyped,
        },
    }
}

/// At each `separator` outside brackets.
fn split<'a>(text: &'a str, separator: &str) -> Vec<&'a str> {
    let (mut parts, mut start, mut depth) = (Vec::new(), 0, 0_isize);
    for (at, sign) in text.char_indices() {
        if depth == 0 && at >= start && text[at..].starts_with(separator) {
            parts.push(&text[start..at]);
            start = at + separator.len();
        }
        let closes = "})".contains(sign) || (sign == '>' && !text[..at].ends_with('='));
        depth += isize::from("<{(".contains(sign)) - isize::from(closes);
    }
    parts.push(&text[start..]);
    parts
}

#[cfg(test)]
mod tests {
    use super::super::types::Style;
    use super::*;

    fn written(line: &str) -> Option<[String; 2]> {
        let classes =
            |name: &str| if name.starts_with(char::is_uppercase) { Type::Named(name.into()) } else { Type::Untyped };
        parameter(&[line.to_owned()], "tune", &classes).map(|it| [it.write(Style::Sig), it.write(Style::Rbs)])
    }

    #[test]
    fn both_orders_and_nested_types() {
        assert_eq!(written("# @param tune [String, nil] what to play").unwrap(), ["T.nilable(String)", "String?"]);
        assert_eq!(
            written("# @param [Hash{Symbol => Array<Note, Rest>}] tune").unwrap(),
            ["T::Hash[Symbol, T::Array[T.any(Note, Rest)]]", "Hash[Symbol, Array[(Note | Rest)]]"]
        );
        assert_eq!(written("# @param tune [true, false]").unwrap(), ["T::Boolean", "bool"]);
        assert_eq!(written("# @param tune [String, #to_s]").unwrap(), ["T.untyped", "untyped"]);
    }

    #[test]
    fn other_parameters_and_prose_give_nothing() {
        assert_eq!(written("# @param volume [Integer] how loud the tune is"), None);
        assert_eq!(written("# @param tune one of [a, b]"), None);
    }
}
