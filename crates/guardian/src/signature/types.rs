//! A type that can be written both in a `sig` and in RBS.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Style {
    Sig,
    Rbs,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Type {
    Untyped,
    Void,
    Nil,
    Boolean,
    /// As it is to be written.
    Named(String),
    /// A core class, such as `Array`, with its type arguments.
    Generic(&'static str, Vec<Type>),
    /// Two or more, none of them a union.
    Union(Vec<Type>),
}

impl Type {
    /// The type of a value that is any one of `types`. Nothing is known of one of none.
    pub fn any(types: impl IntoIterator<Item = Type>) -> Type {
        let mut members = Vec::new();
        for member in types.into_iter().flat_map(|it| if let Type::Union(inner) = it { inner } else { vec![it] }) {
            if !members.contains(&member) {
                members.push(member);
            }
        }
        match members.len() {
            1 => members.remove(0),
            _ if members.is_empty() || members.contains(&Type::Untyped) || members.contains(&Type::Void) => {
                Type::Untyped
            }
            _ => Type::Union(members),
        }
    }

    pub fn mentions_untyped(&self) -> bool {
        match self {
            Type::Generic(_, inner) | Type::Union(inner) => inner.iter().any(Type::mentions_untyped),
            other => *other == Type::Untyped,
        }
    }

    pub fn write(&self, style: Style) -> String {
        let choose = |sig: &str, rbs: &str| if style == Style::Sig { sig.to_owned() } else { rbs.to_owned() };
        let list = |types: &[Type], comma| types.iter().map(|it| it.write(style)).collect::<Vec<_>>().join(comma);
        match self {
            Type::Untyped => choose("T.untyped", "untyped"),
            Type::Void => choose("T.anything", "void"),
            Type::Nil => choose("NilClass", "nil"),
            Type::Boolean => choose("T::Boolean", "bool"),
            Type::Named(name) => name.clone(),
            Type::Generic(name, arguments) => format!("{}{name}[{}]", choose("T::", ""), list(arguments, ", ")),
            Type::Union(members) if members.contains(&Type::Nil) => {
                let present = Type::any(members.iter().filter(|it| **it != Type::Nil).cloned()).write(style);
                choose(&format!("T.nilable({present})"), &format!("{present}?"))
            }
            Type::Union(members) => {
                choose(&format!("T.any({})", list(members, ", ")), &format!("({})", list(members, " | ")))
            }
        }
    }
}
