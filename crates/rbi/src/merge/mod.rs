//! Merges trees by the lexical keys of their nodes.

mod combine;
mod conflict;
mod enrich;

use std::mem;

use rustc_hash::FxHashMap;

use crate::keys::{inner_scope, keys};
use crate::layout::nest_singleton_methods;
use crate::model::{Comment, File, Node};
use combine::{combine, unite_comments};
pub use conflict::{Conflict, Origin};

#[derive(Clone, Debug, Default)]
pub struct Merged {
    /// Where two nodes conflict, it has the earlier one.
    pub file: File,
    pub conflicts: Vec<Conflict>,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct ExportOptions {
    /// Lets a typed attr type the generated reader and writer, where it would otherwise lose to them.
    pub enrich: bool,
}

/// Merges files in order. Nodes of one file are never matched with each other.
///
/// Visibility lines and comments at the end of a scope are dropped, even from a single file.
pub fn merge_files(files: impl IntoIterator<Item = File>) -> Merged {
    let mut merger = Merger::default();
    for file in files {
        merger.add_file(file);
    }
    merger.finish()
}

/// Merges the RBIs that a gem exports into those generated for it. In a conflict the generated node wins.
///
/// The result still needs its [`crate::layout`].
pub fn merge_exported(mut generated: File, mut exported: File, options: ExportOptions) -> File {
    nest_singleton_methods(&mut generated.body);
    nest_singleton_methods(&mut exported.body);
    let mut merger = Merger { enrich: options.enrich, ..Merger::default() };
    merger.add_file(generated);
    merger.add_file(exported);
    merger.finish().file
}

/// An index into `Merger::slots`.
type SlotId = usize;

/// A node whose members are held apart, so that any scope can be reached by its key.
struct Slot {
    node: Node,
    input: usize,
    members: Vec<SlotId>,
}

#[derive(Default)]
struct Merger {
    enrich: bool,
    input: usize,
    /// Everything but the body.
    file: File,
    slots: Vec<Slot>,
    top_level: Vec<SlotId>,
    /// Covers the earlier inputs only.
    index: FxHashMap<String, Vec<SlotId>>,
    unindexed: Vec<(String, SlotId)>,
    conflicts: Vec<Conflict>,
}

impl Merger {
    fn add_file(&mut self, file: File) {
        for (key, id) in self.unindexed.drain(..) {
            self.index.entry(key).or_default().push(id);
        }
        self.file.sigil = self.file.sigil.take().or(file.sigil);
        if self.file.header.is_empty() {
            self.file.header = file.header;
        }
        unite_comments(&mut self.file.comments, &file.comments);
        self.file.comments.pop_if(|last| *last == Comment::Gap);
        self.add_body(file.body, "", None);
        self.input += 1;
    }

    fn add_body(&mut self, body: Vec<Node>, scope: &str, parent: Option<SlotId>) {
        for mut node in body {
            let members = node.body_mut().map(mem::take).map(|members| (members, inner_scope(scope, &node)));
            if let (Some(id), Some((members, inner))) = (self.place(node, scope, parent), members)
                && self.slots[id].node.body().is_some()
            {
                self.add_body(members, &inner, Some(id));
            }
        }
    }

    /// Appends the node or merges it into an earlier one, and returns the slot that now stands for it.
    fn place(&mut self, node: Node, scope: &str, parent: Option<SlotId>) -> Option<SlotId> {
        let keys = keys(scope, &node);
        if keys.is_empty() {
            return None;
        }
        let earlier = || keys.iter().filter_map(|key| self.index.get(key)).flat_map(|ids| ids.iter().rev().copied());
        let Some(latest) = earlier().next() else {
            return Some(self.append(node, keys, parent));
        };
        for id in earlier() {
            if combine(&mut self.slots[id].node, &node) {
                return Some(id);
            }
        }

        let kept = &self.slots[latest];
        self.conflicts.push(Conflict {
            description: conflict::describe(scope, &kept.node, &keys[0]),
            first: Origin { input: kept.input, span: kept.node.span },
            second: Origin { input: self.input, span: node.span },
        });
        if self.enrich {
            self.type_accessors(&node, scope, parent);
        }
        Some(latest)
    }

    fn append(&mut self, node: Node, keys: Vec<String>, parent: Option<SlotId>) -> SlotId {
        let id = self.slots.len();
        self.slots.push(Slot { node, input: self.input, members: Vec::new() });
        self.unindexed.extend(keys.into_iter().map(|key| (key, id)));
        match parent {
            Some(parent) => self.slots[parent].members.push(id),
            None => self.top_level.push(id),
        }
        id
    }

    fn finish(self) -> Merged {
        let mut slots: Vec<_> = self.slots.into_iter().map(Some).collect();
        Merged { file: File { body: assemble(&self.top_level, &mut slots), ..self.file }, conflicts: self.conflicts }
    }
}

fn assemble(ids: &[SlotId], slots: &mut [Option<Slot>]) -> Vec<Node> {
    let nodes = ids.iter().filter_map(|&id| {
        let Slot { mut node, members, .. } = slots[id].take()?;
        if let Some(body) = node.body_mut() {
            *body = assemble(&members, slots);
        }
        Some(node)
    });
    nodes.collect()
}
