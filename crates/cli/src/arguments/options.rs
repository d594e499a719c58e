//! The words after the command: flags with their values, and positionals.

use std::collections::BTreeMap;

use tapioca_project::commands::{Command, CommandOption, Kind};
use tapioca_project::spelling::nearest;
use tapioca_project::{OptionValues, Value};

use super::{HELP_FLAGS, Invocation, UsageError, surplus_argument};

pub(super) fn parse(command: &'static Command, words: &[&str]) -> Result<Invocation, UsageError> {
    let (words, after_flags) = match words.iter().position(|&word| word == "--") {
        Some(end) => (&words[..end], &words[end + 1..]),
        None => (words, &[][..]),
    };
    if words.iter().any(|word| HELP_FLAGS.contains(word) && command.option_for_flag(word).is_none()) {
        return Ok(Invocation::Help(Some(command)));
    }

    let mut parser = Parser { command, remaining: words, options: OptionValues::new() };
    let mut positionals = Vec::new();
    while let Some(word) = parser.take_if(|_| true) {
        if starts_with_dash(word) { parser.flag_word(word)? } else { positionals.push(word.to_owned()) }
    }
    positionals.extend(after_flags.iter().map(|&word| word.to_owned()));
    match positionals.first() {
        Some(word) if command.positionals.is_none() => Err(surplus_argument(command.name, word)),
        _ => Ok(Invocation::Run { command, positionals, options: parser.options }),
    }
}

struct Parser<'a> {
    command: &'static Command,
    remaining: &'a [&'a str],
    options: OptionValues,
}

impl<'a> Parser<'a> {
    fn take_if(&mut self, accept: impl Fn(&str) -> bool) -> Option<&'a str> {
        let (word, rest) = self.remaining.split_first().filter(|(word, _)| accept(word))?;
        self.remaining = rest;
        Some(word)
    }

    /// One of `--name`, `--name=value`, `-n`, `-n=value`, `-n4` and `-abc`.
    fn flag_word(&mut self, word: &'a str) -> Result<(), UsageError> {
        if let Some((flag, value)) = word.split_once('=') {
            return self.flag(flag, Some(value));
        }
        if word.starts_with("--") {
            return self.flag(word, None);
        }
        if let Some((flag, digits)) = word.split_at_checked(2).filter(|(_, digits)| number(digits).is_some()) {
            return self.flag(flag, Some(digits));
        }
        let cluster: Vec<String> = word.chars().skip(1).map(|letter| format!("-{letter}")).collect();
        let options: Option<Vec<_>> = cluster.iter().map(|flag| self.command.option_for_flag(flag)).collect();
        let options = options.ok_or_else(|| self.unknown_flag(word))?;
        let Some((last, leading)) = options.split_last() else { return Err(self.unknown_flag(word)) };
        for option in leading {
            if !matches!(option.kind, Kind::Flag(_)) {
                return Err(UsageError(format!("In \"{word}\", --{} needs a value. Give it separately.", option.name)));
            }
            self.options.insert(option.name, Value::Flag(true));
        }
        self.set(last, word, None, false)
    }

    fn flag(&mut self, flag: &str, attached: Option<&'a str>) -> Result<(), UsageError> {
        // An option's own name may start with `skip-`, so it is tried before the negations.
        if let Some(option) = self.command.option_for_flag(flag) {
            return self.set(option, flag, attached, false);
        }
        let negated = without_negation(flag).and_then(|name| self.command.option_for_flag(&format!("--{name}")));
        let option = negated.ok_or_else(|| self.unknown_flag(flag))?;
        self.set(option, flag, attached, true)
    }

    fn set(
        &mut self,
        option: &CommandOption,
        flag: &str,
        attached: Option<&'a str>,
        negated: bool,
    ) -> Result<(), UsageError> {
        let expected = |what: &str, found: Option<&str>| {
            let found = found.map_or("nothing".into(), |word| format!("\"{word}\""));
            UsageError(format!("Option '{flag}' takes {what}, but was given {found}."))
        };
        let next = attached.or(self.remaining.first().copied());
        let value = match option.kind {
            Kind::Flag(_) => match attached.or_else(|| self.take_if(|word| boolean(word).is_some())) {
                Some(word) => Value::Flag(boolean(word).ok_or_else(|| expected("true or false", next))?),
                None => Value::Flag(!negated),
            },
            _ if negated && attached.is_some() => return Err(expected("no value", next)),
            _ if negated => Value::Unset,
            Kind::String(_) => {
                let word = attached.or(option.implied).or_else(|| self.take_if(|word| !starts_with_dash(word)));
                Value::String(word.ok_or_else(|| expected(&format!("a value ({})", option.placeholder), next))?.into())
            }
            Kind::Number(_) => {
                let word = attached.or_else(|| self.take_if(|_| true));
                Value::Number(word.and_then(number).ok_or_else(|| expected("a number", next))?)
            }
            Kind::List(_) => match self.words(attached, |_| true).as_slice() {
                [] => return Err(expected(&format!("a list ({})", option.placeholder), next)),
                words => Value::List(words.iter().map(|&word| word.into()).collect()),
            },
            Kind::Pairs(_) | Kind::Strictnesses(_) => {
                let words = self.words(attached, |word| word.contains(':'));
                let split: Option<Vec<_>> = words.iter().map(|word| word.split_once(':')).collect();
                let split = split.filter(|pairs| !pairs.is_empty());
                pairs(flag, &split.ok_or_else(|| expected(&format!("pairs ({})", option.placeholder), next))?)?
            }
        };
        self.options.insert(option.name, value);
        Ok(())
    }

    /// The value after `=`, then the following words up to a flag or one that `accept` refuses.
    fn words(&mut self, attached: Option<&'a str>, accept: impl Fn(&str) -> bool) -> Vec<&'a str> {
        let following = std::iter::from_fn(|| self.take_if(|word| !starts_with_dash(word) && accept(word)));
        attached.into_iter().chain(following).collect()
    }

    fn unknown_flag(&self, flag: &str) -> UsageError {
        let (negation, name) = without_negation(flag).map_or(("", flag), |name| ("no-", name));
        let visible = self.command.all_options().filter(|option| !option.hidden);
        let spellings = visible.flat_map(|option| option.spellings().map(move |word| (word, option.name)));
        let advice = match nearest(name, spellings) {
            Some(name) => format!("Did you mean \"--{negation}{name}\"?"),
            None => format!("`tapioca-rs help {}` lists the options.", self.command.name),
        };
        UsageError(format!("Unknown switches \"{flag}\". {advice}"))
    }
}

fn starts_with_dash(word: &str) -> bool {
    word.len() > 1 && word.starts_with('-')
}

fn without_negation(flag: &str) -> Option<&str> {
    ["--no", "--skip"].iter().find_map(|prefix| flag.strip_prefix(prefix)?.strip_prefix(['-', '_']))
}

fn boolean(word: &str) -> Option<bool> {
    match word {
        "true" | "TRUE" | "t" | "T" => Some(true),
        "false" | "FALSE" | "f" | "F" => Some(false),
        _ => None,
    }
}

/// An integer or a decimal; Rust's own parser would also take `inf` and `1e3`.
fn number(word: &str) -> Option<f64> {
    let unsigned = word.strip_prefix(['-', '+']).unwrap_or(word);
    let is_plain = unsigned.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.') && !word.ends_with('.');
    word.parse().ok().filter(|_| is_plain)
}

fn pairs(flag: &str, given: &[(&str, &str)]) -> Result<Value, UsageError> {
    let mut pairs = BTreeMap::new();
    for &(key, value) in given {
        if let Some(first) = pairs.insert(key.to_owned(), value.to_owned()) {
            return Err(UsageError(format!(
                "Option '{flag}' was given \"{key}\" twice, as {key}:{first} and {key}:{value}. Keep one."
            )));
        }
    }
    Ok(Value::Pairs(pairs))
}
