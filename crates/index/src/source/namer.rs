//! The constants that Sorbet's namer enters for one file.
//!
//! The namer resolves nothing: `class A::B` inside `module M` is `M::A::B`, whatever `A` means there. Blocks and
//! conditionals are transparent to it.

use ruby_prism::{self as prism, CallNode, Node, ParseResult, Visit};

use crate::name_tree::{NameId, NameTree};
use crate::rbi::{self, Parameter, ParameterKind};
use crate::sigil::Sigil;
use crate::syntax::{self, ConstantPath, Decoder};

pub(super) fn find_names(parsed: &ParseResult<'_>, decoder: Decoder) -> NameTree {
    let mut namer = Namer { tree: NameTree::default(), owner: NameTree::ROOT, decoder };
    if Sigil::find(parsed.source()) != Some(Sigil::Ignore) {
        namer.visit(&parsed.node());
    }
    namer.tree
}

struct Namer {
    tree: NameTree,
    owner: NameId,
    decoder: Decoder,
}

impl Namer {
    fn enter_path(&mut self, node: &Node<'_>) -> Option<NameId> {
        let path = ConstantPath::static_part(node, self.decoder)?;
        let start = if path.rooted { NameTree::ROOT } else { self.owner };
        Some(path.segments.iter().fold(start, |parent, name| self.tree.enter(parent, name)))
    }

    fn enter_name(&mut self, name: &[u8]) -> NameId {
        self.tree.enter(self.owner, &self.decoder.decode(name))
    }

    fn add_method(&mut self, singleton: bool, name: String, parameters: Vec<Parameter>) {
        let scope = if self.owner == NameTree::ROOT { self.enter_name(b"Object") } else { self.owner };
        let owner = if singleton { self.tree.enter_singleton(scope) } else { scope };
        self.tree.add_method(owner, name, parameters);
    }

    fn add_def(&mut self, def: &prism::DefNode<'_>, singleton: bool) {
        let parameters = def.parameters().map(|list| rbi::parameters(&list)).unwrap_or_default();
        self.add_method(singleton, self.decoder.string(def.name().as_slice()), parameters);
    }

    /// `copies_methods` says whether a bare `module_function` is in force.
    fn add_module_functions(&mut self, statement: &Node<'_>, copies_methods: &mut bool) {
        if let Some(def) = statement.as_def_node().filter(|_| *copies_methods) {
            self.add_def(&def, true);
        }
        let Some(call) = statement.as_call_node().filter(|call| call.name().as_slice() == b"module_function") else {
            return;
        };
        let arguments = syntax::arguments(&call);
        *copies_methods |= arguments.is_empty();
        for argument in &arguments {
            if let Some(def) = argument.as_def_node() {
                self.add_def(&def, true);
            } else if let Some(name) = self.decoder.literal(argument) {
                self.add_method(true, name, vec![Parameter { kind: ParameterKind::Rest, name: String::new() }]);
            }
        }
    }

    /// The macros that Sorbet expands into methods.
    fn add_rewritten_methods(&mut self, statement: &Node<'_>) {
        let call =
            statement.as_call_node().filter(|call| self.owner != NameTree::ROOT && syntax::is_sent_to_self(call));
        let Some(call) = call else { return };
        let (reads, writes, delegates) = match call.name().as_slice() {
            b"attr" | b"attr_reader" | b"cattr_reader" | b"mattr_reader" => (true, false, false),
            b"attr_writer" | b"cattr_writer" | b"mattr_writer" => (false, true, false),
            b"attr_accessor" | b"cattr_accessor" | b"mattr_accessor" | b"class_attribute" => (true, true, false),
            b"delegate" | b"def_delegator" | b"def_delegators" => (false, false, true),
            _ => return,
        };
        let names: Vec<_> = syntax::arguments(&call).iter().filter_map(|node| self.decoder.literal(node)).collect();
        for name in names {
            let parameter = |kind| vec![Parameter { kind, name: String::new() }];
            if writes {
                self.add_method(false, format!("{name}="), parameter(ParameterKind::Required));
            }
            if reads || delegates {
                self.add_method(false, name, if delegates { parameter(ParameterKind::Rest) } else { Vec::new() });
            }
        }
    }

    fn inside(&mut self, scope: Option<NameId>, visit: impl FnOnce(&mut Self)) {
        let Some(scope) = scope else { return };
        let outer = std::mem::replace(&mut self.owner, scope);
        visit(self);
        self.owner = outer;
    }

    /// Sorbet's rewriters see only the direct statements of a class body or a file.
    fn visit_class_body(&mut self, body: Option<Node<'_>>) {
        let statements = syntax::statements(body);
        let is_concern = statements.iter().any(extends_concern);
        let mut copies_methods = false;
        for statement in &statements {
            self.add_module_functions(statement, &mut copies_methods);
            match self.enter_rewritten_scope(statement, is_concern) {
                Some((scope, call)) => self.inside(Some(scope), |namer| {
                    if let Some(body) = syntax::block_body(&call) {
                        namer.visit(&body);
                    }
                }),
                None => {
                    self.add_rewritten_methods(statement);
                    self.visit(statement);
                }
            }
        }
    }

    /// The class or module that a rewriter makes of `statement`, and the call whose block becomes its body.
    fn enter_rewritten_scope<'pr>(
        &mut self,
        statement: &Node<'pr>,
        is_concern: bool,
    ) -> Option<(NameId, CallNode<'pr>)> {
        if let Some(write) = statement.as_constant_write_node() {
            let call = write.value().as_call_node().filter(builds_class)?;
            Some((self.enter_name(write.name().as_slice()), call))
        } else if let Some(write) = statement.as_constant_path_write_node() {
            let call = write.value().as_call_node().filter(builds_class)?;
            Some((self.enter_path(&write.target().as_node())?, call))
        } else {
            let call = statement.as_call_node().filter(|call| is_concern && opens_class_methods(call))?;
            Some((self.enter_name(b"ClassMethods"), call))
        }
    }
}

impl<'pr> Visit<'pr> for Namer {
    fn visit_program_node(&mut self, node: &prism::ProgramNode<'pr>) {
        self.visit_class_body(Some(node.statements().as_node()));
    }

    fn visit_class_node(&mut self, node: &prism::ClassNode<'pr>) {
        let scope = self.enter_path(&node.constant_path());
        self.inside(scope, |namer| namer.visit_class_body(node.body()));
    }

    fn visit_module_node(&mut self, node: &prism::ModuleNode<'pr>) {
        let scope = self.enter_path(&node.constant_path());
        self.inside(scope, |namer| namer.visit_class_body(node.body()));
    }

    fn visit_singleton_class_node(&mut self, node: &prism::SingletonClassNode<'pr>) {
        // Sorbet discards `class << other`, body and all.
        let scope = node.expression().as_self_node().map(|_| self.tree.enter_singleton(self.owner));
        self.inside(scope, |namer| namer.visit_class_body(node.body()));
    }

    fn visit_def_node(&mut self, node: &prism::DefNode<'pr>) {
        self.add_def(node, node.receiver().is_some());
    }

    fn visit_constant_write_node(&mut self, node: &prism::ConstantWriteNode<'pr>) {
        let value = node.value();
        // A `type_template` does count: Sorbet gives it an ordinary constant as an alias.
        let is_type_member = value
            .as_call_node()
            .is_some_and(|call| call.name().as_slice() == b"type_member" && syntax::is_sent_to_self(&call));
        if !is_type_member {
            self.enter_name(node.name().as_slice());
        }
        self.visit(&value);
    }

    fn visit_constant_path_write_node(&mut self, node: &prism::ConstantPathWriteNode<'pr>) {
        self.enter_path(&node.target().as_node());
        self.visit(&node.value());
    }

    fn visit_constant_target_node(&mut self, node: &prism::ConstantTargetNode<'pr>) {
        self.enter_path(&node.as_node());
    }

    fn visit_constant_path_target_node(&mut self, node: &prism::ConstantPathTargetNode<'pr>) {
        self.enter_path(&node.as_node());
    }

    // Sorbet discards `A ||= value` as a reassignment.
    fn visit_constant_or_write_node(&mut self, _: &prism::ConstantOrWriteNode<'pr>) {}

    fn visit_constant_path_or_write_node(&mut self, _: &prism::ConstantPathOrWriteNode<'pr>) {}

    fn visit_call_node(&mut self, node: &CallNode<'pr>) {
        syntax::with_stack(|| prism::visit_call_node(self, node));
    }
}

fn extends_concern(statement: &Node<'_>) -> bool {
    statement.as_call_node().is_some_and(|call| {
        call.name().as_slice() == b"extend"
            && syntax::arguments(&call).first().is_some_and(|node| syntax::is_constant(node, "ActiveSupport::Concern"))
    })
}

fn opens_class_methods(call: &CallNode<'_>) -> bool {
    call.name().as_slice() == b"class_methods"
        && syntax::is_sent_to_self(call)
        && call.block().is_some_and(|block| block.as_block_node().is_some())
}

/// Whether the arguments are plain enough for Sorbet to read the call as a class definition.
fn builds_class(call: &CallNode<'_>) -> bool {
    if syntax::is_call_to(call, "Class", "new") {
        matches!(syntax::arguments(call)[..], [] | [Node::ConstantReadNode { .. } | Node::ConstantPathNode { .. }])
    } else if syntax::is_call_to(call, "Struct", "new") {
        let mut members = syntax::arguments(call);
        members.pop_if(|last| is_keyword_init_option(last));
        !members.is_empty() && members.iter().all(|member| member.as_symbol_node().is_some())
    } else if syntax::is_call_to(call, "Data", "define") {
        syntax::arguments(call).iter().all(|member| matches!(member, Node::SymbolNode { .. } | Node::StringNode { .. }))
    } else {
        false
    }
}

fn is_keyword_init_option(node: &Node<'_>) -> bool {
    let Some(options) = node.as_keyword_hash_node().map(|hash| hash.elements()) else { return false };
    options.len() == 1
        && options.first().and_then(|option| option.as_assoc_node()).is_some_and(|option| {
            option.key().as_symbol_node().is_some_and(|key| key.unescaped() == b"keyword_init")
                && matches!(option.value(), Node::TrueNode { .. } | Node::FalseNode { .. })
        })
}
