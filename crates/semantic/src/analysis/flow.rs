//! Conditions, loops and rescues, and what they tell about local variables.

use ruby_prism::{BeginNode, ElseNode, Node, NodeList, RescueModifierNode, StatementsNode};

use super::Walker;
use super::variables::Local;
use crate::facts::Core;
use crate::syntax::{Name, Span, arguments, name_of};
use crate::types::Type;

/// How deep in a condition its tests are looked for.
const CONDITION_DEPTH: usize = 8;

/// The outcomes of alternatives, of which one runs.
struct Alternatives {
    value: Type,
    locals: Option<Vec<Local>>,
}

impl Alternatives {
    fn new() -> Self {
        Alternatives { value: Type::Never, locals: None }
    }

    fn add(&mut self, value: Type, locals: Vec<Local>) {
        if value == Type::Never {
            return;
        }
        self.value = std::mem::take(&mut self.value).or(value);
        let Some(known) = &mut self.locals else { return self.locals = Some(locals) };
        for (known, other) in known.iter_mut().zip(locals) {
            known.value = std::mem::take(&mut known.value).or(other.value);
        }
    }
}

impl Walker<'_> {
    pub(super) fn statements(&mut self, node: &StatementsNode<'_>) -> Type {
        let (mut value, mut returns) = (Type::nil(), true);
        for statement in &node.body() {
            self.bind_self(Span::of(&statement));
            value = self.expression(&statement);
            returns &= value != Type::Never;
        }
        if returns { value } else { Type::Never }
    }

    /// Reads one alternative, and leaves the variables as they were before it.
    fn alternative(&mut self, all: &mut Alternatives, read: impl FnOnce(&mut Self) -> Type) {
        let before = self.locals.clone();
        let value = read(self);
        all.add(value, std::mem::replace(&mut self.locals, before));
    }

    fn join(&mut self, all: Alternatives) -> Type {
        if let Some(locals) = all.locals {
            self.locals = locals;
        }
        all.value
    }

    /// Reads code that may not run.
    pub(super) fn maybe(&mut self, read: impl FnOnce(&mut Self) -> Type) -> Type {
        let mut all = Alternatives::new();
        self.alternative(&mut all, read);
        let value = all.value.clone();
        all.add(Type::Untyped, self.locals.clone());
        self.join(all);
        value
    }

    pub(super) fn branch(
        &mut self,
        condition: &Node<'_>,
        if_true: Option<Node<'_>>,
        if_false: Option<Node<'_>>,
    ) -> Type {
        self.expression(condition);
        let (mut all, spans) = (Alternatives::new(), [&if_true, &if_false].map(|it| it.as_ref().map(Span::of)));
        for (truth, body) in [(true, if_true), (false, if_false)] {
            self.alternative(&mut all, |walker| {
                walker.narrow(condition, truth, true, 0);
                walker.optional(body)
            });
        }
        self.allow_for_versions(condition, spans);
        self.join(all)
    }

    pub(super) fn logical(&mut self, left: &Node<'_>, right: &Node<'_>, is_and: bool) -> Type {
        let first = self.expression(left);
        let mut all = Alternatives::new();
        self.alternative(&mut all, |walker| {
            walker.narrow(left, is_and, true, 0);
            walker.expression(right)
        });
        self.allow_for_versions(left, [Some(Span::of(right)), None]);
        self.narrow(left, !is_and, true, 0);
        let kept = if is_and && first != Type::Untyped { Type::nil() } else { first.truthy() };
        all.add(kept, self.locals.clone());
        self.join(all)
    }

    pub(super) fn case(
        &mut self,
        subject: Option<Node<'_>>,
        clauses: &NodeList<'_>,
        otherwise: Option<ElseNode<'_>>,
    ) -> Type {
        let local = subject.as_ref().and_then(local_name);
        self.optional(subject);
        let mut all = Alternatives::new();
        for clause in clauses {
            if let Some(clause) = clause.as_when_node() {
                let tested =
                    Type::union(clause.conditions().iter().map(|it| self.expression(&it).attached().inexact()));
                self.alternative(&mut all, |walker| {
                    match local {
                        Some(local) => walker.assume(local, tested),
                        None => clause.conditions().iter().for_each(|it| walker.narrow(&it, true, false, 0)),
                    }
                    walker.optional(clause.statements().map(|it| it.as_node()))
                });
            } else if let Some(clause) = clause.as_in_node() {
                self.alternative(&mut all, |walker| {
                    local.into_iter().for_each(|local| walker.assume(local, Type::Untyped));
                    walker.forget_locals_within(Span::of(&clause.pattern()));
                    walker.expression(&clause.pattern());
                    walker.optional(clause.statements().map(|it| it.as_node()))
                });
            }
        }
        self.alternative(&mut all, |walker| walker.optional(otherwise.map(|it| it.as_node())));
        self.join(all)
    }

    pub(super) fn repeat(&mut self, span: Span, parts: [Option<Node<'_>>; 2]) -> Type {
        self.forget_locals_within(span);
        let (before, had_jump) = (self.locals.clone(), self.has_jump);
        let [condition, body] = parts;
        if let Some(condition) = condition {
            self.expression(&condition);
            self.narrow(&condition, true, false, 0);
        }
        self.optional(body);
        (self.locals, self.has_jump) = (before, had_jump);
        Type::Untyped
    }

    pub(super) fn begin(&mut self, node: &BeginNode<'_>) -> Type {
        let (span, body) = (Span::from(node.location()), node.statements().map(|it| it.as_node()));
        if node.rescue_clause().is_none() && node.ensure_clause().is_none() {
            return self.optional(body);
        }
        let mut all = Alternatives::new();
        self.alternative(&mut all, |walker| {
            let value = walker.optional(body);
            node.else_clause().map_or(value, |clause| walker.expression(&clause.as_node()))
        });
        self.allow_for_rescue(node);
        self.forget_locals_within(span);
        for clause in std::iter::successors(node.rescue_clause(), |clause| clause.subsequent()) {
            self.alternative(&mut all, |walker| {
                let mut caught =
                    Type::union(clause.exceptions().iter().map(|it| walker.expression(&it).attached().inexact()));
                if clause.exceptions().is_empty() {
                    caught = Type::generic(Core::StandardError, Vec::new());
                }
                match clause.reference().as_ref().and_then(Node::as_local_variable_target_node) {
                    Some(local) => walker.write(name_of(&local.name()), local.location().into(), caught),
                    None => walker.optional(clause.reference()),
                };
                walker.optional(clause.statements().map(|it| it.as_node()))
            });
        }
        let Some(clause) = node.ensure_clause() else { return self.join(all) };
        self.optional(clause.statements().map(|it| it.as_node()));
        let value = self.join(all);
        self.forget_locals_within(clause.location().into());
        value
    }

    pub(super) fn rescue_modifier(&mut self, node: &RescueModifierNode<'_>) -> Type {
        let value = self.maybe(|walker| walker.expression(&node.expression()));
        value.or(self.maybe(|walker| walker.expression(&node.rescue_expression())))
    }

    fn assume(&mut self, name: Name, value: Type) {
        if let Some(local) = self.local(name) {
            local.value = value;
        }
    }

    /// Applies what follows when `condition` has this truth. Unless `is_certain`, it only may have.
    fn narrow(&mut self, condition: &Node<'_>, truth: bool, is_certain: bool, depth: usize) {
        if depth > CONDITION_DEPTH {
            return;
        }
        let both = condition.as_and_node().map(|it| (it.left(), it.right(), truth));
        if let Some((left, right, holds)) =
            both.or_else(|| condition.as_or_node().map(|it| (it.left(), it.right(), !truth)))
        {
            [left, right].iter().for_each(|part| self.narrow(part, truth, is_certain && holds, depth + 1));
        } else if let Some(inner) =
            condition.as_parentheses_node().and_then(|it| it.body()?.as_statements_node()?.body().last())
        {
            self.narrow(&inner, truth, is_certain, depth + 1);
        } else if let Some(local) =
            local_name(condition).filter(|_| truth && is_certain).and_then(|name| self.local(name))
        {
            local.value = std::mem::take(&mut local.value).truthy();
        } else if let Some(pattern) = condition.as_match_predicate_node() {
            local_name(&pattern.value()).into_iter().for_each(|name| self.assume(name, Type::Untyped));
        } else if let Some(call) = condition.as_call_node() {
            let Some(receiver) = call.receiver() else { return };
            match (call.name().as_slice(), &arguments(&call)[..]) {
                (b"!", []) => self.narrow(&receiver, !truth, is_certain, depth + 1),
                (b"nil?", []) if local_name(&receiver).is_some() => self.narrow(&receiver, !truth, is_certain, depth),
                (b"is_a?" | b"kind_of?" | b"instance_of?", [class]) => {
                    self.narrow_class(&receiver, class, truth, is_certain)
                }
                (b"===", [tested]) => self.narrow_class(tested, &receiver, truth, is_certain),
                _ => {}
            }
        }
    }

    fn narrow_class(&mut self, tested: &Node<'_>, class: &Node<'_>, truth: bool, is_certain: bool) {
        let class =
            self.constants.get(&Span::of(class)).map(|&id| self.workspace.constant_type(id).attached().inexact());
        let (class, workspace) = (class.unwrap_or_default(), self.workspace);
        let Some(local) = local_name(tested).and_then(|name| self.local(name)) else { return };
        let is_instance = |member: &Type| match (member, &class) {
            (Type::Object(member), Type::Object(class)) => workspace.ancestors(member.owner).contains(&class.owner),
            _ => false,
        };
        local.value = match (truth, is_certain) {
            (true, true) if local.value.members().iter().any(is_instance) => {
                local.value.clone().without(|it| !is_instance(it))
            }
            (true, true)
                if class.owners().iter().all(|it| workspace.kind(it.declaration) == crate::DeclarationKind::Class) =>
            {
                class
            }
            (true, _) => Type::Untyped,
            (false, true) => local.value.clone().without(is_instance),
            (false, false) => return,
        };
    }
}

/// The local variable that an expression reads or assigns.
fn local_name(node: &Node<'_>) -> Option<Name> {
    let read = node.as_local_variable_read_node().map(|it| it.name());
    read.or_else(|| node.as_local_variable_write_node().map(|it| it.name())).map(|name| name_of(&name))
}
