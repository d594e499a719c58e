//! Builds the outline of one RBI file from its syntax tree.

use std::path::PathBuf;

use ruby_prism::{CallNode, DefNode, Node, ParametersNode};

use super::outline::{
    Constant, Method, MethodAlias, Parameter, ParameterKind, RbiOutline, Scope, ScopeKind, SyntaxError,
};
use crate::sigil::Sigil;
use crate::syntax::{self, ConstantPath, Decoder, qualify};

/// Sorbet reads every file as UTF-8.
const TEXT: Decoder = Decoder::Utf8;

pub(super) fn outline(path: PathBuf, source: &[u8]) -> RbiOutline {
    syntax::parse(source, |parsed| {
        let syntax_error = parsed.errors().min_by_key(|error| error.location().start()).map(|error| SyntaxError {
            line: error.location().start_line().unsigned_abs(),
            message: TEXT.string(error.message()),
        });
        let mut outline = RbiOutline { path, sigil: Sigil::find(source), syntax_error, ..RbiOutline::default() };
        let program = parsed.node().as_program_node().map(|program| program.statements().as_node());
        Body::read(&mut outline, None, program);
        outline
    })
}

/// The reader of one class body, or of the top level.
struct Body<'o> {
    outline: &'o mut RbiOutline,
    scope: Option<usize>,
    singleton: bool,
    module_function: bool,
}

fn line(node: &Node<'_>) -> u32 {
    node.location().start_line().unsigned_abs()
}

impl<'o> Body<'o> {
    fn read(outline: &'o mut RbiOutline, scope: Option<usize>, body: Option<Node<'_>>) {
        let singleton = scope.is_some_and(|scope| outline.scopes[scope].kind == ScopeKind::Singleton);
        Body { outline, scope, singleton, module_function: false }.read_statements(body);
    }

    fn read_statements(&mut self, body: Option<Node<'_>>) {
        for statement in syntax::statements(body) {
            self.read_statement(&statement);
        }
    }

    fn read_statement(&mut self, node: &Node<'_>) {
        if let Some(def) = node.as_def_node() {
            self.read_def(&def);
        } else if let Some(call) = node.as_call_node() {
            self.read_call(&call);
        } else if let Some(class) = node.as_class_node() {
            let superclass = class.superclass().and_then(|superclass| ConstantPath::of(&superclass, TEXT));
            self.read_scope(node, self.full_name(&class.constant_path()), ScopeKind::Class, superclass, class.body());
        } else if let Some(module) = node.as_module_node() {
            self.read_scope(node, self.full_name(&module.constant_path()), ScopeKind::Module, None, module.body());
        } else if let Some(singleton) = node.as_singleton_class_node() {
            let name = singleton.expression().as_self_node().map(|_| self.outline.scope_name(self.scope).to_owned());
            self.read_scope(node, name, ScopeKind::Singleton, None, singleton.body());
        } else if let Some(write) = node.as_constant_write_node() {
            let name = qualify(self.namespace(), &TEXT.decode(write.name().as_slice()));
            self.add_constant(node, name, &write.value());
        } else if let Some(write) = node.as_constant_path_write_node() {
            if let Some(name) = self.full_name(&write.target().as_node()) {
                self.add_constant(node, name, &write.value());
            }
        } else if let Some(alias) = node.as_alias_method_node() {
            self.add_alias(&alias.new_name(), &alias.old_name());
        }
    }

    fn namespace(&self) -> &str {
        self.scope.map_or("", |scope| &self.outline.scopes[scope].name)
    }

    fn full_name(&self, node: &Node<'_>) -> Option<String> {
        let path = ConstantPath::static_part(node, TEXT)?;
        Some(qualify(if path.rooted { "" } else { self.namespace() }, &path.segments.join("::")))
    }

    fn read_scope(
        &mut self,
        node: &Node<'_>,
        name: Option<String>,
        kind: ScopeKind,
        superclass: Option<ConstantPath>,
        body: Option<Node<'_>>,
    ) {
        let Some(name) = name else { return };
        let position = self.outline.scopes.len();
        self.outline.scopes.push(Scope { name, kind, nesting: self.scope, superclass, line: line(node) });
        Body::read(self.outline, Some(position), body);
    }

    fn add_constant(&mut self, node: &Node<'_>, name: String, value: &Node<'_>) {
        self.outline.constants.push(Constant {
            name,
            nesting: self.scope,
            alias_of: ConstantPath::of(value, TEXT),
            is_type_member: value.as_call_node().is_some_and(|call| call.name().as_slice() == b"type_member"),
            line: line(node),
        });
    }

    fn add_alias(&mut self, name: &Node<'_>, target: &Node<'_>) {
        if let (Some(name), Some(target)) = (TEXT.literal(name), TEXT.literal(target)) {
            self.outline.method_aliases.push(MethodAlias {
                name,
                target,
                scope: self.scope,
                singleton: self.singleton,
            });
        }
    }

    fn read_def(&mut self, def: &DefNode<'_>) {
        let method = Method {
            name: TEXT.string(def.name().as_slice()),
            scope: self.scope,
            singleton: self.singleton || def.receiver().is_some(),
            parameters: def.parameters().map(|list| parameters(&list)).unwrap_or_default(),
            line: line(&def.as_node()),
        };
        if self.module_function && !method.singleton {
            self.outline.methods.push(Method { singleton: true, ..method.clone() });
        }
        self.outline.methods.push(method);
    }

    fn read_call(&mut self, call: &CallNode<'_>) {
        let name = call.name().as_slice();
        let arguments = syntax::arguments(call);
        match (name, &arguments[..]) {
            _ if name == b"sig" || !syntax::is_sent_to_self(call) => {}
            (b"attr" | b"attr_reader", names) => self.add_accessors(names, true, false),
            (b"attr_writer", names) => self.add_accessors(names, false, true),
            (b"attr_accessor", names) => self.add_accessors(names, true, true),
            (b"const" | b"prop", [_, _, ..]) => self.add_accessors(&arguments[..1], true, name == b"prop"),
            (b"alias_method", [name, target]) => self.add_alias(name, target),
            (b"module_function" | b"public" | b"protected" | b"private", []) => {
                self.module_function = name == b"module_function";
            }
            (b"module_function", _) => {
                let outer = std::mem::replace(&mut self.module_function, true);
                arguments.iter().for_each(|argument| self.read_statement(argument));
                self.module_function = outer;
            }
            // Covers `private def m` and `enums do`.
            _ => {
                arguments.iter().for_each(|argument| self.read_statement(argument));
                self.read_statements(syntax::block_body(call));
            }
        }
    }

    fn add_accessors(&mut self, names: &[Node<'_>], reader: bool, writer: bool) {
        for node in names {
            let Some(name) = TEXT.literal(node) else { continue };
            let (scope, singleton, line) = (self.scope, self.singleton, line(node));
            let method = |name, parameters| Method { name, scope, singleton, parameters, line };
            if reader {
                self.outline.methods.push(method(name.clone(), Vec::new()));
            }
            if writer {
                let setter = format!("{name}=");
                self.outline.methods.push(method(setter, vec![Parameter { kind: ParameterKind::Required, name }]));
            }
        }
    }
}

pub(crate) fn parameters(list: &ParametersNode<'_>) -> Vec<Parameter> {
    let (requireds, optionals, posts, keywords) = (list.requireds(), list.optionals(), list.posts(), list.keywords());
    let positional = requireds.iter().chain(&optionals).chain(list.rest()).chain(&posts);
    let mut parameters = Vec::new();
    for node in positional.chain(&keywords).chain(list.keyword_rest()).chain(list.block()) {
        if node.as_forwarding_parameter_node().is_some() {
            let kinds = [ParameterKind::Rest, ParameterKind::KeywordRest, ParameterKind::Block];
            parameters.extend(kinds.map(|kind| Parameter { kind, name: "...".to_owned() }));
        } else {
            parameters.extend(parameter(&node));
        }
    }
    parameters
}

fn parameter(node: &Node<'_>) -> Option<Parameter> {
    let (kind, name) = match node {
        Node::RequiredParameterNode { .. } => {
            (ParameterKind::Required, Some(node.as_required_parameter_node()?.name()))
        }
        Node::MultiTargetNode { .. } => (ParameterKind::Required, None),
        Node::OptionalParameterNode { .. } => {
            (ParameterKind::Optional, Some(node.as_optional_parameter_node()?.name()))
        }
        Node::RestParameterNode { .. } => (ParameterKind::Rest, node.as_rest_parameter_node()?.name()),
        Node::RequiredKeywordParameterNode { .. } => {
            (ParameterKind::RequiredKeyword, Some(node.as_required_keyword_parameter_node()?.name()))
        }
        Node::OptionalKeywordParameterNode { .. } => {
            (ParameterKind::OptionalKeyword, Some(node.as_optional_keyword_parameter_node()?.name()))
        }
        Node::KeywordRestParameterNode { .. } => {
            (ParameterKind::KeywordRest, node.as_keyword_rest_parameter_node()?.name())
        }
        Node::BlockParameterNode { .. } => (ParameterKind::Block, node.as_block_parameter_node()?.name()),
        _ => return None,
    };
    Some(Parameter { kind, name: name.map(|name| TEXT.string(name.as_slice())).unwrap_or_default() })
}
