//! Parses fragments of RBS. The parser only reads whole files, so each fragment is wrapped in a declaration.

use ruby_rbs::node::{ClassNode, MethodTypeNode, Node, NodeList, TypeAliasNode};

/// The parser and our translation both recurse, and no real type has this many brackets and arrows.
const MAX_OPENINGS: usize = 500;
/// The parser's time grows with the square of the length.
const MAX_BYTES: usize = 16 << 10;

pub fn with_method_type<R>(text: &str, read: impl FnOnce(&MethodTypeNode<'_>) -> Option<R>) -> Option<R> {
    with_member(&format!("def m: {text}"), |member| {
        let Node::MethodDefinition(method) = member else { return None };
        let Node::MethodDefinitionOverload(overload) = method.overloads().iter().last()? else { return None };
        let Node::MethodType(method_type) = overload.method_type() else { return None };
        read(&method_type)
    })
}

pub fn with_type<R>(text: &str, read: impl FnOnce(&Node<'_>) -> Option<R>) -> Option<R> {
    with_member(&format!("attr_reader a: {text}"), |member| {
        let Node::AttrReader(attribute) = member else { return None };
        read(&attribute.type_())
    })
}

/// `text` is a list such as `[in A, B < C]`.
pub fn with_type_parameters<R>(text: &str, read: impl FnOnce(&NodeList<'_>) -> Option<R>) -> Option<R> {
    with_class(&format!("class C{text}\nend"), |class| read(&class.type_params()))
}

pub fn with_alias<R>(text: &str, read: impl FnOnce(&TypeAliasNode<'_>) -> Option<R>) -> Option<R> {
    with_declaration(text, |declaration| match declaration {
        Node::TypeAlias(alias) => read(alias),
        _ => None,
    })
}

fn with_member<R>(member: &str, read: impl FnOnce(&Node<'_>) -> Option<R>) -> Option<R> {
    with_class(&format!("class C\n{member}\nend"), |class| read(&only(&class.members())?))
}

fn with_class<R>(source: &str, read: impl FnOnce(&ClassNode<'_>) -> Option<R>) -> Option<R> {
    with_declaration(source, |declaration| match declaration {
        Node::Class(class) => read(class),
        _ => None,
    })
}

fn with_declaration<R>(source: &str, read: impl FnOnce(&Node<'_>) -> Option<R>) -> Option<R> {
    if source.len() > MAX_BYTES || source.contains('\0') || source.matches(['(', '[', '{', '^']).count() > MAX_OPENINGS
    {
        return None;
    }
    let source = format!("{source}\n");
    let signature = ruby_rbs::node::parse(&source).ok()?;
    read(&only(&signature.declarations())?)
}

fn only<'a>(list: &NodeList<'a>) -> Option<Node<'a>> {
    let mut nodes = list.iter();
    nodes.next().filter(|_| nodes.next().is_none())
}
