//! Reads the facts of one file from its syntax tree.

mod calls;
mod constants;
mod dynamic;
mod methods;
mod rbs;
mod sigs;
mod visit;

use ruby_prism::{Node, Visit};
use rustc_hash::FxHashMap;
use tapioca_index::Sigil;

use crate::Origin;
use crate::facts::*;
use crate::syntax::{ConstantPath, NESTING_LIMIT, Name, Span, is_constant_node};
pub(crate) use methods::parameters;

pub(crate) fn extract(text: &[u8], origin: Origin) -> FileFacts {
    let sigil = Sigil::find(text);
    let mut extractor = Extractor::new(text, origin);
    extractor.facts.sigil = sigil;
    extractor.add_scope(ScopeKind::Top, Span::default(), Span { start: 0, end: text.len() as u32 });
    if sigil != Some(Sigil::Ignore) {
        tapioca_index::parse(text, |parsed| {
            let errors = parsed.errors().map(|error| SyntaxError {
                span: error.location().into(),
                message: String::from_utf8_lossy(error.message()).into_owned(),
            });
            let is_whole = parsed.source().len() == text.len();
            extractor.facts.syntax_errors = errors.filter(|_| is_whole).collect();
            extractor.visit(&parsed.node());
            if !is_whole {
                extractor.note_too_deep(&parsed.node());
            }
        });
    }
    let mut facts = extractor.facts;
    if origin == Origin::Source {
        facts.local_writes.sort_unstable_by_key(|(offset, _)| *offset);
    } else {
        facts.assertions = FxHashMap::default();
        facts.macro_calls = Vec::new();
    }
    facts.methods.shrink_to_fit();
    facts.references.shrink_to_fit();
    facts.scopes.shrink_to_fit();
    facts
}

/// What `self` is, as far as definitions are concerned.
#[derive(Clone, Copy, PartialEq, Eq)]
enum This {
    /// A module, whose `attr_reader` or `include` goes to this holder.
    Module(Holder),
    Instance(Holder),
    /// In an instance method of a module, which may be a macro of the classes that extend it.
    MaybeMacro,
    Unknown,
}

#[derive(Clone, Copy)]
struct Context {
    /// Where constants are defined and looked up.
    lexical: ScopeId,
    /// Where `def` puts a method; none if that cannot be told.
    definee: Option<Holder>,
    this: This,
    in_method: bool,
    visibility: Visibility,
    module_function: bool,
    /// In the block of a call in a class body, such as `state_machine do`: the class, and that call's name.
    in_macro: Option<(ScopeId, Name)>,
}

impl Context {
    fn body(lexical: ScopeId, holder: Holder) -> Context {
        let (definee, this) = (Some(holder), This::Module(holder));
        Context {
            lexical,
            definee,
            this,
            in_method: false,
            visibility: Visibility::Public,
            module_function: false,
            in_macro: None,
        }
    }
}

/// The method being read.
#[derive(Default)]
struct CurrentMethod {
    index: Option<usize>,
    trigger: Option<Trigger>,
    template: Option<ScopeId>,
    /// The parameter of a hook such as `included` that holds the class.
    base: Option<Name>,
}

struct Extractor<'t> {
    text: &'t [u8],
    origin: Origin,
    facts: FileFacts,
    context: Context,
    method: CurrentMethod,
    depth: usize,
    pending_sigs: Vec<Signature>,
    /// The texts that local variables are known to hold.
    texts: Vec<(Name, Vec<String>)>,
    detached: Option<ScopeId>,
    has_rbs: bool,
    /// The last RBS comments given to an expression, so that the outermost one gets each.
    claimed_comments: [Option<usize>; 2],
    known_references: FxHashMap<(ScopeId, &'t [u8]), ReferenceId>,
}

impl<'t> Extractor<'t> {
    fn new(text: &'t [u8], origin: Origin) -> Self {
        Extractor {
            text,
            origin,
            facts: FileFacts::default(),
            context: Context::body(ScopeId::TOP, Holder { scope: ScopeId::TOP, side: Side::Instance }),
            method: CurrentMethod::default(),
            depth: 0,
            pending_sigs: Vec::new(),
            texts: Vec::new(),
            detached: None,
            has_rbs: origin != Origin::BuiltIn && rbs::may_hold_comments(text),
            claimed_comments: [None; 2],
            known_references: FxHashMap::default(),
        }
    }

    fn add_scope(&mut self, kind: ScopeKind, name_span: Span, span: Span) -> ScopeId {
        self.facts.scopes.push(Scope { parent: self.context.lexical, kind, superclass: None, name_span, span });
        ScopeId(self.facts.scopes.len() as u32 - 1)
    }

    fn detached(&mut self) -> Holder {
        let scope = match self.detached {
            Some(scope) => scope,
            None => self.add_scope(ScopeKind::Detached, Span::default(), Span::default()),
        };
        self.detached = Some(scope);
        Holder { scope, side: Side::Instance }
    }

    fn within(&mut self, context: Context, read: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.context, context);
        let known_texts = self.texts.len();
        read(self);
        self.texts.truncate(known_texts);
        self.pending_sigs.clear();
        self.context = outer;
    }

    fn visit_some(&mut self, node: Option<Node<'_>>) {
        if let Some(node) = node {
            self.visit(&node);
        }
    }

    fn add_reference(&mut self, path: ConstantPath, role: Role, span: Span) -> ReferenceId {
        self.facts.references.push(Reference { scope: self.context.lexical, path, role, span });
        ReferenceId(self.facts.references.len() as u32 - 1)
    }

    /// Records `node` if it is a constant, and otherwise reads it as any expression.
    fn reference(&mut self, node: &Node<'_>, role: Role) -> Option<ReferenceId> {
        if !is_constant_node(node) {
            self.visit(node);
            return None;
        }
        let span = Span::of(node);
        let is_shared = role == Role::Value && !self.origin.is_handwritten();
        let key = (self.context.lexical, self.text.get(span.range()).unwrap_or_default());
        if is_shared && let Some(known) = self.known_references.get(&key) {
            return Some(*known);
        }
        let (path, head) = self.split_path(node)?;
        if head.is_some() {
            self.visit_some(head);
            return None;
        }
        let id = self.add_reference(path, role, span);
        if is_shared {
            self.known_references.insert(key, id);
        }
        Some(id)
    }

    fn split_path<'pr>(&mut self, node: &Node<'pr>) -> Option<(ConstantPath, Option<Node<'pr>>)> {
        let (path, head) = ConstantPath::split(node)?;
        if path.segments.len() > NESTING_LIMIT {
            self.note_too_deep(node);
            return None;
        }
        Some((path, head))
    }

    /// What is passed over must not seem to have been checked.
    fn note_too_deep(&mut self, node: &Node<'_>) {
        self.facts.is_too_deep = true;
        if self.facts.syntax_errors.is_empty() {
            let (start, message) = (node.location().start(), format!("the code nests more than {NESTING_LIMIT} deep"));
            self.facts.syntax_errors.push(SyntaxError { span: Span { start, end: start }, message });
        }
    }
}
