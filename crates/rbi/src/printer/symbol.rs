//! Names that are printed as symbols. They may come from an application's data, such as the name of a column.

use std::borrow::Cow;
use std::fmt::Write;

/// What follows the colon: the name itself, or a literal that nothing in the name can end or interpolate.
pub(super) fn spelling(name: &str) -> Cow<'_, str> {
    if is_identifier(name) || is_plain_literal(name) {
        return name.into();
    }
    let mut literal = String::from('"');
    for char in name.chars() {
        match char {
            '"' | '\\' | '#' => literal.extend(['\\', char]),
            _ if char.is_ascii_control() => _ = write!(literal, "\\x{:02X}", u32::from(char)),
            _ => literal.push(char),
        }
    }
    (literal + "\"").into()
}

fn is_identifier(name: &str) -> bool {
    let stem = name.strip_suffix(['?', '!', '=']).unwrap_or(name);
    stem.starts_with(|first: char| !first.is_ascii_digit())
        && stem.chars().all(|char| char == '_' || char.is_ascii_alphanumeric() || !char.is_ascii())
}

/// A compiler may have quoted the name itself.
fn is_plain_literal(name: &str) -> bool {
    let inside = |quote| name.strip_prefix(quote)?.strip_suffix(quote);
    let is_inert = |char: char| !matches!(char, '"' | '\'' | '\\' | '#') && !char.is_ascii_control();
    inside('"').or_else(|| inside('\'')).is_some_and(|text| text.chars().all(is_inert))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_names_that_need_quotes_get_them() {
        for name in ["a", "a?", "_1", "thé", "U", r#""first name""#] {
            assert_eq!(spelling(name), name);
        }
        assert_eq!(spelling("first name"), r#""first name""#);
        assert_eq!(spelling(""), r#""""#);
        assert_eq!(spelling("a\"\n#{b}\\"), r#""a\"\x0A\#{b}\\""#);
        assert_eq!(spelling(r#""a", "b""#), r#""\"a\", \"b\"""#);
    }
}
