//! The options of one run: defaults, then `config.yml`, then `tapioca-rs.yml`, then the command line.

use std::collections::BTreeMap;
use std::path::Path;

use crate::commands::{self, COMMON_OPTIONS, Command, Kind};
use crate::{Error, Result, config};

/// Tapioca rejects keys that it does not know, so a team that runs both tools keeps ours in this file.
const OWN_CONFIG_FILE: &str = "tapioca-rs.yml";

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    /// No default, or `--no-name` on an option that is not a boolean.
    Unset,
    Flag(bool),
    String(String),
    Number(f64),
    List(Vec<String>),
    Pairs(BTreeMap<String, String>),
}

/// Values by the option's name in the table, which has dashes.
pub type OptionValues = BTreeMap<&'static str, Value>;

/// The getters take an option's name with dashes or underscores.
#[derive(Clone, Debug)]
pub struct Settings {
    command: &'static Command,
    values: OptionValues,
}

impl Settings {
    pub fn defaults(command: &'static Command) -> Self {
        let values = command.all_options().map(|option| (option.name, Value::default_of(option.kind))).collect();
        Self { command, values }
    }

    /// Reads and validates both config files, relative to the working directory. Either may be absent.
    pub fn load(command: &'static Command, command_line: &OptionValues) -> Result<Self> {
        let mut settings = Self::defaults(command);
        let mut mistakes = Vec::new();
        if let Some(shared) = Self::defaults(command).overlaid(command_line).string("config").map(Path::new) {
            let own = shared.with_file_name(OWN_CONFIG_FILE);
            let paths: &[&Path] = if own == shared { &[shared] } else { &[shared, &own] };
            for path in paths {
                let mut file = config::read(path)?;
                mistakes.append(&mut file.mistakes);
                settings = settings.overlaid(&file.sections.remove(command.name).unwrap_or_default());
            }
        }
        if mistakes.is_empty() { Ok(settings.overlaid(command_line)) } else { Err(Error::Config(mistakes)) }
    }

    /// The settings that another command would have, under the same `--config` and `--verbose`.
    pub fn of_command(&self, name: &str) -> Result<Self> {
        let command = commands::find(name);
        debug_assert!(command.is_some(), "there is no command `{name}`");
        let common = COMMON_OPTIONS.iter().map(|option| (option.name, self.value(option.name).clone())).collect();
        Self::load(command.unwrap_or(self.command), &common)
    }

    /// Pairs merge key by key; any other value replaces the one below it.
    pub fn overlaid(mut self, layer: &OptionValues) -> Self {
        for (name, value) in layer {
            match (self.values.get_mut(name), value) {
                (Some(Value::Pairs(below)), Value::Pairs(above)) => below.extend(above.clone()),
                (Some(below), above) => *below = above.clone(),
                (None, _) => {}
            }
        }
        self
    }

    pub fn flag(&self, name: &str) -> bool {
        matches!(self.value(name), Value::Flag(true))
    }

    pub fn string(&self, name: &str) -> Option<&str> {
        if let Value::String(string) = self.value(name) { Some(string) } else { None }
    }

    pub fn number(&self, name: &str) -> Option<f64> {
        if let Value::Number(number) = self.value(name) { Some(*number) } else { None }
    }

    pub fn list(&self, name: &str) -> &[String] {
        if let Value::List(list) = self.value(name) { list } else { &[] }
    }

    pub fn pairs(&self, name: &str) -> &BTreeMap<String, String> {
        static NO_PAIRS: BTreeMap<String, String> = BTreeMap::new();
        if let Value::Pairs(pairs) = self.value(name) { pairs } else { &NO_PAIRS }
    }

    fn value(&self, name: &str) -> &Value {
        let option = self.command.option(name);
        debug_assert!(option.is_some(), "`{}` has no option `{name}`", self.command.name);
        option.and_then(|option| self.values.get(option.name)).unwrap_or(&Value::Unset)
    }
}

impl Value {
    fn default_of(kind: Kind) -> Self {
        match kind {
            Kind::Flag(on) => Self::Flag(on),
            Kind::String(string) => string.map_or(Self::Unset, |string| Self::String(string.into())),
            Kind::Number(number) => number.map_or(Self::Unset, Self::Number),
            Kind::List(items) => Self::List(items.iter().map(|&item| item.into()).collect()),
            Kind::Pairs(pairs) | Kind::Strictnesses(pairs) => {
                Self::Pairs(pairs.iter().map(|&(key, value)| (key.into(), value.into())).collect())
            }
        }
    }
}
