//! What becomes of two nodes that share a key.

use rustc_hash::FxHashSet;

use crate::model::{Attr, Comment, Kind, Method, Node, Param, ParamKind, Sig};

/// Merges `other` into `kept`, members aside. If they are incompatible, changes nothing and returns false.
pub(super) fn combine(kept: &mut Node, other: &Node) -> bool {
    let compatible = match (&mut kept.kind, &other.kind) {
        (Kind::Method(kept), Kind::Method(other)) => combine_methods(kept, other),
        (Kind::Attr(kept), Kind::Attr(other)) => combine_attrs(kept, other),
        (Kind::Module { .. }, Kind::Module { .. })
        | (Kind::TStruct { .. }, Kind::TStruct { .. })
        | (Kind::TEnum { .. }, Kind::TEnum { .. })
        | (Kind::TypeMember { .. }, Kind::TypeMember { .. }) => true,
        (Kind::Class { superclass: kept, .. }, Kind::Class { superclass: other, .. }) => kept == other,
        (Kind::Constant { value: kept, .. }, Kind::Constant { value: other, .. }) => kept == other,
        (Kind::Call { args: kept, .. }, Kind::Call { args: other, .. }) => kept == other,
        (
            Kind::Struct { members, keyword_init, .. },
            Kind::Struct { members: other_members, keyword_init: other_keyword_init, .. },
        ) => members == other_members && keyword_init == other_keyword_init,
        (kept, other) => kept == other,
    };
    if compatible {
        unite_comments(&mut kept.comments, &other.comments);
    }
    compatible
}

/// Appends the lines that `kept` lacks.
pub(super) fn unite_comments(kept: &mut Vec<Comment>, other: &[Comment]) {
    if other.is_empty() {
        return;
    }
    let mut seen: FxHashSet<&Comment> = kept.iter().collect();
    let missing: Vec<_> = other.iter().filter(|comment| seen.insert(comment)).cloned().collect();
    kept.extend(missing);
}

fn combine_attrs(kept: &mut Attr, other: &Attr) -> bool {
    let compatible = kept.access == other.access
        && kept.names.iter().collect::<FxHashSet<_>>() == other.names.iter().collect()
        && (kept.sigs.is_empty() || other.sigs.is_empty() || kept.sigs == other.sigs);
    if compatible && kept.sigs.is_empty() {
        kept.sigs.clone_from(&other.sigs);
    }
    compatible
}

fn combine_methods(kept: &mut Method, other: &Method) -> bool {
    if kept.params.len() != other.params.len() {
        return false;
    }
    let forwards = kept.params.iter().chain(&other.params).any(|param| param.kind == ParamKind::Forwarding);
    if forwards && !kept.params.iter().zip(&other.params).all(|(a, b)| a.kind == b.kind && a.name == b.name) {
        return false;
    }

    match (kept.sigs.is_empty(), other.sigs.is_empty()) {
        (false, true) => {}
        (true, false) => {
            kept.params.clone_from(&other.params);
            kept.sigs.clone_from(&other.sigs);
        }
        _ => {
            if !kept.has_params_of(other) {
                return false;
            }
            let mut params = kept.params.clone();
            for (param, named) in params.iter_mut().zip(&other.params).filter(|(param, _)| param.name.is_empty()) {
                param.name.clone_from(&named.name);
            }
            let sigs = with_anonymous_keys_named(&kept.sigs, &params);
            if sigs != with_anonymous_keys_named(&other.sigs, &params) {
                return false;
            }
            (kept.params, kept.sigs) = (params, sigs);
        }
    }
    true
}

fn with_anonymous_keys_named(sigs: &[Sig], params: &[Param]) -> Vec<Sig> {
    let mut sigs = sigs.to_vec();
    for key in sigs.iter_mut().flat_map(|sig| &mut sig.params) {
        if let Some(param) = params.iter().find(|param| param.kind.prefix() == key.name) {
            key.name = param.sig_name().to_owned();
        }
    }
    sigs
}
