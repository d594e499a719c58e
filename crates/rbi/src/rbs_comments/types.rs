//! Turns an RBS type into the Ruby code of a sorbet-runtime type.
//!
//! Constants stay as written, for Ruby to resolve. `T` is written `::T`, since a type member may have that name.

use ruby_rbs::node::{FunctionTypeNode, Node, NodeList, RecordTypeNode, TypeNameNode};

pub const UNTYPED: &str = "::T.untyped";

const BUILTIN_GENERICS: [&str; 10] = [
    "Array",
    "Class",
    "Enumerable",
    "Enumerator",
    "Enumerator::Chain",
    "Enumerator::Lazy",
    "Hash",
    "Module",
    "Range",
    "Set",
];

/// Who declared the type variables that a type mentions.
#[derive(Debug, Clone, Copy)]
pub enum Variables {
    Method,
    Scope,
    /// Sorbet has no generic aliases.
    Alias,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ParameterKind {
    Single,
    Rest,
    KeywordRest,
}

/// A parameter of an RBS method, block or proc type.
#[derive(Debug)]
pub struct Parameter {
    pub kind: ParameterKind,
    pub name: Option<String>,
    pub code: String,
}

pub fn type_code(node: &Node<'_>, variables: Variables) -> Option<String> {
    Some(match node {
        Node::AnyType(_) | Node::InterfaceType(_) => UNTYPED.to_owned(),
        Node::BoolType(_) => "::T::Boolean".to_owned(),
        Node::NilType(_) => "::NilClass".to_owned(),
        Node::TopType(_) | Node::VoidType(_) => "::T.anything".to_owned(),
        Node::BottomType(_) => "::T.noreturn".to_owned(),
        Node::SelfType(_) => "::T.self_type".to_owned(),
        Node::InstanceType(_) => "::T.attached_class".to_owned(),
        Node::ClassType(_) => "::Class".to_owned(),
        Node::ClassSingletonType(class) => format!("::T.class_of({})", constant(&class.name())),
        Node::ClassInstanceType(class) => applied(constant(&class.name()), &codes(&class.args(), variables)?),
        Node::AliasType(alias) => alias_constant(&alias.name()),
        Node::LiteralType(literal) => literal_class(&literal.literal())?.to_owned(),
        Node::OptionalType(optional) => nilable(type_code(&optional.type_(), variables)?),
        Node::UnionType(union) => any(&codes(&union.types(), variables)?),
        Node::IntersectionType(all) => format!("::T.all({})", codes(&all.types(), variables)?.join(", ")),
        Node::TupleType(tuple) => format!("[{}]", codes(&tuple.types(), variables)?.join(", ")),
        Node::RecordType(record) => shape(record, variables)?,
        Node::ProcType(proc) => proc_code(&proc.type_(), proc.self_type(), variables)?,
        Node::BlockType(block) => {
            let code = proc_code(&block.type_(), block.self_type(), variables)?;
            if block.required() { code } else { nilable(code) }
        }
        Node::VariableType(variable) => match variables {
            Variables::Method => format!("::T.type_parameter(:{})", variable.name()),
            Variables::Scope => variable.name().to_string(),
            Variables::Alias => UNTYPED.to_owned(),
        },
        _ => return None,
    })
}

/// The last call of a sig or a proc type.
pub fn return_call(node: &Node<'_>, variables: Variables) -> Option<String> {
    match node {
        Node::VoidType(_) => Some("void".to_owned()),
        _ => Some(format!("returns({})", type_code(node, variables)?)),
    }
}

/// None when there are no parameters, since `params()` is an error.
pub fn params_call(entries: &[String]) -> Option<String> {
    (!entries.is_empty()).then(|| format!("params({})", entries.join(", ")))
}

/// A hash entry whose key is the symbol `name`.
pub fn entry(name: &str, code: &str) -> String {
    let plain = name.starts_with(|first: char| !first.is_ascii_digit())
        && name.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_');
    if plain { format!("{name}: {code}") } else { format!("{}: {code}", quoted(name)) }
}

/// In the order of `Method#parameters`, where required keywords precede optional ones.
pub fn parameters(function: &FunctionTypeNode<'_>, variables: Variables) -> Option<Vec<Parameter>> {
    let single = |node| (ParameterKind::Single, None, node);
    let keyword = |(key, node)| match key {
        Node::Symbol(name) => (ParameterKind::Single, Some(name.to_string()), node),
        _ => single(node),
    };
    (function.required_positionals().iter().chain(function.optional_positionals().iter()).map(single))
        .chain(function.rest_positionals().map(|node| (ParameterKind::Rest, None, node)))
        .chain(function.trailing_positionals().iter().map(single))
        .chain(function.required_keywords().iter().chain(function.optional_keywords().iter()).map(keyword))
        .chain(function.rest_keywords().map(|node| (ParameterKind::KeywordRest, None, node)))
        .map(|(kind, keyword, node)| {
            let Node::FunctionParam(parameter) = node else { return None };
            let name = keyword.or_else(|| parameter.name().map(|name| name.to_string()));
            Some(Parameter { kind, name, code: type_code(&parameter.type_(), variables)? })
        })
        .collect()
}

/// `Shop::line_item` is held by the constant `Shop::LineItem`.
pub fn alias_constant(name: &TypeNameNode<'_>) -> String {
    let mut constant = namespace(name);
    for word in name.name().as_str().split('_') {
        let mut letters = word.chars();
        constant.extend(letters.next().into_iter().flat_map(char::to_uppercase).chain(letters));
    }
    constant
}

fn constant(name: &TypeNameNode<'_>) -> String {
    format!("{}{}", namespace(name), name.name())
}

fn namespace(name: &TypeNameNode<'_>) -> String {
    let namespace = name.namespace();
    let mut prefix = String::from(if namespace.absolute() { "::" } else { "" });
    for part in namespace.path().iter() {
        if let Node::Symbol(part) = part {
            prefix.push_str(part.as_str());
            prefix.push_str("::");
        }
    }
    prefix
}

fn codes(list: &NodeList<'_>, variables: Variables) -> Option<Vec<String>> {
    list.iter().map(|node| type_code(&node, variables)).collect()
}

fn applied(class: String, arguments: &[String]) -> String {
    let bare = class.trim_start_matches("::");
    if arguments.is_empty() {
        class
    } else if BUILTIN_GENERICS.contains(&bare) {
        format!("::T::{bare}[{}]", arguments.join(", "))
    } else {
        format!("{class}[{}]", arguments.join(", "))
    }
}

fn literal_class(literal: &Node<'_>) -> Option<&'static str> {
    match literal {
        Node::Integer(_) => Some("::Integer"),
        Node::String(_) => Some("::String"),
        Node::Symbol(_) => Some("::Symbol"),
        Node::Bool(flag) => Some(if flag.value() { "::TrueClass" } else { "::FalseClass" }),
        _ => None,
    }
}

/// Sorbet rejects `T.nilable(T.untyped)`.
fn nilable(code: String) -> String {
    if code == UNTYPED { code } else { format!("::T.nilable({code})") }
}

fn any(members: &[String]) -> String {
    if members.iter().any(|member| member == UNTYPED) {
        UNTYPED.to_owned()
    } else {
        format!("::T.any({})", members.join(", "))
    }
}

fn shape(record: &RecordTypeNode<'_>, variables: Variables) -> Option<String> {
    let fields = record.all_fields().iter().map(|(key, field)| {
        let Node::RecordFieldType(field) = field else { return None };
        let code = type_code(&field.type_(), variables)?;
        let code = if field.required() { code } else { nilable(code) };
        match key {
            Node::Symbol(name) => Some(entry(&String::from_utf8_lossy(name.as_bytes()), &code)),
            Node::String(text) => {
                Some(format!("{} => {code}", quoted(&String::from_utf8_lossy(text.string().as_bytes()))))
            }
            Node::Integer(number) => Some(format!("{} => {code}", number.string_representation())),
            Node::Bool(flag) => Some(format!("{} => {code}", flag.value())),
            _ => None,
        }
    });
    Some(format!("{{ {} }}", fields.collect::<Option<Vec<_>>>()?.join(", ")))
}

fn proc_code(function: &Node<'_>, self_type: Option<Node<'_>>, variables: Variables) -> Option<String> {
    // Sorbet has no type for a proc that takes anything.
    let Node::FunctionType(function) = function else { return Some(UNTYPED.to_owned()) };
    let entries: Vec<_> = (parameters(function, variables)?.into_iter().enumerate())
        .map(|(index, parameter)| entry(&parameter.name.unwrap_or_else(|| format!("arg{index}")), &parameter.code))
        .collect();
    let mut calls = vec!["::T.proc".to_owned()];
    if let Some(self_type) = self_type {
        calls.push(format!("bind({})", type_code(&self_type, variables)?));
    }
    calls.extend(params_call(&entries));
    calls.push(return_call(&function.return_type(), variables)?);
    Some(calls.join("."))
}

/// Single quotes, so that nothing in a comment can interpolate.
fn quoted(text: &str) -> String {
    format!("'{}'", text.replace('\\', r"\\").replace('\'', r"\'"))
}
