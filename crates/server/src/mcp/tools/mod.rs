//! The table of tools. Where cclsp has a tool, its name and its arguments' names are cclsp's.

mod checking;
mod editing;
mod navigation;
mod reports;

use rmcp::model::ToolAnnotations;
use tapioca_generate::Result;
use tapioca_queries::{Found, Target};

use super::arguments::{Arguments, Kind, Parameter, optional, schema};
use super::session::Session;

pub(super) struct Tool {
    pub name: &'static str,
    help: &'static str,
    /// Groups, so that tools can share one.
    parameters: &'static [&'static [Parameter]],
    access: Access,
    pub run: fn(&mut Session, &Arguments) -> Result<String>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Access {
    Reads,
    /// It has a use on a read-only server too.
    MayEdit,
    Edits,
}

static TOOLS: [Tool; 16] = [
    navigation::FIND_DEFINITION,
    navigation::FIND_REFERENCES,
    navigation::HOVER,
    navigation::OUTLINE,
    navigation::WORKSPACE_SYMBOLS,
    navigation::CALL_HIERARCHY,
    checking::GET_DIAGNOSTICS,
    editing::RENAME_SYMBOL,
    editing::RENAME_SYMBOL_STRICT,
    checking::RESTART_SERVER,
    checking::GUARD,
    checking::SIMULATE_EDIT,
    editing::REGENERATE_RBIS,
    reports::COMPILE_CONTEXT,
    reports::IMPACT,
    reports::API_DIFF,
];

const FILE_PATH: Parameter = optional("file_path", Kind::Text, "Absolute, or relative to the project");
const SYMBOL_NAME: Parameter = optional("symbol_name", Kind::Text, "Such as Post, Post#title, Post.find or title");
const SYMBOL_KIND: Parameter = optional("symbol_kind", Kind::Text, "class, module, constant, method or variable");
const LINE: Parameter = optional("line", Kind::Count, "From 1. Needs file_path");
const CHARACTER: Parameter = optional("character", Kind::Count, "From 1. The nearest symbol is taken");
const LIMIT: Parameter = optional("limit", Kind::Count, "The most items of each list (50)");
const DRY_RUN: Parameter = optional("dry_run", Kind::Flag, "Pass false to write the changes (default: a preview)");
/// A symbol, by its name or by its position.
const TARGET: &[Parameter] = &[SYMBOL_NAME, SYMBOL_KIND, FILE_PATH, LINE, CHARACTER];

pub(super) fn offered(is_read_only: bool) -> impl Iterator<Item = &'static Tool> {
    TOOLS.iter().filter(move |tool| !is_read_only || tool.access != Access::Edits)
}

pub(super) fn find(name: &str, is_read_only: bool) -> Result<&'static Tool, String> {
    offered(is_read_only).find(|tool| tool.name == name).ok_or_else(|| {
        let why =
            if offered(false).any(|tool| tool.name == name) { ", as it was started with --read-only" } else { "" };
        format!("This server has no tool `{name}`{why}.")
    })
}

impl Tool {
    pub fn parameters(&self, is_read_only: bool) -> Vec<Parameter> {
        self.parameters.concat().into_iter().filter(|it| !is_read_only || it.name != DRY_RUN.name).collect()
    }

    pub fn definition(&self, is_read_only: bool) -> rmcp::model::Tool {
        let hints = ToolAnnotations::new().read_only(is_read_only || self.access == Access::Reads).open_world(false);
        rmcp::model::Tool::new(self.name, self.help, schema(&self.parameters(is_read_only))).with_annotations(hints)
    }
}

/// The symbols that the arguments of [`TARGET`] mean.
fn locate(session: &mut Session, arguments: &Arguments) -> Result<Found> {
    let path = arguments.word("file_path").map(|path| session.path(path)).transpose()?;
    session.project()?.locate(Target {
        path: path.as_deref(),
        name: arguments.word("symbol_name"),
        kind: arguments.word("symbol_kind"),
        line: arguments.count("line"),
        column: arguments.count("character"),
    })
}
