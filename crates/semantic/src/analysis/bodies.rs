//! The bodies that have local variables and a `self` of their own.

use ruby_prism::{ConstantList, DefNode, Node, ParametersNode, ProgramNode, SingletonClassNode};

use super::{This, Walker};
use crate::facts::*;
use crate::model::{DeclarationKind, MethodId};
use crate::syntax::{Name, Span, name_of};
use crate::types::{Evaluator, Type};

impl Walker<'_> {
    fn body(&mut self, start: u32, locals: &ConstantList<'_>, this: Type, read: impl FnOnce(&mut Self)) -> Type {
        let outer =
            (std::mem::take(&mut self.locals), std::mem::replace(&mut self.this, This::sure(this)), self.enclosing);
        self.declare_locals(start, locals);
        read(self);
        (self.locals, self.this, self.enclosing) = outer;
        Type::Untyped
    }

    pub(super) fn program(&mut self, node: &ProgramNode<'_>) -> Type {
        self.declare_locals(u32::MAX, &node.locals());
        self.statements(&node.statements())
    }

    pub(super) fn module_body(&mut self, span: Span, locals: &ConstantList<'_>, body: Option<Node<'_>>) -> Type {
        let module = self.scopes.get(&span.start).map(|&scope| self.workspace.scope_declaration(self.file, scope));
        let this = module.map(|module| Type::exactly(module.singleton())).unwrap_or_default();
        self.body(span.start, locals, this, |walker| _ = walker.optional(body))
    }

    pub(super) fn singleton_body(&mut self, node: &SingletonClassNode<'_>) -> Type {
        self.expression(&node.expression());
        self.body(node.location().start(), &node.locals(), Type::Untyped, |walker| _ = walker.optional(node.body()))
    }

    pub(super) fn def(&mut self, node: &DefNode<'_>) -> Type {
        self.optional(node.receiver());
        let start = node.location().start();
        let id = self.methods.get(&start).copied();
        let this = id.map(|id| self.self_of(id)).unwrap_or_default();
        self.body(start, &node.locals(), this, |walker| {
            walker.enclosing = id;
            walker.bind_self(node.location().into());
            if let Some(list) = node.parameters() {
                let types = id.map(|id| walker.parameter_types(id)).unwrap_or_default();
                walker.bind_parameters(&list, types);
            }
            walker.optional(node.body());
        });
        Type::literal(Core::Symbol)
    }

    fn self_of(&self, method: MethodId) -> Type {
        let owner = self.workspace.method_owner(method);
        match (self.workspace.kind(owner.declaration), owner.side) {
            (DeclarationKind::Module, Side::Singleton) => Type::exactly(owner),
            (DeclarationKind::Class | DeclarationKind::Module, _) => Type::of(owner),
            _ => Type::Untyped,
        }
    }

    /// The signature may be in an RBI rather than above the `def`.
    fn parameter_types(&self, id: MethodId) -> Vec<Type> {
        let (workspace, method) = (self.workspace, self.workspace.method(id));
        let all = workspace.model().table(&workspace.files, workspace.method_owner(id)).methods.get(&method.name);
        let in_shims = all.into_iter().flatten().copied().filter(|it| workspace.origin(it.file) == crate::Origin::Shim);
        let typed = [id].into_iter().chain(in_shims).find(|it| !workspace.method(*it).signatures.is_empty());
        let Some((file, [signature])) = typed.map(|it| (it.file, &*workspace.method(it).signatures)) else {
            return Vec::new();
        };
        let evaluator = Evaluator::new(workspace, &self.this.value, &[]);
        let type_of = |parameter: &Parameter| {
            let is_block = parameter.kind == ParameterKind::Block;
            let written = if is_block { signature.block.as_ref() } else { signature.parameter(parameter.name) };
            let value = written.map(|written| evaluator.evaluate(file, written)).unwrap_or_default();
            match parameter.kind {
                ParameterKind::Rest => Type::generic(Core::Array, vec![value]),
                ParameterKind::KeywordRest => Type::generic(Core::Hash, vec![Type::literal(Core::Symbol), value]),
                _ => value,
            }
        };
        method.parameters.iter().map(type_of).collect()
    }

    /// What the method's signature says that its block returns, or else the proc in this parameter.
    pub(super) fn result_of_proc(&self, parameter: Option<Name>) -> Option<Type> {
        let id = self.enclosing?;
        let method = self.workspace.method(id);
        let [signature] = &*method.signatures else { return None };
        let is_block = |name| method.parameters.iter().any(|it| it.name == name && it.kind == ParameterKind::Block);
        let written = match parameter {
            Some(name) if !is_block(name) => signature.parameter(name),
            _ => signature.block.as_ref(),
        };
        Some(self.evaluate(&written?.as_proc()?.returns)).filter(|it| !matches!(it, Type::Void | Type::Never))
    }

    /// `types` are in the order of the parameters, and may be fewer.
    pub(super) fn bind_parameters(&mut self, list: &ParametersNode<'_>, types: Vec<Type>) {
        let mut types = types.into_iter();
        for Parameter { name, span, .. } in crate::extract::parameters(list) {
            let value = types.next().unwrap_or_default();
            if !name.is_empty() {
                self.write(name, span, value);
            }
        }
        let mut nested: Vec<_> =
            list.requireds().iter().chain(list.posts().iter()).filter_map(|it| it.as_multi_target_node()).collect();
        while let Some(target) = nested.pop() {
            let rest = target.rest().and_then(|rest| rest.as_splat_node()?.expression());
            for part in target.lefts().iter().chain(rest).chain(target.rights().iter()) {
                nested.extend(part.as_multi_target_node());
                if let Some(parameter) = part.as_required_parameter_node() {
                    self.write(name_of(&parameter.name()), Span::of(&part), Type::Untyped);
                }
            }
        }
        for parameter in list.optionals().iter().chain(list.keywords().iter()) {
            self.expression(&parameter);
        }
    }

    /// Follows a `T.bind` or `#: self as` at this place.
    pub(super) fn bind_self(&mut self, span: Span) {
        if let Some(Assertion::SelfType(written)) = self.facts.assertions.get(&span) {
            self.this = This::sure(self.evaluate(written));
        }
    }
}
