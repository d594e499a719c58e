//! `context`, `impact` and `api-diff`.

use super::*;

pub(super) const CONTEXT: Command = Command {
    positionals: Some("[FILE|SYMBOL...]"),
    only_ours: true,
    ..command("context", "Print what to know before writing code there, or a map of the project", CONTEXT_OPTIONS)
};

pub(super) const IMPACT: Command = Command {
    positionals: Some("[SYMBOL|FILE...]"),
    only_ours: true,
    ..command("impact", "List the callers and the tests that a change may affect", IMPACT_OPTIONS)
};

pub(super) const API_DIFF: Command = Command {
    positionals: Some("[REV]"),
    only_ours: true,
    ..command("api-diff", "Compare the RBIs and the public API with a git revision (HEAD)", &[FORMAT, LIMIT])
};

const FORMAT: CommandOption = string("format", "text|markdown|json", Some("text"), "Print the result in this form");
const LIMIT: CommandOption = number("limit", Some(40.0), "Show this many items of each list; 0 shows all");

const CONTEXT_OPTIONS: &[CommandOption] = &[
    number("budget", Some(4000.0), "Print at most this many tokens; 0 prints all"),
    flag("graph", false, "Add a Mermaid diagram of the dependencies"),
    FORMAT,
];

const IMPACT_OPTIONS: &[CommandOption] = &[
    string("changed", "[=REV]", None, "Start from all that differs from this git revision (HEAD)").implying("HEAD"),
    number("depth", None, "Follow callers for at most this many steps"),
    FORMAT,
    LIMIT,
];
