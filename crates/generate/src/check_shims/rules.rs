//! When one definition repeats another of the same key.

use tapioca_rbi::{Comment, Kind, Node, Sig};

/// Comments that Sorbet reads above a class or module.
const SCOPE_ANNOTATIONS: &[&str] = &["@abstract", "@final", "@interface", "@requires_ancestor", "@sealed"];

/// Whether the shim is reported because of `other`.
pub(super) fn repeats(shim: &Node, other: &Node, other_is_shim: bool) -> bool {
    match &shim.kind {
        Kind::Include { .. }
        | Kind::Extend { .. }
        | Kind::MixesInClassMethods { .. }
        | Kind::RequiresAncestor { .. } => true,
        Kind::Method(_) | Kind::Attr(_) if is_typed(shim) => {
            shim.sigs().iter().any(|sig| other.sigs().iter().any(|theirs| is_same_sig(sig, theirs)))
                || rbs_comments(shim).any(|rbs| rbs_comments(other).any(|theirs| theirs == rbs))
        }
        Kind::Attr(_) => true,
        Kind::Method(method) => match &other.kind {
            Kind::Method(theirs) => method.has_params_of(theirs),
            Kind::Attr(_) => method.params.is_empty(),
            _ => false,
        },
        _ => shim.body().is_some_and(<[Node]>::is_empty) && repeats_heading(shim, other, other_is_shim),
    }
}

/// Whether nothing is lost when the shim goes and `other` stays. A scope's members play no part.
pub(super) fn is_covered(shim: &Node, other: &Node, other_is_shim: bool) -> bool {
    let keeps_types = shim.sigs().iter().all(|sig| other.sigs().contains(sig))
        && rbs_comments(shim).all(|rbs| rbs_comments(other).any(|theirs| theirs == rbs));
    let keeps_the_rest = match (&shim.kind, &other.kind) {
        (Kind::Method(method), Kind::Method(theirs)) => method.has_params_of(theirs),
        (Kind::Struct { members, .. }, Kind::Struct { members: theirs, .. }) => members == theirs,
        (Kind::Struct { .. }, _) => false,
        _ => true,
    };
    if shim.body().is_none() {
        return keeps_types && keeps_the_rest && repeats(shim, other, other_is_shim);
    }
    let keeps_annotations = annotations(shim).all(|annotation| other.comments.contains(annotation));
    keeps_the_rest && keeps_annotations && repeats_heading(shim, other, other_is_shim)
}

/// Whether a scope only gathers its members: any definition of one of them says as much.
pub(super) fn is_bare_namespace(scope: &Node) -> bool {
    matches!(scope.kind, Kind::Module { .. } | Kind::SingletonClass { .. })
        && rbs_comments(scope).next().is_none()
        && annotations(scope).next().is_none()
}

fn repeats_heading(scope: &Node, other: &Node, other_is_shim: bool) -> bool {
    !matches!(scope.kind, Kind::Enums { .. })
        && rbs_comments(scope).all(|rbs| rbs_comments(other).any(|theirs| theirs == rbs))
        && superclass(scope).is_none_or(|name| !other_is_shim && superclass(other) == Some(name))
}

fn superclass(node: &Node) -> Option<&str> {
    match &node.kind {
        Kind::Class { superclass, .. } => superclass.as_deref(),
        Kind::TStruct { .. } => Some("::T::Struct"),
        Kind::TEnum { .. } => Some("::T::Enum"),
        _ => None,
    }
}

fn is_typed(node: &Node) -> bool {
    !node.sigs().is_empty() || rbs_comments(node).next().is_some()
}

fn is_same_sig(sig: &Sig, other: &Sig) -> bool {
    *sig == Sig { allow_incompatible: sig.allow_incompatible.clone(), ..other.clone() }
}

/// Without their spaces, so that layout plays no part.
fn rbs_comments(node: &Node) -> impl Iterator<Item = String> {
    node.comments.iter().filter_map(|comment| match comment {
        Comment::Rbs(signature) if !signature.is_empty() => Some(signature.split_whitespace().collect()),
        _ => None,
    })
}

fn annotations(scope: &Node) -> impl Iterator<Item = &Comment> {
    scope.comments.iter().filter(|comment| {
        matches!(comment, Comment::Text(text) if SCOPE_ANNOTATIONS.iter().any(|word| text.trim_start().starts_with(word)))
    })
}
