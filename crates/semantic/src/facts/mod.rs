//! What one file says, read without looking at any other file.

mod methods;
mod type_expr;

use rustc_hash::FxHashMap;
use tapioca_index::Sigil;

use crate::syntax::{ConstantPath, Name, Span};
pub use methods::{Method, MethodKind, Parameter, ParameterKind, Signature, Visibility};
pub use type_expr::{Core, ProcExpr, TypeExpr};

/// An index into [`FileFacts::scopes`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ScopeId(pub(crate) u32);

impl ScopeId {
    pub const TOP: ScopeId = ScopeId(0);
}

/// An index into [`FileFacts::references`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ReferenceId(pub(crate) u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Side {
    Instance,
    Singleton,
}

/// The side of a scope that receives a method or a mixin.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Holder {
    pub scope: ScopeId,
    pub side: Side,
}

#[derive(Debug, Default)]
pub struct FileFacts {
    pub sigil: Option<Sigil>,
    pub syntax_errors: Vec<SyntaxError>,
    /// Whether some of the code was passed over for its depth.
    pub is_too_deep: bool,
    /// The top level comes first, and each scope after its parent.
    pub scopes: Vec<Scope>,
    pub constants: Vec<Constant>,
    pub methods: Vec<Method>,
    pub mixins: Vec<Mixin>,
    pub variables: Vec<TypedVariable>,
    /// Every mention of a constant. A generated RBI keeps only the first of equal mentions in a scope.
    pub references: Vec<Reference>,
    /// Methods and constants that are made at run time under computed names.
    pub(crate) patterns: Vec<(Holder, NamePattern)>,
    pub(crate) constant_patterns: Vec<(ScopeId, NamePattern)>,
    /// The calls on `self` in a class body, any of which may be a macro that has a template.
    pub(crate) macro_calls: Vec<(Holder, Name)>,
    /// The symbols that a class body passes to such a call, which may name the methods that it makes.
    pub(crate) macro_words: Vec<MacroWord>,
    /// The names in `public :name`, where the method is defined elsewhere.
    pub(crate) published: Vec<Name>,
    /// What `T.let`, its kin and RBS comments say of the expression at a span.
    pub(crate) assertions: FxHashMap<Span, Assertion>,
    /// Where local variables are assigned, in order.
    pub(crate) local_writes: Vec<(u32, Name)>,
    /// Names whose existence the file tests, with `defined?`, `respond_to?` and the like.
    pub(crate) probes: Vec<Name>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    pub span: Span,
    pub message: String,
}

#[derive(Debug)]
pub struct Scope {
    /// The class or module that it is written in.
    pub parent: ScopeId,
    pub kind: ScopeKind,
    pub superclass: Option<Ancestor>,
    pub name_span: Span,
    pub span: Span,
}

#[derive(Debug, PartialEq, Eq)]
pub enum ScopeKind {
    Top,
    Class(ConstantPath),
    Module(ConstantPath),
    /// A module that is changed from outside, as in `Post.include(Tags)` or `Post.class_eval do`.
    Reopened(ConstantPath),
    /// What a hook or a macro does to the class that sets it off.
    Template(Trigger),
    /// Definitions whose receiver cannot be told without running the code.
    Detached,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trigger {
    Included,
    Extended,
    Called(Name),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ancestor {
    Written(ReferenceId),
    /// `Migration[7.2]`: an unknown class, which is taken to descend from the written one.
    Indexed(ReferenceId),
    Core(Core),
    /// `extend self`.
    Itself,
    Computed,
}

#[derive(Debug)]
pub struct Mixin {
    /// `extend` is an `include` on the singleton side.
    pub holder: Holder,
    pub kind: MixinKind,
    pub module: Ancestor,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MixinKind {
    Include,
    Prepend,
    /// `mixes_in_class_methods`.
    ClassMethods,
    /// `requires_ancestor`.
    Required,
}

#[derive(Debug)]
pub struct Constant {
    pub scope: ScopeId,
    pub path: ConstantPath,
    pub value: ConstantValue,
    pub name_span: Span,
    pub span: Span,
}

#[derive(Debug)]
pub enum ConstantValue {
    Value(TypeExpr),
    Alias(ReferenceId),
    TypeAlias(TypeExpr),
    TypeMember { side: Side, fixed: Option<TypeExpr> },
}

/// An instance or class variable with a declared type.
#[derive(Debug)]
pub struct TypedVariable {
    pub holder: Holder,
    pub name: Name,
    pub declared: TypeExpr,
    pub span: Span,
}

#[derive(Debug)]
pub struct Reference {
    pub scope: ScopeId,
    pub path: ConstantPath,
    pub role: Role,
    pub span: Span,
}

impl Reference {
    /// Where one segment of the path is. If the path is written with spaces or line breaks, this is the whole of it.
    pub fn segment_span(&self, segment: usize) -> Span {
        let width = |names: &[Name]| names.iter().map(|name| name.len() as u32 + 2).sum::<u32>();
        let (segments, first) = (&self.path.segments, self.span.start + if self.path.rooted { 2 } else { 0 });
        if first + width(segments) - 2 != self.span.end {
            return self.span;
        }
        Span { start: first + width(&segments[..segment]), end: first + width(&segments[..=segment]) - 2 }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Value,
    Superclass,
    Mixin,
    /// A type in an RBS comment.
    Comment,
}

#[derive(Debug)]
pub(crate) enum Assertion {
    Type(TypeExpr),
    NotNil,
    SelfType(TypeExpr),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct MacroWord {
    pub scope: ScopeId,
    pub macro_name: Name,
    pub word: Name,
}

/// The names that an interpolated string can spell.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct NamePattern {
    pub prefix: String,
    /// None when the prefix is the whole name.
    pub suffix: Option<String>,
}

impl NamePattern {
    pub fn matches(&self, name: &str) -> bool {
        let Some(rest) = name.strip_prefix(&self.prefix) else { return false };
        self.suffix.as_ref().map_or(rest.is_empty(), |suffix| rest.len() > suffix.len() && rest.ends_with(suffix))
    }

    pub fn has_letters(&self) -> bool {
        self.prefix.chars().chain(self.suffix.iter().flat_map(|suffix| suffix.chars())).any(char::is_alphabetic)
    }
}

impl FileFacts {
    pub fn scope(&self, id: ScopeId) -> &Scope {
        &self.scopes[id.0 as usize]
    }

    pub fn scopes_with_ids(&self) -> impl Iterator<Item = (ScopeId, &Scope)> {
        (0..).map(ScopeId).zip(&self.scopes)
    }

    pub fn reference(&self, id: ReferenceId) -> &Reference {
        &self.references[id.0 as usize]
    }

    /// Whether method tables built from `other` hold for these facts too. They store no span, parameter or type.
    pub(crate) fn has_the_same_members(&self, other: &FileFacts) -> bool {
        all(&self.methods, &other.methods, |a, b| a.holder == b.holder && a.name == b.name)
            && all(&self.variables, &other.variables, |a, b| a.holder == b.holder && a.name == b.name)
            && self.patterns == other.patterns
            && self.macro_words == other.macro_words
            && self.published == other.published
    }

    /// Whether the declarations and links of a model built from `other` hold for these facts too.
    pub(crate) fn declares_the_same(&self, other: &FileFacts) -> bool {
        let same_reference = |a, b| {
            let (a, b) = (self.reference(a), other.reference(b));
            a.scope == b.scope && a.path == b.path
        };
        let same_ancestor = |a, b| match (a, b) {
            (Ancestor::Written(a), Ancestor::Written(b)) | (Ancestor::Indexed(a), Ancestor::Indexed(b)) => {
                same_reference(a, b)
            }
            _ => a == b,
        };
        let same_value = |a: &ConstantValue, b: &ConstantValue| match (a, b) {
            (ConstantValue::Alias(a), ConstantValue::Alias(b)) => same_reference(*a, *b),
            _ => std::mem::discriminant(a) == std::mem::discriminant(b),
        };
        let same_scope = |a: &Scope, b: &Scope| {
            let superclasses = a.superclass.zip(b.superclass);
            (a.parent, &a.kind) == (b.parent, &b.kind)
                && superclasses.map_or(a.superclass == b.superclass, |(a, b)| same_ancestor(a, b))
        };
        all(&self.scopes, &other.scopes, same_scope)
            && all(&self.constants, &other.constants, |a, b| {
                a.scope == b.scope && a.path == b.path && same_value(&a.value, &b.value)
            })
            && all(&self.mixins, &other.mixins, |a, b| {
                a.holder == b.holder && a.kind == b.kind && same_ancestor(a.module, b.module)
            })
            && self.constant_patterns == other.constant_patterns
            && self.macro_calls == other.macro_calls
    }
}

fn all<T>(ours: &[T], theirs: &[T], same: impl Fn(&T, &T) -> bool) -> bool {
    ours.len() == theirs.len() && ours.iter().zip(theirs).all(|(a, b)| same(a, b))
}
