//! Calls that define something: mixins, attributes, visibility, delegation and Sorbet's helpers.

use ruby_prism::{CallNode, Node, Visit};

use super::{Context, Extractor, This};
use crate::Origin;
use crate::facts::*;
use crate::syntax::*;

impl Extractor<'_> {
    pub(super) fn call(&mut self, call: &CallNode<'_>) {
        let (receiver, all_arguments) = (call.receiver(), arguments(call));
        let (mut name, mut arguments) = (call.name().as_slice(), &all_arguments[..]);
        if matches!(name, b"send" | b"__send__" | b"public_send")
            && let Some((sent, _)) = arguments.first().and_then(literal_name)
        {
            (name, arguments) = (sent.as_str().as_bytes(), &arguments[1..]);
        }
        if name == b"sig"
            && call.block().is_some()
            && (receiver.is_none() || is_sent_to(call, "T::Sig::WithoutRuntime"))
        {
            return self.sig(call);
        }
        if let Some(receiver) = &receiver {
            self.visit(receiver);
            if spelling(receiver) == b"T" && self.assertion(call, arguments) {
                return;
            }
        }
        let receiver = receiver.as_ref();
        if !self.reads_arguments(call, name, receiver, arguments) {
            arguments.iter().for_each(|argument| self.visit(argument));
            self.defines_methods(name, receiver, arguments, call.location().into());
        }
        if let Some(block) = call.block() {
            self.block(name, receiver, arguments, &block);
        }
    }

    /// Handles the calls whose arguments are more than expressions. False if this is none of them.
    fn reads_arguments(
        &mut self,
        call: &CallNode<'_>,
        name: &[u8],
        receiver: Option<&Node<'_>>,
        arguments: &[Node<'_>],
    ) -> bool {
        let in_body = self.context.definee.filter(|_| is_self(receiver) && !self.context.in_method);
        match (name, in_body) {
            (b"include" | b"prepend" | b"extend", _) if !arguments.is_empty() => {
                // `prepend` on anything but a constant is nearly always a string's or an array's.
                if !is_self(receiver) && !arguments.iter().any(is_constant_node) && name == b"prepend" {
                    return false;
                }
                let holder = if name == b"extend" { self.singleton_of(receiver) } else { self.subject(receiver) };
                let kind = if name == b"prepend" { MixinKind::Prepend } else { MixinKind::Include };
                self.mixins(holder, kind, arguments);
            }
            (b"mixes_in_class_methods", Some(holder)) => self.mixins(holder, MixinKind::ClassMethods, arguments),
            (b"requires_ancestor", Some(holder)) => {
                let required = block_value(call).filter(is_constant_node);
                self.mixins(holder, MixinKind::Required, required.as_slice());
            }
            (b"prop" | b"const", Some(holder)) => return self.prop(holder, call, arguments),
            (b"public" | b"protected" | b"private" | b"module_function", Some(holder)) => {
                self.visibility(name, holder, arguments);
            }
            (b"private_class_method" | b"public_class_method", Some(holder)) if !arguments.is_empty() => {
                self.visibility(name, Holder { side: Side::Singleton, ..holder }, arguments);
            }
            _ => return false,
        }
        true
    }

    fn mixins(&mut self, holder: Holder, kind: MixinKind, modules: &[Node<'_>]) {
        // `include A, B` includes B first.
        for node in modules.iter().rev() {
            if node.as_call_node().is_some_and(|call| call.name().as_slice() == b"url_helpers") {
                self.visit(node);
                self.route_helpers(holder);
                continue;
            }
            let module = match self.reference(node, Role::Mixin) {
                Some(reference) => Ancestor::Written(reference),
                None if is_self(Some(node)) && !self.context.in_method => Ancestor::Itself,
                None => Ancestor::Computed,
            };
            self.facts.mixins.push(Mixin { holder, kind, module });
        }
    }

    fn visibility(&mut self, word: &[u8], holder: Holder, arguments: &[Node<'_>]) {
        let is_module_function = word == b"module_function";
        let visibility = match word {
            b"public" | b"public_class_method" => Visibility::Public,
            b"protected" => Visibility::Protected,
            _ => Visibility::Private,
        };
        if arguments.is_empty() {
            (self.context.visibility, self.context.module_function) = (visibility, is_module_function);
        }
        for argument in arguments {
            let before = self.facts.methods.len();
            self.visit(argument);
            let mut indexes = before..self.facts.methods.len();
            if let Some((name, span)) = literal_name(argument) {
                match self.facts.methods.iter().rposition(|method| method.name == name && method.holder == holder) {
                    Some(index) => indexes = index..index + 1,
                    None if is_module_function => {
                        self.add_method(
                            Holder { side: Side::Singleton, ..holder },
                            (name, span),
                            MethodKind::Generated,
                            span,
                        );
                    }
                    None if word == b"public" && self.origin == Origin::Source => self.facts.published.push(name),
                    None => {}
                }
            }
            for index in indexes {
                self.facts.methods[index].visibility = visibility;
                if is_module_function {
                    self.copy_to_singleton(index);
                }
            }
        }
    }

    fn defines_methods(&mut self, name: &[u8], receiver: Option<&Node<'_>>, arguments: &[Node<'_>], span: Span) {
        if is_self(receiver)
            && !self.context.in_method
            && let This::Module(holder) = self.context.this
        {
            self.facts.macro_calls.push((holder, intern(name)));
        }
        let Some(first) = arguments.first() else { return };
        self.note_macro_words(name, receiver, arguments);
        match name {
            b"attr" | b"attr_reader" | b"attr_writer" | b"attr_accessor" if is_self(receiver) || name != b"attr" => {
                let holder = self.subject(receiver);
                let writes = matches!(name, b"attr_writer" | b"attr_accessor");
                self.attributes(holder, arguments, (name != b"attr_writer", writes), span);
            }
            b"alias_method" => {
                let holder = self.subject(receiver);
                match (literal_name(first), arguments.get(1).and_then(literal_name)) {
                    (Some(new), Some((old, _))) => _ = self.add_method(holder, new, MethodKind::Alias(old), span),
                    _ => self.generate(holder, first, ("", "")),
                }
            }
            b"respond_to?" | b"method_defined?" | b"private_method_defined?" | b"const_defined?" => {
                let Some((probed, _)) = literal_name(first) else { return };
                self.facts.probes.extend(probed.split("::").map(Name::from));
            }
            _ => self.generates_methods(name, receiver, arguments),
        }
    }

    fn note_macro_words(&mut self, name: &[u8], receiver: Option<&Node<'_>>, arguments: &[Node<'_>]) {
        if self.origin != Origin::Source || arguments.iter().all(|node| node.as_symbol_node().is_none()) {
            return;
        }
        let (scope, macro_name) = match (self.context.this, self.context.in_macro) {
            _ if receiver.is_some_and(|node| self.is_base(node)) => (self.subject(receiver).scope, intern(name)),
            _ if !is_self(receiver) || self.context.in_method => return,
            (This::Module(holder), _) if holder.scope != ScopeId::TOP => (holder.scope, intern(name)),
            (_, Some(outer)) if outer.0 != ScopeId::TOP => outer,
            _ => return,
        };
        let words = arguments.iter().filter(|node| node.as_symbol_node().is_some()).filter_map(literal_name);
        self.facts.macro_words.extend(words.map(|(word, _)| MacroWord { scope, macro_name, word }));
    }

    fn block(&mut self, name: &[u8], receiver: Option<&Node<'_>>, arguments: &[Node<'_>], block: &Node<'_>) {
        if block.as_block_node().is_none() {
            return self.visit(block);
        }
        let (outer, span) = (self.context, Span::of(block));
        let in_module_body = receiver.is_none() && !outer.in_method && outer.definee.is_some();
        let body_of = |scope| Context::body(outer.lexical, Holder { scope, side: Side::Instance });
        let context = match name {
            b"class_eval" | b"module_eval" | b"class_exec" | b"module_exec" => {
                Context::body(outer.lexical, self.subject(receiver))
            }
            b"instance_eval" | b"instance_exec" => {
                let this = This::Module(self.subject(receiver));
                Context { this, ..Context::body(outer.lexical, self.singleton_of(receiver)) }
            }
            b"included" | b"prepended" if in_module_body => {
                body_of(self.add_scope(ScopeKind::Template(Trigger::Included), span, span))
            }
            b"class_methods" if in_module_body => {
                let path = ConstantPath::simple(Name::from("ClassMethods"));
                body_of(self.add_scope(ScopeKind::Module(path), Span { end: span.start, ..span }, span))
            }
            b"enums" if in_module_body => outer,
            _ if receiver.is_some() && is_iteration(name) => outer,
            _ => {
                // A block that is named by a text is a test or a step, and defines nothing.
                let is_macro = in_module_body && arguments.first().is_none_or(|it| it.as_symbol_node().is_some());
                let class = outer.definee.filter(|_| is_macro).map(|holder| (holder.scope, intern(name)));
                Context { definee: None, this: This::Unknown, in_macro: class.or(outer.in_macro), ..outer }
            }
        };
        self.within(context, |this| {
            if let (b"each", Some(list)) = (name, receiver) {
                this.remember_elements(list, block);
            }
            this.visit(block);
        });
    }
}
