//! Types as written, before their constants are resolved.

use super::ReferenceId;
use crate::syntax::Name;

#[derive(Clone, Debug, Default)]
pub enum TypeExpr {
    #[default]
    Untyped,
    Void,
    Never,
    Boolean,
    SelfType,
    AttachedClass,
    /// An instance of the class that the constant is written in, such as a value of a `T::Enum`.
    Enclosing,
    Core(Core, Box<[TypeExpr]>),
    Named(ReferenceId, Box<[TypeExpr]>),
    ClassOf(ReferenceId),
    /// What `new` on this constant returns.
    New(ReferenceId),
    Any(Box<[TypeExpr]>),
    All(Box<[TypeExpr]>),
    Tuple(Box<[TypeExpr]>),
    Proc(Box<ProcExpr>),
    /// A type parameter of the method.
    Variable(Name),
}

#[derive(Clone, Debug, Default)]
pub struct ProcExpr {
    pub parameters: Box<[TypeExpr]>,
    pub returns: TypeExpr,
    pub bind: Option<TypeExpr>,
}

impl TypeExpr {
    pub(crate) fn core(class: Core) -> TypeExpr {
        TypeExpr::Core(class, Box::default())
    }

    pub(crate) fn nilable(self) -> TypeExpr {
        TypeExpr::Any(Box::new([self, TypeExpr::core(Core::NilClass)]))
    }

    pub(crate) fn is_nilable(&self) -> bool {
        match self {
            TypeExpr::Any(members) => members.iter().any(TypeExpr::is_nilable),
            other => matches!(other, TypeExpr::Core(Core::NilClass, _)),
        }
    }

    pub(crate) fn as_proc(&self) -> Option<&ProcExpr> {
        match self {
            TypeExpr::Proc(proc) => Some(proc),
            TypeExpr::Any(members) => members.iter().find_map(TypeExpr::as_proc),
            _ => None,
        }
    }
}

macro_rules! core_classes {
    ($($name:ident)*) => {
        /// The classes and modules that the language itself refers to.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Core { $($name),* }

        impl Core {
            pub(crate) const NAMES: &[&str] = &[$(stringify!($name)),*];
        }
    };
}

core_classes! {
    Object BasicObject Kernel Module Class NilClass TrueClass FalseClass String Symbol Integer Float Rational Complex
    Array Hash Range Regexp Proc Set Enumerable Enumerator Struct Data StandardError
}

impl Core {
    /// What every object or every class descends from.
    pub(crate) const UNIVERSAL: [Core; 5] = [Core::Object, Core::BasicObject, Core::Kernel, Core::Module, Core::Class];

    /// The class that `T::name[…]` stands for.
    pub(crate) fn generic(name: &[u8]) -> Option<Core> {
        Some(match name {
            b"Array" => Core::Array,
            b"Hash" => Core::Hash,
            b"Set" => Core::Set,
            b"Range" => Core::Range,
            b"Enumerable" => Core::Enumerable,
            b"Enumerator" => Core::Enumerator,
            b"Class" => Core::Class,
            b"Module" => Core::Module,
            _ => return None,
        })
    }

    /// The class of a literal.
    pub(crate) fn of(node: &ruby_prism::Node<'_>) -> Option<Core> {
        use ruby_prism::Node::*;
        Some(match node {
            StringNode { .. } | InterpolatedStringNode { .. } | SourceFileNode { .. } => Core::String,
            XStringNode { .. } | InterpolatedXStringNode { .. } => Core::String,
            SymbolNode { .. } | InterpolatedSymbolNode { .. } => Core::Symbol,
            RegularExpressionNode { .. } | InterpolatedRegularExpressionNode { .. } => Core::Regexp,
            IntegerNode { .. } | SourceLineNode { .. } => Core::Integer,
            FloatNode { .. } => Core::Float,
            RationalNode { .. } => Core::Rational,
            ImaginaryNode { .. } => Core::Complex,
            ArrayNode { .. } => Core::Array,
            HashNode { .. } | KeywordHashNode { .. } => Core::Hash,
            RangeNode { .. } => Core::Range,
            LambdaNode { .. } => Core::Proc,
            NilNode { .. } => Core::NilClass,
            TrueNode { .. } => Core::TrueClass,
            FalseNode { .. } => Core::FalseClass,
            _ => return None,
        })
    }
}
