//! Reads one config file and checks all of it against the table of commands.

use std::collections::BTreeMap;
use std::path::Path;

use crate::commands::{COMMANDS, COMMON_OPTIONS, Command, Kind};
use crate::spelling::nearest;
use crate::yaml::{self, Data, Node};
use crate::{ConfigMistake, Error, OptionValues, Result, Value, text};

#[derive(Default)]
pub(crate) struct ConfigFile {
    /// By command name.
    pub sections: BTreeMap<&'static str, OptionValues>,
    /// In file order.
    pub mistakes: Vec<ConfigMistake>,
}

pub(crate) fn read(path: &Path) -> Result<ConfigFile> {
    let root = yaml::parse(path, &text::read_if_present(path)?.unwrap_or_default())?;
    let mut file = ConfigFile::default();
    match &root.data {
        Data::Null => {}
        Data::Mapping(sections) => sections.iter().for_each(|(key, section)| file.add_section(path, key, section)),
        _ => {
            let problem = "expected command names as keys. Start with a line such as `gem:`, and indent its options.";
            return Err(Error::at_line(path, root.line, problem));
        }
    }
    file.mistakes.sort_by_key(|mistake| mistake.line);
    Ok(file)
}

impl ConfigFile {
    fn add_section(&mut self, path: &Path, key: &Node, section: &Node) {
        let mut report = |at: &Node, sentence, hint| {
            self.mistakes.push(ConfigMistake { path: path.to_owned(), line: at.line, sentence, hint });
        };
        let section_name = key.as_key();
        let Some(command) = COMMANDS.iter().find(|command| command.config_key() == section_name) else {
            return report(key, format!("unknown key {section_name}"), Some(section_hint(&section_name)));
        };
        let entries = match &section.data {
            Data::Null => return,
            Data::Mapping(entries) => entries,
            _ => {
                let sentence = format!("invalid value for key {section_name} - {}", wrong_type("Hash", section));
                return report(key, sentence, Some("write each option as `name: value`".into()));
            }
        };
        let values = self.sections.entry(command.name).or_default();
        for (key, node) in entries {
            let name = key.as_key();
            let Some(option) = command.options.iter().find(|option| option.config_key() == name) else {
                report(key, format!("unknown option {name} for key {section_name}"), Some(option_hint(command, &name)));
                continue;
            };
            match convert(option.kind, node) {
                Ok(value) => _ = values.insert(option.name, value),
                Err(why) => {
                    report(key, format!("invalid value for option {name} for key {section_name} - {why}"), None)
                }
            }
        }
    }
}

fn section_hint(name: &str) -> String {
    let spellings = COMMANDS.iter().flat_map(|command| command.spellings().map(move |spelling| (spelling, command)));
    if let Some(command) = nearest(name, spellings) {
        return format!("did you mean `{}`?", command.config_key());
    }
    let keys = |commands: Vec<&Command>| commands.iter().map(|c| format!("`{}`", c.config_key())).collect::<Vec<_>>();
    let has_option = |command: &&Command| command.options.iter().any(|option| option.config_key() == name);
    match keys(COMMANDS.iter().filter(has_option).collect()).as_slice() {
        [] => format!("the keys are {}", keys(COMMANDS.iter().collect()).join(", ")),
        owners => format!("indent it under {}", owners.join(" or ")),
    }
}

fn option_hint(command: &Command, name: &str) -> String {
    if COMMON_OPTIONS.iter().any(|option| option.name == name) {
        return format!("give `--{name}` on the command line");
    }
    let spellings = command.options.iter().flat_map(|option| option.spellings().map(move |word| (word, option)));
    match nearest(name, spellings) {
        Some(option) => format!("did you mean `{}`?", option.config_key()),
        None => format!("`tapioca-rs help {}` lists the options", command.name),
    }
}

/// The error is the end of Tapioca's sentence.
fn convert(kind: Kind, node: &Node) -> Result<Value, String> {
    let wrong_content = |expected| format!("expected {expected} but found {}", node.inspect());
    match (kind, &node.data) {
        (Kind::Flag(_), Data::Boolean(on)) => Ok(Value::Flag(*on)),
        (Kind::String(_), Data::String(string)) => Ok(Value::String(string.clone())),
        (Kind::Number(_), Data::Number { value, .. }) => Ok(Value::Number(*value)),
        (Kind::List(_), Data::Sequence(items)) => {
            let strings: Option<_> = items.iter().map(|item| item.as_str().map(String::from)).collect();
            strings.map(Value::List).ok_or_else(|| wrong_content("Array[String]"))
        }
        (Kind::Pairs(_) | Kind::Strictnesses(_), Data::Mapping(entries)) => {
            let pair = |(key, value): &(Node, Node)| {
                let value = match (kind, &value.data) {
                    (Kind::Strictnesses(_), Data::Boolean(level)) => level.to_string(),
                    _ => value.as_str()?.to_owned(),
                };
                Some((key.as_str()?.to_owned(), value))
            };
            let pairs: Option<_> = entries.iter().map(pair).collect();
            pairs.map(Value::Pairs).ok_or_else(|| wrong_content("Hash[String, String]"))
        }
        (Kind::Flag(_), _) => Err(wrong_type("Boolean", node)),
        (Kind::String(_), _) => Err(wrong_type("String", node)),
        (Kind::Number(_), _) => Err(wrong_type("Numeric", node)),
        (Kind::List(_), _) => Err(wrong_type("Array", node)),
        (Kind::Pairs(_) | Kind::Strictnesses(_), _) => Err(wrong_type("Hash", node)),
    }
}

fn wrong_type(expected: &str, node: &Node) -> String {
    let found = match node.data {
        Data::Null => "Object",
        Data::Boolean(_) => "Boolean",
        Data::Number { .. } => "Numeric",
        Data::String(_) => "String",
        Data::Sequence(_) => "Array",
        Data::Mapping(_) => "Hash",
    };
    format!("expected {expected} but found {found}")
}
