//! The commands `context`, `impact` and `api-diff`, as tools.

use tapioca_generate::{Error, Result};
use tapioca_queries::{BYTES_PER_TOKEN, ContextOptions, Subject};

use super::{Access, LIMIT, TARGET, Tool, locate};
use crate::mcp::answer::MAX_BYTES;
use crate::mcp::arguments::{Arguments, Kind, Parameter, optional};
use crate::mcp::session::Session;

const DEFAULT_BUDGET: usize = 4000;
const FORMAT: Parameter = optional("format", Kind::Choice(&["text", "markdown", "json"]), "(text)");
const TARGETS: Parameter = optional("targets", Kind::Texts, "Several files, folders or symbols");

pub(super) const COMPILE_CONTEXT: Tool = Tool {
    name: "compile_context",
    help: "What to know before writing code in a file or near a symbol: the interfaces it uses with their signatures, \
           its callers and tests, and the project's models, services and jobs. With no target, a map of the project.",
    parameters: &[
        TARGET,
        &[
            TARGETS,
            optional("budget", Kind::Count, "In tokens (4000, at most 16000)"),
            optional("graph", Kind::Flag, "Add a Mermaid diagram"),
            FORMAT,
        ],
    ],
    access: Access::Reads,
    run: |session, arguments| {
        let budget = arguments.amount("budget", DEFAULT_BUDGET).min(MAX_BYTES / BYTES_PER_TOKEN);
        let options =
            ContextOptions { budget, graph: arguments.flag("graph") == Some(true), format: arguments.format()? };
        let subjects = subjects(session, arguments)?;
        session.opened()?.context(&subjects, options)
    },
};

pub(super) const IMPACT: Tool = Tool {
    name: "impact",
    help: "The direct and transitive callers of a symbol, or of all that has changed, and the tests to run.",
    parameters: &[
        TARGET,
        &[
            TARGETS,
            optional(
                "changed",
                Kind::Text,
                "In place of a symbol: all that differs from this git revision, such as HEAD",
            ),
            optional("depth", Kind::Count, "Follow callers for at most this many steps"),
            FORMAT,
            LIMIT,
        ],
    ],
    access: Access::Reads,
    run: impact,
};

pub(super) const API_DIFF: Tool = Tool {
    name: "api_diff",
    help: "What was added, removed or changed in the RBIs and the project's public API since a git revision, \
           its semver level, and the call sites that it breaks. Use it after a gem upgrade.",
    parameters: &[&[optional("revision", Kind::Text, "(HEAD)"), FORMAT, LIMIT]],
    access: Access::Reads,
    run: |session, arguments| {
        let diff = session.project()?.api_diff(arguments.word("revision").unwrap_or("HEAD"))?;
        Ok(diff.render(arguments.format()?, arguments.limit()))
    },
};

fn impact(session: &mut Session, arguments: &Arguments) -> Result<String> {
    let (subjects, depth) = (subjects(session, arguments)?, arguments.amount("depth", usize::MAX));
    let project = session.opened()?;
    let impact = match (arguments.word("changed"), subjects.is_empty()) {
        (Some(revision), true) => project.impact_of_changes(revision, &project.changes_since(revision)?, depth),
        (None, false) => project.impact(&subjects, depth),
        _ => return Err(Error::new("impact takes either a symbol, such as `Post#publish`, or `changed`.")),
    };
    Ok(impact.render(arguments.format()?, arguments.limit()))
}

/// This brings the project up to date once, so that the subjects' ids hold.
fn subjects(session: &mut Session, arguments: &Arguments) -> Result<Vec<Subject>> {
    let mut words = arguments.texts("targets");
    let symbols = if arguments.word("symbol_name").is_some() || arguments.count("line").is_some() {
        locate(session, arguments)?.occurrences
    } else {
        words.extend(arguments.word("file_path").map(String::from));
        session.project().map(|_| Vec::new())?
    };
    words
        .iter()
        .filter(|word| std::path::Path::new(word).exists())
        .try_for_each(|path| session.path(path).map(drop))?;
    let project = session.opened()?;
    let located = symbols.iter().map(|it| project.subject_of(&it.symbol));
    located.chain(project.subjects(&words)?.into_iter().map(Ok)).collect()
}
