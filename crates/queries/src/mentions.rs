//! Where a file's syntax has a name, whether or not the index can tell what it means there.

use std::ops::Range;

use ruby_prism::{self as prism, Location, Node, Visit};

use crate::words::spelling;

#[derive(Clone, Debug)]
pub(crate) struct Mention {
    pub span: Range<usize>,
    pub form: Form,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    Call,
    Constant,
    Variable,
    /// A symbol that surely names a method of the class around it, as in `private :total`.
    OwnMethod,
    Symbol,
    String,
    /// The key in `name: value`.
    Label,
}

/// The calls on `self` whose symbols are names of methods.
fn takes_method_names(name: &[u8]) -> bool {
    const NAMES: &str = "private protected public module_function private_class_method public_class_method \
        alias_method instance_method helper_method validate";
    let is_callback = ["before_", "after_", "around_", "skip_before_", "skip_after_", "skip_around_"]
        .iter()
        .any(|prefix| name.starts_with(prefix.as_bytes()));
    is_callback || NAMES.split(' ').any(|known| known.as_bytes() == name)
}

/// The span of a writer's name leaves out the `=`.
pub(crate) fn mentions(root: &Node<'_>, name: &str) -> Vec<Mention> {
    let mut finder = Finder { name, found: Vec::new() };
    finder.visit(root);
    // A parent knows more about a symbol than the symbol does, and comes first.
    finder
        .found
        .sort_by_key(|mention| (mention.span.start, mention.form == Form::Call || mention.form == Form::Variable));
    finder.found.dedup_by_key(|mention| mention.span.start);
    finder.found
}

pub(crate) fn range(location: &Location<'_>) -> Range<usize> {
    location.start() as usize..location.end() as usize
}

struct Finder<'a> {
    name: &'a str,
    found: Vec<Mention>,
}

impl Finder<'_> {
    fn add(&mut self, name: &[u8], location: &Location<'_>, form: Form) {
        if name == self.name.as_bytes() {
            let Range { start, end } = range(location);
            self.found.push(Mention { span: start..end.min(start + spelling(self.name).len()), form });
        }
    }

    fn add_symbol(&mut self, node: &Node<'_>, form: Form) {
        if let Some(symbol) = node.as_symbol_node() {
            self.add(symbol.unescaped(), &symbol.content_loc(), form);
        }
    }
}

impl<'pr> Visit<'pr> for Finder<'_> {
    fn visit_call_node(&mut self, node: &prism::CallNode<'pr>) {
        let name = node.name().as_slice();
        node.message_loc().inspect(|location| self.add(name, location, Form::Call));
        if node.receiver().is_none() && takes_method_names(name) {
            let arguments = node.arguments().into_iter().flat_map(|list| list.arguments().iter());
            arguments.for_each(|argument| self.add_symbol(&argument, Form::OwnMethod));
        }
        prism::visit_call_node(self, node);
    }

    fn visit_alias_method_node(&mut self, node: &prism::AliasMethodNode<'pr>) {
        [node.new_name(), node.old_name()].iter().for_each(|name| self.add_symbol(name, Form::OwnMethod));
    }

    fn visit_assoc_node(&mut self, node: &prism::AssocNode<'pr>) {
        if node.operator_loc().is_none() {
            self.add_symbol(&node.key(), Form::Label);
        }
        prism::visit_assoc_node(self, node);
    }

    fn visit_symbol_node(&mut self, node: &prism::SymbolNode<'pr>) {
        self.add(node.unescaped(), &node.content_loc(), Form::Symbol);
    }

    fn visit_string_node(&mut self, node: &prism::StringNode<'pr>) {
        let (text, location) = (node.unescaped(), node.content_loc());
        if text.split(|byte| *byte == b':').any(|segment| segment == self.name.as_bytes()) {
            self.found.push(Mention { span: range(&location), form: Form::String });
        }
    }

    fn visit_constant_read_node(&mut self, node: &prism::ConstantReadNode<'pr>) {
        self.add(node.name().as_slice(), &node.location(), Form::Constant);
    }

    fn visit_constant_path_node(&mut self, node: &prism::ConstantPathNode<'pr>) {
        node.name().inspect(|name| self.add(name.as_slice(), &node.name_loc(), Form::Constant));
        prism::visit_constant_path_node(self, node);
    }

    fn visit_local_variable_read_node(&mut self, node: &prism::LocalVariableReadNode<'pr>) {
        self.add(node.name().as_slice(), &node.location(), Form::Variable);
    }

    fn visit_instance_variable_read_node(&mut self, node: &prism::InstanceVariableReadNode<'pr>) {
        self.add(node.name().as_slice(), &node.location(), Form::Variable);
    }

    fn visit_class_variable_read_node(&mut self, node: &prism::ClassVariableReadNode<'pr>) {
        self.add(node.name().as_slice(), &node.location(), Form::Variable);
    }
}
