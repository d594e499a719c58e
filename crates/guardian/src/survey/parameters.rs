//! The parameters of a `def`, in the order in which they are written.

use ruby_prism::{DefNode, Node};
use tapioca_index::ParameterKind;

use super::span;
use crate::Span;

pub(crate) struct Parameter<'a> {
    pub kind: ParameterKind,
    /// `None` for `*`, `**`, `&`, `...` and a parameter that destructures.
    pub name: Option<String>,
    pub span: Span,
    pub default: Option<Node<'a>>,
}

impl Parameter<'_> {
    pub fn is_positional(&self) -> bool {
        matches!(self.kind, ParameterKind::Required | ParameterKind::Optional | ParameterKind::Rest)
    }
}

/// `...` counts as one nameless splat.
pub(crate) fn parameters<'a>(def: &DefNode<'a>) -> Vec<Parameter<'a>> {
    let Some(list) = def.parameters() else { return Vec::new() };
    let nodes = (list.requireds().iter().chain(&list.optionals()).chain(list.rest()).chain(&list.posts()))
        .chain(list.keywords().iter().chain(list.keyword_rest()))
        .chain(list.block());
    nodes.filter_map(|node| parameter(&node)).collect()
}

fn parameter<'a>(node: &Node<'a>) -> Option<Parameter<'a>> {
    use ParameterKind::*;
    let (kind, name, default) = (node.as_required_parameter_node().map(|it| (Required, Some(it.name()), None)))
        .or_else(|| node.as_multi_target_node().map(|_| (Required, None, None)))
        .or_else(|| node.as_optional_parameter_node().map(|it| (Optional, Some(it.name()), Some(it.value()))))
        .or_else(|| node.as_rest_parameter_node().map(|it| (Rest, it.name(), None)))
        .or_else(|| node.as_forwarding_parameter_node().map(|_| (Rest, None, None)))
        .or_else(|| node.as_required_keyword_parameter_node().map(|it| (RequiredKeyword, Some(it.name()), None)))
        .or_else(|| {
            node.as_optional_keyword_parameter_node().map(|it| (OptionalKeyword, Some(it.name()), Some(it.value())))
        })
        .or_else(|| node.as_keyword_rest_parameter_node().map(|it| (KeywordRest, it.name(), None)))
        .or_else(|| node.as_block_parameter_node().map(|it| (Block, it.name(), None)))?;
    let name = name.map(|name| String::from_utf8_lossy(name.as_slice()).into_owned());
    Some(Parameter { kind, name, span: span(node), default })
}
