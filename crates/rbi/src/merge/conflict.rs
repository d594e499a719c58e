use crate::model::{Kind, Node, Span};

/// Two definitions of one name that cannot both hold.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("Conflicting definitions for `{description}`")]
pub struct Conflict {
    /// Names the first definition, as in `::Cart#add(item)`.
    pub description: String,
    pub first: Origin,
    pub second: Origin,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Origin {
    /// The file's place among those merged, from 0.
    pub input: usize,
    pub span: Option<Span>,
}

/// Describes a node that was found under `key` by a node written in `scope`.
pub(super) fn describe(scope: &str, node: &Node, key: &str) -> String {
    match &node.kind {
        Kind::Method(method) => {
            let params = method.params.iter().map(|it| [it.kind.prefix(), &it.name, it.kind.suffix()].concat());
            let separator = if method.singleton { "::" } else { "#" };
            format!("{scope}{separator}{}({})", method.name, params.collect::<Vec<_>>().join(", "))
        }
        Kind::Attr(attr) => format!("{scope}.{}(:{})", attr.access.keyword(), attr.names.join(", :")),
        Kind::Field(field) => format!("{scope}.{}(:{})", field.keyword(), field.name),
        Kind::Include { names } => format!("{scope}.include({})", names.join(", ")),
        Kind::Extend { names } => format!("{scope}.extend({})", names.join(", ")),
        Kind::MixesInClassMethods { names } => format!("{scope}.mixes_in_class_methods({})", names.join(", ")),
        Kind::Call { args, .. } => format!("{key}({})", args.join(", ")),
        _ => key.to_owned(),
    }
}
