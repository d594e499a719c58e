//! Sends each kind of node to the function that gives its type. Any other node is untyped, and its parts are visited.

use ruby_prism::{self as prism, Node, Visit};

use super::Walker;
use crate::facts::Core;
use crate::syntax::{NESTING_LIMIT, depth_limited, name_of};
use crate::types::Type;

macro_rules! typed {
    ($walker:ident, $node:ident; $($($visit:ident $kind:ident)|+ => $inferred:expr;)*) => {$($(
        fn $visit(&mut self, $node: &prism::$kind<'pr>) {
            if self.depth < NESTING_LIMIT {
                let $walker = &mut *self;
                let inferred = $inferred;
                self.result = Some(($node.location().into(), inferred));
            }
        }
    )+)*};
}

impl<'pr> Visit<'pr> for Walker<'_> {
    fn visit_branch_node_enter(&mut self, _: Node<'pr>) {
        self.depth += 1;
    }

    fn visit_branch_node_leave(&mut self) {
        self.depth -= 1;
    }

    fn visit_defined_node(&mut self, _: &prism::DefinedNode<'pr>) {}

    depth_limited! {
        visit_alternation_pattern_node AlternationPatternNode
        visit_capture_pattern_node CapturePatternNode
    }

    typed! { walker, node;
        visit_program_node ProgramNode => walker.program(node);
        visit_class_node ClassNode => {
            walker.optional(node.superclass());
            walker.module_body(node.location().into(), &node.locals(), node.body())
        };
        visit_module_node ModuleNode => walker.module_body(node.location().into(), &node.locals(), node.body());
        visit_singleton_class_node SingletonClassNode => walker.singleton_body(node);
        visit_def_node DefNode => walker.def(node);
        visit_lambda_node LambdaNode => walker.lambda(node);
        visit_block_node BlockNode => walker.unknown_block(node);

        visit_statements_node StatementsNode => walker.statements(node);
        visit_parentheses_node ParenthesesNode => walker.optional(node.body());
        visit_implicit_node ImplicitNode => walker.expression(&node.value());
        visit_else_node ElseNode => walker.optional(node.statements().map(|it| it.as_node()));
        visit_if_node IfNode => walker.branch(&node.predicate(), node.statements().map(|it| it.as_node()), node.subsequent());
        visit_unless_node UnlessNode => {
            let (otherwise, body) = (node.else_clause().map(|it| it.as_node()), node.statements().map(|it| it.as_node()));
            walker.branch(&node.predicate(), otherwise, body)
        };
        visit_and_node AndNode => walker.logical(&node.left(), &node.right(), true);
        visit_or_node OrNode => walker.logical(&node.left(), &node.right(), false);
        visit_case_node CaseNode | visit_case_match_node CaseMatchNode => {
            walker.case(node.predicate(), &node.conditions(), node.else_clause())
        };
        visit_while_node WhileNode | visit_until_node UntilNode => {
            walker.repeat(node.location().into(), [Some(node.predicate()), node.statements().map(|it| it.as_node())])
        };
        visit_for_node ForNode => {
            walker.expression(&node.collection());
            walker.repeat(node.location().into(), [Some(node.index()), node.statements().map(|it| it.as_node())])
        };
        visit_begin_node BeginNode => walker.begin(node);
        visit_rescue_modifier_node RescueModifierNode => walker.rescue_modifier(node);
        visit_return_node ReturnNode => {
            walker.optional(node.arguments().map(|it| it.as_node()));
            Type::Never
        };
        visit_next_node NextNode | visit_break_node BreakNode => {
            walker.optional(node.arguments().map(|it| it.as_node()));
            walker.has_jump = true;
            Type::Never
        };

        visit_self_node SelfNode => walker.this.trusted();
        visit_constant_read_node ConstantReadNode | visit_constant_path_node ConstantPathNode => walker.constant(&node.as_node());
        visit_array_node ArrayNode => {
            let elements: Vec<_> = node.elements().iter().map(|element| walker.expression(&element)).collect();
            let is_fixed = !elements.is_empty() && !node.is_contains_splat();
            let tuple = Some(Type::Tuple(elements).bounded()).filter(|it| is_fixed && *it != Type::Untyped);
            tuple.unwrap_or_else(|| Type::literal(Core::Array))
        };

        visit_range_node RangeNode => {
            let ends = [node.left(), node.right()].map(|end| walker.optional(end));
            let element = Type::generic(Core::Integer, Vec::new());
            if ends.iter().all(|it| it.is(Core::Integer)) { Type::generic(Core::Range, vec![element]) } else { Type::literal(Core::Range) }
        };

        visit_yield_node YieldNode => {
            walker.optional(node.arguments().map(|it| it.as_node()));
            walker.result_of_proc(None).unwrap_or_default()
        };
        visit_call_node CallNode => walker.call(node);
        visit_call_or_write_node CallOrWriteNode
        | visit_call_and_write_node CallAndWriteNode
        | visit_call_operator_write_node CallOperatorWriteNode => {
            let names = [name_of(&node.read_name()), name_of(&node.write_name())];
            let (span, name_span) = (node.location().into(), node.message_loc().unwrap_or(node.location()).into());
            walker.attribute_update(node.receiver(), &names, (span, name_span), Some(node.value()))
        };
        visit_call_target_node CallTargetNode => {
            let spans = (node.location().into(), node.message_loc().into());
            walker.attribute_update(Some(node.receiver()), &[name_of(&node.name())], spans, None)
        };
        visit_super_node SuperNode => walker.super_call(node.location().into(), node.arguments(), node.block());
        visit_forwarding_super_node ForwardingSuperNode => {
            walker.super_call(node.location().into(), None, node.block().map(|it| it.as_node()))
        };

        visit_local_variable_read_node LocalVariableReadNode
        | visit_instance_variable_read_node InstanceVariableReadNode
        | visit_class_variable_read_node ClassVariableReadNode => walker.read(name_of(&node.name()), node.location().into());
        visit_it_local_variable_read_node ItLocalVariableReadNode => {
            walker.local(super::blocks::IT.into()).map(|it| it.value.clone()).unwrap_or_default()
        };
        visit_local_variable_target_node LocalVariableTargetNode
        | visit_instance_variable_target_node InstanceVariableTargetNode
        | visit_class_variable_target_node ClassVariableTargetNode => {
            walker.write(name_of(&node.name()), node.location().into(), Type::Untyped)
        };
        visit_local_variable_write_node LocalVariableWriteNode
        | visit_instance_variable_write_node InstanceVariableWriteNode
        | visit_class_variable_write_node ClassVariableWriteNode => {
            walker.assign(name_of(&node.name()), node.name_loc().into(), &node.value())
        };
        visit_local_variable_or_write_node LocalVariableOrWriteNode
        | visit_instance_variable_or_write_node InstanceVariableOrWriteNode
        | visit_class_variable_or_write_node ClassVariableOrWriteNode => {
            walker.assign_unless_set(name_of(&node.name()), node.name_loc().into(), &node.value())
        };
        visit_local_variable_and_write_node LocalVariableAndWriteNode
        | visit_instance_variable_and_write_node InstanceVariableAndWriteNode
        | visit_class_variable_and_write_node ClassVariableAndWriteNode => {
            walker.expression(&node.value());
            walker.write(name_of(&node.name()), node.name_loc().into(), Type::Untyped)
        };
        visit_local_variable_operator_write_node LocalVariableOperatorWriteNode
        | visit_instance_variable_operator_write_node InstanceVariableOperatorWriteNode
        | visit_class_variable_operator_write_node ClassVariableOperatorWriteNode => {
            let operator = (name_of(&node.binary_operator()), node.binary_operator_loc().chop().into());
            walker.update((name_of(&node.name()), node.name_loc().into()), operator, &node.value())
        };
        visit_multi_write_node MultiWriteNode => walker.multiple_assignment(node);
    }
}
