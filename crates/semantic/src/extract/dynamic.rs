//! Methods that the source visibly makes at run time, and the module that each such call acts on.

use ruby_prism::Node;

use super::{Extractor, This};
use crate::facts::*;
use crate::syntax::*;

/// Stands for the unknown part of a text.
const HOLE: char = '\0';
/// More spellings than this of one text are treated as unknown.
const MAX_SPELLINGS: usize = 200;

impl Extractor<'_> {
    /// Where an `include` or `define_method` sent to `receiver` takes effect.
    pub(super) fn subject(&mut self, receiver: Option<&Node<'_>>) -> Holder {
        let Some(receiver) = receiver.filter(|node| !is_self(Some(node))) else {
            return match self.context.this {
                This::Module(holder) => holder,
                This::MaybeMacro => self.template(),
                This::Instance(_) | This::Unknown => self.detached(),
            };
        };
        if let Some(path) = ConstantPath::of(receiver) {
            let span = Span::of(receiver);
            return Holder { scope: self.add_scope(ScopeKind::Reopened(path), span, span), side: Side::Instance };
        }
        if self.is_base(receiver) {
            return self.template();
        }
        let Some(call) = receiver.as_call_node() else { return self.detached() };
        let inner = call.receiver();
        match (call.name().as_slice(), self.context.this) {
            (b"singleton_class", _) if inner.as_ref().is_none_or(|node| node.as_call_node().is_none()) => {
                self.singleton_of(inner.as_ref())
            }
            (b"class", This::Instance(holder)) if is_self(inner.as_ref()) => holder,
            _ => self.detached(),
        }
    }

    /// Whether this is the parameter of a hook such as `included` that holds the class.
    pub(super) fn is_base(&self, node: &Node<'_>) -> bool {
        node.as_local_variable_read_node().is_some_and(|local| Some(name_of(&local.name())) == self.method.base)
    }

    /// Where an `extend` or `def receiver.name` takes effect.
    pub(super) fn singleton_of(&mut self, receiver: Option<&Node<'_>>) -> Holder {
        match self.context.this {
            This::Instance(holder) if is_self(receiver) => holder,
            // The top level's `self` is an object, and Object stands in for it.
            This::Module(holder) if is_self(receiver) && holder.scope == ScopeId::TOP => holder,
            _ => Holder { side: Side::Singleton, ..self.subject(receiver) },
        }
    }

    fn template(&mut self) -> Holder {
        let Some(trigger) = self.method.trigger else { return self.detached() };
        let scope = match self.method.template {
            Some(scope) => scope,
            None => self.add_scope(ScopeKind::Template(trigger), Span::default(), Span::default()),
        };
        self.method.template = Some(scope);
        Holder { scope, side: Side::Instance }
    }

    pub(super) fn generates_methods(&mut self, name: &[u8], receiver: Option<&Node<'_>>, arguments: &[Node<'_>]) {
        let Some(first) = arguments.first() else { return };
        let names = arguments.iter().filter(|node| node.as_keyword_hash_node().is_none());
        match name {
            b"define_method" | b"redefine_method" => {
                let holder = self.subject(receiver);
                self.generate(holder, first, ("", ""));
            }
            b"define_singleton_method" => {
                let holder = self.singleton_of(receiver);
                self.generate(holder, first, ("", ""));
            }
            b"class_eval" | b"module_eval" => {
                let holder = self.subject(receiver);
                self.evaluate(holder, first);
            }
            // Unknown code that is run on an object is a configuration file far more often than a definition.
            b"instance_eval" if Core::of(first).is_some() => {
                let holder = self.singleton_of(receiver);
                self.evaluate(holder, first);
            }
            b"eval" if receiver.is_none() && Core::of(first).is_some() => {
                let holder = self.definee();
                self.evaluate(holder, first);
            }
            b"def_delegators" | b"def_instance_delegators" | b"def_delegator" | b"def_instance_delegator" => {
                let holder = self.subject(receiver);
                let skipped = if name.ends_with(b"s") { 1 } else { arguments.len() - 1 };
                names.skip(skipped).for_each(|node| self.generate(holder, node, ("", "")));
            }
            b"def_single_delegators" | b"def_single_delegator" => {
                let holder = self.singleton_of(receiver);
                let skipped = if name.ends_with(b"s") { 1 } else { arguments.len() - 1 };
                names.skip(skipped).for_each(|node| self.generate(holder, node, ("", "")));
            }
            b"instance_delegate" => self.forward(receiver, first),
            b"delegate" => {
                let Some(target) = option(arguments, "to") else { return self.forward(receiver, first) };
                let holder = self.subject(receiver);
                let prefix = option(arguments, "prefix").filter(|node| node.as_false_node().is_none());
                let prefix = prefix.map(|node| if node.as_true_node().is_some() { target } else { node });
                let prefix = prefix.map(|node| literal_name(&node).map_or(HOLE.into(), |(name, _)| format!("{name}_")));
                names.for_each(|node| self.generate(holder, node, (prefix.as_deref().unwrap_or_default(), "")));
            }
            b"has_many" | b"has_and_belongs_to_many" => self.association_extensions(arguments),
            b"delegate_missing_to" => {
                let holder = self.subject(receiver);
                self.add_generated(holder, "method_missing", Span::of(first));
            }
            b"const_set" | b"autoload" => {
                let scope = self.subject(receiver).scope;
                let patterns = self.spellings(first).into_iter().map(|text| (scope, pattern(&text)));
                self.facts.constant_patterns.extend(patterns);
            }
            _ => {
                let Some(suffixes) = shared_attribute_suffixes(name) else { return };
                let holder = self.subject(receiver);
                for node in names {
                    for side in [Side::Instance, Side::Singleton] {
                        suffixes.iter().for_each(|suffix| self.generate(Holder { side, ..holder }, node, ("", suffix)));
                    }
                }
            }
        }
    }

    /// Forwardable's `delegate [:first, :last] => :@items`.
    fn forward(&mut self, receiver: Option<&Node<'_>>, table: &Node<'_>) {
        let Some(table) = table.as_keyword_hash_node() else { return };
        let holder = self.subject(receiver);
        for key in table.elements().iter().filter_map(|pair| Some(pair.as_assoc_node()?.key())) {
            match key.as_array_node() {
                Some(list) => list.elements().iter().for_each(|name| self.generate(holder, &name, ("", ""))),
                None => self.generate(holder, &key, ("", "")),
            }
        }
    }

    /// `extend:` adds modules to a collection proxy, whose class no RBI tells apart.
    fn association_extensions(&mut self, arguments: &[Node<'_>]) {
        let Some(extension) = option(arguments, "extend") else { return };
        let modules = extension.as_array_node().map_or_else(
            || vec![Span::of(&extension)],
            |list| list.elements().iter().map(|it| Span::of(&it)).collect(),
        );
        let holder = self.detached();
        let read = self
            .facts
            .references
            .iter()
            .enumerate()
            .rev()
            .take_while(|(_, it)| it.span.start >= Span::of(&extension).start);
        for (index, _) in read.filter(|(_, reference)| modules.contains(&reference.span)) {
            let module = Ancestor::Written(ReferenceId(index as u32));
            self.facts.mixins.push(Mixin { holder, kind: MixinKind::Include, module });
        }
    }

    pub(super) fn route_helpers(&mut self, holder: Holder) {
        for text in ["\0_path", "\0_url", "url_for", "url_options", "default_url_options"] {
            self.add_generated(holder, text, Span::default());
        }
    }

    /// Defines the methods that `name` can spell, between a prefix and a suffix.
    pub(super) fn generate(&mut self, holder: Holder, name: &Node<'_>, (prefix, suffix): (&str, &str)) {
        let span = literal_name(name).map_or(Span::of(name), |(_, span)| span);
        for text in self.spellings(name) {
            self.add_generated(holder, &format!("{prefix}{text}{suffix}"), span);
        }
    }

    fn add_generated(&mut self, holder: Holder, text: &str, span: Span) {
        if text.contains(HOLE) {
            // On Object, a wholly unknown name would leave nothing to check.
            let pattern = Some(pattern(text)).filter(|it| it.has_letters() || holder.scope != ScopeId::TOP);
            self.facts.patterns.extend(pattern.map(|pattern| (holder, pattern)));
        } else {
            self.add_method(holder, (Name::from(text), span), MethodKind::Generated, span);
        }
    }

    /// Finds the definitions in a string of code. Code that is wholly unknown may define anything.
    fn evaluate(&mut self, holder: Holder, code: &Node<'_>) {
        let is_name = |letter: char| letter.is_alphanumeric() || "_?!=".contains(letter) || letter == HOLE;
        let (span, singleton) = (Span::of(code), Holder { side: Side::Singleton, ..holder });
        for text in self.spellings(code) {
            if text.trim().chars().all(|letter| letter == HOLE) {
                [holder, singleton].into_iter().for_each(|holder| self.add_generated(holder, "\0", span));
            }
            // Where `class << self` ends is not followed, so each definition may be on either side.
            let sides = if text.contains("class << self") { &[holder, singleton][..] } else { &[holder] };
            let statements = || text.split(['\n', ';']).map(str::trim);
            for (holder, statement) in sides.iter().flat_map(|&side| statements().map(move |it| (side, it))) {
                let Some((word, rest)) = statement.trim_start_matches("private ").split_once([' ', '(']) else {
                    continue;
                };
                let (holder, rest) = rest.strip_prefix("self.").map_or((holder, rest), |rest| (singleton, rest));
                let mut names = rest.split(|letter| !is_name(letter)).filter(|name| !name.is_empty());
                if matches!(word, "def" | "alias" | "alias_method" | "define_method") {
                    names.next().into_iter().for_each(|name| self.add_generated(holder, name, span));
                } else if matches!(word, "include" | "prepend" | "extend") {
                    let holder = if word == "extend" { singleton } else { holder };
                    self.facts.mixins.push(Mixin { holder, kind: MixinKind::Include, module: Ancestor::Computed });
                } else if word.starts_with("attr_") {
                    for name in names {
                        self.add_generated(holder, name, span);
                        self.add_generated(holder, &format!("{name}="), span);
                    }
                }
            }
        }
    }

    /// Keeps a string of code that is assigned to a local variable, in case it is evaluated.
    pub(super) fn remember_text(&mut self, local: Name, value: &Node<'_>) {
        if matches!(value, Node::StringNode { .. } | Node::InterpolatedStringNode { .. }) {
            let texts = self.spellings(value);
            if texts.iter().any(|text| text.contains("def ")) {
                self.texts.push((local, texts));
            }
        }
    }

    /// In `%w[a b].each do |name|`, the parameter has known values.
    pub(super) fn remember_elements(&mut self, list: &Node<'_>, block: &Node<'_>) -> Option<()> {
        let elements = list.as_array_node()?.elements();
        let parameters = block.as_block_node()?.parameters()?.as_block_parameters_node()?.parameters()?;
        let local = name_of(&parameters.requireds().first()?.as_required_parameter_node()?.name());
        let texts = elements.iter().map(|node| Some(literal_name(&node)?.0.to_string())).collect::<Option<_>>()?;
        self.texts.push((local, texts));
        Some(())
    }

    /// The texts that an expression can have, with a hole for each unknown part.
    fn spellings(&self, node: &Node<'_>) -> Vec<String> {
        let parts = node.as_interpolated_string_node().map(|string| string.parts());
        let Some(parts) = parts.or_else(|| node.as_interpolated_symbol_node().map(|symbol| symbol.parts())) else {
            return self.plain_spellings(node);
        };
        // A variable has one value throughout a text, so the nth spelling takes the nth value of each part.
        let mut variables =
            parts.iter().filter_map(|part| Some(part.as_embedded_statements_node()?.location().as_slice()));
        let varying =
            variables.find(|text| self.texts.iter().any(|(name, _)| **text == *format!("#{{{name}}}").as_bytes()));
        let parts: Vec<_> = (parts.iter())
            .map(|part| match part.as_embedded_statements_node() {
                Some(embedded) if Some(embedded.location().as_slice()) == varying => {
                    let value = embedded.statements().and_then(|list| list.body().last());
                    value.map_or_else(|| vec![HOLE.into()], |value| self.plain_spellings(&value))
                }
                _ => self.plain_spellings(&part),
            })
            .collect();
        let count = parts.iter().map(Vec::len).max().unwrap_or(1);
        (0..count).map(|n| parts.iter().filter_map(|texts| texts.get(n).or(texts.first())).cloned().collect()).collect()
    }

    fn plain_spellings(&self, node: &Node<'_>) -> Vec<String> {
        let text = node.as_string_node().map(|string| String::from_utf8_lossy(string.unescaped()).into_owned());
        let text = text.or_else(|| literal_name(node).map(|(name, _)| name.to_string()));
        let local = node.as_local_variable_read_node().map(|local| name_of(&local.name()));
        let known = self.texts.iter().rfind(|(name, texts)| Some(*name) == local && texts.len() <= MAX_SPELLINGS);
        known.map_or_else(|| vec![text.unwrap_or_else(|| HOLE.into())], |(_, texts)| texts.clone())
    }
}

fn pattern(text: &str) -> NamePattern {
    let prefix = text.split(HOLE).next().unwrap_or_default().into();
    NamePattern { prefix, suffix: text.rsplit_once(HOLE).map(|(_, suffix)| suffix.into()) }
}

/// The endings of the methods that Active Support's macros define on a class and on its instances.
fn shared_attribute_suffixes(name: &[u8]) -> Option<&'static [&'static str]> {
    if name == b"class_attribute" {
        return Some(&["", "=", "?"]);
    }
    let name = name.strip_prefix(b"thread_").unwrap_or(name);
    match name.strip_prefix(b"cattr_").or_else(|| name.strip_prefix(b"mattr_"))? {
        b"reader" => Some(&[""]),
        b"writer" => Some(&["="]),
        b"accessor" => Some(&["", "="]),
        _ => None,
    }
}
