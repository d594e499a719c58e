//! Definitions, references, hovers and outlines.

use lsp_types::DocumentHighlightKind;
use serde_json::{Value, json};
use tapioca_queries::{Access, Hover, OutlineNode, Use};

use super::{Answer, Asked};
use crate::lsp::view::{View, symbol_kind};

pub(super) fn definition(asked: &mut Asked<'_>) -> Answer {
    asked.with_symbol(|view, found| Some(view.locations(&view.project.definitions(&found.symbol))))
}

pub(super) fn type_definition(asked: &mut Asked<'_>) -> Answer {
    asked.with_symbol(|view, found| Some(view.locations(&view.project.type_definitions(&found))))
}

pub(super) fn implementation(asked: &mut Asked<'_>) -> Answer {
    asked.with_symbol(|view, found| {
        Some(view.locations(view.project.implementations(&found.symbol).iter().map(|it| &it.place)))
    })
}

/// The protocol has no word for a guess. Guesses come last, with a mark of our own that a client may read.
pub(super) fn references(asked: &mut Asked<'_>) -> Answer {
    let with_definitions = asked.params["context"]["includeDeclaration"] == true;
    asked.with_symbol(|view, found| {
        let uses = view.project.references(&found.symbol);
        let resolved = uses.resolved.iter().filter(|it| with_definitions || it.access != Access::Definition);
        let guess = |used: &Use| {
            let mut location = view.location(&used.place);
            location["guess"] = true.into();
            location
        };
        let guesses = uses.guesses.iter().filter(|_| asked.preferences.reference_guesses).map(guess);
        Some(resolved.map(|used| view.location(&used.place)).chain(guesses).collect())
    })
}

pub(super) fn hover(asked: &mut Asked<'_>) -> Answer {
    asked.with_symbol(|view, found| {
        let contents = markup(&view.project.hover(&found)?, view.abilities.hovers_in_markdown);
        Some(json!({ "contents": contents, "range": view.range(asked.path, &found.span) }))
    })
}

pub(super) fn markup(hover: &Hover, in_markdown: bool) -> Value {
    let (kind, value) = if in_markdown { ("markdown", hover.markdown()) } else { ("plaintext", hover.plain_text()) };
    json!({ "kind": kind, "value": value })
}

pub(super) fn highlights(asked: &mut Asked<'_>) -> Answer {
    asked.with_symbol(|view, found| {
        let highlight = |used: &Use| {
            let kind =
                if used.access == Access::Read { DocumentHighlightKind::READ } else { DocumentHighlightKind::WRITE };
            json!({ "range": view.range(asked.path, &used.place.span), "kind": kind })
        };
        Some(view.project.highlights(asked.path, &found.symbol).iter().map(highlight).collect())
    })
}

pub(super) fn outline(asked: &mut Asked<'_>) -> Answer {
    let (view, nodes) = (asked.view(), asked.project.outline(asked.path));
    Ok(if view.abilities.nests_symbols { nested(view, &nodes) } else { flat(view, &nodes).into() })
}

fn nested(view: View<'_>, nodes: &[OutlineNode]) -> Value {
    let symbol = |OutlineNode { item, detail, children }: &OutlineNode| {
        json!({
            "name": item.name,
            "detail": detail,
            "kind": symbol_kind(item.kind),
            "range": view.range(&item.place.path, &item.extent),
            "selectionRange": view.range(&item.place.path, &item.place.span),
            "children": nested(view, children),
        })
    };
    nodes.iter().map(symbol).collect()
}

fn flat(view: View<'_>, nodes: &[OutlineNode]) -> Vec<Value> {
    nodes
        .iter()
        .flat_map(|node| [view.symbol_information(&node.item)].into_iter().chain(flat(view, &node.children)))
        .collect()
}
