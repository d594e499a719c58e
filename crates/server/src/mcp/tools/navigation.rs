//! The tools that an editor would have.

use std::path::{Path, PathBuf};

use tapioca_generate::Result;
use tapioca_guardian::Place;
use tapioca_queries::{
    Access as Usage, CallEdge, Item, Occurrence, OutlineNode, Project, Use, confine, count, printable,
};

use super::{Access, FILE_PATH, LIMIT, TARGET, Tool, locate};
use crate::mcp::answer::{list, paragraphs, position};
use crate::mcp::arguments::{Arguments, Kind, optional};
use crate::mcp::session::Session;

/// A name that means more symbols than this needs its class.
const MAX_SYMBOLS: usize = 8;
const EXCERPT_CHARACTERS: usize = 140;
const OUTLINE_LIMIT: usize = 300;

pub(super) const FIND_DEFINITION: Tool = Tool {
    name: "find_definition",
    help: "Where a class, constant, method or variable is defined: in the project, a gem's source or an RBI. \
           Give a symbol_name, or a file_path with a line.",
    parameters: &[TARGET, &[LIMIT]],
    access: Access::Reads,
    run: |session, arguments| for_each_symbol(session, arguments, definitions),
};

pub(super) const FIND_REFERENCES: Tool = Tool {
    name: "find_references",
    help: "Where a symbol is used. Resolved uses are listed apart from calls that only have its name.",
    parameters: &[TARGET, &[optional("include_declaration", Kind::Flag, "List the definitions too (true)"), LIMIT]],
    access: Access::Reads,
    run: |session, arguments| for_each_symbol(session, arguments, references),
};

pub(super) const HOVER: Tool = Tool {
    name: "hover",
    help: "The signature or type of a symbol, and its documentation.",
    parameters: &[TARGET],
    access: Access::Reads,
    run: |session, arguments| for_each_symbol(session, arguments, hover),
};

pub(super) const CALL_HIERARCHY: Tool = Tool {
    name: "call_hierarchy",
    help: "The methods that call a method, and those that it calls. For callers of callers, use impact.",
    parameters: &[TARGET, &[optional("direction", Kind::Choice(&["incoming", "outgoing", "both"]), "(both)"), LIMIT]],
    access: Access::Reads,
    run: |session, arguments| for_each_symbol(session, arguments, calls),
};

pub(super) const OUTLINE: Tool = Tool {
    name: "outline",
    help: "The classes, constants and methods of a file, with their lines and signatures.",
    parameters: &[&[FILE_PATH.required(), optional("limit", Kind::Count, "The most lines (300)")]],
    access: Access::Reads,
    run: outline,
};

pub(super) const WORKSPACE_SYMBOLS: Tool = Tool {
    name: "workspace_symbols",
    help: "Searches classes, constants and methods by a part of their name, the project's own first.",
    parameters: &[&[optional("query", Kind::Text, "Such as post, or Post#ti").required(), LIMIT]],
    access: Access::Reads,
    run: workspace_symbols,
};

struct Question<'a> {
    project: &'a Project,
    root: &'a Path,
    arguments: &'a Arguments,
    occurrence: &'a Occurrence,
    name: String,
}

fn for_each_symbol(session: &mut Session, arguments: &Arguments, answer: fn(&Question) -> String) -> Result<String> {
    let (found, root) = (locate(session, arguments)?, session.root.clone());
    let project = &*session.opened()?;
    let name = |occurrence: &Occurrence| printable(&project.full_name(&occurrence.symbol));
    let answers = found.occurrences.iter().take(MAX_SYMBOLS);
    let answers =
        answers.map(|it| answer(&Question { project, root: &root, arguments, occurrence: it, name: name(it) }));
    let others = found.occurrences.get(MAX_SYMBOLS..).unwrap_or_default().iter().map(name);
    let others = list("[Cut: ask for these by their full names]", others, arguments.limit());
    Ok(paragraphs(found.note.clone().into_iter().chain(answers).chain([others])))
}

impl Question<'_> {
    /// With its line, unless that lies outside the workspace.
    fn place(&self, place: &Place) -> String {
        let source = confine(self.root, &place.path).ok().and_then(|_| self.project.source(&place.path));
        let line = source.map(|file| printable(file.text(file.line_span(place.start.line)).trim())).unwrap_or_default();
        let ending = if line.chars().count() > EXCERPT_CHARACTERS { "…" } else { "" };
        let excerpt: String = line.chars().take(EXCERPT_CHARACTERS).collect();
        format!("{}  {excerpt}{ending}", position(place)).trim_end().to_owned()
    }

    fn or_nothing(&self, answer: String, what: &str) -> String {
        if answer.is_empty() { format!("No {what} of {} is known.", self.name) } else { answer }
    }
}

fn definitions(question @ Question { project, occurrence, name, .. }: &Question) -> String {
    let title = match occurrence.symbol {
        tapioca_queries::Symbol::UnknownMethod(_) => format!("The receiver is unknown. Methods that are named {name}"),
        _ => format!("Definitions of {name}"),
    };
    let places = project.definitions(&occurrence.symbol);
    question
        .or_nothing(list(&title, places.iter().map(|it| question.place(it)), question.arguments.limit()), "definition")
}

fn references(question @ Question { project, occurrence, arguments, name, .. }: &Question) -> String {
    let mut found = project.references(&occurrence.symbol);
    if arguments.flag("include_declaration") == Some(false) {
        found.resolved.retain(|it| it.access != Usage::Definition);
    }
    let lines =
        |title: String, uses: &[Use]| list(&title, uses.iter().map(|it| question.place(&it.place)), arguments.limit());
    let lists = [
        lines(format!("References to {name}"), &found.resolved),
        lines(format!("Uses of the same name, which may or may not be of {name}"), &found.guesses),
    ];
    question.or_nothing(paragraphs(lists), "use")
}

fn hover(question @ Question { project, occurrence, .. }: &Question) -> String {
    question.or_nothing(project.hover(occurrence).map(|it| it.plain_text()).unwrap_or_default(), "type")
}

fn calls(question @ Question { project, occurrence, arguments, name, .. }: &Question) -> String {
    let edge = |CallEdge { item, sites, is_guess }: &CallEdge| {
        let times = if sites.len() > 1 { format!(" ({})", count(sites.len(), "call")) } else { String::new() };
        let doubt = if *is_guess { " (same name only)" } else { "" };
        format!("{}  {}{times}{doubt}", printable(&item.full_name), position(sites.first().unwrap_or(&item.place)))
    };
    let ask = |direction, title: String, query: fn(&Project, &tapioca_queries::Symbol) -> Vec<CallEdge>| {
        let is_wanted = arguments.text("direction").is_none_or(|it| it == "both" || it == direction);
        let edges = if is_wanted { query(project, &occurrence.symbol) } else { Vec::new() };
        list(&title, edges.iter().map(edge), arguments.limit())
    };
    let lists = [
        ask("incoming", format!("Callers of {name}"), Project::incoming_calls),
        ask("outgoing", format!("Called by {name}"), Project::outgoing_calls),
    ];
    question.or_nothing(paragraphs(lists), "call")
}

fn outline(session: &mut Session, arguments: &Arguments) -> Result<String> {
    fn flatten(nodes: &[OutlineNode], depth: usize, lines: &mut Vec<String>) {
        for OutlineNode { item, detail, children } in nodes {
            let text = printable(&format!("{} {}{detail}", kind(item), item.name));
            lines.push(format!("{}{}: {text}", "  ".repeat(depth), item.place.start.line));
            flatten(children, depth + 1, lines);
        }
    }
    let path: PathBuf = session.path(arguments.text("file_path").unwrap_or_default())?;
    let (project, mut lines) = (session.project()?, Vec::new());
    project.require_file(&path)?;
    flatten(&project.outline(&path), 0, &mut lines);
    let answer =
        list(&format!("Outline of {}", path.display()), lines.into_iter(), arguments.amount("limit", OUTLINE_LIMIT));
    Ok(if answer.is_empty() { format!("{} defines nothing.", path.display()) } else { answer })
}

fn workspace_symbols(session: &mut Session, arguments: &Arguments) -> Result<String> {
    let (query, limit) = (arguments.text("query").unwrap_or_default(), arguments.limit());
    let items = session.project()?.search_symbols(query, limit.saturating_add(1));
    let line = |item: &Item| format!("{} {}  {}", kind(item), printable(&item.full_name), position(&item.place));
    let note = (items.len() > limit).then(|| "[Cut: there are more. Raise `limit`, or give more of the name.]".into());
    let lines: Vec<_> = items.iter().take(limit).map(line).chain(note).collect();
    Ok(if lines.is_empty() { format!("No symbol matches `{query}`.") } else { lines.join("\n") })
}

fn kind(item: &Item) -> String {
    format!("{:?}", item.kind).to_lowercase()
}
