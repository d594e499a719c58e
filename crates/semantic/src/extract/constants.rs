//! Classes, modules and constants, with those that `Struct.new` and its kin make.

use ruby_prism::{CallNode, ClassNode, ModuleNode, Node, Visit};

use super::{Context, Extractor};
use crate::facts::*;
use crate::syntax::*;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Factory {
    Struct,
    Data,
    Class,
    Module,
}

impl Factory {
    fn of(call: &CallNode<'_>) -> Option<Factory> {
        match (spelling(&call.receiver()?), call.name().as_slice()) {
            (b"Struct", b"new") => Some(Factory::Struct),
            (b"Data", b"define") => Some(Factory::Data),
            (b"Class", b"new") => Some(Factory::Class),
            (b"Module", b"new") => Some(Factory::Module),
            _ => None,
        }
    }
}

impl Extractor<'_> {
    /// Like Sorbet, this leaves out a leading expression: `self::A` is `A`.
    pub(super) fn defined_path(&mut self, node: &Node<'_>) -> Option<ConstantPath> {
        let (path, head) = self.split_path(node)?;
        // In a block such as that of `Struct.new`, `self` is not the lexical scope.
        if head.as_ref().is_some_and(|it| is_self(Some(it))) && self.origin == crate::Origin::Source {
            let scope = self.subject(None).scope;
            let name = path.segments.first().map(|it| NamePattern { prefix: it.as_str().into(), suffix: None });
            self.facts.constant_patterns.extend(name.map(|it| (scope, it)));
        }
        self.visit_some(head);
        Some(path)
    }

    pub(super) fn class(&mut self, node: &ClassNode<'_>) {
        let name = node.constant_path();
        let Some(path) = self.defined_path(&name) else { return };
        let scope = self.add_scope(ScopeKind::Class(path), Span::of(&name), node.location().into());
        let superclass = node.superclass();
        if let Some(superclass) = &superclass {
            let call = superclass.as_call_node();
            match call.as_ref().and_then(|call| Some((call, Factory::of(call)?))) {
                Some((call, factory)) => self.fill_from_factory(scope, factory, call),
                None => self.facts.scopes[scope.0 as usize].superclass = Some(self.superclass(superclass)),
            }
        }
        let first_method = self.facts.methods.len();
        self.scope_body(scope, node.body());
        if superclass.is_some_and(|node| matches!(spelling(&node), b"T::Struct" | b"T::ImmutableStruct")) {
            self.props_initializer(scope, first_method, node.body());
        }
    }

    pub(super) fn module(&mut self, node: &ModuleNode<'_>) {
        let name = node.constant_path();
        let Some(path) = self.defined_path(&name) else { return };
        let scope = self.add_scope(ScopeKind::Module(path), Span::of(&name), node.location().into());
        self.scope_body(scope, node.body());
    }

    fn scope_body(&mut self, scope: ScopeId, body: Option<Node<'_>>) {
        self.within(Context::body(scope, Holder { scope, side: Side::Instance }), |this| {
            this.rbs_scope_comments(scope);
            this.visit_some(body);
        });
    }

    fn superclass(&mut self, node: &Node<'_>) -> Ancestor {
        let indexed = node.as_call_node().filter(|call| call.name().as_slice() == b"[]");
        match indexed.and_then(|call| call.receiver()) {
            Some(receiver) => self.reference(&receiver, Role::Value).map_or(Ancestor::Computed, Ancestor::Indexed),
            None => self.reference(node, Role::Superclass).map_or(Ancestor::Computed, Ancestor::Written),
        }
    }

    fn fill_from_factory(&mut self, scope: ScopeId, factory: Factory, call: &CallNode<'_>) {
        let arguments = arguments(call);
        self.visit_some(call.receiver());
        self.facts.scopes[scope.0 as usize].superclass = match factory {
            Factory::Struct => Some(Ancestor::Core(Core::Struct)),
            Factory::Data => Some(Ancestor::Core(Core::Data)),
            Factory::Class => Some(arguments.first().map_or(Ancestor::Core(Core::Object), |it| self.superclass(it))),
            Factory::Module => None,
        };
        let holder = Holder { scope, side: Side::Instance };
        if matches!(factory, Factory::Struct | Factory::Data) {
            arguments.iter().for_each(|argument| self.visit(argument));
            self.struct_members(holder, &arguments, factory == Factory::Struct, call.location().into());
        }
        // A block opens no scope for constants.
        self.within(Context::body(self.context.lexical, holder), |this| this.visit_some(call.block()));
    }

    pub(super) fn constant_target(&mut self, node: &Node<'_>) {
        if let Some(path) = self.defined_path(node) {
            self.add_constant(path, ConstantValue::Value(TypeExpr::Untyped), Span::of(node), Span::of(node));
        }
    }

    pub(super) fn constant_write(&mut self, path: ConstantPath, name_span: Span, span: Span, value: &Node<'_>) {
        if let Some(call) = value.as_call_node()
            && let Some(factory) = Factory::of(&call)
        {
            let kind = if factory == Factory::Module { ScopeKind::Module(path) } else { ScopeKind::Class(path) };
            let scope = self.add_scope(kind, name_span, span);
            return self.fill_from_factory(scope, factory, &call);
        }
        let value = self.constant_value(value);
        self.add_constant(path, value, name_span, span);
    }

    pub(super) fn add_constant(&mut self, path: ConstantPath, value: ConstantValue, name_span: Span, span: Span) {
        self.facts.constants.push(Constant { scope: self.context.lexical, path, value, name_span, span });
    }

    fn constant_value(&mut self, value: &Node<'_>) -> ConstantValue {
        if is_constant_node(value) {
            let reference = self.reference(value, Role::Value);
            return reference.map_or(ConstantValue::Value(TypeExpr::Untyped), ConstantValue::Alias);
        }
        if let Some(call) = value.as_call_node() {
            match call.name().as_slice() {
                b"type_alias" if is_sent_to(&call, "T") => {
                    let aliased = block_value(&call).map(|node| self.type_expr(&node));
                    return ConstantValue::TypeAlias(aliased.unwrap_or_default());
                }
                name @ (b"type_member" | b"type_template") if call.receiver().is_none() => {
                    let mut fixed = None;
                    for (key, bound) in block_value(&call).iter().flat_map(pairs) {
                        let bound = self.type_expr(&bound);
                        fixed = fixed.or((key.as_str() == "fixed").then_some(bound));
                    }
                    let side = if name == b"type_member" { Side::Instance } else { Side::Singleton };
                    return ConstantValue::TypeMember { side, fixed };
                }
                _ => {}
            }
        }
        let first_reference = ReferenceId(self.facts.references.len() as u32);
        self.visit(value);
        ConstantValue::Value(self.asserted(value).unwrap_or_else(|| self.evident_type(value, first_reference)))
    }

    pub(super) fn asserted(&self, value: &Node<'_>) -> Option<TypeExpr> {
        match self.facts.assertions.get(&Span::of(value)) {
            Some(Assertion::Type(written)) => Some(written.clone()),
            _ => None,
        }
    }

    /// The type of a literal or of `X.new`, frozen or not.
    fn evident_type(&self, value: &Node<'_>, first_reference: ReferenceId) -> TypeExpr {
        let frozen = value.as_call_node().filter(|call| call.name().as_slice() == b"freeze");
        let frozen = frozen.and_then(|call| call.receiver());
        let value = frozen.as_ref().unwrap_or(value);
        let Some(call) = value.as_call_node().filter(|call| call.name().as_slice() == b"new") else {
            return Core::of(value).map(TypeExpr::core).unwrap_or_default();
        };
        let Some(receiver) = call.receiver() else { return TypeExpr::Enclosing };
        match self.facts.references.get(first_reference.0 as usize) {
            Some(reference) if reference.span == Span::of(&receiver) => TypeExpr::New(first_reference),
            _ => TypeExpr::Untyped,
        }
    }

    /// Notes the names in the operand of `defined?`, which is no reference.
    pub(super) fn probe(&mut self, mut operand: Node<'_>) {
        loop {
            let inner = if let Some(call) = operand.as_call_node() {
                self.facts.probes.push(name_of(&call.name()));
                call.receiver()
            } else if let Some(parentheses) = operand.as_parentheses_node() {
                parentheses.body().and_then(|body| body.as_statements_node()?.body().last())
            } else {
                self.facts.probes.extend(ConstantPath::split(&operand).into_iter().flat_map(|(path, _)| path.segments));
                None
            };
            let Some(inner) = inner else { return };
            operand = inner;
        }
    }
}
