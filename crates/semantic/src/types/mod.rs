//! Resolved types.

mod display;
mod evaluate;

use crate::facts::{Core, Side};
use crate::model::{DeclarationId, Owner};
pub(crate) use evaluate::Evaluator;

/// A union with more members, or a type with more parts, says too little to be worth keeping.
const MAX_MEMBERS: usize = 8;
const MAX_PARTS: usize = 48;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Type {
    #[default]
    Untyped,
    Void,
    /// The type of what never returns, such as `raise`.
    Never,
    Object(Object),
    Any(Vec<Type>),
    All(Vec<Type>),
    Tuple(Vec<Type>),
}

/// An instance of a class, or with [`Side::Singleton`] the class itself.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Object {
    pub owner: Owner,
    pub arguments: Vec<Type>,
    /// Whether it is known not to be of a subclass, as a literal or the result of `Post.new` is.
    pub is_exact: bool,
}

impl Type {
    pub(crate) fn of(owner: Owner) -> Type {
        Type::Object(Object { owner, arguments: Vec::new(), is_exact: false })
    }

    pub(crate) fn exactly(owner: Owner) -> Type {
        Type::Object(Object { owner, arguments: Vec::new(), is_exact: true })
    }

    pub(crate) fn generic(class: impl Into<DeclarationId>, arguments: Vec<Type>) -> Type {
        Type::Object(Object { owner: class.into().instance(), arguments, is_exact: false })
    }

    pub(crate) fn literal(class: Core) -> Type {
        Type::exactly(DeclarationId::from(class).instance())
    }

    pub(crate) fn nil() -> Type {
        Type::literal(Core::NilClass)
    }

    pub(crate) fn boolean() -> Type {
        Type::Any(vec![Type::literal(Core::TrueClass), Type::literal(Core::FalseClass)])
    }

    pub(crate) fn union(types: impl IntoIterator<Item = Type>) -> Type {
        types.into_iter().fold(Type::Never, Type::or)
    }

    pub(crate) fn or(self, other: Type) -> Type {
        let (ours, theirs) = match (self, other) {
            (Type::Never, only) | (only, Type::Never) => return only,
            (Type::Untyped | Type::Void, _) | (_, Type::Untyped | Type::Void) => return Type::Untyped,
            (ours, theirs) if ours == theirs => return ours,
            both => both,
        };
        let mut members = ours.into_members();
        for member in theirs.into_members() {
            let same_class = members.iter_mut().find_map(|known| match (known, &member) {
                (Type::Object(known), Type::Object(new)) if known.owner == new.owner => Some((known, new)),
                _ => None,
            });
            if let Some((known, new)) = same_class {
                known.is_exact &= new.is_exact;
                if known.arguments != new.arguments {
                    known.arguments.clear();
                }
            } else if !members.contains(&member) {
                members.push(member);
            }
        }
        Type::from_members(members)
    }

    fn into_members(self) -> Vec<Type> {
        if let Type::Any(members) = self { members } else { vec![self] }
    }

    fn from_members(mut members: Vec<Type>) -> Type {
        match members.len() {
            0 | 1 => members.pop().unwrap_or(Type::Never),
            2..=MAX_MEMBERS => Type::Any(members),
            _ => Type::Untyped,
        }
    }

    /// The members of a union, or else the type alone.
    pub fn members(&self) -> &[Type] {
        if let Type::Any(members) = self { members } else { std::slice::from_ref(self) }
    }

    /// The classes whose methods a value of this type may have. `nil` is left out.
    pub fn owners(&self) -> Vec<Owner> {
        match self {
            Type::Object(object) if !self.is(Core::NilClass) => vec![object.owner],
            Type::Any(members) | Type::All(members) => members.iter().flat_map(Type::owners).collect(),
            Type::Tuple(_) => vec![DeclarationId::from(Core::Array).instance()],
            _ => Vec::new(),
        }
    }

    pub(crate) fn is(&self, class: Core) -> bool {
        matches!(self, Type::Object(object) if object.owner == DeclarationId::from(class).instance())
    }

    pub(crate) fn is_nilable(&self) -> bool {
        self.members().iter().any(|member| member.is(Core::NilClass))
    }

    /// Without the members that `is_gone` picks. If that is all of them, our picture was wrong.
    pub(crate) fn without(self, is_gone: impl Fn(&Type) -> bool) -> Type {
        if !self.members().iter().any(&is_gone) {
            return self;
        }
        let members: Vec<_> = self.into_members().into_iter().filter(|member| !is_gone(member)).collect();
        if members.is_empty() { Type::Untyped } else { Type::from_members(members) }
    }

    pub(crate) fn truthy(self) -> Type {
        self.without(|member| member.is(Core::NilClass) || member.is(Core::FalseClass))
    }

    pub(crate) fn not_nil(self) -> Type {
        self.without(|member| member.is(Core::NilClass))
    }

    /// For a class, the type of its instances.
    pub(crate) fn attached(&self) -> Type {
        match self {
            Type::Object(object) if object.owner.side == Side::Singleton => {
                Type::Object(Object { owner: object.owner.declaration.instance(), ..object.clone() })
            }
            _ => Type::Untyped,
        }
    }

    pub(crate) fn inexact(self) -> Type {
        match self {
            Type::Object(object) => Type::Object(Object { is_exact: false, ..object }),
            other => other,
        }
    }

    /// Keeps repeated nesting, as in `a = [a, a]`, from growing without bound.
    pub(crate) fn bounded(self) -> Type {
        if self.parts() > MAX_PARTS { Type::Untyped } else { self }
    }

    fn parts(&self) -> usize {
        match self {
            Type::Object(Object { arguments: inner, .. })
            | Type::Any(inner)
            | Type::All(inner)
            | Type::Tuple(inner) => 1 + inner.iter().map(Type::parts).sum::<usize>(),
            _ => 1,
        }
    }
}
