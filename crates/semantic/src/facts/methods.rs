//! Methods, their parameters and their signatures, as written.

use super::{Holder, TypeExpr};
use crate::syntax::{Name, Span};

#[derive(Clone, Debug)]
pub struct Method {
    pub holder: Holder,
    pub name: Name,
    pub kind: MethodKind,
    pub visibility: Visibility,
    pub parameters: Box<[Parameter]>,
    /// More than one are overloads.
    pub signatures: Box<[Signature]>,
    pub name_span: Span,
    /// The `def`, or the call that makes the method.
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MethodKind {
    /// `calls_block_in_place` holds when the block is never captured, so that it keeps its `self`.
    Def {
        calls_block_in_place: bool,
    },
    /// Made by `attr_reader`, `prop`, `Struct.new` and the like, with known parameters.
    Attribute,
    Alias(Name),
    /// Made by `define_method`, `delegate` and the like. Its parameters are unknown.
    Generated,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Visibility {
    Public,
    Protected,
    Private,
}

#[derive(Clone, Copy, Debug)]
pub struct Parameter {
    /// Empty when it has none. `...` is a nameless rest, keyword rest and block.
    pub name: Name,
    pub kind: ParameterKind,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ParameterKind {
    Required,
    Optional,
    Rest,
    RequiredKeyword,
    OptionalKeyword,
    KeywordRest,
    Block,
}

impl ParameterKind {
    pub fn is_keyword(self) -> bool {
        matches!(self, ParameterKind::RequiredKeyword | ParameterKind::OptionalKeyword)
    }

    pub fn is_positional(self) -> bool {
        matches!(self, ParameterKind::Required | ParameterKind::Optional | ParameterKind::Rest)
    }
}

/// A `sig` or an RBS comment.
#[derive(Clone, Debug, Default)]
pub struct Signature {
    /// Without the block.
    pub parameters: Box<[(Name, TypeExpr)]>,
    pub block: Option<TypeExpr>,
    pub returns: TypeExpr,
    pub span: Span,
}

impl Signature {
    pub fn parameter(&self, name: Name) -> Option<&TypeExpr> {
        self.parameters.iter().find(|(known, _)| *known == name).map(|(_, written)| written)
    }
}

impl Method {
    /// An overload has only the parameters that it names.
    pub fn parameters_of<'m>(
        &'m self,
        signature: Option<&'m Signature>,
    ) -> impl Iterator<Item = &'m Parameter> + Clone {
        let overload = signature.filter(|_| self.signatures.len() > 1);
        self.parameters.iter().filter(move |parameter| {
            overload.is_none_or(|overload| match parameter.kind {
                ParameterKind::Block => overload.block.is_some(),
                _ => overload.parameter(parameter.name).is_some(),
            })
        })
    }
}
