use serde::{Deserialize, Serialize};

/// Ordered as the sections of a scope are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Visibility {
    #[default]
    Public,
    Protected,
    Private,
}

impl Visibility {
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Public => "public",
            Self::Protected => "protected",
            Self::Private => "private",
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Method {
    pub name: String,
    #[serde(default)]
    pub params: Vec<Param>,
    #[serde(default)]
    pub visibility: Visibility,
    /// `def self.name`
    #[serde(default)]
    pub singleton: bool,
    #[serde(default)]
    pub sigs: Vec<Sig>,
}

impl Method {
    pub fn new(name: impl Into<String>, params: Vec<Param>) -> Self {
        Self { name: name.into(), params, ..Self::default() }
    }

    /// Whether the parameters agree in kind and name. Defaults are ignored, and an anonymous one matches any name.
    pub fn has_params_of(&self, other: &Self) -> bool {
        let agree =
            |(a, b): (&Param, &Param)| a.kind == b.kind && (a.name == b.name || a.name.is_empty() || b.name.is_empty());
        self.params.len() == other.params.len() && self.params.iter().zip(&other.params).all(agree)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum ParamKind {
    /// `a`
    Required,
    /// `a = 1`
    Optional,
    /// `*a`
    Rest,
    /// `a:`
    Keyword,
    /// `a: 1`
    OptionalKeyword,
    /// `**a`
    KeywordRest,
    /// `**nil`
    NoKeywords,
    /// `&a`
    Block,
    /// `...`
    Forwarding,
}

impl ParamKind {
    /// What is written before the name. It is also an anonymous parameter's key in a sig.
    pub fn prefix(self) -> &'static str {
        match self {
            Self::Required | Self::Optional | Self::Keyword | Self::OptionalKeyword => "",
            Self::Rest => "*",
            Self::KeywordRest => "**",
            Self::NoKeywords => "**nil",
            Self::Block => "&",
            Self::Forwarding => "...",
        }
    }

    /// What is written after the name.
    pub fn suffix(self) -> &'static str {
        if matches!(self, Self::Keyword | Self::OptionalKeyword) { ":" } else { "" }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Param {
    pub kind: ParamKind,
    /// Empty for an anonymous parameter.
    #[serde(default)]
    pub name: String,
    /// An optional parameter without one prints `T.unsafe(nil)`.
    #[serde(default)]
    pub default: Option<String>,
}

impl Param {
    pub fn new(kind: ParamKind, name: impl Into<String>) -> Self {
        Self { kind, name: name.into(), default: None }
    }

    pub fn with_default(mut self, default: impl Into<String>) -> Self {
        self.default = Some(default.into());
        self
    }

    /// The parameter's key in a sig: its name, or else `*`, `**` or `&`.
    pub fn sig_name(&self) -> &str {
        if self.name.is_empty() { self.kind.prefix() } else { &self.name }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Access {
    Reader,
    Writer,
    Accessor,
}

impl Access {
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Reader => "attr_reader",
            Self::Writer => "attr_writer",
            Self::Accessor => "attr_accessor",
        }
    }

    pub fn reads(self) -> bool {
        self != Self::Writer
    }

    pub fn writes(self) -> bool {
        self != Self::Reader
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Attr {
    pub access: Access,
    pub names: Vec<String>,
    #[serde(default)]
    pub visibility: Visibility,
    #[serde(default)]
    pub sigs: Vec<Sig>,
}

impl Attr {
    pub fn new(access: Access, name: impl Into<String>) -> Self {
        Self { access, names: vec![name.into()], visibility: Visibility::Public, sigs: Vec::new() }
    }
}

/// The default is `sig { void }`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Sig {
    pub params: Vec<SigParam>,
    /// A type, or `void`.
    pub return_type: String,
    pub is_abstract: bool,
    pub is_override: bool,
    /// The value in `override(allow_incompatible: …)`: `true` or `:visibility`.
    pub allow_incompatible: Option<String>,
    pub is_overridable: bool,
    pub is_final: bool,
    /// `T::Sig::WithoutRuntime.sig`
    pub without_runtime: bool,
    pub bind: Option<String>,
    /// Names without their colon.
    pub type_params: Vec<String>,
    /// The level without its colon.
    pub checked: Option<String>,
}

impl Sig {
    pub fn new(params: Vec<SigParam>, return_type: impl Into<String>) -> Self {
        Self {
            params,
            return_type: return_type.into(),
            is_abstract: false,
            is_override: false,
            allow_incompatible: None,
            is_overridable: false,
            is_final: false,
            without_runtime: false,
            bind: None,
            type_params: Vec::new(),
            checked: None,
        }
    }

    pub fn is_void(&self) -> bool {
        self.return_type == "void"
    }
}

impl Default for Sig {
    fn default() -> Self {
        Self::new(Vec::new(), "void")
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct SigParam {
    /// Unquoted: an anonymous parameter is `*`, `**` or `&`.
    pub name: String,
    #[serde(rename = "type")]
    pub ty: String,
}

impl SigParam {
    pub fn new(name: impl Into<String>, ty: impl Into<String>) -> Self {
        Self { name: name.into(), ty: ty.into() }
    }
}
