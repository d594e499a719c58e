//! Parses the command line as Thor does, since scripts written for Tapioca rely on its forms.

mod options;
#[cfg(test)]
mod tests;

use std::ffi::OsString;

use tapioca_project::OptionValues;
use tapioca_project::commands::{self, COMMANDS, Command};
use tapioca_project::spelling::nearest;

const HELP_FLAGS: [&str; 4] = ["--help", "-h", "-?", "-D"];
const VERSION_FLAGS: [&str; 2] = ["--version", "-v"];

#[derive(Debug, PartialEq)]
pub enum Invocation {
    Version,
    /// One command's page, or the overview.
    Help(Option<&'static Command>),
    Run {
        command: &'static Command,
        positionals: Vec<String>,
        /// Only those that were given.
        options: OptionValues,
    },
}

/// A mistake on the command line. The message names the word and the next step.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct UsageError(String);

/// `arguments` come without the program's name.
pub fn parse(arguments: impl IntoIterator<Item = impl Into<OsString>>) -> Result<Invocation, UsageError> {
    let words = arguments.into_iter().map(|word| word.into().into_string()).collect::<Result<Vec<_>, _>>();
    let words = words.map_err(|word| {
        UsageError(format!("The argument \"{}\" is not valid UTF-8. Retype it, or rename the file.", word.display()))
    })?;
    let words: Vec<&str> = words.iter().map(String::as_str).collect();
    match words.as_slice() {
        [] => Ok(Invocation::Help(None)),
        [first] if VERSION_FLAGS.contains(first) => Ok(Invocation::Version),
        [first, surplus, ..] if VERSION_FLAGS.contains(first) => Err(surplus_argument(first, surplus)),
        [first, rest @ ..] if asks_for_help(first) => match rest {
            [] => Ok(Invocation::Help(None)),
            [topic] if asks_for_help(topic) => Ok(Invocation::Help(None)),
            [topic] => Ok(Invocation::Help(Some(select_command(topic)?))),
            [topic, surplus, ..] => Err(surplus_argument(&format!("help {topic}"), surplus)),
        },
        [first, rest @ ..] => options::parse(select_command(first)?, rest),
    }
}

fn asks_for_help(word: &str) -> bool {
    HELP_FLAGS.contains(&word) || ("help".starts_with(word) && commands_starting_with(word).is_empty())
}

fn commands_starting_with(prefix: &str) -> Vec<&'static Command> {
    let prefix = prefix.replace('_', "-");
    // Only Tapioca's commands can be shortened, so that a new command never makes a script's `g` ambiguous.
    let tapiocas = COMMANDS.iter().filter(|command| !command.only_ours);
    tapiocas.filter(|command| command.spellings().any(|name| name.starts_with(&prefix))).collect()
}

fn select_command(word: &str) -> Result<&'static Command, UsageError> {
    if let Some(command) = commands::find(word) {
        return Ok(command);
    }
    if word.starts_with('-') {
        return Err(UsageError(format!(
            "Expected a command but found \"{word}\". Flags go after the command; `tapioca-rs help` lists the commands."
        )));
    }
    match commands_starting_with(word).as_slice() {
        [command] => Ok(command),
        several @ [_, _, ..] if !word.is_empty() => {
            let names: Vec<_> = several.iter().map(|command| command.name).collect();
            Err(UsageError(format!("The command \"{word}\" is ambiguous. Write {}.", names.join(" or "))))
        }
        _ => {
            let names = COMMANDS.iter().map(|command| command.name).chain(["help"]).map(|name| (name, name));
            let advice = match nearest(word, names.chain([("version", "--version")])) {
                Some(name) => format!("Did you mean \"{name}\"?"),
                None => "`tapioca-rs help` lists the commands.".into(),
            };
            Err(UsageError(format!("Could not find command \"{word}\". {advice}")))
        }
    }
}

fn surplus_argument(usage: &str, word: &str) -> UsageError {
    UsageError(format!("`tapioca-rs {usage}` takes no argument, but was given \"{word}\". Remove it."))
}
