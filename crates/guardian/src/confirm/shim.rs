//! The shim that declares the methods which only the running application showed.

use std::collections::BTreeMap;

use serde::Deserialize;
use tapioca_index::parse;
use tapioca_semantic::{DeclarationKind, Workspace};

pub(crate) const FILE_NAME: &str = "confirmed.rbi";

const HEADER: &str = "# typed: true

# Methods that exist only at run time. `tapioca-rs guard --confirm --fix` appends to this file, and keeps your edits.
";

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
pub(crate) struct Declaration {
    owner: String,
    singleton: bool,
    name: String,
    private: bool,
    /// The kinds and names of Ruby's `Method#parameters`.
    parameters: Vec<(String, Option<String>)>,
}

impl Declaration {
    /// As in `Setting.title` or `Post#slug`.
    pub fn title(&self) -> String {
        format!("{}{}{}", self.owner, if self.singleton { "." } else { "#" }, self.name)
    }

    pub fn line(&self) -> String {
        let parameters: Vec<_> = self.parameters.iter().enumerate().map(parameter).collect();
        let list = if parameters.is_empty() { String::new() } else { format!("({})", parameters.join(", ")) };
        let visibility = match (self.private, self.singleton) {
            (true, true) => "private_class_method ",
            (true, false) => "private ",
            (false, _) => "",
        };
        format!("{visibility}def {}{}{list}; end", if self.singleton { "self." } else { "" }, self.name)
    }

    /// Not every method that Ruby can hold can be written with `def`.
    pub fn can_be_written(&self) -> bool {
        parse(self.line().as_bytes(), |parsed| parsed.is_success())
    }
}

fn parameter((index, (kind, name)): (usize, &(String, Option<String>))) -> String {
    let is_word = |name: &&str| name.chars().all(|c| c.is_alphanumeric() || c == '_') && !name.starts_with('_');
    let name = name.as_deref().filter(is_word).map_or_else(|| format!("_arg{index}"), String::from);
    match kind.as_str() {
        "opt" => format!("{name} = nil"),
        "rest" => format!("*{name}"),
        "keyreq" => format!("{name}:"),
        "key" => format!("{name}: nil"),
        "keyrest" => format!("**{name}"),
        "nokey" => "**nil".into(),
        "block" => format!("&{name}"),
        _ => name,
    }
}

/// The shim's text, with `declarations` after what it had.
pub(crate) fn extended(workspace: &Workspace, before: Option<&[u8]>, declarations: &[&Declaration]) -> Vec<u8> {
    let mut by_owner: BTreeMap<&str, String> = BTreeMap::new();
    for declaration in declarations {
        *by_owner.entry(&declaration.owner).or_default() += &format!("  {}\n", declaration.line());
    }
    let before = before.unwrap_or(HEADER.as_bytes());
    let mut added = String::from(if before.ends_with(b"\n") { "" } else { "\n" });
    for (owner, lines) in by_owner {
        let is_class = workspace.find_constant(owner).is_some_and(|id| workspace.kind(id) == DeclarationKind::Class);
        added += &format!("\n{} {owner}\n{lines}end\n", if is_class { "class" } else { "module" });
    }
    if before.windows(2).any(|pair| pair == b"\r\n") {
        added = added.replace('\n', "\r\n");
    }
    [before, added.as_bytes()].concat()
}
