//! The call and type hierarchies. An item is found again by the position of its name.

use serde_json::{Value, json};
use tapioca_queries::{CallEdge, Item, Kind, Symbol};

use super::{Answer, Asked};
use crate::lsp::view::{View, symbol_kind};

pub(super) fn prepare_calls(asked: &mut Asked<'_>) -> Answer {
    asked.with_symbol(|view, found| {
        let Symbol::Method(_) = found.symbol else { return None };
        Some(json!([shown(view, &view.project.item(&found.symbol)?, false)]))
    })
}

pub(super) fn incoming_calls(asked: &mut Asked<'_>) -> Answer {
    // A file's position is its first byte, where some other name may stand.
    if asked.params["item"]["kind"] == json!(symbol_kind(Kind::File)) {
        return Ok(json!([]));
    }
    asked.with_symbol(|view, found| {
        let mut edges = view.project.incoming_calls(&found.symbol);
        edges.retain(|edge| !edge.is_guess || asked.preferences.reference_guesses);
        Some(calls(view, "from", &edges))
    })
}

pub(super) fn outgoing_calls(asked: &mut Asked<'_>) -> Answer {
    asked.with_symbol(|view, found| Some(calls(view, "to", &view.project.outgoing_calls(&found.symbol))))
}

pub(super) fn prepare_types(asked: &mut Asked<'_>) -> Answer {
    asked.with_symbol(|view, found| {
        let workspace = view.project.workspace();
        let Symbol::Constant(id) = found.symbol else { return None };
        let class = workspace.follow_aliases(id).filter(|class| workspace.kind(*class).is_namespace())?;
        Some(json!([shown(view, &view.project.item(&Symbol::Constant(class))?, false)]))
    })
}

pub(super) fn supertypes(asked: &mut Asked<'_>) -> Answer {
    asked.with_symbol(|view, found| match found.symbol {
        Symbol::Constant(class) => Some(types(view, &view.project.supertypes(class))),
        _ => None,
    })
}

pub(super) fn subtypes(asked: &mut Asked<'_>) -> Answer {
    asked.with_symbol(|view, found| match found.symbol {
        Symbol::Constant(class) => Some(types(view, &view.project.subtypes(class))),
        _ => None,
    })
}

fn types(view: View<'_>, items: &[Item]) -> Value {
    items.iter().map(|item| shown(view, item, false)).collect()
}

fn calls(view: View<'_>, end: &str, edges: &[CallEdge]) -> Value {
    let call = |edge: &CallEdge| {
        let ranges: Vec<_> = edge.sites.iter().map(|site| view.range(&site.path, &site.span)).collect();
        json!({ end: shown(view, &edge.item, edge.is_guess), "fromRanges": ranges })
    };
    edges.iter().map(call).collect()
}

fn shown(view: View<'_>, item: &Item, is_guess: bool) -> Value {
    let (path, span) = (&item.place.path, &item.place.span);
    // In `class Admin::Post`, the class's own name is the last.
    let name = span.end.saturating_sub(item.name.len()).max(span.start)..span.end;
    json!({
        "name": item.name,
        "kind": symbol_kind(item.kind),
        "detail": format!("{}{}", item.full_name, if is_guess { " (a guess, by name)" } else { "" }),
        "uri": view.uri(path),
        "range": view.range(path, &item.extent),
        "selectionRange": view.range(path, &name),
    })
}
