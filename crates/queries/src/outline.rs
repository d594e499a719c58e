//! What one file defines, as a tree.

use std::cmp::Reverse;
use std::path::Path;

use tapioca_semantic::facts::{MethodKind, ScopeKind};
use tapioca_semantic::{DeclarationId, Definition, FileId, Side};

use crate::symbol::is_written_out;
use crate::{Item, Project};

/// Deeper definitions are listed at this depth, since clients limit the nesting of what they read.
const MAX_DEPTH: usize = 32;

#[derive(Clone, Debug)]
pub struct OutlineNode {
    /// Its name is as the file has it: `Admin::Post` or `self.find`.
    pub item: Item,
    /// A method's parameters and return type.
    pub detail: String,
    pub children: Vec<OutlineNode>,
}

impl Project {
    /// In the order of the text.
    pub fn outline(&self, path: &Path) -> Vec<OutlineNode> {
        let workspace = self.workspace();
        let (Some(file), Some(source)) = (workspace.file(path), self.source(path)) else { return Vec::new() };
        let constants = self.constants_defined_in(file).filter_map(|(id, definition)| {
            let item = self.constant_item(id, definition)?;
            Some((Item { name: source.text(definition.name_span.range()).into_owned(), ..item }, String::new()))
        });
        let methods = workspace.methods_in(file).filter(|id| is_written_out(workspace.method(*id))).filter_map(|id| {
            let (method, mut item) = (workspace.method(id), self.method_item(id)?);
            if method.holder.side == Side::Singleton {
                item.name.insert_str(0, "self.");
            }
            // One `attr_reader` may define many, and none of them holds the others.
            if !matches!(method.kind, MethodKind::Def { .. }) {
                item.extent = item.place.span.clone();
            }
            let detail = workspace.display_signatures(id).first()?.strip_prefix(&item.full_name)?.to_owned();
            Some((item, detail))
        });
        let mut flat: Vec<_> = constants.chain(methods).collect();
        flat.sort_by_key(|(item, _)| (item.extent.start, Reverse(item.extent.end)));
        flat.dedup_by(|(a, _), (b, _)| a.place == b.place);

        let mut roots: Vec<OutlineNode> = Vec::new();
        for (item, detail) in flat {
            let mut siblings = &mut roots;
            for _ in 0..MAX_DEPTH {
                let Some(last) =
                    siblings.len().checked_sub(1).filter(|last| item.extent.end <= siblings[*last].item.extent.end)
                else {
                    break;
                };
                siblings = &mut siblings[last].children;
            }
            siblings.push(OutlineNode { item, detail, children: Vec::new() });
        }
        roots
    }

    /// The classes, modules and constants that a file defines or reopens by name.
    pub fn constants_defined_in(&self, file: FileId) -> impl Iterator<Item = (DeclarationId, Definition)> {
        let (workspace, facts) = (self.workspace(), self.workspace().facts(file));
        let named = facts.scopes_with_ids().filter(|(_, scope)| {
            matches!(scope.kind, ScopeKind::Class(_) | ScopeKind::Module(_)) && !scope.name_span.range().is_empty()
        });
        let scopes = named.map(move |(id, it)| (workspace.scope_declaration(file, id), it.name_span, it.span));
        let constants = facts.constants.iter();
        let constants = constants
            .filter_map(move |it| Some((workspace.resolve(file, it.scope, &it.path).ok()?, it.name_span, it.span)));
        scopes.chain(constants).map(move |(id, name_span, span)| (id, Definition { file, name_span, span }))
    }
}
