//! One walk over a file's tree, which collects what the rules about its syntax ask for.

mod method;
mod parameters;

use ruby_prism::{self as prism, CallNode, Node, ParseResult, Visit};
use tapioca_index::with_stack;

pub(crate) use method::{Declaration, Method, RbsComment};
pub(crate) use parameters::{Parameter, parameters};

use crate::source_file::span_of;
use crate::{SourceFile, Span};

#[derive(Default)]
pub(crate) struct Survey<'a> {
    /// Every call, each before those inside it.
    pub calls: Vec<CallNode<'a>>,
    pub methods: Vec<Method<'a>>,
    /// The first is the top level.
    pub scopes: Vec<Scope<'a>>,
    /// The `sig`s that end a class or module.
    pub stray_sigs: Vec<CallNode<'a>>,
    /// Code that expects a file to be missing: under a `rescue`, or a condition that asks the file system.
    pub tentative: Vec<Span>,
}

/// The top level, or the body of a class, a module or a `class <<`.
#[derive(Default)]
pub(crate) struct Scope<'a> {
    /// The `A` of `class A`, or the `self` of `class << self`.
    pub name: Span,
    pub is_singleton: bool,
    /// Whether it calls `extend` on itself.
    pub extends: bool,
    /// Where `class A < B` ends; `None` at the top level.
    pub header_end: Option<usize>,
    pub first_statement: Option<usize>,
    /// The calls of `sig` on the scope itself, and so not those in a block or a method.
    pub sigs: Vec<CallNode<'a>>,
}

impl Scope<'_> {
    fn named(name: &Node<'_>) -> Self {
        Self { name: span(name), header_end: Some(span(name).end), ..Self::default() }
    }
}

impl<'a> Survey<'a> {
    pub fn new(file: &'a SourceFile, parsed: &'a ParseResult<'a>) -> Self {
        let mut walker = Walker { file, survey: Self::default(), scope: None };
        let root = parsed.node();
        walker.enter(Scope::default(), root.as_program_node().map(|program| program.statements().as_node()));
        walker.survey
    }

    pub fn calls_named(&self, names: &[&str]) -> impl Iterator<Item = &CallNode<'a>> {
        self.calls.iter().filter(move |call| names.iter().any(|name| is_named(call, name)))
    }
}

struct Walker<'a> {
    file: &'a SourceFile,
    survey: Survey<'a>,
    /// `None` in a block or a method, where `self` may be anything.
    scope: Option<usize>,
}

impl<'a> Walker<'a> {
    fn enter(&mut self, scope: Scope<'a>, body: Option<Node<'a>>) {
        let statements = body.as_ref().and_then(Node::as_statements_node).map(|list| list.body());
        let last = statements.as_ref().and_then(|list| list.last()?.as_call_node());
        self.survey.stray_sigs.extend(last.filter(is_sig));
        let first_statement = statements.and_then(|list| list.first()).map(|first| span(&first).start);
        self.survey.scopes.push(Scope { first_statement, ..scope });
        self.within(Some(self.survey.scopes.len() - 1), |walker| body.iter().for_each(|body| walker.visit(body)));
    }

    fn within(&mut self, scope: Option<usize>, walk: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.scope, scope);
        walk(self);
        self.scope = outer;
    }

    fn note_condition(&mut self, whole: &prism::Location<'a>, predicate: &Node<'a>) {
        let text = self.file.text(span(predicate));
        if ["exist?", "file?", "readable?"].iter().any(|question| text.contains(question)) {
            self.survey.tentative.push(span_of(whole));
        }
    }
}

impl<'a> Visit<'a> for Walker<'a> {
    fn visit_class_node(&mut self, node: &prism::ClassNode<'a>) {
        node.superclass().iter().for_each(|superclass| self.visit(superclass));
        let header_end = Some(span(&node.superclass().unwrap_or_else(|| node.constant_path())).end);
        self.enter(Scope { header_end, ..Scope::named(&node.constant_path()) }, node.body());
    }

    fn visit_module_node(&mut self, node: &prism::ModuleNode<'a>) {
        self.enter(Scope::named(&node.constant_path()), node.body());
    }

    fn visit_singleton_class_node(&mut self, node: &prism::SingletonClassNode<'a>) {
        self.visit(&node.expression());
        self.enter(Scope { is_singleton: true, ..Scope::named(&node.expression()) }, node.body());
    }

    fn visit_def_node(&mut self, node: &prism::DefNode<'a>) {
        self.within(None, |walker| prism::visit_def_node(walker, node));
    }

    fn visit_block_node(&mut self, node: &prism::BlockNode<'a>) {
        self.within(None, |walker| prism::visit_block_node(walker, node));
    }

    fn visit_lambda_node(&mut self, node: &prism::LambdaNode<'a>) {
        self.within(None, |walker| prism::visit_lambda_node(walker, node));
    }

    fn visit_statements_node(&mut self, node: &prism::StatementsNode<'a>) {
        let mut sigs = Vec::new();
        for statement in &node.body() {
            if let Some(sig) = statement.as_call_node().filter(is_sig) {
                sigs.push(sig);
            } else if let Some(declaration) = Declaration::of(&statement) {
                let method = Method::new(self.file, span(&statement).start, declaration, self.scope, sigs);
                self.survey.methods.push(method);
                sigs = Vec::new();
            } else if statement.as_call_node().is_some_and(|call| call.arguments().is_some()) {
                // It may define a method, as `define_method` does, and take the sig.
                sigs.clear();
            }
            self.visit(&statement);
        }
    }

    fn visit_call_node(&mut self, node: &CallNode<'a>) {
        if let Some(scope) = self.scope.filter(|_| node.receiver().is_none()).map(|at| &mut self.survey.scopes[at]) {
            scope.sigs.extend(node.as_node().as_call_node().filter(is_sig));
            scope.extends |= is_named(node, "extend");
        }
        self.survey.calls.extend(node.as_node().as_call_node());
        with_stack(|| prism::visit_call_node(self, node));
    }

    fn visit_and_node(&mut self, node: &prism::AndNode<'a>) {
        with_stack(|| prism::visit_and_node(self, node));
    }

    fn visit_or_node(&mut self, node: &prism::OrNode<'a>) {
        with_stack(|| prism::visit_or_node(self, node));
    }

    fn visit_begin_node(&mut self, node: &prism::BeginNode<'a>) {
        let rescued = node.statements().filter(|_| node.rescue_clause().is_some());
        self.survey.tentative.extend(rescued.map(|statements| span_of(&statements.location())));
        prism::visit_begin_node(self, node);
    }

    fn visit_if_node(&mut self, node: &prism::IfNode<'a>) {
        self.note_condition(&node.location(), &node.predicate());
        with_stack(|| prism::visit_if_node(self, node));
    }
}

pub(crate) fn span(node: &Node<'_>) -> Span {
    span_of(&node.location())
}

/// The method's name in `call`, or all of the call if it has none.
pub(crate) fn name_span(call: &CallNode<'_>) -> Span {
    span_of(&call.message_loc().unwrap_or_else(|| call.location()))
}

pub(crate) fn is_named(call: &CallNode<'_>, name: &str) -> bool {
    call.name().as_slice() == name.as_bytes()
}

pub(crate) fn arguments<'a>(call: &CallNode<'a>) -> Vec<Node<'a>> {
    call.arguments().map(|list| list.arguments().iter().collect()).unwrap_or_default()
}

/// Whether `node` is spelled `name` or `::name`.
pub(crate) fn is_constant(node: &Node<'_>, name: &str) -> bool {
    let text = node.location().as_slice();
    text.strip_prefix(b"::").unwrap_or(text) == name.as_bytes()
}

/// Whether `call` is `constant.method`.
pub(crate) fn is_call_to(call: &CallNode<'_>, constant: &str, method: &str) -> bool {
    is_named(call, method) && call.receiver().is_some_and(|receiver| is_constant(&receiver, constant))
}

/// The text of a symbol or a string without interpolation.
pub(crate) fn literal(node: &Node<'_>) -> Option<String> {
    let text = |bytes: &[u8]| str::from_utf8(bytes).ok().map(String::from);
    match node.as_symbol_node() {
        Some(symbol) => text(symbol.unescaped()),
        None => text(node.as_string_node()?.unescaped()),
    }
}

fn is_sig(call: &CallNode<'_>) -> bool {
    is_named(call, "sig")
        && call.block().is_some_and(|block| block.as_block_node().is_some())
        && call.receiver().is_none_or(|it| it.as_self_node().is_some() || is_constant(&it, "T::Sig::WithoutRuntime"))
}
