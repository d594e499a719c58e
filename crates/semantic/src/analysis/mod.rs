//! Walks the bodies of one file, infers types, and checks constants and calls.

mod arguments;
mod blocks;
mod bodies;
mod built_in_gaps;
mod calls;
mod dispatch;
mod flow;
mod intent;
mod macros;
mod overloads;
mod privacy;
mod results;
mod sigs;
mod silence;
mod variables;
mod visit;

use ruby_prism::{Node, ParseResult, Visit};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::facts::*;
use crate::model::{DeclarationId, MethodId, Owner, Unresolved};
use crate::syntax::{Name, Span};
use crate::types::{Evaluator, Type};
use crate::workspace::{FileId, Workspace};
pub use results::*;
use variables::Local;

impl Workspace {
    /// For an RBI, whose text is not kept, this gives the constants alone.
    pub fn analyse(&self, file: FileId) -> Analysis {
        match self.text(file) {
            Some(text) => tapioca_index::parse(text, |parsed| self.analyse_parsed(file, parsed)),
            None => Walker::new(self, file).finish(),
        }
    }

    /// For a caller that has parsed the file's present text already, with [`tapioca_index::parse`].
    pub fn analyse_parsed(&self, file: FileId, parsed: &ParseResult<'_>) -> Analysis {
        let mut walker = Walker::new(self, file);
        if self.text(file).is_some() && walker.facts.sigil != Some(crate::Sigil::Ignore) {
            walker.visit(&parsed.node());
        }
        walker.finish()
    }

    /// Whether a call of `name` on `receiver`, were it written in `file`, would be an undefined method.
    pub fn surely_lacks(&self, file: FileId, receiver: &Type, name: &str) -> bool {
        if receiver.owners().into_iter().any(|owner| self.find_method(owner, name).is_some()) {
            return false;
        }
        let mut walker = Walker::new(self, file);
        walker.send(receiver.clone(), calls::Site::new((name.into(), Span::default()), Span::default(), Vec::new()));
        walker.found.problems.iter().any(|problem| matches!(problem.kind, ProblemKind::UndefinedMethod { .. }))
    }
}

/// How far the type of `self` can be relied on.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Trust {
    /// In a block that may be run on any object.
    None,
    /// In a block that takes parameters, which is seldom run on another object.
    Likely,
    Full,
}

#[derive(Clone)]
struct This {
    value: Type,
    trust: Trust,
}

impl This {
    fn sure(value: Type) -> This {
        This { value, trust: Trust::Full }
    }

    fn trusted(&self) -> Type {
        if self.trust == Trust::None { Type::Untyped } else { self.value.clone() }
    }
}

struct Walker<'w> {
    workspace: &'w Workspace,
    file: FileId,
    facts: &'w FileFacts,
    found: Analysis,
    constants: FxHashMap<Span, DeclarationId>,
    /// By where they start.
    methods: FxHashMap<u32, MethodId>,
    scopes: FxHashMap<u32, ScopeId>,
    probes: FxHashSet<Name>,
    excuses: FxHashMap<(Owner, Name, bool, bool), bool>,
    this: This,
    locals: Vec<Local>,
    enclosing: Option<MethodId>,
    /// Whether the block being read has a `next` or a `break`, whose value is not followed.
    has_jump: bool,
    /// The type of the node last visited.
    result: Option<(Span, Type)>,
    depth: usize,
}

impl<'w> Walker<'w> {
    fn new(workspace: &'w Workspace, file: FileId) -> Self {
        let facts = workspace.facts(file);
        let mut methods = FxHashMap::default();
        for (id, method) in workspace.methods_in(file).zip(&facts.methods) {
            if matches!(method.kind, MethodKind::Def { .. }) {
                methods.entry(method.span.start).or_insert(id);
            }
        }
        let scopes =
            (0..).zip(&facts.scopes).filter(|(_, it)| matches!(it.kind, ScopeKind::Class(_) | ScopeKind::Module(_)));
        let mut walker = Walker {
            workspace,
            file,
            facts,
            found: Analysis::default(),
            constants: FxHashMap::default(),
            methods,
            scopes: scopes.map(|(index, scope)| (scope.span.start, ScopeId(index))).collect(),
            probes: facts.probes.iter().copied().collect(),
            excuses: FxHashMap::default(),
            this: This::sure(Type::of(DeclarationId::ROOT.instance())),
            locals: Vec::new(),
            enclosing: None,
            has_jump: false,
            result: None,
            depth: 0,
        };
        (0..facts.references.len() as u32).for_each(|index| walker.resolve_constant(ReferenceId(index)));
        walker
    }

    fn finish(mut self) -> Analysis {
        self.found.problems.sort_by_key(|problem| problem.span);
        self.found
    }

    fn resolve_constant(&mut self, id: ReferenceId) {
        let reference = self.facts.reference(id);
        let resolution = self.workspace.resolve(self.file, reference.scope, &reference.path);
        self.found.constants.push(ConstantUse { reference: id, span: reference.span, resolution });
        match resolution {
            Ok(declaration) => _ = self.constants.insert(reference.span, declaration),
            Err(stop) if self.excuses_constant(reference, stop) => {}
            Err(Unresolved { segment, namespace }) => {
                let namespace = self.workspace.follow_aliases(namespace).unwrap_or(namespace);
                let kind = ProblemKind::UnresolvedConstant {
                    name: reference.path.segments[segment],
                    namespace,
                    namespace_name: self.workspace.name(namespace),
                    is_qualified: segment > 0 || reference.path.rooted,
                    reference: id,
                };
                self.found.problems.push(Problem { span: reference.segment_span(segment), kind });
            }
        }
    }

    fn expression(&mut self, node: &Node<'_>) -> Type {
        let span = Span::of(node);
        self.visit(node);
        let inferred = match self.result.take() {
            Some((at, inferred)) if at == span => inferred,
            _ => Core::of(node).map(Type::literal).unwrap_or_default(),
        };
        match self.facts.assertions.get(&span) {
            Some(Assertion::Type(written)) => self.evaluate(written),
            Some(Assertion::NotNil) => inferred.not_nil(),
            _ => inferred,
        }
    }

    fn optional(&mut self, node: Option<Node<'_>>) -> Type {
        node.map_or_else(Type::nil, |node| self.expression(&node))
    }

    /// A type that is written in this file, at the place being read.
    fn evaluate(&self, written: &TypeExpr) -> Type {
        Evaluator::new(self.workspace, &self.this.value, &[]).evaluate(self.file, written)
    }

    fn constant(&mut self, node: &Node<'_>) -> Type {
        if let Some(declaration) = self.constants.get(&Span::of(node)) {
            return self.workspace.constant_type(*declaration);
        }
        if let Some((_, Some(head))) = crate::ConstantPath::split(node) {
            self.expression(&head);
        }
        Type::Untyped
    }
}
