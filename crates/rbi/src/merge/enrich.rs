//! Gives generated readers and writers the types of an exported attr.

use super::combine::combine;
use super::{Merger, SlotId};
use crate::keys::keys;
use crate::model::{Access, Attr, Kind, Method, Node, Param, ParamKind, Sig, SigParam};

impl Merger {
    /// Merges each method that a typed attr stands for on its own. Those that were not generated are added.
    pub(super) fn type_accessors(&mut self, node: &Node, scope: &str, parent: Option<SlotId>) {
        let Kind::Attr(attr) = &node.kind else { return };
        if attr.sigs.is_empty() {
            return;
        }
        for name in &attr.names {
            let reader = attr.access.reads().then(|| reader(attr, name));
            let writer = attr.access.writes().then(|| writer(attr, name));
            for method in reader.into_iter().chain(writer) {
                let method = Node { comments: node.comments.clone(), span: node.span, kind: Kind::Method(method) };
                let keys = keys(scope, &method);
                match keys.iter().find_map(|key| self.index.get(key)?.last()) {
                    Some(&id) => _ = combine(&mut self.slots[id].node, &method),
                    None => _ = self.append(method, keys, parent),
                }
            }
        }
    }
}

fn reader(attr: &Attr, name: &str) -> Method {
    Method { visibility: attr.visibility, sigs: attr.sigs.clone(), ..Method::new(name, Vec::new()) }
}

fn writer(attr: &Attr, name: &str) -> Method {
    let sigs = attr.sigs.iter().filter_map(|sig| {
        let ty = match sig.params.first() {
            Some(param) if attr.access == Access::Writer => &param.ty,
            _ if sig.is_void() => return None,
            _ => &sig.return_type,
        };
        Some(Sig { params: vec![SigParam::new(name, ty)], ..sig.clone() })
    });
    let params = vec![Param::new(ParamKind::Required, name)];
    Method { visibility: attr.visibility, sigs: sigs.collect(), ..Method::new(format!("{name}="), params) }
}
