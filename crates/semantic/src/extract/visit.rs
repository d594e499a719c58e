//! Sends each kind of node to its reader.

use ruby_prism::{self as prism, Node, Visit};

use super::{Context, Extractor, This};
use crate::facts::{MethodKind, Role};
use crate::syntax::{ConstantPath, NESTING_LIMIT, Span, depth_limited, literal_name, name_of};

macro_rules! local_writes {
    ($($visit:ident $node:ident)*) => {$(
        fn $visit(&mut self, node: &prism::$node<'pr>) {
            self.facts.local_writes.push((node.location().start(), name_of(&node.name())));
            prism::$visit(self, node);
        }
    )*};
}

macro_rules! variable_writes {
    ($($visit:ident $node:ident)*) => {$(
        fn $visit(&mut self, node: &prism::$node<'pr>) {
            self.variable_write(name_of(&node.name()), node.name_loc().into(), &node.value());
        }
    )*};
}

macro_rules! constant_writes {
    ($($visit:ident $node:ident, $visit_path:ident $path_node:ident;)*) => {$(
        fn $visit(&mut self, node: &prism::$node<'pr>) {
            let path = ConstantPath::simple(name_of(&node.name()));
            self.constant_write(path, node.name_loc().into(), node.location().into(), &node.value());
        }

        fn $visit_path(&mut self, node: &prism::$path_node<'pr>) {
            let target = node.target().as_node();
            match self.defined_path(&target) {
                Some(path) => self.constant_write(path, Span::of(&target), node.location().into(), &node.value()),
                None => self.visit(&node.value()),
            }
        }
    )*};
}

impl<'pr> Visit<'pr> for Extractor<'_> {
    fn visit_branch_node_enter(&mut self, node: Node<'pr>) {
        self.depth += 1;
        if self.depth == NESTING_LIMIT {
            self.note_too_deep(&node);
        }
        if self.has_rbs {
            self.rbs_assertion(&node);
        }
    }

    fn visit_branch_node_leave(&mut self) {
        self.depth -= 1;
    }

    fn visit_leaf_node_enter(&mut self, node: Node<'pr>) {
        if self.has_rbs {
            self.rbs_assertion(&node);
        }
    }

    fn visit_class_node(&mut self, node: &prism::ClassNode<'pr>) {
        self.class(node);
    }

    fn visit_module_node(&mut self, node: &prism::ModuleNode<'pr>) {
        self.module(node);
    }

    fn visit_singleton_class_node(&mut self, node: &prism::SingletonClassNode<'pr>) {
        let target = node.expression();
        self.visit(&target);
        let holder = self.singleton_of(Some(&target));
        self.within(Context::body(self.context.lexical, holder), |this| this.visit_some(node.body()));
    }

    fn visit_def_node(&mut self, node: &prism::DefNode<'pr>) {
        self.def(node);
    }

    fn visit_call_node(&mut self, node: &prism::CallNode<'pr>) {
        if self.depth < NESTING_LIMIT {
            self.call(node);
        }
    }

    depth_limited! {
        visit_statements_node StatementsNode
        visit_and_node AndNode
        visit_or_node OrNode
        visit_if_node IfNode
        visit_rescue_modifier_node RescueModifierNode
        visit_alternation_pattern_node AlternationPatternNode
        visit_capture_pattern_node CapturePatternNode
    }

    fn visit_lambda_node(&mut self, node: &prism::LambdaNode<'pr>) {
        let context = Context { definee: None, this: This::Unknown, ..self.context };
        self.within(context, |this| prism::visit_lambda_node(this, node));
    }

    fn visit_alias_method_node(&mut self, node: &prism::AliasMethodNode<'pr>) {
        if let (Some(new), Some((old, _))) = (literal_name(&node.new_name()), literal_name(&node.old_name())) {
            let holder = self.definee();
            self.add_method(holder, new, MethodKind::Alias(old), node.location().into());
        }
    }

    fn visit_defined_node(&mut self, node: &prism::DefinedNode<'pr>) {
        self.probe(node.value());
    }

    fn visit_constant_read_node(&mut self, node: &prism::ConstantReadNode<'pr>) {
        self.reference(&node.as_node(), Role::Value);
    }

    fn visit_constant_path_node(&mut self, node: &prism::ConstantPathNode<'pr>) {
        self.reference(&node.as_node(), Role::Value);
    }

    fn visit_constant_target_node(&mut self, node: &prism::ConstantTargetNode<'pr>) {
        self.constant_target(&node.as_node());
    }

    fn visit_constant_path_target_node(&mut self, node: &prism::ConstantPathTargetNode<'pr>) {
        self.constant_target(&node.as_node());
    }

    fn visit_local_variable_write_node(&mut self, node: &prism::LocalVariableWriteNode<'pr>) {
        let name = name_of(&node.name());
        self.facts.local_writes.push((node.location().start(), name));
        self.remember_text(name, &node.value());
        self.visit(&node.value());
    }

    local_writes! {
        visit_local_variable_target_node LocalVariableTargetNode
        visit_local_variable_or_write_node LocalVariableOrWriteNode
        visit_local_variable_and_write_node LocalVariableAndWriteNode
        visit_local_variable_operator_write_node LocalVariableOperatorWriteNode
    }

    variable_writes! {
        visit_instance_variable_write_node InstanceVariableWriteNode
        visit_instance_variable_or_write_node InstanceVariableOrWriteNode
        visit_class_variable_write_node ClassVariableWriteNode
        visit_class_variable_or_write_node ClassVariableOrWriteNode
    }

    constant_writes! {
        visit_constant_write_node ConstantWriteNode, visit_constant_path_write_node ConstantPathWriteNode;
        visit_constant_or_write_node ConstantOrWriteNode, visit_constant_path_or_write_node ConstantPathOrWriteNode;
    }
}
