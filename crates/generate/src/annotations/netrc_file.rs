//! Passwords by host, from a netrc file.

use std::collections::BTreeSet;
use std::path::Path;

use netrc::Netrc;
use tapioca_project::text;

use crate::{Error, Result};

/// The word after one of these is a value, even when it starts with `#`.
const KEYS: [&str; 5] = ["machine", "login", "user", "account", "password"];

#[derive(Default)]
pub(super) struct NetrcFile(Netrc);

impl NetrcFile {
    /// A missing file has no entries.
    pub(super) fn read(path: &Path) -> Result<Self> {
        Self::parse(path, &text::read_if_present(path)?.unwrap_or_default())
    }

    fn parse(path: &Path, text: &str) -> Result<Self> {
        normalize(text).parse::<Netrc>().map(Self).map_err(|error| {
            // Only the line is taken from the parser's message, which quotes what may be part of a password.
            let message = error.to_string();
            let line = message.trim_end_matches(')').rsplit(' ').next().unwrap_or_default();
            Error::new(format!(
                "{}:{line}: this is not netrc syntax. Write `machine HOST login NAME password SECRET`, with double \
                 quotes around a value that holds a space, or pass `--no-netrc`.",
                path.display()
            ))
        })
    }

    pub(super) fn password(&self, host: &str) -> Option<&str> {
        let entry = self.0.hosts.get(host).or_else(|| self.0.hosts.get("default"))?;
        Some(entry.password.as_str()).filter(|password| !password.is_empty())
    }
}

/// Rewrites, line for line, what the parser reads otherwise than curl does. It trips over `#comment` and over a comment
/// inside an entry, drops backslashes outside quotes, minds the case of hosts, and prefers a host's last entry.
fn normalize(text: &str) -> String {
    let (mut normalized, mut hosts) = (String::new(), BTreeSet::new());
    let (mut key, mut in_macro) = (None, false);
    for line in text.lines() {
        in_macro &= !line.trim().is_empty();
        for word in words(line) {
            in_macro |= key.is_none() && word == "macdef";
            if in_macro || (key.is_none() && word.starts_with('#')) {
                break;
            }
            let mut rewritten = if word.starts_with('"') { word.to_owned() } else { word.replace('\\', "\\\\") };
            if key == Some("machine") {
                rewritten = rewritten.trim_matches('"').to_lowercase();
                if !hosts.insert(rewritten.clone()) {
                    rewritten.push_str("/repeated");
                }
            }
            normalized.extend([rewritten.as_str(), " "]);
            key = Some(word).filter(|word| key.is_none() && KEYS.contains(word));
        }
        normalized.push('\n');
    }
    normalized
}

/// A quoted word keeps its quotes.
fn words(mut rest: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        rest = rest.trim_ascii_start();
        let length = match rest.strip_prefix('"') {
            Some(quoted) => closing_quote(quoted).map(|index| index + 2),
            None => rest.find(|character: char| character.is_ascii_whitespace()),
        };
        let word;
        (word, rest) = rest.split_at(length.unwrap_or(rest.len()));
        Some(word).filter(|word| !word.is_empty())
    })
}

fn closing_quote(text: &str) -> Option<usize> {
    let mut is_escaped = false;
    text.bytes().position(|byte| {
        let closes = byte == b'"' && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
        closes
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn password(text: &str, host: &str) -> Option<String> {
        NetrcFile::parse(Path::new("netrc"), text).unwrap().password(host).map(str::to_owned)
    }

    #[test]
    fn comments_and_macros_may_stand_anywhere() {
        let text = "#for the build\n\n# one \"more\nmachine a.test # ours\n\n  # the token\n  password one\n\
                    macdef init\n  machine b.test password \"macro\n\ndefault password two #last";
        assert_eq!(password(text, "a.test").unwrap(), "one");
        assert_eq!(password(text, "b.test").unwrap(), "two");
    }

    #[test]
    fn a_password_is_taken_as_written_or_unquoted() {
        for (written, meant) in [("#1", "#1"), (r"a\b", r"a\b"), (r#""a \"b\" #\\""#, r#"a "b" #\"#), ("user", "user")]
        {
            assert_eq!(password(&format!("machine a.test password {written} # note"), "a.test").unwrap(), meant);
        }
    }

    #[test]
    fn the_first_entry_of_a_host_counts_in_any_case() {
        let text = "machine A.test password one\nmachine a.test password two\nmachine b.test login ci";
        assert_eq!(password(text, "a.test").unwrap(), "one");
        assert_eq!((password(text, "b.test"), password(text, "c.test")), (None, None));
    }

    #[test]
    fn an_error_has_the_line_and_none_of_its_words() {
        let parsed = NetrcFile::parse(Path::new("netrc"), "# note\nmachine a.test\npassword open sesame\n");
        let message = parsed.err().unwrap().to_string();
        assert!(message.starts_with("netrc:3: ") && !message.contains("sesame"), "{message}");
    }
}
