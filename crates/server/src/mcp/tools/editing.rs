//! The tools whose purpose is to change files.

use std::path::Path;

use tapioca_generate::{Error, Result, dsl, gem};
use tapioca_guardian::command::preview_generation;
use tapioca_guardian::{FileChange, Generator, write_changes};
use tapioca_queries::{Occurrence, printable};

use super::{Access, CHARACTER, DRY_RUN, FILE_PATH, LINE, SYMBOL_KIND, SYMBOL_NAME, Tool, locate};
use crate::mcp::answer::{self, Transcript, list, paragraphs, position};
use crate::mcp::arguments::{Arguments, Kind, Parameter, optional};
use crate::mcp::session::Session;

const NEW_NAME: Parameter = optional("new_name", Kind::Text, "Without the class or the namespace").required();

pub(super) const RENAME_SYMBOL: Tool = Tool {
    name: "rename_symbol",
    help: "Renames a symbol in the whole project, or says why that is not safe. If the name means several symbols, \
           it lists them for rename_symbol_strict.",
    parameters: &[&[SYMBOL_NAME.required(), SYMBOL_KIND, FILE_PATH, NEW_NAME, DRY_RUN]],
    access: Access::Edits,
    run: rename,
};

pub(super) const RENAME_SYMBOL_STRICT: Tool = Tool {
    name: "rename_symbol_strict",
    help: "Renames the symbol at a position in the whole project, or says why that is not safe.",
    parameters: &[&[FILE_PATH.required(), LINE.required(), CHARACTER.required(), NEW_NAME, DRY_RUN]],
    access: Access::Edits,
    run: rename,
};

pub(super) const REGENERATE_RBIS: Tool = Tool {
    name: "regenerate_rbis",
    help: "Boots the application and regenerates RBIs: `dsl` after a change to a model, the routes or the schema; \
           `gem` after a change to the lockfile.",
    parameters: &[&[
        optional("kind", Kind::Choice(&["dsl", "gem"]), "(dsl)"),
        optional("names", Kind::Texts, "Constants for dsl, or gems for gem (default: all that are out of date)"),
        DRY_RUN,
    ]],
    access: Access::Edits,
    run: regenerate,
};

/// All or nothing, and nothing through a link that leaves the workspace.
pub(super) fn write(session: &Session, changes: &[FileChange]) -> Result<()> {
    changes.iter().try_for_each(|change| session.path(&change.path).map(drop))?;
    write_changes(Path::new("."), changes)
}

fn rename(session: &mut Session, arguments: &Arguments) -> Result<String> {
    let found = locate(session, arguments)?;
    let project = session.opened()?;
    let [Occurrence { symbol, .. }] = &found.occurrences[..] else {
        let candidate = |Occurrence { symbol, .. }: &Occurrence| {
            let place = project.definitions(symbol).first().map(position).unwrap_or_default();
            format!("{}  {place}", printable(&project.full_name(symbol)))
        };
        let title = "The name means several symbols. Give one's full name, or its position to rename_symbol_strict";
        return Err(Error::new(list(title, found.occurrences.iter().map(candidate), arguments.limit())));
    };
    let (name, new_name) = (project.full_name(symbol), arguments.text("new_name").unwrap_or_default());
    let rename = project.rename(symbol, new_name).map_err(|why| Error::new(format!("{name} is not renamed. {why}")))?;
    let changes = rename.changes(project.guardian());
    // A near miss may be another symbol than was meant.
    if let Some(note) = found.note.as_ref().filter(|_| arguments.writes()) {
        return Err(Error::new(format!("{note} Nothing was written. To rename that, call again with its position.")));
    }
    if arguments.writes() {
        write(session, &changes)?;
    }
    let parts = [format!("Rename {name} to {new_name}."), answer::changes(&changes, arguments.writes())];
    Ok(paragraphs(found.note.into_iter().chain(parts)))
}

fn regenerate(session: &mut Session, arguments: &Arguments) -> Result<String> {
    let (command, names) = (arguments.text("kind").unwrap_or("dsl"), arguments.texts("names"));
    let generator = if command == "gem" { Generator::Gem } else { Generator::Dsl };
    let settings = session.settings(command)?;
    if generator == Generator::Dsl {
        dsl::Selection::from_arguments(&names).paths.iter().try_for_each(|path| session.path(path).map(drop))?;
    }
    let folder = session.path(settings.string("outdir").unwrap_or_default())?;
    if !arguments.writes() {
        let changes = preview_generation(generator, &names, &session.settings("guard")?)?;
        let paths = list("Out of date", changes.iter().map(|it| it.path.display().to_string()), arguments.limit());
        return Ok(paragraphs([paths, answer::changes(&changes, false)]));
    }
    session.require_no_way_out(&folder)?;
    let transcript = Transcript::default();
    let outcome = if generator == Generator::Gem { gem::run } else { dsl::run }(&names, &settings, &transcript);
    match outcome {
        Ok(()) => Ok(transcript.text()),
        Err(error) => Err(Error::new(paragraphs([error.to_string(), transcript.text()]))),
    }
}
