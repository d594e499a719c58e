//! Blocks: their `self`, their parameters and their value.

use ruby_prism::{BlockNode, ConstantList, LambdaNode, Node};

use super::calls::Site;
use super::dispatch::Target;
use super::overloads::Choice;
use super::*;
use crate::Origin;
use crate::syntax::{is_iteration, literal_name};

/// Methods that run their block on another object, or hand it to someone who may.
const REBINDING: &str = "class_eval class_exec define define_method define_singleton_method instance_eval instance_exec \
    lambda module_eval module_exec new proc refine";

/// Ruby's classes whose `new` calls its block as it is.
const PLAIN_CONSTRUCTORS: [&str; 5] = ["Array", "Enumerator", "Fiber", "Hash", "Thread"];

/// The name under which `it` is kept. A variable called `it` is another one.
pub(super) const IT: &str = "_it?";

struct Block<'pr> {
    span: Span,
    locals: ConstantList<'pr>,
    parameters: Option<Node<'pr>>,
    body: Option<Node<'pr>>,
}

impl<'pr> Block<'pr> {
    fn of(node: &BlockNode<'pr>) -> Self {
        Block { span: node.location().into(), locals: node.locals(), parameters: node.parameters(), body: node.body() }
    }
}

impl Walker<'_> {
    pub(super) fn lambda(&mut self, node: &LambdaNode<'_>) -> Type {
        let block = Block {
            span: node.location().into(),
            locals: node.locals(),
            parameters: node.parameters(),
            body: node.body(),
        };
        self.run(block, self.self_in_lambda(), Vec::new());
        Type::literal(Core::Proc)
    }

    /// What a class body, a class method or a module makes is often run on another object, as a scope is.
    fn self_in_lambda(&self) -> This {
        let is_in_object = self.enclosing.map(|id| self.workspace.method_owner(id)).is_some_and(|owner| {
            owner.side == Side::Instance && self.workspace.kind(owner.declaration) == crate::DeclarationKind::Class
        });
        self.doubted(if is_in_object { Trust::Likely } else { Trust::None })
    }

    pub(super) fn unknown_block(&mut self, node: &BlockNode<'_>) -> Type {
        self.run(Block::of(node), self.doubted(Trust::None), Vec::new());
        Type::Untyped
    }

    fn doubted(&self, trust: Trust) -> This {
        This { value: self.this.value.clone(), trust: trust.min(self.this.trust) }
    }

    /// Reads the call's block, if it has one. True if the call's value may come from a `break`.
    pub(super) fn read_block(&mut self, targets: &[Target<'_>], choices: &mut [Choice<'_>], site: &Site<'_>) -> bool {
        let Some(node) = &site.block else { return false };
        let only = if let [only] = &*choices { Some(only) } else { None };
        let proc = only.and_then(|choice| choice.signature?.1.block.as_ref()?.as_proc());
        let yielded =
            only.zip(proc).map(|(choice, proc)| proc.parameters.iter().map(|it| choice.evaluate(self.workspace, it)));
        let mut yielded: Vec<_> = yielded.into_iter().flatten().collect();
        if let ([target], "tap" | "then" | "yield_self") = (targets, site.name.as_str())
            && target.bodies.first().is_some_and(|id| self.workspace.origin(id.file) == Origin::BuiltIn)
        {
            yielded = vec![target.receiver.clone()];
        }
        let (value, has_jump) = match node.as_block_node() {
            Some(block) => {
                let this = self.self_in_block(targets, choices, site, block.parameters().is_some());
                self.run(Block::of(&block), this, yielded)
            }
            None => (self.block_argument(node, yielded), false),
        };
        for choice in choices {
            if let Some(proc) = choice.signature.and_then(|(_, signature)| signature.block.as_ref()?.as_proc()) {
                choice.unify(&proc.returns, &value);
            }
        }
        has_jump
    }

    /// `&:name` is a call on what is yielded.
    fn block_argument(&mut self, node: &Node<'_>, yielded: Vec<Type>) -> Type {
        let symbol =
            node.as_block_argument_node().and_then(|it| it.expression()).filter(|it| it.as_symbol_node().is_some());
        let Some(name) = symbol.as_ref().and_then(literal_name) else {
            self.expression(node);
            return Type::Untyped;
        };
        let receiver = if let [only] = &yielded[..] { only.clone() } else { Type::Untyped };
        let others = Argument { kind: ArgumentKind::Splat, span: name.1, value: Type::Untyped };
        self.send(receiver, Site::new(name, Span::of(node), vec![others]))
    }

    fn self_in_block(
        &self,
        targets: &[Target<'_>],
        choices: &[Choice<'_>],
        site: &Site<'_>,
        has_parameters: bool,
    ) -> This {
        let workspace = self.workspace;
        let first = choices.first().and_then(|choice| Some((choice, choice.signature?)));
        let proc =
            first.and_then(|(choice, (file, signature))| Some((choice, file, signature.block.as_ref()?.as_proc()?)));
        if let Some((choice, _, ProcExpr { bind: Some(bound), .. })) = proc {
            return This::sure(choice.evaluate(workspace, bound));
        }
        let keeps_self = |id: &MethodId| {
            workspace.origin(id.file) == Origin::BuiltIn
                || workspace.method(*id).kind == MethodKind::Def { calls_block_in_place: true }
        };
        let is_declared =
            proc.is_some_and(|(_, file, proc)| workspace.origin(file).is_handwritten() || !proc.parameters.is_empty());
        let is_kept = !targets.is_empty() && targets.iter().all(|target| target.bodies.last().is_some_and(keeps_self));
        let is_own = proc.is_some_and(|(_, file, _)| workspace.origin(file) != Origin::BuiltIn);
        if !is_own && site.is_on_self && matches!(site.name.as_str(), "lambda" | "proc") {
            return self.self_in_lambda();
        }
        let is_plain = |owner: &Owner| PLAIN_CONSTRUCTORS.contains(&workspace.name(owner.declaration).as_str());
        self.doubted(if site.name == "new" && targets.iter().any(|it| it.receiver.owners().iter().any(is_plain)) {
            Trust::Full
        } else if !is_own && REBINDING.split(' ').any(|name| site.name == name) {
            Trust::None
        } else if is_declared || is_kept || is_iteration(site.name.as_bytes()) {
            Trust::Full
        } else if has_parameters {
            Trust::Likely
        } else {
            Trust::None
        })
    }

    /// The block's value, and whether it has a `next` or a `break`.
    fn run(&mut self, block: Block<'_>, this: This, mut yielded: Vec<Type>) -> (Type, bool) {
        self.forget_locals_within(block.span);
        let outer = (self.locals.clone(), std::mem::replace(&mut self.this, this), std::mem::take(&mut self.has_jump));
        self.declare_locals(block.span.start, &block.locals);
        match block.parameters.as_ref().and_then(|it| it.as_block_parameters_node()?.parameters()) {
            Some(list) => {
                let is_plain = list.rest().is_none() && list.optionals().is_empty();
                yielded = match (&yielded[..], list.requireds().len()) {
                    ([Type::Tuple(elements)], 2..) if is_plain => elements.clone(),
                    (all, count) if is_plain && all.len() == count => yielded,
                    _ => Vec::new(),
                };
                yielded.truncate(list.requireds().len());
                self.bind_parameters(&list, yielded);
            }
            None => self.bind_implicit_parameters(&block, yielded),
        }
        let value = self.optional(block.body);
        let has_jump = self.has_jump;
        (self.locals, self.this, self.has_jump) = outer;
        (if has_jump || value == Type::Never { Type::Untyped } else { value }, has_jump)
    }

    /// `it`, or `_1` and its like.
    fn bind_implicit_parameters(&mut self, block: &Block<'_>, yielded: Vec<Type>) {
        let Some(parameters) = &block.parameters else { return };
        let names = match parameters.as_numbered_parameters_node() {
            Some(numbered) => (1..=numbered.maximum()).map(|it| Name::from(&format!("_{it}"))).collect(),
            None if parameters.as_it_parameters_node().is_some() => vec![Name::from(IT)],
            None => return,
        };
        let mut values = match &yielded[..] {
            [Type::Tuple(elements)] if names.len() > 1 => elements.clone().into_iter(),
            all if all.len() == names.len() => yielded.into_iter(),
            _ => Vec::new().into_iter(),
        };
        names
            .into_iter()
            .for_each(|name| self.declare_local(block.span.start, name, values.next().unwrap_or_default()));
    }
}
