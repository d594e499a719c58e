//! The messages of the `dsl` command. `runtime/tapioca_rs/dsl_rbi` is the other end.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};
use serde_json::Value;
use tapioca_rbi::{File, Node};

/// The first message to the host.
#[derive(Debug, Serialize)]
pub(crate) struct Boot<'a> {
    pub command: &'static str,
    pub app_root: &'a str,
    pub halt_upon_load_error: bool,
    pub schema: &'a str,
    pub eager: bool,
}

/// Work for a host that has booted. It takes any number of these, one after the other.
#[derive(Serialize)]
pub(super) struct Order<'a> {
    /// Asks for [`Message::Compilers`] instead of RBIs.
    pub list: bool,
    pub everything: bool,
    pub constants: &'a [String],
    /// Those that do not resolve are passed over.
    pub names_in_paths: &'a [String],
    pub only: &'a [String],
    pub exclude: &'a [String],
    pub enable: &'a [String],
    pub skip_constants: &'a [String],
    /// Pairs, because the keys of a map would arrive as symbols.
    pub compiler_options: Vec<(&'a String, &'a String)>,
    pub enrich: bool,
}

#[derive(Debug, Deserialize)]
#[serde(tag = "type", rename_all = "snake_case")]
pub(super) enum Message {
    Bundle {
        sorbet_static: Option<PathBuf>,
    },
    Loading {
        name: String,
    },
    Booted,
    /// To be answered with the file's RBS comments.
    Translate {
        path: PathBuf,
    },
    Compilers {
        compilers: Vec<Compiler>,
    },
    /// One for each claim of `guard --confirm`.
    Answers {
        answers: Value,
    },
    /// Ends the order. `known` holds the names that might have been meant.
    UnknownConstants {
        names: Vec<String>,
        known: Vec<String>,
    },
    /// Both lists hold real names, whichever alias was asked for.
    Gathered {
        constants: Vec<String>,
        requested: Vec<String>,
    },
    /// To be answered with a name for each worker to start. No name ends the order.
    Idle,
    /// To be answered with a constant, if one is left.
    Next {
        worker: String,
    },
    /// From `add_error`. It is sent at once, since its worker may die.
    CompilerError {
        constant: String,
        message: String,
    },
    Decorated(Decorated),
    /// A job of the host's is a worker of ours.
    JobFailed {
        job: String,
        cause: String,
    },
    JobEnded {
        job: String,
        cause: String,
    },
    Note {
        message: String,
    },
    Warning {
        message: String,
    },
    Failure {
        message: String,
    },
}

#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
pub struct Compiler {
    /// The full name of its class.
    pub name: String,
    pub enabled: bool,
}

/// What the compilers made of one constant.
#[derive(Debug, Deserialize)]
pub(super) struct Decorated {
    pub constant: String,
    /// Left for [`read_file`], so that a malformed node fails its own constant alone.
    pub file: Option<Value>,
    pub failure: Option<String>,
}

// Serde copies all that lies within a tagged enum, once for each level. So trees are taken out and read on their own.

impl Message {
    pub(super) fn read(mut value: Value) -> serde_json::Result<Self> {
        let file = value.get_mut("file").map(Value::take).filter(|file| !file.is_null());
        Ok(match serde_json::from_value(value)? {
            Self::Decorated(decorated) => Self::Decorated(Decorated { file, ..decorated }),
            other => other,
        })
    }
}

pub(super) fn read_file(mut facts: Value) -> serde_json::Result<File> {
    let body = take_body(&mut facts)?;
    Ok(File { body, ..serde_json::from_value(facts)? })
}

fn take_body(scope: &mut Value) -> serde_json::Result<Vec<Node>> {
    let members = scope.get_mut("body").and_then(Value::as_array_mut).map(std::mem::take).unwrap_or_default();
    let read = |mut facts: Value| {
        let members = take_body(&mut facts)?;
        let mut node: Node = serde_json::from_value(facts)?;
        if let Some(body) = node.body_mut() {
            *body = members;
        }
        Ok(node)
    };
    members.into_iter().map(read).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_the_file_that_was_serialized() {
        let inner = Node::singleton_class(vec![Node::include("::B")]);
        let file = File::new(vec![Node::module("A", vec![inner, Node::constant("C", "1")])]).with_sigil("true");
        assert_eq!(read_file(serde_json::to_value(&file).unwrap()).unwrap(), file);
    }
}
