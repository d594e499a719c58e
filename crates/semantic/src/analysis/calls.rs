//! Reads a call, and gives its targets, its problems and its type.

use ruby_prism::{ArgumentsNode, CallNode, Node};

use super::dispatch::Target;
use super::*;
use crate::syntax::{is_self, is_sent_to, literal_name, name_of};
use crate::types::Object;

/// A call as written, but for its receiver.
pub(super) struct Site<'pr> {
    pub name: Name,
    pub name_span: Span,
    pub span: Span,
    pub arguments: Vec<Argument>,
    pub block: Option<Node<'pr>>,
    /// Whether the receiver is `self`, written or not.
    pub is_on_self: bool,
}

impl Site<'_> {
    pub fn new((name, name_span): (Name, Span), span: Span, arguments: Vec<Argument>) -> Self {
        Site { name, name_span, span, arguments, block: None, is_on_self: false }
    }
}

impl<'w> Walker<'w> {
    pub(super) fn call(&mut self, node: &CallNode<'_>) -> Type {
        let (name, span, receiver) = (name_of(&node.name()), Span::from(node.location()), node.receiver());
        if name == "sig" && node.block().is_some() && (receiver.is_none() || is_sent_to(node, "T::Sig::WithoutRuntime"))
        {
            self.sig(node);
            return Type::Untyped;
        }
        let is_on_self = is_self(receiver.as_ref());
        let variable = receiver.as_ref().and_then(|it| Some(name_of(&it.as_local_variable_read_node()?.name())));
        let receiver = self.receiver(receiver);
        let arguments = self.arguments(node.arguments());
        let known_result = match (name.as_str(), arguments.first(), arguments.last()) {
            (_, _, Some(assigned)) if node.is_attribute_write() => Some(assigned.value.clone()),
            ("must" | "must_because", Some(first), _) if is_sent_to(node, "T") => Some(first.value.clone().not_nil()),
            ("raise" | "fail", ..) if is_on_self => Some(Type::Never),
            ("call", ..) if receiver.clone().not_nil().is(Core::Proc) => {
                variable.and_then(|name| self.result_of_proc(Some(name)))
            }
            ("compact", None, _) => compacted(&receiver),
            _ => None,
        };
        let may_skip = node.is_safe_navigation() && receiver.is_nilable();
        let name_span = node.message_loc().map_or(span, Span::from);
        let result = self.send(receiver, Site { name, name_span, span, arguments, block: node.block(), is_on_self });
        self.allow_for_assertion(node);
        let result = known_result.unwrap_or(result);
        if may_skip { result.or(Type::nil()) } else { result }
    }

    fn receiver(&mut self, node: Option<Node<'_>>) -> Type {
        match node {
            Some(node) if !is_self(Some(&node)) => self.expression(&node),
            _ => self.this.value.clone(),
        }
    }

    /// `post.title ||= value` and the like, which call each of `names`.
    pub(super) fn attribute_update(
        &mut self,
        receiver: Option<Node<'_>>,
        names: &[Name],
        (span, name_span): (Span, Span),
        value: Option<Node<'_>>,
    ) -> Type {
        let is_on_self = is_self(receiver.as_ref());
        let receiver = self.receiver(receiver);
        self.maybe(|walker| walker.optional(value));
        let known_problems = self.found.problems.len();
        for &name in names {
            let assigned =
                name.ends_with('=').then_some(Argument { kind: ArgumentKind::Positional, span, value: Type::Untyped });
            self.send(
                receiver.clone(),
                Site { is_on_self, ..Site::new((name, name_span), span, assigned.into_iter().collect()) },
            );
        }
        // One misspelling is one problem.
        self.found.problems.truncate(known_problems + 1);
        Type::Untyped
    }

    /// Only a class's `super(…)` is checked, since what follows a module in the ancestors depends on its host.
    pub(super) fn super_call(
        &mut self,
        span: Span,
        arguments: Option<ArgumentsNode<'_>>,
        block: Option<Node<'_>>,
    ) -> Type {
        let has_own_arguments = arguments.is_some();
        let (arguments, has_block, workspace) = (self.arguments(arguments), block.is_some(), self.workspace);
        self.optional(block);
        let Some(method) = self.enclosing else { return Type::Untyped };
        let (owner, name) = (workspace.method_owner(method), workspace.method(method).name);
        let mut above = workspace.ancestors(owner).iter().skip_while(|it| **it != owner).skip(1);
        let targets = above.find_map(|it| workspace.model().table(&workspace.files, *it).methods.get(&name).cloned());
        let site =
            Site::new((Name::from("super"), Span { end: span.start + "super".len() as u32, ..span }), span, arguments);
        let is_plain = self.this.trust == Trust::Full
            && workspace.kind(owner.declaration) == crate::DeclarationKind::Class
            && !self.may_answer(owner, name);
        let is_own = |id: &MethodId| workspace.origin(id.file) == crate::Origin::Source;
        if let Some(bodies) = targets.as_deref().filter(|it| has_own_arguments && is_plain && it.iter().all(is_own)) {
            let receiver = Type::exactly(owner);
            self.check_arguments(&[Target { receiver, definitions: bodies, bodies, result: None }], &site);
        }
        self.found.calls.push(Call {
            name: site.name,
            name_span: site.name_span,
            span,
            receiver: self.this.trusted(),
            targets: targets.unwrap_or_default(),
            arguments: site.arguments,
            has_block,
            result: Type::Untyped,
            enclosing: self.enclosing,
        });
        Type::Untyped
    }

    fn arguments(&mut self, list: Option<ArgumentsNode<'_>>) -> Vec<Argument> {
        let mut arguments = Vec::new();
        for node in list.iter().flat_map(|list| list.arguments().iter()) {
            let span = Span::of(&node);
            if let Some(hash) = node.as_keyword_hash_node() {
                arguments.extend(hash.elements().iter().map(|element| self.keyword_argument(&element)));
                continue;
            }
            let is_forwarding = matches!(node, Node::ForwardingArgumentsNode { .. });
            let is_splat = is_forwarding || matches!(node, Node::SplatNode { .. });
            let kind = if is_splat { ArgumentKind::Splat } else { ArgumentKind::Positional };
            arguments.push(Argument { kind, span, value: self.expression(&node) });
            arguments.extend(is_forwarding.then_some(Argument {
                kind: ArgumentKind::KeywordSplat,
                span,
                value: Type::Untyped,
            }));
        }
        arguments
    }

    fn keyword_argument(&mut self, element: &Node<'_>) -> Argument {
        let Some(pair) = element.as_assoc_node() else {
            return Argument {
                kind: ArgumentKind::KeywordSplat,
                span: Span::of(element),
                value: self.expression(element),
            };
        };
        let key = pair.key();
        self.expression(&key);
        let keyword = literal_name(&key).filter(|_| key.as_symbol_node().is_some());
        let (kind, span) =
            keyword.map_or((ArgumentKind::Pair, Span::of(&key)), |(name, span)| (ArgumentKind::Keyword(name), span));
        Argument { kind, span, value: self.expression(&pair.value()) }
    }

    pub(super) fn send(&mut self, mut receiver: Type, site: Site<'_>) -> Type {
        let trust = if site.is_on_self { self.this.trust } else { Trust::Full };
        let mut targets = self.dispatch(&receiver, &site);
        let definitions = targets.iter().flat_map(|target| target.definitions).copied().collect();
        let applied = self.type_application(&receiver, &site);
        if trust == Trust::None {
            targets.clear();
            receiver = Type::Untyped;
        } else if targets.is_empty() && applied.is_none() {
            self.report_undefined(&receiver, &site, trust);
        } else if applied.is_none() && !self.check_privacy(&receiver, &targets, &site) {
            let known_problems = self.found.problems.len();
            self.check_arguments(&targets, &site);
            // Another method may have been meant, which treats its block in another way.
            if site.block.is_some() && self.found.problems.len() > known_problems {
                targets.clear();
            }
        }
        let result = self.result_of(&targets, &site);
        let result = applied.unwrap_or(result).bounded();
        self.found.calls.push(Call {
            name: site.name,
            name_span: site.name_span,
            span: site.span,
            receiver,
            targets: definitions,
            arguments: site.arguments,
            has_block: site.block.is_some(),
            result: result.clone(),
            enclosing: self.enclosing,
        });
        result
    }

    /// `Crate[String]`, where `Crate` is generic and has no `[]` of its own.
    fn type_application(&self, receiver: &Type, site: &Site<'_>) -> Option<Type> {
        let Type::Object(class) = receiver else { return None };
        let is_generic = site.name == "[]"
            && class.owner.side == Side::Singleton
            && !self.workspace.model().get(class.owner.declaration).type_members.is_empty()
            && self
                .workspace
                .find_method(class.owner, "[]")
                .is_none_or(|it| self.workspace.name(it.owner.declaration) == "T::Generic");
        let arguments = site.arguments.iter().map(|argument| argument.value.attached().inexact());
        is_generic.then(|| Type::Object(Object { arguments: arguments.collect(), ..class.clone() }))
    }

    fn result_of(&mut self, targets: &[Target<'w>], site: &Site<'_>) -> Type {
        let mut choices: Vec<_> = targets.iter().flat_map(|target| self.choose_overloads(target, site)).collect();
        let is_left_early = self.read_block(targets, &mut choices, site);
        if targets.is_empty() || is_left_early {
            return Type::Untyped;
        }
        let known = targets.iter().filter_map(|target| target.result.clone());
        let declared = choices.iter().filter(|choice| choice.target.result.is_none());
        Type::union(known.chain(declared.map(|choice| choice.returns(self.workspace))))
    }
}

/// Sorbet's signature of `Array#compact` forgets the elements.
fn compacted(receiver: &Type) -> Option<Type> {
    let Type::Object(Object { arguments, .. }) = receiver else { return None };
    let element = arguments.first().filter(|_| receiver.is(Core::Array))?;
    Some(Type::generic(Core::Array, vec![element.clone().not_nil()]))
}
