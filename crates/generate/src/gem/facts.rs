//! What the host found a gem to define. Names have no leading `::`.

use serde::Deserialize;
use tapioca_rbi::Visibility;

#[derive(Debug, Default, Deserialize)]
pub(super) struct GemFacts {
    pub scopes: Vec<Scope>,
    pub constants: Vec<Constant>,
    pub warnings: Vec<String>,
}

/// A file and a line; neither is known of what is defined in C.
#[derive(Debug, Default, Deserialize)]
pub(super) struct Site(pub Option<String>, pub Option<i64>);

#[derive(Debug, Deserialize)]
pub(super) struct Constant {
    pub name: String,
    pub value: String,
    pub site: Site,
}

/// A class or module. Of a foreign one, only the fields up to `extends` are given.
#[derive(Debug, Default, Deserialize)]
#[serde(default)]
pub(super) struct Scope {
    pub name: String,
    pub class: bool,
    /// Sorbet knows it without any RBI.
    pub built_in: bool,
    /// The gem only mixed a module into it.
    pub foreign: bool,
    pub superclass: Option<String>,
    pub site: Site,
    pub includes: Vec<String>,
    pub extends: Vec<String>,
    /// What it includes into its includers.
    pub passed_on: Vec<String>,
    /// What it extends its includers with.
    pub class_method_modules: Vec<String>,
    pub class_attributes: Option<ClassAttributes>,
    pub helpers: Vec<String>,
    pub required_ancestors: Vec<String>,
    pub type_variables: Vec<TypeVariable>,
    pub singleton_type_variables: Vec<TypeVariable>,
    pub props: Vec<Prop>,
    pub enum_values: Option<Vec<String>>,
    pub methods: Vec<Method>,
}

/// The methods that a module gives its includers through `class_attribute`.
#[derive(Debug, Deserialize)]
pub(super) struct ClassAttributes {
    pub class_methods: Vec<String>,
    pub instance_methods: Vec<String>,
}

#[derive(Debug, Deserialize)]
pub(super) struct TypeVariable {
    /// `None` for `has_attached_class!`.
    pub name: Option<String>,
    pub code: String,
}

#[derive(Debug, Deserialize)]
pub(super) struct Prop {
    pub name: String,
    #[serde(rename = "type")]
    pub ty: String,
    pub immutable: bool,
    pub default: bool,
}

#[derive(Debug, Deserialize)]
pub(super) struct Method {
    pub name: String,
    pub singleton: bool,
    pub visibility: Visibility,
    pub site: Site,
    /// An anonymous `*`, `**` or `&` has no name.
    pub parameters: Vec<(ParameterKind, Option<String>)>,
    pub sig: Option<Signature>,
}

/// As `Method#parameters` names them.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum ParameterKind {
    Req,
    Opt,
    Rest,
    Keyreq,
    Key,
    Keyrest,
    Block,
}

#[derive(Debug, Deserialize)]
pub(super) struct Signature {
    /// One per parameter.
    pub types: Vec<String>,
    pub returns: String,
    #[serde(rename = "abstract")]
    pub is_abstract: bool,
    #[serde(rename = "override")]
    pub is_override: bool,
    #[serde(rename = "overridable")]
    pub is_overridable: bool,
    #[serde(rename = "final")]
    pub is_final: bool,
}
