//! Finds the definitions of one file and the comments that belong to them.

use std::ops::Range;

use ruby_prism::{self as prism, CallNode, Node, ParseResult, Visit};

use super::comments::{Block, Comments};
use super::definitions::{
    ConstantDefinition, ConstantId, FileDefinitions, MethodDefinition, Owner, Reference, Subject, VisibilityChange,
    VisibilityTarget,
};
use crate::syntax::{self, ConstantPath, Decoder};

impl FileDefinitions {
    pub(crate) fn extract(parsed: &ParseResult<'_>, decoder: Decoder) -> FileDefinitions {
        let mut extractor = Extractor {
            found: FileDefinitions::default(),
            comments: Comments::new(parsed, decoder),
            decoder,
            context: Context::default(),
            last_sig: None,
        };
        extractor.visit(&parsed.node());
        extractor.found
    }
}

/// Where a `def` would put its method.
#[derive(Clone, Copy, Default)]
enum Definee {
    #[default]
    TopLevel,
    Scope(ConstantId),
    /// The block of a `Class.new` or `Module.new` that is not assigned to a constant.
    Anonymous,
}

#[derive(Clone, Copy, Default)]
struct Context {
    nesting: Option<ConstantId>,
    definee: Definee,
    in_module: bool,
    in_method: bool,
    module_function: bool,
    /// The start of the call in `private def m`, since the comments are above that.
    modifier_start: Option<usize>,
}

struct Extractor<'s> {
    found: FileDefinitions,
    comments: Comments<'s>,
    decoder: Decoder,
    context: Context,
    last_sig: Option<Range<usize>>,
}

fn start(node: &Node<'_>) -> usize {
    node.location().start() as usize
}

impl Extractor<'_> {
    fn visit_in(&mut self, context: Context, node: Option<&Node<'_>>) {
        let outer = std::mem::replace(&mut self.context, context);
        if let Some(node) = node {
            self.visit(node);
        }
        self.context = outer;
    }

    fn reference(&self, node: &Node<'_>) -> Option<Reference> {
        Some(Reference { path: ConstantPath::of(node, self.decoder)?, nesting: self.context.nesting })
    }

    fn add_constant(&mut self, subject: Subject, docs: Option<Block>) -> ConstantId {
        let nesting = self.context.nesting;
        let outer = nesting.map_or(0, |id| self.found.constants[id].depth);
        // A name is one deeper than its written namespace and its enclosing scope together.
        let nested = |namespace: u32| namespace.saturating_add(outer).saturating_add(1);
        let depth_of = |path: &ConstantPath| {
            path.segments.iter().skip(1).fold(if path.rooted { 1 } else { nested(0) }, |depth, _| nested(depth))
        };
        let depth = match &subject {
            Subject::Named(path) => depth_of(path),
            Subject::SingletonOfNesting => nested(outer),
            Subject::SingletonOf(path) => nested(depth_of(path)),
        };
        let definition = ConstantDefinition { subject, nesting, depth, alias_of: None, ancestors: Vec::new(), docs };
        self.found.constants.push(definition);
        self.found.constants.len() - 1
    }

    fn add_scope(&mut self, name: &Node<'_>, definition: &Node<'_>) -> Option<ConstantId> {
        let path = ConstantPath::of(name, self.decoder)?;
        Some(self.add_constant(Subject::Named(path), self.comments.above(start(definition))))
    }

    fn visit_scope_body(&mut self, id: ConstantId, in_module: bool, body: Option<Node<'_>>) {
        let context = Context { nesting: Some(id), definee: Definee::Scope(id), in_module, ..Context::default() };
        self.visit_in(context, body.as_ref());
    }

    /// The block of `Class.new` or `Module.new` takes methods, but leaves constants to the scope around it.
    fn visit_builder_block(&mut self, definee: Definee, call: &CallNode<'_>) {
        let in_module = syntax::is_call_to(call, "Module", "new");
        let context = Context { nesting: self.context.nesting, definee, in_module, ..Context::default() };
        self.visit_in(context, call.block().as_ref());
    }

    fn add_ancestor(&mut self, id: ConstantId, node: Option<&Node<'_>>) {
        let reference = node.and_then(|node| self.reference(node));
        self.found.constants[id].ancestors.extend(reference);
    }

    /// `A = Class.new` is a class definition, unlike `A ||= Class.new`.
    fn add_plain_assignment(&mut self, path: ConstantPath, whole: &Node<'_>, name_start: usize, value: &Node<'_>) {
        let Some(call) = value.as_call_node().filter(builds_scope) else {
            return self.add_assignment(path, name_start, value);
        };
        let id = self.add_constant(Subject::Named(path), self.comments.above(start(whole)));
        self.add_ancestor(id, syntax::arguments(&call).first());
        self.visit_builder_block(Definee::Scope(id), &call);
    }

    /// Comments must touch the last segment of the name, so `A::B = 1` has none.
    fn add_assignment(&mut self, path: ConstantPath, name_start: usize, value: &Node<'_>) {
        let id = self.add_constant(Subject::Named(path), self.comments.above(name_start));
        self.found.constants[id].alias_of = self.reference(value);
        self.visit(value);
    }

    fn add_method(&mut self, name: String, singleton: bool, docs: Option<Block>) {
        let (owner, singleton) = match self.context.definee {
            Definee::TopLevel => (Owner::Object, false),
            Definee::Scope(id) => (Owner::Scope(id), singleton),
            Definee::Anonymous => return,
        };
        self.found.methods.push(MethodDefinition { name, owner, singleton, docs });
    }

    fn add_visibility_change(&mut self, name: String, target: VisibilityTarget) {
        if let Definee::Scope(scope) = self.context.definee {
            self.found.visibility_changes.push(VisibilityChange { name, scope, target });
        }
    }

    /// The comments of a method, which are above its `sig` when that is on the line before.
    fn method_docs(&mut self, start: usize) -> Option<Block> {
        let sig = self.last_sig.take().filter(|sig| self.comments.is_gap(sig.end..start, 1));
        self.comments.above(sig.map_or(start, |sig| sig.start))
    }

    fn literal_arguments(&self, call: &CallNode<'_>) -> Vec<String> {
        syntax::arguments(call).iter().filter_map(|argument| self.decoder.literal(argument)).collect()
    }

    /// A writer is recorded under the reader's name too, and found from there by the setter's fallback.
    fn add_attributes(&mut self, call: &CallNode<'_>) {
        let docs = self.method_docs(self.context.modifier_start.unwrap_or(start(&call.as_node())));
        for name in self.literal_arguments(call) {
            self.add_method(name, false, docs.clone());
        }
    }

    fn add_alias_method(&mut self, call: &CallNode<'_>) {
        let Ok([name, _]) = <[String; 2]>::try_from(self.literal_arguments(call)) else { return };
        let docs = self.comments.above(start(&call.as_node()));
        if syntax::is_sent_to_self(call) {
            self.add_method(name, false, docs);
        } else if let Some(receiver) = call.receiver().and_then(|receiver| self.reference(&receiver)) {
            self.found.methods.push(MethodDefinition {
                name,
                owner: Owner::Receiver(receiver),
                singleton: false,
                docs,
            });
        }
    }

    fn visit_visibility_call(&mut self, call: &CallNode<'_>) {
        let module_function = call.name().as_slice() == b"module_function";
        let arguments = syntax::arguments(call);
        if arguments.is_empty() {
            self.context = Context { module_function, modifier_start: None, ..self.context };
        } else if module_function && !self.context.in_module {
            return prism::visit_call_node(self, call);
        }
        for argument in &arguments {
            let is_attribute = arguments.len() == 1 && argument.as_call_node().is_some_and(|call| is_attribute(&call));
            if is_attribute || argument.as_def_node().is_some() {
                let modifier_start = Some(start(&call.as_node()));
                self.visit_in(Context { module_function, modifier_start, ..self.context }, Some(argument));
            } else if let Some(name) = self.decoder.literal(argument) {
                let target =
                    if module_function { VisibilityTarget::ModuleFunction } else { VisibilityTarget::Instance };
                self.add_visibility_change(name, target);
            } else {
                self.visit(argument);
            }
        }
    }

    fn visit_class_method_visibility_call(&mut self, call: &CallNode<'_>) {
        let mut arguments = syntax::arguments(call);
        if let [only] = &arguments[..]
            && let Some(array) = only.as_array_node()
        {
            arguments = array.elements().iter().collect();
        }
        for argument in &arguments {
            match self.decoder.literal(argument) {
                Some(name) => self.add_visibility_change(name, VisibilityTarget::Singleton),
                None => self.visit(argument),
            }
        }
    }
}

fn builds_scope(call: &CallNode<'_>) -> bool {
    syntax::is_call_to(call, "Class", "new") || syntax::is_call_to(call, "Module", "new")
}

fn is_attribute(call: &CallNode<'_>) -> bool {
    matches!(call.name().as_slice(), b"attr" | b"attr_reader" | b"attr_writer" | b"attr_accessor")
        && syntax::is_sent_to_self(call)
}

impl<'pr> Visit<'pr> for Extractor<'_> {
    fn visit_class_node(&mut self, node: &prism::ClassNode<'pr>) {
        let Some(id) = self.add_scope(&node.constant_path(), &node.as_node()) else { return };
        self.add_ancestor(id, node.superclass().as_ref());
        self.visit_scope_body(id, false, node.body());
    }

    fn visit_module_node(&mut self, node: &prism::ModuleNode<'pr>) {
        let Some(id) = self.add_scope(&node.constant_path(), &node.as_node()) else { return };
        self.visit_scope_body(id, true, node.body());
    }

    fn visit_singleton_class_node(&mut self, node: &prism::SingletonClassNode<'pr>) {
        let attached = node.expression();
        let subject = match attached.as_self_node() {
            Some(_) => self.context.nesting.map(|_| Subject::SingletonOfNesting),
            None => ConstantPath::of(&attached, self.decoder).map(Subject::SingletonOf),
        };
        let Some(subject) = subject else { return };
        let id = self.add_constant(subject, None);
        self.visit_scope_body(id, false, node.body());
    }

    fn visit_constant_write_node(&mut self, node: &prism::ConstantWriteNode<'pr>) {
        let path = ConstantPath::simple(self.decoder.string(node.name().as_slice()));
        self.add_plain_assignment(path, &node.as_node(), node.name_loc().start() as usize, &node.value());
    }

    fn visit_constant_or_write_node(&mut self, node: &prism::ConstantOrWriteNode<'pr>) {
        let path = ConstantPath::simple(self.decoder.string(node.name().as_slice()));
        self.add_assignment(path, node.name_loc().start() as usize, &node.value());
    }

    fn visit_constant_path_write_node(&mut self, node: &prism::ConstantPathWriteNode<'pr>) {
        let Some(path) = ConstantPath::of(&node.target().as_node(), self.decoder) else { return };
        self.add_plain_assignment(path, &node.as_node(), node.target().name_loc().start() as usize, &node.value());
    }

    fn visit_constant_path_or_write_node(&mut self, node: &prism::ConstantPathOrWriteNode<'pr>) {
        let Some(path) = ConstantPath::of(&node.target().as_node(), self.decoder) else { return };
        self.add_assignment(path, node.target().name_loc().start() as usize, &node.value());
    }

    fn visit_multi_write_node(&mut self, node: &prism::MultiWriteNode<'pr>) {
        for target in &node.lefts() {
            self.add_scope(&target, &target);
        }
        self.visit(&node.value());
    }

    fn visit_def_node(&mut self, node: &prism::DefNode<'pr>) {
        let name = self.decoder.string(node.name_loc().as_slice());
        let receiver = node.receiver();
        let modifier_start = self.context.modifier_start.filter(|_| receiver.is_none());
        let docs = self.method_docs(modifier_start.unwrap_or(start(&node.as_node())));
        match receiver {
            None => {
                if self.context.module_function {
                    self.add_method(name.clone(), true, docs.clone());
                }
                self.add_method(name, false, docs);
            }
            Some(Node::SelfNode { .. }) => self.add_method(name, true, docs),
            Some(receiver) => {
                let Some(owner) = self.reference(&receiver).map(Owner::Receiver) else { return };
                self.found.methods.push(MethodDefinition { name, owner, singleton: true, docs });
            }
        }
        if let Some(body) = node.body() {
            let in_method = std::mem::replace(&mut self.context.in_method, true);
            self.visit(&body);
            self.context.in_method = in_method;
        }
    }

    fn visit_alias_method_node(&mut self, node: &prism::AliasMethodNode<'pr>) {
        if let Some(name) = self.decoder.literal(&node.new_name()) {
            self.add_method(name, false, self.comments.above(start(&node.as_node())));
        }
    }

    fn visit_call_node(&mut self, call: &CallNode<'pr>) {
        match call.name().as_slice() {
            _ if is_attribute(call) => self.add_attributes(call),
            b"new" if builds_scope(call) => self.visit_builder_block(Definee::Anonymous, call),
            b"alias_method" => self.add_alias_method(call),
            b"private" | b"protected" | b"public" | b"module_function" if call.receiver().is_none() => {
                self.visit_visibility_call(call);
            }
            b"private_class_method" | b"public_class_method"
                if syntax::is_sent_to_self(call) && !self.context.in_method =>
            {
                self.visit_class_method_visibility_call(call);
            }
            b"include" | b"prepend" if syntax::is_sent_to_self(call) => {
                if let Definee::Scope(id) = self.context.definee {
                    syntax::arguments(call).iter().for_each(|module| self.add_ancestor(id, Some(module)));
                }
            }
            b"sig" if call.receiver().is_none_or(|receiver| self.reference(&receiver).is_some()) => {
                self.last_sig = Some(call.location().start() as usize..call.location().end() as usize);
            }
            _ => syntax::with_stack(|| prism::visit_call_node(self, call)),
        }
    }
}
