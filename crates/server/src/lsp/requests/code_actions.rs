//! Pulled diagnostics, and the ways to mend them.

use std::hash::{DefaultHasher, Hash, Hasher};

use lsp_server::ErrorCode;
use serde_json::{Value, json};
use similar::{Algorithm, DiffTag, capture_diff_slices};
use tapioca_guardian::lsp::uri;
use tapioca_guardian::{Action, Diagnostic, Edit, FileChange, Generator, RepairOptions, Safety, Selection};

use super::{Answer, Asked, Failure};
use crate::lsp::server::Server;

/// Its arguments are the URI of the project's root, and `gem` or `dsl`.
pub const REGENERATE_COMMAND: &str = "tapioca-rs.regenerate";
const GENERATORS: [(&str, Generator); 2] = [("gem", Generator::Gem), ("dsl", Generator::Dsl)];
const FIX_ALL: &str = "source.fixAll";

fn check(asked: &Asked<'_>) -> Vec<Diagnostic> {
    asked.board.diagnostics(asked.project, [asked.path.to_owned()].into())
}

pub(super) fn diagnostics(asked: &mut Asked<'_>) -> Answer {
    let items: Value = check(asked).iter().map(|it| asked.view().diagnostic(it)).collect();
    let mut hasher = DefaultHasher::new();
    items.to_string().hash(&mut hasher);
    let id = format!("{:x}", hasher.finish());
    Ok(match asked.params["previousResultId"] == *id {
        true => json!({ "kind": "unchanged", "resultId": id }),
        false => json!({ "kind": "full", "resultId": id, "items": items }),
    })
}

pub(super) fn list(asked: &mut Asked<'_>) -> Answer {
    let only: Option<Vec<String>> = asked.param("/context/only")?;
    let is_named =
        |kind: &str| only.iter().flatten().any(|it| it == kind || it.is_empty() || kind.starts_with(&format!("{it}.")));
    let (start, end) = (asked.offset("/range/start")?, asked.offset("/range/end")?);
    let (found, mut actions) = (check(asked), Vec::new());
    for diagnostic in found.iter().filter(|_| only.is_none() || is_named("quickfix")) {
        let (span, shown) = (&diagnostic.place.span, asked.view().diagnostic(diagnostic));
        // Some clients ask at the cursor, and list the diagnostics of its whole line.
        let mut listed = asked.params["context"]["diagnostics"].as_array().into_iter().flatten();
        if (span.start <= end && start <= span.end) || listed.any(|it| it["range"] == shown["range"]) {
            actions.extend(quick_fixes(asked, diagnostic, &shown));
        }
    }
    if found.iter().any(|it| it.fix_within(Safety::Safe).is_some_and(|fix| !fix.edits().is_empty())) {
        let mut action = json!({ "title": "Apply all safe fixes", "kind": FIX_ALL });
        // The loop checks the whole project, which is too slow for a list that is asked for at every move of the cursor.
        if is_named(FIX_ALL) {
            if let Some(edit) = fix_all(asked)? {
                action["edit"] = edit;
                actions.push(action);
            }
        } else if only.is_none() && asked.abilities.resolves_edits {
            action["data"] = json!({ "uri": asked.view().uri(asked.path) });
            actions.push(action);
        }
    }
    Ok(actions.into())
}

pub(super) fn resolve(asked: &mut Asked<'_>) -> Answer {
    let mut action = asked.params.clone();
    action["edit"] = fix_all(asked)?.unwrap_or_else(|| json!({}));
    Ok(action)
}

fn quick_fixes(asked: &Asked<'_>, diagnostic: &Diagnostic, shown: &Value) -> Vec<Value> {
    let mut actions = Vec::new();
    for fix in &diagnostic.fixes {
        let is_preferred = actions.is_empty() && fix.safety != Safety::Manual;
        let mut action =
            json!({ "title": fix.title, "kind": "quickfix", "diagnostics": [shown], "isPreferred": is_preferred });
        match &fix.action {
            Action::Edit(edits) => action["edit"] = asked.view().workspace_edit(edits, &[]),
            Action::Regenerate(generator) if asked.can_regenerate => {
                let name = GENERATORS.iter().find(|(_, known)| known == generator).map(|(name, _)| name);
                action["command"] = json!({ "title": fix.title, "command": REGENERATE_COMMAND, "arguments": [uri::of_path(asked.root), name] });
            }
            Action::Regenerate(_) => continue,
        }
        actions.push(action);
    }
    actions
}

fn fix_all(asked: &mut Asked<'_>) -> Result<Option<Value>, Failure> {
    let repair = asked.project.guardian_mut().preview_repair(&Selection::file(asked.path), RepairOptions::default());
    let changes = repair.map_err(|error| Failure(ErrorCode::RequestFailed, error.to_string()))?.changes;
    let edits: Vec<_> = changes.iter().flat_map(changed_lines).collect();
    Ok((!edits.is_empty()).then(|| asked.view().workspace_edit(&edits, &[])))
}

/// The rest of the file is left alone, and with it the cursor, the marks and the folds.
fn changed_lines(change: &FileChange) -> Vec<Edit> {
    let [before, after] = [&change.before, &change.after].map(|content| {
        let text = content.as_deref().unwrap_or_default();
        let body = text.strip_prefix("\u{feff}".as_bytes()).unwrap_or(text);
        (text.len() - body.len(), body.split_inclusive(|byte| *byte == b'\n').collect::<Vec<_>>())
    });
    let offset = |line: usize| before.0 + before.1[..line].iter().map(|it| it.len()).sum::<usize>();
    let steps = capture_diff_slices(Algorithm::Myers, &before.1, &after.1).into_iter();
    let edits =
        steps.map(|step| step.as_tag_tuple()).filter(|(tag, ..)| *tag != DiffTag::Equal).map(|(_, old, new)| Edit {
            path: change.path.clone(),
            span: offset(old.start)..offset(old.end),
            text: String::from_utf8_lossy(&after.1[new].concat()).into_owned(),
        });
    edits.collect()
}

impl Server {
    pub(super) fn execute(&mut self, params: &Value) -> Answer {
        let (root, name) = (params["arguments"][0].as_str().and_then(uri::to_path), &params["arguments"][1]);
        let generator = GENERATORS.iter().find(|(known, _)| name == known && params["command"] == REGENERATE_COMMAND);
        let (Some(folder), Some((_, generator))) = (root.and_then(|root| self.folders.get_mut(&root)), generator)
        else {
            let usage =
                format!("The only command is {REGENERATE_COMMAND}. It takes the URI of a project, and `gem` or `dsl`.");
            return Err(Failure(ErrorCode::InvalidParams, usage));
        };
        let service = folder.services.iter_mut().find(|service| service.can_regenerate());
        let refusal = || {
            Failure(
                ErrorCode::RequestFailed,
                "RBIs are not regenerated here. Run `tapioca-rs gem` or `tapioca-rs dsl`.".into(),
            )
        };
        service.ok_or_else(refusal)?.regenerate(*generator);
        Ok(Value::Null)
    }
}
