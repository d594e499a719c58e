//! Sorbet's `sig` blocks, type syntax and assertions.

use ruby_prism::{CallNode, Node, Visit};

use super::Extractor;
use crate::facts::*;
use crate::syntax::*;

impl Extractor<'_> {
    pub(super) fn sig(&mut self, call: &CallNode<'_>) {
        let Some(builder) = block_value(call).and_then(|node| node.as_call_node()) else { return };
        let (signature, _) = self.builder_chain(builder);
        self.pending_sigs.push(Signature { span: call.location().into(), ..signature });
    }

    /// Reads `params(…).returns(…)` and the like, and the type given to `bind`.
    fn builder_chain(&mut self, last: CallNode<'_>) -> (Signature, Option<TypeExpr>) {
        let (mut signature, mut bind) = (Signature::default(), None);
        let mut next = Some(last);
        while let Some(call) = next {
            match (call.name().as_slice(), call.arguments().and_then(|list| list.arguments().first())) {
                (b"params", Some(list)) => {
                    signature.parameters = pairs(&list).map(|(name, node)| (name, self.type_expr(&node))).collect();
                }
                (b"returns", Some(node)) => signature.returns = self.type_expr(&node),
                (b"void", _) => signature.returns = TypeExpr::Void,
                (b"bind", Some(node)) => bind = Some(self.type_expr(&node)),
                _ => {}
            }
            next = call.receiver().and_then(|node| node.as_call_node());
        }
        (signature, bind)
    }

    /// Records `T.let` and its kin. False if the call is something else.
    pub(super) fn assertion(&mut self, call: &CallNode<'_>, arguments: &[Node<'_>]) -> bool {
        let (name, [value, written, ..]) = (call.name().as_slice(), arguments) else { return false };
        if !matches!(name, b"let" | b"cast" | b"assert_type!" | b"bind") {
            return false;
        }
        self.visit(value);
        let written = self.type_expr(written);
        let assertion = if name == b"bind" { Assertion::SelfType(written) } else { Assertion::Type(written) };
        self.facts.assertions.insert(call.location().into(), assertion);
        true
    }

    pub(super) fn type_expr(&mut self, node: &Node<'_>) -> TypeExpr {
        if self.depth >= NESTING_LIMIT {
            return TypeExpr::Untyped;
        }
        self.depth += 1;
        let written = if let Some(call) = node.as_call_node() {
            self.type_call(call)
        } else if let Some(tuple) = node.as_array_node() {
            TypeExpr::Tuple(tuple.elements().iter().map(|node| self.type_expr(&node)).collect())
        } else if node.as_hash_node().is_some() {
            pairs(node).for_each(|(_, value)| _ = self.type_expr(&value));
            TypeExpr::core(Core::Hash)
        } else if spelling(node) == b"T::Boolean" {
            TypeExpr::Boolean
        } else {
            self.reference(node, Role::Value).map(|id| TypeExpr::Named(id, Box::default())).unwrap_or_default()
        };
        self.depth -= 1;
        written
    }

    fn type_call(&mut self, call: CallNode<'_>) -> TypeExpr {
        let Some(receiver) = call.receiver() else { return TypeExpr::Untyped };
        let (name, arguments) = (call.name().as_slice(), arguments(&call));
        let all = |this: &mut Self| arguments.iter().map(|node| this.type_expr(node)).collect::<Box<_>>();
        if name == b"[]" {
            return match spelling(&receiver).strip_prefix(b"T::") {
                Some(generic) if generic.starts_with(b"Enumerator::") => {
                    all(self);
                    TypeExpr::Untyped
                }
                Some(generic) if Core::generic(generic).is_some() => {
                    Core::generic(generic).map(|class| TypeExpr::Core(class, all(self))).unwrap_or_default()
                }
                _ if !is_constant_node(&receiver) => self.type_expr(&receiver),
                _ => {
                    self.reference(&receiver, Role::Value).map(|id| TypeExpr::Named(id, all(self))).unwrap_or_default()
                }
            };
        }
        if spelling(&receiver) != b"T" {
            if !spelling(&receiver).starts_with(b"T") || receiver.as_call_node().is_none() {
                self.visit(&call.as_node());
                return TypeExpr::Untyped;
            }
            let (signature, bind) = self.builder_chain(call);
            let parameters = signature.parameters.into_iter().map(|(_, written)| written).collect();
            return TypeExpr::Proc(Box::new(ProcExpr { parameters, returns: signature.returns, bind }));
        }
        match (name, arguments.first()) {
            (b"nilable", Some(inner)) => self.type_expr(inner).nilable(),
            (b"any", _) => TypeExpr::Any(all(self)),
            (b"all", _) => TypeExpr::All(all(self)),
            (b"class_of", Some(class)) => self.reference(class, Role::Value).map(TypeExpr::ClassOf).unwrap_or_default(),
            (b"type_parameter", Some(name)) => {
                literal_name(name).map(|it| TypeExpr::Variable(it.0)).unwrap_or_default()
            }
            (b"self_type", _) => TypeExpr::SelfType,
            (b"attached_class", _) => TypeExpr::AttachedClass,
            (b"noreturn", _) => TypeExpr::Never,
            _ => {
                arguments.iter().for_each(|node| self.visit(node));
                TypeExpr::Untyped
            }
        }
    }
}
