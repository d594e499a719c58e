//! The calls in a `sig` block: the builder's own, and those that make types.

use ruby_prism::{CallNode, Node};

use super::calls::Site;
use super::*;
use crate::syntax::{NESTING_LIMIT, arguments, block_value, is_sent_to, name_of, pairs};

impl Walker<'_> {
    pub(super) fn sig(&mut self, sig: &CallNode<'_>) {
        let builder = self.workspace.find_constant("T::Private::Methods::DeclBuilder");
        let last = block_value(sig).and_then(|node| node.as_call_node());
        for call in std::iter::successors(last, |call| call.receiver()?.as_call_node()) {
            if let Some(builder) = builder.filter(|it| self.find(it.instance(), name_of(&call.name())).is_none()) {
                self.check_call(builder.instance(), &call);
            }
            arguments(&call).iter().for_each(|node| self.written_type(node, 0));
        }
    }

    fn written_type(&mut self, node: &Node<'_>, depth: usize) {
        if depth >= NESTING_LIMIT {
            return;
        }
        if let Some(call) = node.as_call_node() {
            if is_sent_to(&call, "T")
                && let Some(t) = self.workspace.model().member(DeclarationId::ROOT, Name::from("T"))
            {
                self.check_call(t.singleton(), &call);
            }
            call.receiver().into_iter().chain(arguments(&call)).for_each(|it| self.written_type(&it, depth + 1));
        } else if let Some(tuple) = node.as_array_node() {
            tuple.elements().iter().for_each(|it| self.written_type(&it, depth + 1));
        } else {
            pairs(node).for_each(|(_, value)| self.written_type(&value, depth + 1));
        }
    }

    /// Finds the call's problems, but does not list it among the file's calls.
    fn check_call(&mut self, receiver: Owner, call: &CallNode<'_>) {
        let argument = |node: &Node<'_>| {
            let is_plain = !matches!(node, Node::SplatNode { .. } | Node::KeywordHashNode { .. });
            let kind = if is_plain { ArgumentKind::Positional } else { ArgumentKind::Splat };
            Argument { kind, span: Span::of(node), value: Type::Untyped }
        };
        let name = (name_of(&call.name()), call.message_loc().unwrap_or(call.location()).into());
        let site = Site::new(name, call.location().into(), arguments(call).iter().map(argument).collect());
        self.send(Type::exactly(receiver), site);
        self.found.calls.pop();
    }
}
