//! The types that can be read off the syntax: of literals, and of a body that ends in them.

use ruby_prism::{self as prism, DefNode, Node, Visit};
use tapioca_index::with_stack;

use super::types::Type;
use super::yard::Classes;
use crate::survey::is_named;

pub(super) fn of_value(node: &Node<'_>, classes: Classes<'_>) -> Type {
    match node {
        Node::NilNode { .. } => Type::Nil,
        Node::TrueNode { .. } | Node::FalseNode { .. } => Type::Boolean,
        Node::IntegerNode { .. } => classes("::Integer"),
        Node::FloatNode { .. } => classes("::Float"),
        Node::StringNode { .. } | Node::InterpolatedStringNode { .. } => classes("::String"),
        Node::SymbolNode { .. } | Node::InterpolatedSymbolNode { .. } => classes("::Symbol"),
        Node::RegularExpressionNode { .. } | Node::InterpolatedRegularExpressionNode { .. } => classes("::Regexp"),
        Node::ArrayNode { .. } => {
            let elements = node.as_array_node().into_iter().flat_map(|array| array.elements().iter());
            Type::Generic("Array", vec![Type::any(elements.map(|element| of_value(&element, classes)))])
        }
        Node::HashNode { .. } => {
            let elements = node.as_hash_node().into_iter().flat_map(|hash| hash.elements().iter());
            let (keys, values): (Vec<_>, Vec<_>) = elements
                .map(|element| match element.as_assoc_node() {
                    Some(pair) => (of_value(&pair.key(), classes), of_value(&pair.value(), classes)),
                    None => (Type::Untyped, Type::Untyped),
                })
                .unzip();
            Type::Generic("Hash", vec![Type::any(keys), Type::any(values)])
        }
        _ => Type::Untyped,
    }
}

/// What `def` returns, if every way out of it is a literal.
pub(super) fn of_result(def: &DefNode<'_>, classes: Classes<'_>) -> Type {
    let mut exits = Exits { classes, types: Vec::new() };
    def.body().iter().for_each(|body| exits.visit(body));
    exits.end_with(def.body());
    Type::any(exits.types)
}

struct Exits<'a> {
    classes: Classes<'a>,
    types: Vec<Type>,
}

impl Exits<'_> {
    fn end_with(&mut self, node: Option<Node<'_>>) {
        let Some(node) = node else { return self.types.push(Type::Nil) };
        if let Some(statements) = node.as_statements_node() {
            self.end_with(statements.body().last());
        } else if let Some(branch) = node.as_if_node() {
            self.end_with(last(branch.statements()));
            with_stack(|| self.end_with(branch.subsequent()));
        } else if let Some(branch) = node.as_unless_node() {
            self.end_with(last(branch.statements()));
            self.end_with(branch.else_clause().map(|it| it.as_node()));
        } else if let Some(case) = node.as_case_node() {
            case.conditions()
                .iter()
                .filter_map(|it| it.as_when_node())
                .for_each(|it| self.end_with(last(it.statements())));
            self.end_with(case.else_clause().map(|it| it.as_node()));
        } else if let Some(clause) = node.as_else_node() {
            self.end_with(last(clause.statements()));
        } else if node.as_return_node().is_none() && !raises(&node) {
            self.types.push(of_value(&node, self.classes));
        }
    }
}

fn last(statements: Option<prism::StatementsNode<'_>>) -> Option<Node<'_>> {
    statements?.body().last()
}

fn raises(node: &Node<'_>) -> bool {
    node.as_call_node().is_some_and(|call| call.receiver().is_none() && is_named(&call, "raise"))
}

impl<'a> Visit<'a> for Exits<'_> {
    fn visit_return_node(&mut self, node: &prism::ReturnNode<'a>) {
        match node.arguments().map(|list| list.arguments()) {
            Some(values) if values.len() > 1 => self.types.push(Type::Untyped),
            values => self.end_with(values.and_then(|values| values.first())),
        }
        prism::visit_return_node(self, node);
    }

    fn visit_call_node(&mut self, node: &prism::CallNode<'a>) {
        with_stack(|| prism::visit_call_node(self, node));
    }

    // A `return` in these does not leave the method.
    fn visit_def_node(&mut self, _: &DefNode<'a>) {}

    fn visit_lambda_node(&mut self, _: &prism::LambdaNode<'a>) {}
}
