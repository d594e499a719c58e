//! The commands and their options. The argument parser, the help and config validation all read this one table.

mod table;

pub use table::{COMMANDS, COMMON_OPTIONS, DEFAULT_CONFIG_FILE};

#[derive(Debug, PartialEq)]
pub struct Command {
    pub name: &'static str,
    pub aliases: &'static [&'static str],
    /// How the help shows the positional arguments; `None` when the command takes none.
    pub positionals: Option<&'static str>,
    pub help: &'static str,
    /// Without [`COMMON_OPTIONS`], which a config file cannot set.
    pub options: &'static [CommandOption],
    /// Tapioca does not have this command, so it exits 0 when clean, 1 with findings and 2 when it fails.
    pub only_ours: bool,
}

#[derive(Debug, PartialEq)]
pub struct CommandOption {
    /// The long flag without its leading dashes, such as `typed-overrides`.
    pub name: &'static str,
    /// Other flags, with their leading dashes.
    pub aliases: &'static [&'static str],
    pub kind: Kind,
    /// What the help shows for the value.
    pub placeholder: &'static str,
    pub help: &'static str,
    /// The value of a string option that is given without `=`. Such an option never takes the next word.
    pub implied: Option<&'static str>,
    pub hidden: bool,
    /// Tapioca does not have this option.
    pub only_ours: bool,
}

/// An option's type, with its default.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Flag(bool),
    String(Option<&'static str>),
    Number(Option<f64>),
    List(&'static [&'static str]),
    Pairs(&'static [(&'static str, &'static str)]),
    /// Pairs whose values are Sorbet strictness levels, two of which YAML reads as booleans.
    Strictnesses(&'static [(&'static str, &'static str)]),
}

/// The command with this name or alias.
pub fn find(name: &str) -> Option<&'static Command> {
    COMMANDS.iter().find(|command| command.spellings().any(|spelling| same_name(spelling, name)))
}

/// `-` and `_` are interchangeable.
fn same_name(a: &str, b: &str) -> bool {
    let dashed = |byte| if byte == b'_' { b'-' } else { byte };
    a.bytes().map(dashed).eq(b.bytes().map(dashed))
}

impl Command {
    pub fn spellings(&self) -> impl Iterator<Item = &'static str> {
        std::iter::once(self.name).chain(self.aliases.iter().copied())
    }

    pub fn config_key(&self) -> String {
        self.name.replace('-', "_")
    }

    /// The command's own options, then the common ones.
    pub fn all_options(&self) -> impl Iterator<Item = &'static CommandOption> {
        self.options.iter().chain(COMMON_OPTIONS)
    }

    /// The option with this name, written with dashes or underscores.
    pub fn option(&self, name: &str) -> Option<&'static CommandOption> {
        self.all_options().find(|option| same_name(option.name, name))
    }

    /// The option that a flag such as `--outdir`, `--out` or `-o` stands for.
    pub fn option_for_flag(&self, flag: &str) -> Option<&'static CommandOption> {
        let by_alias = || self.all_options().find(|option| option.aliases.contains(&flag));
        flag.strip_prefix("--").and_then(|name| self.option(name)).or_else(by_alias)
    }
}

impl CommandOption {
    const fn new(name: &'static str, kind: Kind, placeholder: &'static str, help: &'static str) -> Self {
        Self { name, aliases: &[], kind, placeholder, help, implied: None, hidden: false, only_ours: false }
    }

    const fn aliases(self, aliases: &'static [&'static str]) -> Self {
        Self { aliases, ..self }
    }

    const fn implying(self, value: &'static str) -> Self {
        Self { implied: Some(value), ..self }
    }

    const fn hidden(self) -> Self {
        Self { hidden: true, ..self }
    }

    const fn only_ours(self) -> Self {
        Self { only_ours: true, ..self }
    }

    pub fn spellings(&self) -> impl Iterator<Item = &'static str> {
        std::iter::once(self.name).chain(self.aliases.iter().copied())
    }

    pub fn config_key(&self) -> String {
        self.name.replace('-', "_")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_spelling_is_shadowed_by_another_entry() {
        for command in COMMANDS {
            assert!(command.spellings().all(|name| find(name) == Some(command)), "{}", command.name);
            for option in command.all_options() {
                assert_eq!(command.option(&option.config_key()), Some(option));
                assert!(option.aliases.iter().all(|flag| command.option_for_flag(flag) == Some(option)), "{option:?}");
            }
        }
    }
}
