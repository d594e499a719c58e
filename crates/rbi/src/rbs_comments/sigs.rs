//! Builds the call of `sig` for a method or an attr.

use ruby_prism::{ConstantId, DefNode, Node as RubyNode};
use ruby_rbs::node::{MethodTypeNode, Node};

use super::comments::Run;
use super::rbs;
use super::types::{self, Parameter, ParameterKind, UNTYPED, Variables};

/// The parameters of a `def`, as far as a sig must name them.
#[derive(Debug, Default)]
pub struct DefParameters {
    /// In the order of `Method#parameters`, without the block and `...`. One that destructures has no name.
    names: Vec<Option<String>>,
    block: Option<String>,
    forwards: bool,
}

impl DefParameters {
    pub fn of(def: &DefNode<'_>) -> Self {
        let Some(list) = def.parameters() else { return Self::default() };
        let (required_keywords, optional_keywords): (Vec<_>, Vec<_>) =
            list.keywords().iter().partition(|keyword| keyword.as_required_keyword_parameter_node().is_some());
        let names = (list.requireds().iter().chain(list.optionals().iter()))
            .chain(list.rest())
            .chain(list.posts().iter())
            .chain(required_keywords)
            .chain(optional_keywords)
            .chain(list.keyword_rest().filter(|rest| rest.as_keyword_rest_parameter_node().is_some()))
            .map(|parameter| parameter_name(&parameter))
            .collect();
        Self {
            names,
            block: list.block().as_ref().and_then(parameter_name),
            forwards: list.keyword_rest().is_some_and(|rest| rest.as_forwarding_parameter_node().is_some()),
        }
    }
}

/// None if the comment does not parse, or has a parameter that the `def` cannot name.
pub fn method_sig(text: &str, run: &Run, def: &DefParameters) -> Option<String> {
    rbs::with_method_type(text, |method_type| {
        let block = match method_type.block() {
            Some(block) => Some(types::type_code(&block.as_node(), Variables::Method)?),
            None => None,
        };
        let (entries, return_type) = match method_type.type_() {
            Node::FunctionType(function) => {
                (typed_entries(types::parameters(&function, Variables::Method)?, block, def)?, function.return_type())
            }
            Node::UntypedFunctionType(function) => (untyped_entries(block, def), function.return_type()),
            _ => return None,
        };
        let calls = type_parameters_call(method_type).into_iter().chain(types::params_call(&entries));
        Some(sig(run, calls.chain([types::return_call(&return_type, Variables::Method)?])))
    })
}

/// `written` is the attribute's name when the first method defined is a writer.
pub fn attr_sig(text: &str, run: &Run, written: Option<&str>) -> Option<String> {
    let code = rbs::with_type(text, |node| types::type_code(node, Variables::Scope))?;
    let params = written.and_then(|name| types::params_call(&[types::entry(name, &code)]));
    Some(sig(run, params.into_iter().chain([format!("returns({code})")])))
}

pub fn text_of(name: &ConstantId<'_>) -> String {
    String::from_utf8_lossy(name.as_slice()).into_owned()
}

fn sig(run: &Run, calls: impl Iterator<Item = String>) -> String {
    let modifiers = ["abstract", "override", "override(allow_incompatible: true)", "overridable"];
    let calls: Vec<_> = modifiers.into_iter().filter(|word| run.has(word)).map(String::from).chain(calls).collect();
    format!("sig{} {{ {} }}", if run.has("final") { "(:final)" } else { "" }, calls.join("."))
}

fn type_parameters_call(method_type: &MethodTypeNode<'_>) -> Option<String> {
    let names: Vec<_> = (method_type.type_params().iter())
        .filter_map(|node| match node {
            Node::TypeParam(parameter) => Some(format!(":{}", parameter.name())),
            _ => None,
        })
        .collect();
    (!names.is_empty()).then(|| format!("type_parameters({})", names.join(", ")))
}

/// Whether these entries fit the method is for the Ruby side to judge.
fn typed_entries(mut parameters: Vec<Parameter>, block: Option<String>, def: &DefParameters) -> Option<Vec<String>> {
    let beyond_names = parameters.iter().skip(def.names.len());
    let types_forwarding = def.forwards && (block.is_some() || beyond_names.clone().any(|extra| extra.name.is_none()));
    let forwarded = if types_forwarding { parameters.split_off(def.names.len().min(parameters.len())) } else { vec![] };

    let mut entries = Vec::new();
    for (index, parameter) in parameters.iter().enumerate() {
        let name = match (&parameter.name, def.names.get(index)) {
            (_, Some(None)) => None,
            (Some(name), _) | (None, Some(Some(name))) => Some(name.as_str()),
            (None, None) => return None,
        };
        entries.push(parameter_entry(name, &parameter.code));
    }
    if types_forwarding {
        entries.extend(forwarding_entries(&forwarded, block));
    } else if let Some(code) = block {
        entries.push(types::entry(def.block.as_ref()?, &code));
    }
    // Two nameless parameters would share a key, and sorbet-runtime raises for that.
    (def.names.iter().filter(|name| name.is_none()).count() < 2).then_some(entries)
}

/// For `(?)`.
fn untyped_entries(block: Option<String>, def: &DefParameters) -> Vec<String> {
    let mut entries: Vec<_> = def.names.iter().map(|name| parameter_entry(name.as_deref(), UNTYPED)).collect();
    if def.forwards {
        entries.extend(forwarding_entries(&[], block));
    } else if let Some(name) = &def.block {
        entries.push(types::entry(name, block.as_deref().unwrap_or(UNTYPED)));
    }
    entries
}

/// Ruby reports `...` as three parameters. A splat keeps its type only if nothing else is forwarded with it.
fn forwarding_entries(forwarded: &[Parameter], block: Option<String>) -> [String; 3] {
    let splats_only = forwarded.iter().all(|parameter| parameter.kind != ParameterKind::Single);
    let code = |kind| {
        forwarded.iter().find(|found| splats_only && found.kind == kind).map_or(UNTYPED, |found| found.code.as_str())
    };
    [
        types::entry("*", code(ParameterKind::Rest)),
        types::entry("**", code(ParameterKind::KeywordRest)),
        types::entry("&", block.as_deref().unwrap_or(UNTYPED)),
    ]
}

/// Ruby reports no name for a parameter that destructures, and sorbet-runtime accepts `nil` as its key.
fn parameter_entry(name: Option<&str>, code: &str) -> String {
    name.map_or_else(|| format!("nil => {code}"), |name| types::entry(name, code))
}

fn parameter_name(parameter: &RubyNode<'_>) -> Option<String> {
    let or_anonymous =
        |name: Option<ConstantId<'_>>, sign: &str| name.as_ref().map_or_else(|| sign.to_owned(), text_of);
    (parameter.as_required_parameter_node().map(|node| node.name()))
        .or_else(|| parameter.as_optional_parameter_node().map(|node| node.name()))
        .or_else(|| parameter.as_required_keyword_parameter_node().map(|node| node.name()))
        .or_else(|| parameter.as_optional_keyword_parameter_node().map(|node| node.name()))
        .map(|name| text_of(&name))
        .or_else(|| parameter.as_rest_parameter_node().map(|node| or_anonymous(node.name(), "*")))
        .or_else(|| parameter.as_keyword_rest_parameter_node().map(|node| or_anonymous(node.name(), "**")))
        .or_else(|| parameter.as_block_parameter_node().map(|node| or_anonymous(node.name(), "&")))
}
