use serde::{Deserialize, Serialize};

use super::{Attr, Comment, Method, Sig, Span, Visibility};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Node {
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub comments: Vec<Comment>,
    /// Leaves out the comments, the sigs and a `private` before a `def`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub span: Option<Span>,
    #[serde(flatten)]
    pub kind: Kind,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Kind {
    Module {
        name: String,
        #[serde(default)]
        body: Vec<Node>,
    },
    Class {
        name: String,
        #[serde(default)]
        superclass: Option<String>,
        #[serde(default)]
        body: Vec<Node>,
    },
    /// `class << self`
    SingletonClass {
        #[serde(default)]
        body: Vec<Node>,
    },
    /// `Name = ::Struct.new(:member)`
    Struct {
        name: String,
        #[serde(default)]
        members: Vec<String>,
        #[serde(default)]
        keyword_init: bool,
        #[serde(default)]
        body: Vec<Node>,
    },
    /// `class Name < T::Struct`
    TStruct {
        name: String,
        #[serde(default)]
        body: Vec<Node>,
    },
    /// `class Name < T::Enum`
    TEnum {
        name: String,
        #[serde(default)]
        body: Vec<Node>,
    },
    /// `enums do`, whose values are constants.
    Enums {
        #[serde(default)]
        body: Vec<Node>,
    },
    Constant {
        name: String,
        value: String,
    },
    /// `Name = type_member`. The value is the whole call.
    TypeMember {
        name: String,
        value: String,
    },
    Method(Method),
    Attr(Attr),
    Field(Field),
    Include {
        names: Vec<String>,
    },
    Extend {
        names: Vec<String>,
    },
    MixesInClassMethods {
        names: Vec<String>,
    },
    RequiresAncestor {
        name: String,
    },
    /// `abstract!` and its like. The name has no `!`.
    Helper {
        name: String,
    },
    /// Any other call. The name prints verbatim, and the block includes its delimiters.
    Call {
        name: String,
        #[serde(default)]
        args: Vec<String>,
        #[serde(default)]
        block: Option<String>,
    },
    /// `private` and its like, on a line of their own.
    Visibility {
        visibility: Visibility,
    },
    /// Nothing but the node's comments, as found at the end of a scope.
    Comments,
    /// Keeps its neighbours apart even when both are one-liners.
    BlankLine,
}

/// A `const` or `prop`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Field {
    /// `prop` rather than `const`.
    #[serde(default)]
    pub mutable: bool,
    pub name: String,
    #[serde(rename = "type")]
    pub ty: String,
    #[serde(default)]
    pub default: Option<String>,
}

impl Field {
    pub fn keyword(&self) -> &'static str {
        if self.mutable { "prop" } else { "const" }
    }
}

impl Node {
    pub fn module(name: impl Into<String>, body: Vec<Node>) -> Self {
        Kind::Module { name: name.into(), body }.into()
    }

    pub fn class(name: impl Into<String>, superclass: Option<String>, body: Vec<Node>) -> Self {
        Kind::Class { name: name.into(), superclass, body }.into()
    }

    pub fn singleton_class(body: Vec<Node>) -> Self {
        Kind::SingletonClass { body }.into()
    }

    /// An `enums do` block of `Name = new` lines.
    pub fn enums(names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Kind::Enums { body: names.into_iter().map(|name| Self::constant(name, "new")).collect() }.into()
    }

    pub fn constant(name: impl Into<String>, value: impl Into<String>) -> Self {
        Kind::Constant { name: name.into(), value: value.into() }.into()
    }

    pub fn type_member(name: impl Into<String>, value: impl Into<String>) -> Self {
        Kind::TypeMember { name: name.into(), value: value.into() }.into()
    }

    pub fn include(name: impl Into<String>) -> Self {
        Kind::Include { names: vec![name.into()] }.into()
    }

    pub fn extend(name: impl Into<String>) -> Self {
        Kind::Extend { names: vec![name.into()] }.into()
    }

    pub fn mixes_in_class_methods(name: impl Into<String>) -> Self {
        Kind::MixesInClassMethods { names: vec![name.into()] }.into()
    }

    pub fn requires_ancestor(name: impl Into<String>) -> Self {
        Kind::RequiresAncestor { name: name.into() }.into()
    }

    pub fn helper(name: impl Into<String>) -> Self {
        Kind::Helper { name: name.into() }.into()
    }

    pub fn call(name: impl Into<String>, args: Vec<String>) -> Self {
        Kind::Call { name: name.into(), args, block: None }.into()
    }

    pub fn with_comments(mut self, comments: impl IntoIterator<Item = impl Into<Comment>>) -> Self {
        self.comments.extend(comments.into_iter().map(Into::into));
        self
    }

    /// The name as written; of an attr, the first.
    pub fn name(&self) -> Option<&str> {
        match &self.kind {
            Kind::Module { name, .. }
            | Kind::Class { name, .. }
            | Kind::Struct { name, .. }
            | Kind::TStruct { name, .. }
            | Kind::TEnum { name, .. }
            | Kind::Constant { name, .. }
            | Kind::TypeMember { name, .. }
            | Kind::Method(Method { name, .. })
            | Kind::Field(Field { name, .. })
            | Kind::RequiresAncestor { name }
            | Kind::Helper { name }
            | Kind::Call { name, .. } => Some(name),
            Kind::Attr(attr) => attr.names.first().map(String::as_str),
            _ => None,
        }
    }

    /// The members of a scope or of an `enums` block.
    pub fn body(&self) -> Option<&[Node]> {
        match &self.kind {
            Kind::Module { body, .. }
            | Kind::Class { body, .. }
            | Kind::SingletonClass { body }
            | Kind::Struct { body, .. }
            | Kind::TStruct { body, .. }
            | Kind::TEnum { body, .. }
            | Kind::Enums { body } => Some(body),
            _ => None,
        }
    }

    pub fn body_mut(&mut self) -> Option<&mut Vec<Node>> {
        match &mut self.kind {
            Kind::Module { body, .. }
            | Kind::Class { body, .. }
            | Kind::SingletonClass { body }
            | Kind::Struct { body, .. }
            | Kind::TStruct { body, .. }
            | Kind::TEnum { body, .. }
            | Kind::Enums { body } => Some(body),
            _ => None,
        }
    }

    pub fn sigs(&self) -> &[Sig] {
        match &self.kind {
            Kind::Method(Method { sigs, .. }) | Kind::Attr(Attr { sigs, .. }) => sigs,
            _ => &[],
        }
    }
}

impl From<Kind> for Node {
    fn from(kind: Kind) -> Self {
        Self { comments: Vec::new(), span: None, kind }
    }
}

impl From<Method> for Node {
    fn from(method: Method) -> Self {
        Kind::Method(method).into()
    }
}

impl From<Attr> for Node {
    fn from(attr: Attr) -> Self {
        Kind::Attr(attr).into()
    }
}

impl From<Field> for Node {
    fn from(field: Field) -> Self {
        Kind::Field(field).into()
    }
}
