//! Completion, signature help and rename.

use std::ops::Range;

use lsp_server::ErrorCode;
use lsp_types::CompletionItemKind;
use serde_json::{Value, json};
use tapioca_guardian::lsp::Encoding;
use tapioca_queries::{Completion, Hover, Kind, Refusal, SignatureLabel};

use super::navigation::markup;
use super::{Answer, Asked, Failure};

/// A longer list is cut, and the client asks again as the name grows.
const MAX_COMPLETIONS: usize = 200;

pub(super) fn completion(asked: &mut Asked<'_>) -> Answer {
    let offset = asked.offset("/position")?;
    // One colon starts a symbol or ends a key.
    let follows_one_colon =
        |text: &[u8]| text.get(..offset).is_some_and(|it| it.ends_with(b":") && !it.ends_with(b"::"));
    if asked.project.source(asked.path).is_some_and(|source| follows_one_colon(source.bytes())) {
        return Ok(Value::Null);
    }
    let Some(found) = asked.project.completions(asked.path, offset, MAX_COMPLETIONS) else { return Ok(Value::Null) };
    let (range, uri) = (asked.view().range(asked.path, &found.replaces), asked.view().uri(asked.path));
    let item = |(index, Completion { label, kind, detail, full_name }): (usize, &Completion)| {
        json!({
            "label": label,
            "kind": completion_kind(*kind),
            "detail": detail,
            "sortText": format!("{index:03}"),
            "textEdit": { "range": range, "newText": label },
            "data": { "uri": uri, "name": full_name },
        })
    };
    Ok(json!({ "isIncomplete": found.is_cut, "items": found.items.iter().enumerate().map(item).collect::<Value>() }))
}

pub(super) fn resolve_completion(asked: &mut Asked<'_>) -> Answer {
    let mut item = asked.params.clone();
    let symbols = item["data"]["name"].as_str().map(|name| asked.project.symbols_named(name)).unwrap_or_default();
    if let Some(hover) = symbols.first().and_then(|symbol| asked.project.describe(symbol)) {
        // The item's detail has the heading already, unless there are overloads.
        let headings = if hover.headings.len() > 1 { hover.headings } else { Vec::new() };
        item["documentation"] = markup(&Hover { headings, ..hover }, asked.abilities.completes_in_markdown);
    }
    Ok(item)
}

fn completion_kind(kind: Kind) -> CompletionItemKind {
    match kind {
        Kind::Class => CompletionItemKind::CLASS,
        Kind::Module | Kind::File => CompletionItemKind::MODULE,
        Kind::Constant | Kind::Type => CompletionItemKind::CONSTANT,
        Kind::Method | Kind::Constructor => CompletionItemKind::METHOD,
        Kind::Attribute => CompletionItemKind::PROPERTY,
        Kind::Variable => CompletionItemKind::VARIABLE,
        Kind::Keyword => CompletionItemKind::FIELD,
    }
}

pub(super) fn signature_help(asked: &mut Asked<'_>) -> Answer {
    let offset = asked.offset("/position")?;
    let Some(help) = asked.project.signature_help(asked.path, offset) else { return Ok(Value::Null) };
    let abilities = asked.abilities;
    // An index past the last parameter marks none of them.
    let active = |signature: &SignatureLabel| signature.active_parameter.unwrap_or(signature.parameters.len());
    let signature = |signature: &SignatureLabel| {
        let text = &signature.text;
        let width =
            |end: usize| if abilities.encoding == Encoding::Utf8 { end } else { text[..end].encode_utf16().count() };
        let parameter = |span: &Range<usize>| match abilities.takes_label_offsets {
            true => json!({ "label": [width(span.start), width(span.end)] }),
            false => json!({ "label": text[span.clone()] }),
        };
        let parameters: Value = signature.parameters.iter().map(parameter).collect();
        json!({ "label": text, "documentation": help.documentation, "parameters": parameters, "activeParameter": active(signature) })
    };
    Ok(json!({
        "signatures": help.signatures.iter().map(signature).collect::<Value>(),
        "activeSignature": help.active,
        "activeParameter": help.signatures.get(help.active).map(active),
    }))
}

impl From<Refusal> for Failure {
    fn from(Refusal(reason): Refusal) -> Self {
        Self(ErrorCode::RequestFailed, reason)
    }
}

pub(super) fn prepare_rename(asked: &mut Asked<'_>) -> Answer {
    let Some(found) = asked.project.symbol_at(asked.path, asked.offset("/position")?) else { return Ok(Value::Null) };
    let placeholder = asked.project.prepare_rename(&found.symbol)?;
    Ok(json!({ "range": asked.view().range(asked.path, &found.span), "placeholder": placeholder }))
}

pub(super) fn rename(asked: &mut Asked<'_>) -> Answer {
    let (offset, new_name) = (asked.offset("/position")?, asked.param::<String>("/newName")?);
    let found = asked
        .project
        .symbol_at(asked.path, offset)
        .ok_or_else(|| Refusal("There is nothing to rename here.".into()))?;
    let rename = asked.project.rename(&found.symbol, &new_name)?;
    if let Some((from, to)) = rename.moves.first().filter(|_| !asked.abilities.moves_files) {
        let (from, to) = (from.display(), to.display());
        return Err(Refusal(format!("{from} would have to become {to}, and this editor cannot move files.")).into());
    }
    Ok(asked.view().workspace_edit(&rename.edits, &rename.moves))
}
