//! The order of a generated file.

use std::mem;

use crate::model::{Attr, Kind, Method, Node, Visibility};

/// Moves singleton methods into `class << self`, then groups and sorts every scope.
///
/// Groups end up separated by [`Kind::BlankLine`] and [`Kind::Visibility`] nodes. A second pass changes nothing.
pub fn layout(body: &mut Vec<Node>) {
    nest_singleton_methods(body);
    arrange(body);
}

/// Gives each scope that has `def self.` methods a new, last `class << self` that holds them.
pub(crate) fn nest_singleton_methods(body: &mut Vec<Node>) {
    let moved: Vec<Node> = body
        .extract_if(.., |node| match &mut node.kind {
            Kind::Method(method) => mem::take(&mut method.singleton),
            _ => false,
        })
        .collect();
    body.iter_mut().filter_map(Node::body_mut).for_each(nest_singleton_methods);
    if !moved.is_empty() {
        body.push(Node::singleton_class(moved));
    }
}

fn arrange(body: &mut Vec<Node>) {
    absorb_separators(body);
    for node in body.iter_mut() {
        if let Kind::Attr(attr) = &mut node.kind {
            attr.names.sort();
        } else if let Some(members) = node.body_mut() {
            arrange(members);
        }
    }

    // Nodes are large, so their keys are sorted instead. The index keeps ties in order.
    let mut keys: Vec<_> = body.iter().enumerate().map(|(index, node)| (sort_key(node), index)).collect();
    keys.sort_unstable();
    let order: Vec<_> = keys.into_iter().map(|((group, _), index)| (group, index)).collect();

    let mut unsorted: Vec<_> = mem::take(body).into_iter().map(Some).collect();
    body.reserve(unsorted.len());
    let mut section = Visibility::Public;
    let mut previous = None;
    for (group, index) in order {
        match group {
            Group::Member(visibility, _) if visibility != section => {
                section = visibility;
                body.push(Kind::Visibility { visibility }.into());
            }
            _ if previous.is_some_and(|previous| previous != group) => body.push(Kind::BlankLine.into()),
            _ => {}
        }
        previous = Some(group);
        body.extend(unsorted[index].take());
    }
}

/// Removes blank and visibility lines, handing each section's visibility to its members.
fn absorb_separators(body: &mut Vec<Node>) {
    let mut section = Visibility::Public;
    body.retain_mut(|node| match &mut node.kind {
        Kind::BlankLine => false,
        Kind::Visibility { visibility } => {
            section = *visibility;
            false
        }
        Kind::Method(Method { visibility, .. }) | Kind::Attr(Attr { visibility, .. }) => {
            if *visibility == Visibility::Public {
                *visibility = section;
            }
            true
        }
        _ => true,
    });
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Group {
    Mixins,
    RequiredAncestors,
    Helpers,
    TypeMembers,
    ClassMethodMixins,
    Calls,
    Fields,
    Enums,
    Member(Visibility, Member),
    SingletonClasses,
    Constants,
    Trailer,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Member {
    Attr,
    Initializer,
    Method,
}

/// The group, and the name if that group is sorted.
fn sort_key(node: &Node) -> (Group, Option<&str>) {
    match &node.kind {
        Kind::Include { .. } | Kind::Extend { .. } => (Group::Mixins, None),
        Kind::RequiresAncestor { .. } => (Group::RequiredAncestors, node.name()),
        Kind::Helper { .. } => (Group::Helpers, node.name()),
        Kind::TypeMember { .. } => (Group::TypeMembers, None),
        Kind::MixesInClassMethods { .. } => (Group::ClassMethodMixins, None),
        Kind::Call { .. } => (Group::Calls, None),
        Kind::Field(_) => (Group::Fields, None),
        Kind::Enums { .. } => (Group::Enums, None),
        Kind::Attr(attr) => (Group::Member(attr.visibility, Member::Attr), node.name()),
        Kind::Method(method) => {
            let member = if method.name == "initialize" { Member::Initializer } else { Member::Method };
            (Group::Member(method.visibility, member), node.name())
        }
        Kind::SingletonClass { .. } => (Group::SingletonClasses, None),
        Kind::Module { .. }
        | Kind::Class { .. }
        | Kind::Struct { .. }
        | Kind::TStruct { .. }
        | Kind::TEnum { .. }
        | Kind::Constant { .. } => (Group::Constants, node.name()),
        Kind::Comments | Kind::Visibility { .. } | Kind::BlankLine => (Group::Trailer, None),
    }
}
