//! The names that definitions are filed under. They are purely lexical: no constant is resolved.

use crate::model::{Kind, Node};

/// The keys of a node written in `scope`, which is `""` at the top level and else comes from [`inner_scope`].
///
/// They look like `::A::B`, `::A#m`, `::A::m`, `::A::<self>#m` and `::A.include(M)`. An attr has one per method.
pub fn keys(scope: &str, node: &Node) -> Vec<String> {
    let calls = |method: &str, names: &[String]| names.iter().map(|name| format!("{scope}.{method}({name})")).collect();
    let accessors = |name: &str, reads: bool, writes: bool| {
        [reads.then(|| format!("{scope}#{name}")), writes.then(|| format!("{scope}#{name}="))].into_iter().flatten()
    };
    match &node.kind {
        Kind::Module { name, .. }
        | Kind::Class { name, .. }
        | Kind::Struct { name, .. }
        | Kind::TStruct { name, .. }
        | Kind::TEnum { name, .. }
        | Kind::Constant { name, .. }
        | Kind::TypeMember { name, .. } => vec![qualify(scope, name)],
        Kind::SingletonClass { .. } => vec![inner_scope(scope, node)],
        Kind::Enums { .. } => vec![format!("{scope}.enums")],
        Kind::Method(method) => vec![format!("{scope}{}{}", if method.singleton { "::" } else { "#" }, method.name)],
        Kind::Attr(attr) => {
            attr.names.iter().flat_map(|name| accessors(name, attr.access.reads(), attr.access.writes())).collect()
        }
        Kind::Field(field) => accessors(&field.name, true, field.mutable).collect(),
        Kind::Include { names } => calls("include", names),
        Kind::Extend { names } => calls("extend", names),
        Kind::MixesInClassMethods { names } => calls("mixes_in_class_method", names),
        Kind::RequiresAncestor { name } => vec![format!("{scope}.requires_ancestor({name})")],
        Kind::Helper { name } => vec![format!("{scope}.{name}!")],
        Kind::Call { name, .. } => vec![format!("{scope}.{name}")],
        Kind::Visibility { .. } | Kind::Comments | Kind::BlankLine => Vec::new(),
    }
}

/// The scope of the members of `node`, which is written in `scope`.
pub fn inner_scope(scope: &str, node: &Node) -> String {
    match (&node.kind, node.name()) {
        (Kind::SingletonClass { .. }, _) => format!("{scope}::<self>"),
        (_, Some(name)) => qualify(scope, name),
        (_, None) => scope.to_owned(),
    }
}

/// Every key of a tree with its node, in source order.
pub fn keyed_nodes(body: &[Node]) -> Vec<(String, &Node)> {
    fn collect<'a>(scope: &str, body: &'a [Node], found: &mut Vec<(String, &'a Node)>) {
        for node in body {
            found.extend(keys(scope, node).into_iter().map(|key| (key, node)));
            if let Some(members) = node.body() {
                collect(&inner_scope(scope, node), members, found);
            }
        }
    }
    let mut found = Vec::new();
    collect("", body, &mut found);
    found
}

fn qualify(scope: &str, name: &str) -> String {
    if name.starts_with("::") { name.to_owned() } else { format!("{scope}::{name}") }
}
