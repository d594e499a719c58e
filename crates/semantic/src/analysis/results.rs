//! What the analysis of a file finds.

use smallvec::SmallVec;

use crate::facts::{ReferenceId, Side};
use crate::model::{DeclarationId, MethodId, Owner, Resolution};
use crate::syntax::{Name, Span};
use crate::types::Type;

#[derive(Debug, Default)]
pub struct Analysis {
    /// In the order of the file's references.
    pub constants: Vec<ConstantUse>,
    /// In the order of evaluation.
    pub calls: Vec<Call>,
    pub variables: Vec<VariableUse>,
    /// By position. Only what is certain to fail, as far as the files show.
    pub problems: Vec<Problem>,
}

#[derive(Clone, Copy, Debug)]
pub struct ConstantUse {
    /// [`crate::Workspace::resolve`] on a prefix of its path gives the earlier segments.
    pub reference: ReferenceId,
    pub span: Span,
    pub resolution: Resolution,
}

#[derive(Clone, Debug)]
pub struct Call {
    pub name: Name,
    pub name_span: Span,
    pub span: Span,
    /// Untyped where `self` is unknown, though `targets` then holds what the enclosing `self` would answer.
    pub receiver: Type,
    /// Every definition that may run. For `new`, those of `initialize`.
    pub targets: SmallVec<[MethodId; 2]>,
    pub arguments: Vec<Argument>,
    pub has_block: bool,
    pub result: Type,
    pub enclosing: Option<MethodId>,
}

#[derive(Clone, Debug)]
pub struct Argument {
    pub kind: ArgumentKind,
    /// For a keyword, its name without the colon.
    pub span: Span,
    pub value: Type,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ArgumentKind {
    Positional,
    /// `*list` or `...`.
    Splat,
    Keyword(Name),
    /// A pair whose key is no plain symbol.
    Pair,
    /// `**options` or `...`.
    KeywordSplat,
}

/// A read or a write of a local, instance or class variable. A parameter counts as a write.
#[derive(Clone, Debug)]
pub struct VariableUse {
    pub name: Name,
    pub span: Span,
    pub value: Type,
    pub is_write: bool,
    pub home: VariableHome,
}

/// Two uses with the same name and home are of the same variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum VariableHome {
    /// Where the method, block or class that has the local variable starts.
    Local(u32),
    Object(Owner),
    Unknown,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub span: Span,
    pub kind: ProblemKind,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ProblemKind {
    UnresolvedConstant {
        name: Name,
        /// The previous segment if `is_qualified`, and else the innermost class or module.
        namespace: DeclarationId,
        namespace_name: String,
        is_qualified: bool,
        reference: ReferenceId,
    },
    UndefinedMethod {
        name: Name,
        /// More than one for a union, all of which lack the method.
        receivers: Vec<Receiver>,
    },
    WrongArgumentCount {
        method: MethodId,
        given: usize,
        least: usize,
        most: Option<usize>,
    },
    UnknownKeyword {
        method: MethodId,
        name: Name,
        /// The method's keywords that the call does not pass.
        unused: Vec<Name>,
    },
    MissingKeywords {
        method: MethodId,
        names: Vec<Name>,
        /// The call's keywords that the method does not take.
        unknown: Vec<Name>,
    },
}

/// What a missing method was sent to, in terms that a running application understands too.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Receiver {
    pub declaration: DeclarationId,
    pub class_name: String,
    pub side: Side,
    /// False when it may be a subclass, or a class that includes the module.
    pub is_exact: bool,
}
