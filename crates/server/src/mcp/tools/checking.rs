//! The tools that run the guardian.

use std::collections::BTreeSet;

use tapioca_generate::{Error, Result};
use tapioca_guardian::command::{Proposal, changed_files, propose};
use tapioca_guardian::{Diagnostic, Safety, Selection};
use tapioca_project::Value;
use tapioca_queries::{Draft, Project, count, printable};

use super::{Access, DRY_RUN, FILE_PATH, LIMIT, Tool, editing};
use crate::mcp::answer::{self, Transcript, list, paragraphs, position};
use crate::mcp::arguments::{Arguments, Kind, Parameter, optional};
use crate::mcp::session::Session;

pub(super) const GET_DIAGNOSTICS: Tool = Tool {
    name: "get_diagnostics",
    help: "The errors and warnings of a file or a folder, or with no file_path of the whole project.",
    parameters: &[&[FILE_PATH, LIMIT]],
    access: Access::Reads,
    run: diagnostics,
};

pub(super) const RESTART_SERVER: Tool = Tool {
    name: "restart_server",
    help: "Reads the project anew, and restarts Sorbet. Changed files are noticed without this.",
    parameters: &[&[optional("extensions", Kind::Texts, "Ignored: there is one server, for Ruby")]],
    access: Access::Reads,
    run: |session, _| {
        session.close();
        let files = count(session.project()?.guardian().files().count(), "Ruby and RBI file");
        Ok(paragraphs([format!("Restarted, and read {files}.")].into_iter().chain(session.notices())))
    },
};

pub(super) const GUARD: Tool = Tool {
    name: "guard",
    help: "Checks the code, fixes what it can prove it fixed, and checks again; stale RBIs are regenerated. \
           Gives the fixes as a diff, and the errors that remain. Run it after editing.",
    parameters: &[&[
        optional("paths", Kind::Texts, "Files and folders (default: the whole project)"),
        optional("changed", Kind::Text, "Only the files that differ from this git revision, such as HEAD"),
        optional("unsafe_fixes", Kind::Flag, "Also make fixes that may change what the program does"),
        DRY_RUN,
        LIMIT,
    ]],
    access: Access::MayEdit,
    run: guard,
};

const CONTENT: Parameter = optional("content", Kind::Text, "The file's whole new text. It need not exist yet");
const OLD_TEXT: Parameter = optional("old_text", Kind::Text, "In place of content: text that occurs once in the file");
const NEW_TEXT: Parameter = optional("new_text", Kind::Text, "What replaces old_text");
const EDIT: &[Parameter] = &[FILE_PATH.required(), CONTENT, OLD_TEXT, NEW_TEXT];

pub(super) const SIMULATE_EDIT: Tool = Tool {
    name: "simulate_edit",
    help: "The errors that an edit would introduce and resolve, in any file of the project. Nothing is written.",
    parameters: &[
        &[FILE_PATH, CONTENT, OLD_TEXT, NEW_TEXT],
        &[optional("edits", Kind::Records(EDIT), "Several edits, made in this order and judged together"), LIMIT],
    ],
    access: Access::Reads,
    run: simulate,
};

fn line(diagnostic: &Diagnostic) -> String {
    let Diagnostic { place, severity, code, message, help, .. } = diagnostic;
    let help = help.as_ref().map(|help| format!(" | help: {help}")).unwrap_or_default();
    let fix = diagnostic.fix_within(Safety::Unsafe).map(|fix| format!(" | fix: {}", fix.title)).unwrap_or_default();
    printable(&format!("{}: {}[{code}]: {message}{help}{fix}", position(place), severity.word()))
}

fn summary(found: &[Diagnostic], files: usize) -> String {
    let errors = found.iter().filter(|it| it.is_error()).count();
    format!("Checked {}: {}, {}.", count(files, "file"), count(errors, "error"), count(found.len() - errors, "warning"))
}

/// Silence about such a file must not be taken for approval.
fn untyped_note(project: &Project, selection: &Selection) -> Option<String> {
    let files = project.guardian().files().map(|file| file.path());
    let untyped = files.filter(|path| selection.contains(path) && project.guardian().skips_calls_in(path)).count();
    let cure = "Add `# typed: true`, or set `force_typed: true` under `guard:` in sorbet/tapioca/tapioca-rs.yml.";
    (untyped > 0).then(|| format!("Note: method calls are not checked in {}. {cure}", count(untyped, "untyped file")))
}

fn diagnostics(session: &mut Session, arguments: &Arguments) -> Result<String> {
    let path = session.path(arguments.word("file_path").unwrap_or("."))?;
    let project = session.checked_project()?;
    let selection = if path.as_os_str().is_empty() { Selection::All } else { Selection::file(&path) };
    if selection != Selection::All && !path.is_dir() {
        project.require_file(&path)?;
    }
    let (found, files) = (project.guardian().check(&selection), project.guardian().count_files(&selection));
    let unchecked = untyped_note(project, &selection);
    let parts = [summary(&found, files), list("Diagnostics", found.iter().map(line), arguments.limit())];
    Ok(paragraphs(parts.into_iter().chain(unchecked).chain(session.notices())))
}

fn guard(session: &mut Session, arguments: &Arguments) -> Result<String> {
    let named = arguments.texts("paths").into_iter().map(|path| session.path(path)).collect::<Result<BTreeSet<_>>>()?;
    let paths: Vec<_> = named.iter().map(|path| format!("./{}", path.display())).collect();
    let mut options = vec![("diff", Value::Flag(!session.is_read_only))];
    options.extend(arguments.word("changed").map(|revision| ("changed", Value::String(revision.into()))));
    options.extend(arguments.flag("unsafe_fixes").map(|flag| ("unsafe-fixes", Value::Flag(flag))));
    let settings = session.settings("guard")?.overlaid(&options.into_iter().collect());
    let Proposal { repair, checked } = propose(&paths, &settings, &Transcript::default())?;
    let mut selection = if named.is_empty() { Selection::All } else { Selection::Paths(named) };
    if let Some(revision) = arguments.word("changed") {
        let changed = changed_files(&session.root, revision)?;
        selection = Selection::Paths(changed.into_iter().filter(|path| selection.contains(path)).collect());
    }
    let unchecked = untyped_note(session.project()?, &selection);
    if arguments.writes() {
        editing::write(session, &repair.changes)?;
    }
    let fixed = repair.fixed.iter().map(|it| printable(&format!("{}: {}", position(&it.diagnostic.place), it.title)));
    let refused = repair.refused.iter().map(|it| printable(&format!("{}: it would {}", it.title, it.reason)));
    let parts = [
        summary(&repair.diagnostics, checked),
        list("Remaining", repair.diagnostics.iter().map(line), arguments.limit()),
        list("Fixes", fixed, arguments.limit()),
        list("Fixes that were refused", refused, arguments.limit()),
    ];
    let diff = (!repair.changes.is_empty()).then(|| answer::changes(&repair.changes, arguments.writes()));
    let preview = (diff.is_some() && !arguments.writes()).then(|| "If the fixes below are made:".to_owned());
    Ok(paragraphs(preview.into_iter().chain(parts).chain(unchecked).chain(repair.notices.clone()).chain(diff)))
}

fn simulate(session: &mut Session, arguments: &Arguments) -> Result<String> {
    let several = arguments.records("edits");
    let mut drafts = Vec::new();
    for edit in arguments.word("file_path").map(|_| arguments).into_iter().chain(&several) {
        let draft =
            match (edit.text("content"), edit.word("old_text").and(edit.text("old_text")), edit.text("new_text")) {
                (Some("") | None, Some(old), Some(new)) => Draft::Replacement { old, new },
                (Some(content), None, _) => Draft::Whole(content),
                _ => return Err(Error::new("An edit has either `content`, or both `old_text` and `new_text`.")),
            };
        drafts.push((session.path(edit.text("file_path").unwrap_or_default())?, draft));
    }
    if drafts.is_empty() {
        return Err(Error::new("simulate_edit needs a `file_path` with its change, or `edits`."));
    }
    let project = session.checked_project()?;
    let found = project.simulate(&drafts)?;
    let unchecked = untyped_note(project, &Selection::Paths(drafts.into_iter().map(|(path, _)| path).collect()));
    let (introduced, resolved) = (count(found.introduced.len(), "diagnostic"), found.resolved.len());
    let parts = [
        format!("The edit would introduce {introduced} and resolve {resolved}. Nothing was written."),
        list("Introduced", found.introduced.iter().map(line), arguments.limit()),
        list("Resolved", found.resolved.iter().map(line), arguments.limit()),
    ];
    Ok(paragraphs(parts.into_iter().chain(unchecked).chain(session.notices())))
}
