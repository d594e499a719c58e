//! Turns facts into RBI nodes. Their order matters only within the groups that the layout does not sort.

use tapioca_rbi::{Field, Method, Node, Param, ParamKind, Sig, SigParam};

use super::annotate::Annotator;
use super::facts::{self, GemFacts, ParameterKind, Scope, Signature, TypeVariable};

const CLASS_ATTRIBUTE_MODULE: &str = "GeneratedClassMethods";
const INSTANCE_ATTRIBUTE_MODULE: &str = "GeneratedInstanceMethods";

pub(super) fn nodes(facts: GemFacts, annotator: &mut Annotator) -> Vec<Node> {
    let mut nodes: Vec<Node> = facts.scopes.into_iter().filter_map(|scope| scope_node(scope, annotator)).collect();
    for facts::Constant { name, value, site } in facts.constants {
        nodes.push(annotator.annotate(Node::constant(&name, value), &site, |index| index.constant_docs(&name)));
    }
    nodes
}

fn scope_node(mut scope: Scope, annotator: &mut Annotator) -> Option<Node> {
    let mut body = declarations(&scope);
    body.extend(std::mem::take(&mut scope.methods).into_iter().map(|it| method_node(it, &scope.name, annotator)));
    if scope.built_in && body.is_empty() {
        return None;
    }
    let node = match scope.class {
        true => Node::class(&scope.name, scope.superclass.as_ref().map(absolute), body),
        false => Node::module(&scope.name, body),
    };
    let docs =
        |index: &tapioca_index::SourceIndex| if scope.foreign { vec![] } else { index.constant_docs(&scope.name) };
    Some(annotator.annotate(node, &scope.site, docs))
}

fn declarations(scope: &Scope) -> Vec<Node> {
    let mut body = type_variables(&scope.type_variables);
    if !scope.singleton_type_variables.is_empty() {
        body.push(Node::singleton_class(type_variables(&scope.singleton_type_variables)));
    }
    body.extend(scope.includes.iter().map(absolute).map(Node::include));
    body.extend(scope.extends.iter().map(absolute).map(Node::extend));
    if let Some(attributes) = &scope.class_attributes {
        body.extend([
            Node::include(INSTANCE_ATTRIBUTE_MODULE),
            Node::mixes_in_class_methods(CLASS_ATTRIBUTE_MODULE),
            attribute_module(INSTANCE_ATTRIBUTE_MODULE, &attributes.instance_methods),
            attribute_module(CLASS_ATTRIBUTE_MODULE, &attributes.class_methods),
        ]);
    }
    body.extend(scope.passed_on.iter().map(absolute).map(Node::include));
    body.extend(scope.class_method_modules.iter().map(absolute).map(Node::mixes_in_class_methods));
    body.extend(scope.helpers.iter().map(Node::helper));
    body.extend(scope.required_ancestors.iter().map(Node::requires_ancestor));
    body.extend(scope.props.iter().map(|prop| {
        let default = prop.default.then(|| "T.unsafe(nil)".to_owned());
        Node::from(Field { mutable: !prop.immutable, name: prop.name.clone(), ty: prop.ty.clone(), default })
    }));
    body.extend(scope.enum_values.as_ref().map(Node::enums));
    body
}

fn type_variables(variables: &[TypeVariable]) -> Vec<Node> {
    let declare = |TypeVariable { name, code }: &TypeVariable| match name {
        Some(name) => Node::type_member(name, code),
        None => Node::call(code, Vec::new()),
    };
    let generic = (!variables.is_empty()).then(|| Node::extend("T::Generic"));
    generic.into_iter().chain(variables.iter().map(declare)).collect()
}

fn attribute_module(name: &str, methods: &[String]) -> Node {
    let declare = |name: &String| {
        let value = name.ends_with('=').then(|| Param::new(ParamKind::Required, "value"));
        Method::new(name, value.into_iter().collect()).into()
    };
    Node::module(name, methods.iter().map(declare).collect())
}

fn method_node(method: facts::Method, owner: &str, annotator: &mut Annotator) -> Node {
    let facts::Method { name, singleton, visibility, site, parameters, sig } = method;
    let params: Vec<Param> =
        parameters.into_iter().map(|(kind, name)| Param::new(kind.into(), name.unwrap_or_default())).collect();
    let sigs = sig.map(|sig| sig_for(&params, sig)).into_iter().collect();
    let node = Method { name: name.clone(), params, visibility, singleton, sigs }.into();
    annotator.annotate(node, &site, |index| index.method_docs(owner, singleton, &name))
}

fn sig_for(params: &[Param], signature: Signature) -> Sig {
    let Signature { types, returns, is_abstract, is_override, is_overridable, is_final } = signature;
    let type_params = type_parameters(types.iter().chain([&returns]));
    let params = params.iter().zip(types).map(|(param, ty)| SigParam::new(param.sig_name(), ty)).collect();
    Sig { is_abstract, is_override, is_overridable, is_final, type_params, ..Sig::new(params, returns) }
}

/// In order of first mention.
fn type_parameters<'a>(types: impl Iterator<Item = &'a String>) -> Vec<String> {
    let mut names: Vec<String> = Vec::new();
    for (name, _) in types.flat_map(|ty| ty.split("T.type_parameter(:").skip(1)).filter_map(|it| it.split_once(')')) {
        if !names.iter().any(|known| known == name) {
            names.push(name.to_owned());
        }
    }
    names
}

fn absolute(name: &String) -> String {
    format!("::{name}")
}

impl From<ParameterKind> for ParamKind {
    fn from(kind: ParameterKind) -> Self {
        match kind {
            ParameterKind::Req => Self::Required,
            ParameterKind::Opt => Self::Optional,
            ParameterKind::Rest => Self::Rest,
            ParameterKind::Keyreq => Self::Keyword,
            ParameterKind::Key => Self::OptionalKeyword,
            ParameterKind::Keyrest => Self::KeywordRest,
            ParameterKind::Block => Self::Block,
        }
    }
}
