//! `def`, attributes, props and struct members.

use ruby_prism::{CallNode, DefNode, Node, ParametersNode, Visit};

use super::{Context, CurrentMethod, Extractor, This};
use crate::facts::*;
use crate::syntax::*;

impl Extractor<'_> {
    pub(super) fn definee(&mut self) -> Holder {
        self.context.definee.unwrap_or_else(|| self.detached())
    }

    pub(super) fn add_method(
        &mut self,
        holder: Holder,
        name: (Name, Span),
        kind: MethodKind,
        span: Span,
    ) -> &mut Method {
        let is_in_section = self.context.definee == Some(holder);
        let visibility = if is_in_section { self.context.visibility } else { Visibility::Public };
        let (parameters, signatures) = Default::default();
        let (index, (name, name_span)) = (self.facts.methods.len(), name);
        self.facts.methods.push(Method { holder, name, kind, visibility, parameters, signatures, name_span, span });
        &mut self.facts.methods[index]
    }

    pub(super) fn def(&mut self, node: &DefNode<'_>) {
        let (name, span) = (name_of(&node.name()), Span::from(node.location()));
        let parameters = node.parameters().map(|list| parameters(&list)).unwrap_or_default();
        let signatures = self.take_signatures(&parameters, span);
        let receiver = node.receiver();
        let holder = if receiver.is_some() { self.singleton_of(receiver.as_ref()) } else { self.definee() };
        self.visit_some(receiver);

        let block = parameters.iter().find(|parameter| parameter.kind == ParameterKind::Block);
        let body = node.body().map_or(&b""[..], |body| body.location().as_slice());
        let calls_block_in_place = block.is_none() && memchr::memmem::find(body, b"yield").is_some();
        let first_parameter = parameters.first().map(|parameter| parameter.name);
        let index = self.facts.methods.len();
        let kind = MethodKind::Def { calls_block_in_place };
        let method = self.add_method(holder, (name, node.name_loc().into()), kind, span);
        (method.parameters, method.signatures) = (parameters.into(), signatures.into());
        if self.context.module_function && holder.side == Side::Instance {
            self.copy_to_singleton(index);
        }

        let (this, trigger) = self.self_in_method(holder, name);
        let base = first_parameter.filter(|_| matches!(trigger, Some(Trigger::Included | Trigger::Extended)));
        let current = CurrentMethod { index: Some(index), trigger, template: None, base };
        let outer = std::mem::replace(&mut self.method, current);
        self.within(
            Context { this, in_method: true, module_function: false, visibility: Visibility::Public, ..self.context },
            |this| {
                for parameter in
                    node.parameters().iter().flat_map(|it| it.optionals().iter().chain(it.keywords().iter()))
                {
                    this.visit(&parameter);
                }
                this.visit_some(node.body());
            },
        );
        self.method = outer;
    }

    fn self_in_method(&self, holder: Holder, name: Name) -> (This, Option<Trigger>) {
        match (holder.side, &self.facts.scope(holder.scope).kind) {
            (Side::Singleton, _) => {
                let trigger = match name.as_str() {
                    "included" | "prepended" | "append_features" | "inherited" => Some(Trigger::Included),
                    "extended" => Some(Trigger::Extended),
                    _ => None,
                };
                (This::Module(Holder { side: Side::Instance, ..holder }), trigger)
            }
            (Side::Instance, ScopeKind::Class(path)) if !matches!(path.last().as_str(), "Module" | "Class") => {
                (This::Instance(holder), None)
            }
            (Side::Instance, _) => (This::MaybeMacro, Some(Trigger::Called(name))),
        }
    }

    pub(super) fn copy_to_singleton(&mut self, index: usize) {
        let mut copy = self.facts.methods[index].clone();
        (copy.holder.side, copy.visibility) = (Side::Singleton, Visibility::Public);
        self.facts.methods[index].visibility = Visibility::Private;
        self.facts.methods.push(copy);
    }

    fn take_signatures(&mut self, parameters: &[Parameter], span: Span) -> Vec<Signature> {
        let mut signatures = std::mem::take(&mut self.pending_sigs);
        if signatures.is_empty() {
            return self.rbs_signatures(parameters, span);
        }
        let Some(block) = parameters.last().filter(|last| last.kind == ParameterKind::Block) else { return signatures };
        for signature in &mut signatures {
            let is_block = |name: Name| name == block.name || name.as_str() == "&";
            if let Some(index) = signature.parameters.iter().position(|(name, _)| is_block(*name)) {
                let mut typed = std::mem::take(&mut signature.parameters).into_vec();
                signature.block = Some(typed.remove(index).1);
                signature.parameters = typed.into();
            }
        }
        signatures
    }

    pub(super) fn attributes(&mut self, holder: Holder, names: &[Node<'_>], (reads, writes): (bool, bool), span: Span) {
        let written = self.pending_sigs.drain(..).next_back().map(|signature| (signature.returns, signature.span));
        let written = written.or_else(|| self.rbs_attribute_type(span));
        for node in names {
            match literal_name(node) {
                Some(name) => self.accessors(holder, name, (reads, writes), written.as_ref(), span),
                None => {
                    let suffixes = [reads.then_some(""), writes.then_some("=")];
                    suffixes.into_iter().flatten().for_each(|suffix| self.generate(holder, node, ("", suffix)));
                }
            }
        }
    }

    fn accessors(
        &mut self,
        holder: Holder,
        (name, name_span): (Name, Span),
        (reads, writes): (bool, bool),
        written: Option<&(TypeExpr, Span)>,
        span: Span,
    ) {
        let signatures = |is_writer: bool| {
            let signature = written.map(|(value, span)| Signature {
                parameters: is_writer.then(|| (name, value.clone())).into_iter().collect(),
                block: None,
                returns: value.clone(),
                span: *span,
            });
            signature.into_iter().collect()
        };
        if reads {
            self.add_method(holder, (name, name_span), MethodKind::Attribute, span).signatures = signatures(false);
        }
        if writes {
            let writer = (Name::from(&format!("{name}=")), name_span);
            let writer = self.add_method(holder, writer, MethodKind::Attribute, span);
            writer.parameters = Box::new([Parameter { name, kind: ParameterKind::Required, span: name_span }]);
            writer.signatures = signatures(true);
        }
    }

    /// `prop :name, Type` or `const :name, Type`. False if the call is something else.
    pub(super) fn prop(&mut self, holder: Holder, call: &CallNode<'_>, arguments: &[Node<'_>]) -> bool {
        let [name, written, options @ ..] = arguments else { return false };
        let Some(name) = literal_name(name) else { return false };
        let span = call.location().into();
        let written = (self.type_expr(written), span);
        options.iter().for_each(|node| self.visit(node));
        let is_immutable = option(options, "immutable").is_some_and(|node| node.as_true_node().is_some());
        self.accessors(holder, name, (true, call.name().as_slice() == b"prop" && !is_immutable), Some(&written), span);
        if option(options, "foreign").is_some() {
            for suffix in ["_", "_!"] {
                self.add_method(
                    holder,
                    (Name::from(&format!("{}{suffix}", name.0)), name.1),
                    MethodKind::Generated,
                    span,
                );
            }
        }
        true
    }

    /// The `initialize` of a `T::Struct`, which takes each prop as a keyword.
    pub(super) fn props_initializer(&mut self, scope: ScopeId, first_method: usize, body: Option<Node<'_>>) {
        let statements = body.and_then(|body| body.as_statements_node());
        let calls = statements.iter().flat_map(|list| list.body().iter()).filter_map(|node| node.as_call_node());
        let mut readers = self.facts.methods[first_method..].iter();
        let (mut parameters, mut types) = (Vec::new(), Vec::new());
        for call in calls.filter(|call| matches!(call.name().as_slice(), b"prop" | b"const")) {
            let Some(reader) = readers.find(|method| method.span == call.location().into()) else { return };
            let written = reader.signatures.first().map(|signature| signature.returns.clone()).unwrap_or_default();
            let has_default = ["default", "factory"].iter().any(|key| option(&arguments(&call), key).is_some());
            let is_optional = has_default || written.is_nilable() || matches!(written, TypeExpr::Untyped);
            let kind = if is_optional { ParameterKind::OptionalKeyword } else { ParameterKind::RequiredKeyword };
            parameters.push(Parameter { name: reader.name, kind, span: reader.name_span });
            types.push((reader.name, written));
        }
        let Scope { name_span, span, .. } = *self.facts.scope(scope);
        let holder = Holder { scope, side: Side::Instance };
        let method = self.add_method(holder, (Name::from("initialize"), name_span), MethodKind::Attribute, span);
        method.parameters = parameters.into();
        method.signatures =
            Box::new([Signature { parameters: types.into(), block: None, returns: TypeExpr::Void, span }]);
    }

    /// The accessors of a `Struct` or `Data`, and an `initialize` for each way to pass the members.
    pub(super) fn struct_members(&mut self, holder: Holder, arguments: &[Node<'_>], is_struct: bool, span: Span) {
        let members: Vec<_> = arguments.iter().filter(|node| node.as_keyword_hash_node().is_none()).collect();
        let names: Vec<_> = members.iter().filter_map(|node| literal_name(node)).collect();
        names.iter().for_each(|name| self.accessors(holder, *name, (true, is_struct), None, span));
        let initialize = (Name::from("initialize"), span);
        if names.len() < members.len() {
            self.facts.patterns.push((holder, NamePattern { prefix: String::new(), suffix: Some(String::new()) }));
            self.add_method(holder, initialize, MethodKind::Generated, span);
            return;
        }
        let by_keyword_only = option(arguments, "keyword_init").is_some_and(|node| node.as_true_node().is_some());
        let kinds: &[_] = match (is_struct, by_keyword_only) {
            (true, true) => &[ParameterKind::OptionalKeyword],
            (true, false) => &[ParameterKind::Optional, ParameterKind::OptionalKeyword],
            (false, _) => &[ParameterKind::Required, ParameterKind::RequiredKeyword],
        };
        for &kind in kinds {
            let parameters = names.iter().map(|&(name, span)| Parameter { name, kind, span }).collect();
            self.add_method(holder, initialize, MethodKind::Attribute, span).parameters = parameters;
        }
    }

    /// An assignment declares a variable's type with `T.let`, an RBS comment, or a typed parameter of `initialize`.
    pub(super) fn variable_write(&mut self, name: Name, span: Span, value: &Node<'_>) {
        self.visit(value);
        let method = self.method.index.filter(|_| self.context.in_method).map(|index| &self.facts.methods[index]);
        let from_parameter = || {
            let method = method.filter(|method| method.name.as_str() == "initialize")?;
            let local = name_of(&value.as_local_variable_read_node()?.name());
            let parameter = method.parameters.iter().find(|parameter| parameter.name == local)?;
            let is_plain = !matches!(parameter.kind, ParameterKind::Rest | ParameterKind::KeywordRest);
            method.signatures.first()?.parameter(local).filter(|_| is_plain).cloned()
        };
        let Some(declared) = self.asserted(value).or_else(from_parameter) else { return };
        let in_body = self.context.definee.map(|holder| Holder { side: Side::Singleton, ..holder });
        let Some(mut holder) = method.map(|method| method.holder).or(in_body) else { return };
        if name.starts_with("@@") {
            holder.side = Side::Instance;
        }
        self.facts.variables.push(TypedVariable { holder, name, declared, span });
    }
}

pub(crate) fn parameters(list: &ParametersNode<'_>) -> Vec<Parameter> {
    let nodes = (list.requireds().iter().chain(list.optionals().iter()).chain(list.rest()))
        .chain(list.posts().iter().chain(list.keywords().iter()))
        .chain(list.keyword_rest().into_iter().chain(list.block()));
    let mut parameters = Vec::new();
    for node in nodes {
        let (name, kind, location) = if let Some(it) = node.as_required_parameter_node() {
            (Some(it.name()), ParameterKind::Required, None)
        } else if let Some(it) = node.as_optional_parameter_node() {
            (Some(it.name()), ParameterKind::Optional, Some(it.name_loc()))
        } else if let Some(it) = node.as_rest_parameter_node() {
            (it.name(), ParameterKind::Rest, it.name_loc())
        } else if let Some(it) = node.as_block_parameter_node() {
            (it.name(), ParameterKind::Block, it.name_loc())
        } else if let Some(it) = node.as_required_keyword_parameter_node() {
            (Some(it.name()), ParameterKind::RequiredKeyword, Some(it.name_loc().chop()))
        } else if let Some(it) = node.as_optional_keyword_parameter_node() {
            (Some(it.name()), ParameterKind::OptionalKeyword, Some(it.name_loc().chop()))
        } else if let Some(it) = node.as_keyword_rest_parameter_node() {
            (it.name(), ParameterKind::KeywordRest, it.name_loc())
        } else {
            let kinds: &[_] = match node {
                Node::MultiTargetNode { .. } => &[ParameterKind::Required],
                Node::ImplicitRestNode { .. } => &[ParameterKind::Rest],
                Node::ForwardingParameterNode { .. } => {
                    &[ParameterKind::Rest, ParameterKind::KeywordRest, ParameterKind::Block]
                }
                _ => &[],
            };
            parameters.extend(kinds.iter().map(|&kind| Parameter {
                name: Name::default(),
                kind,
                span: Span::of(&node),
            }));
            continue;
        };
        let span = location.map_or(Span::of(&node), Span::from);
        parameters.push(Parameter { name: name.map(|name| name_of(&name)).unwrap_or_default(), kind, span });
    }
    parameters
}
