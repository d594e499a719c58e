//! A tool's parameters, as a JSON Schema for the client and as a check of what it sends.

use rmcp::model::JsonObject;
use serde_json::{Value, json};
use tapioca_generate::{Error, Result};
use tapioca_project::spelling::nearest;
use tapioca_queries::Format;

use super::tools::Tool;

const DEFAULT_LIMIT: usize = 50;

#[derive(Clone, Copy)]
pub(super) struct Parameter {
    pub name: &'static str,
    pub kind: Kind,
    pub help: &'static str,
    pub is_required: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Kind {
    Text,
    Texts,
    Count,
    Flag,
    Choice(&'static [&'static str]),
    Records(&'static [Parameter]),
}

pub(super) const fn optional(name: &'static str, kind: Kind, help: &'static str) -> Parameter {
    Parameter { name, kind, help, is_required: false }
}

impl Parameter {
    pub const fn required(self) -> Self {
        Self { is_required: true, ..self }
    }
}

pub(super) fn schema(parameters: &[Parameter]) -> JsonObject {
    let property = |parameter: &Parameter| {
        let mut property = match parameter.kind {
            Kind::Text => json!({ "type": "string" }),
            Kind::Texts => json!({ "type": "array", "items": { "type": "string" } }),
            Kind::Count => json!({ "type": "integer", "minimum": 0 }),
            Kind::Flag => json!({ "type": "boolean" }),
            Kind::Choice(choices) => json!({ "type": "string", "enum": choices }),
            Kind::Records(fields) => json!({ "type": "array", "items": schema(fields) }),
        };
        property["description"] = parameter.help.into();
        (parameter.name.to_owned(), property)
    };
    JsonObject::from_iter([
        ("type".into(), "object".into()),
        ("properties".into(), Value::Object(parameters.iter().map(property).collect())),
        ("required".into(), parameters.iter().filter(|it| it.is_required).map(|it| it.name).collect()),
        ("additionalProperties".into(), false.into()),
    ])
}

/// They have passed the check, so a getter finds the right type or nothing.
pub(super) struct Arguments(JsonObject);

impl Arguments {
    pub fn new(tool: &Tool, mut given: JsonObject, is_read_only: bool) -> Result<Self> {
        if is_read_only && given.remove("dry_run") == Some(false.into()) {
            return Err(Error::new("This server was started with --read-only, and writes nothing."));
        }
        check(&tool.parameters(is_read_only), &given)
            .map_err(|problem| Error::new(format!("{} {problem}", tool.name)))?;
        Ok(Self(given))
    }

    pub fn text(&self, name: &str) -> Option<&str> {
        self.0.get(name)?.as_str()
    }

    /// Some clients fill in what they do not mean to give with an empty string.
    pub fn word(&self, name: &str) -> Option<&str> {
        self.text(name).filter(|text| !text.trim().is_empty())
    }

    pub fn texts(&self, name: &str) -> Vec<String> {
        self.items(name).filter_map(Value::as_str).map(String::from).collect()
    }

    pub fn records(&self, name: &str) -> Vec<Self> {
        self.items(name).filter_map(Value::as_object).cloned().map(Self).collect()
    }

    pub fn count(&self, name: &str) -> Option<usize> {
        self.0.get(name)?.as_f64().map(|number| number as usize)
    }

    pub fn flag(&self, name: &str) -> Option<bool> {
        self.0.get(name)?.as_bool()
    }

    /// 0 stands for no limit, as on the command line.
    pub fn amount(&self, name: &str, default: usize) -> usize {
        self.count(name).map_or(default, |count| if count == 0 { usize::MAX } else { count })
    }

    pub fn limit(&self) -> usize {
        self.amount("limit", DEFAULT_LIMIT)
    }

    pub fn format(&self) -> Result<Format> {
        self.text("format").unwrap_or("text").parse()
    }

    pub fn writes(&self) -> bool {
        self.flag("dry_run") == Some(false)
    }

    fn items(&self, name: &str) -> impl Iterator<Item = &Value> {
        self.0.get(name).and_then(Value::as_array).into_iter().flatten()
    }
}

/// The problem follows the tool's name. `null` counts as absent.
fn check(parameters: &[Parameter], given: &JsonObject) -> Result<(), String> {
    for (name, value) in given.iter().filter(|(_, value)| !value.is_null()) {
        let Some(parameter) = parameters.iter().find(|it| it.name == name) else {
            let names: Vec<_> = parameters.iter().map(|it| it.name).collect();
            return Err(match nearest(name, names.iter().map(|it| (*it, *it))) {
                Some(near) => format!("has no argument `{name}`. Did you mean `{near}`?"),
                None => format!("has no argument `{name}`. It takes {}.", names.join(", ")),
            });
        };
        let all = |fits: fn(&Value) -> bool| value.as_array().is_some_and(|items| items.iter().all(fits));
        let (fits, wanted) = match parameter.kind {
            Kind::Text => (value.is_string(), "a string".into()),
            Kind::Texts => (all(Value::is_string), "an array of strings".into()),
            Kind::Count => (value.as_f64().is_some_and(|it| it >= 0.0 && it.fract() == 0.0), "a whole number".into()),
            Kind::Flag => (value.is_boolean(), "true or false".into()),
            Kind::Choice(choices) => (value.as_str().is_some_and(|it| choices.contains(&it)), choices.join(" or ")),
            Kind::Records(fields) => {
                value
                    .as_array()
                    .into_iter()
                    .flatten()
                    .filter_map(Value::as_object)
                    .try_for_each(|it| check(fields, it))?;
                (all(Value::is_object), "an array of objects".into())
            }
        };
        if !fits {
            return Err(format!("takes {wanted} for `{name}`."));
        }
    }
    let missing = parameters.iter().find(|it| it.is_required && given.get(it.name).is_none_or(Value::is_null));
    missing.map_or(Ok(()), |it| Err(format!("needs the argument `{}`.", it.name)))
}

#[cfg(test)]
mod tests {
    use super::super::tools;
    use super::*;

    fn problem(tool: &str, given: Value, is_read_only: bool) -> Option<String> {
        let given = given.as_object().unwrap().clone();
        Arguments::new(tools::find(tool, false).unwrap(), given, is_read_only).err().map(|it| it.to_string())
    }

    #[test]
    fn a_mistake_is_named_with_its_cure() {
        let mistakes = [
            ("guard", json!({ "dryrun": false }), "guard has no argument `dryrun`. Did you mean `dry_run`?"),
            ("hover", json!({ "line": -1 }), "hover takes a whole number for `line`."),
            ("outline", json!({ "file_path": null }), "outline needs the argument `file_path`."),
            ("api_diff", json!({ "format": "xml" }), "api_diff takes text or markdown or json for `format`."),
            ("simulate_edit", json!({ "edits": [{}] }), "simulate_edit needs the argument `file_path`."),
        ];
        for (tool, given, expected) in mistakes {
            assert_eq!(problem(tool, given, false).as_deref(), Some(expected));
        }
        assert_eq!(problem("hover", json!({ "line": 3.0, "symbol_name": null }), false), None);
    }

    #[test]
    fn a_read_only_server_takes_only_a_dry_run() {
        assert_eq!(problem("guard", json!({ "dry_run": true }), true), None);
        assert!(problem("guard", json!({ "dry_run": false }), true).unwrap().contains("--read-only"));
    }
}
