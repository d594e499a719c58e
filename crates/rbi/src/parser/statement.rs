//! Bodies, scopes and constants.

use std::mem;

use ruby_prism::Node as Syntax;

use super::source::{arguments, literal_name, lossy, option, pairs, text};
use super::{MAX_DEPTH, ParseError, Parser, call, method};
use crate::keys::inner_scope;
use crate::model::{Attr, Kind, Method, Node};

/// A node without its members, and the syntax of those.
type Declaration<'pr> = (Kind, Option<Syntax<'pr>>);

impl Parser<'_> {
    /// Reads the members of a scope that ends at the offset `end`.
    pub(super) fn body(&mut self, statements: Option<Syntax>, end: u32) -> Result<Vec<Node>, ParseError> {
        let mut body = Vec::new();
        let mut sigs = Vec::new();
        let mut comments = Vec::new();
        let is_wanted = self.filter.is_none_or(|is_wanted| is_wanted(&self.scope));
        for statement in flatten(statements) {
            let location = statement.location();
            if !is_wanted && is_method_or_call(&statement) {
                self.comments.trailing(location.end());
                continue;
            }
            comments.append(&mut self.comments.above(location.start()));
            if let Some(sig) = statement.as_call_node().and_then(|call| method::sig(&call)) {
                sigs.push(sig);
                comments.append(&mut self.comments.trailing(location.end()));
                continue;
            }

            let (statement, visibility) = call::unwrap_definition(statement);
            let (mut sigs, mut comments) = (mem::take(&mut sigs), mem::take(&mut comments));
            let Some((kind, members)) = self.declaration(&statement) else {
                self.comments.trailing(location.end());
                continue;
            };
            let mut node = Node::from(kind);
            if let Kind::Method(Method { sigs: own_sigs, visibility: own_visibility, .. })
            | Kind::Attr(Attr { sigs: own_sigs, visibility: own_visibility, .. }) = &mut node.kind
            {
                own_sigs.append(&mut sigs);
                *own_visibility = visibility;
            }
            let inner = self.filter.and(node.body()).map(|_| inner_scope(&self.scope, &node));
            if let Some(own_body) = node.body_mut() {
                let outer = mem::replace(&mut self.scope, inner.unwrap_or_default());
                comments.append(&mut self.comments.trailing(location.start()));
                *own_body = self.nested_body(members, &statement)?;
                self.scope = outer;
            }
            comments.append(&mut self.comments.trailing(location.end()));
            node.comments = comments;
            node.span = Some(self.source.span(&statement.location()));
            body.push(node);
        }

        let last_comments = self.comments.remaining_before(end);
        if !last_comments.is_empty() {
            body.push(Node::from(Kind::Comments).with_comments(last_comments));
        }
        Ok(body)
    }

    fn nested_body(&mut self, members: Option<Syntax>, scope: &Syntax) -> Result<Vec<Node>, ParseError> {
        if self.depth == MAX_DEPTH {
            return Err(self.source.error(format!("scopes nest more than {MAX_DEPTH} deep."), &scope.location()));
        }
        self.depth += 1;
        let body = self.body(members, scope.location().end());
        self.depth -= 1;
        body
    }

    fn declaration<'pr>(&self, statement: &Syntax<'pr>) -> Option<Declaration<'pr>> {
        if let Some(def) = statement.as_def_node() {
            Some((Kind::Method(method::definition(&def)), None))
        } else if let Some(call) = statement.as_call_node() {
            match call.block().and_then(|block| block.as_block_node()) {
                Some(block) if call.name().as_slice() == b"enums" && call.arguments().is_none() => {
                    Some((Kind::Enums { body: Vec::new() }, block.body()))
                }
                _ => Some((call::kind(&call, self.source)?, None)),
            }
        } else if let Some(class) = statement.as_class_node() {
            Some((class_kind(&class), class.body()))
        } else if let Some(module) = statement.as_module_node() {
            Some((Kind::Module { name: text(&module.constant_path()), body: Vec::new() }, module.body()))
        } else if let Some(singleton) = statement.as_singleton_class_node() {
            Some((Kind::SingletonClass { body: Vec::new() }, singleton.body()))
        } else if let Some(write) = statement.as_constant_write_node() {
            Some(self.assignment(lossy(write.name().as_slice()), &write.value()))
        } else {
            let write = statement.as_constant_path_write_node()?;
            Some(self.assignment(text(&write.target().as_node()), &write.value()))
        }
    }

    fn assignment<'pr>(&self, name: String, value: &Syntax<'pr>) -> Declaration<'pr> {
        let call = value.as_call_node();
        if let Some(declaration) = call.as_ref().and_then(|call| struct_new(&name, call)) {
            return declaration;
        }
        let is_type_member = call.is_some_and(|call| {
            call.receiver().is_none() && matches!(call.name().as_slice(), b"type_member" | b"type_template")
        });
        let value = self.source.value(value);
        (if is_type_member { Kind::TypeMember { name, value } } else { Kind::Constant { name, value } }, None)
    }
}

fn is_method_or_call(statement: &Syntax) -> bool {
    statement.as_def_node().is_some() || statement.as_call_node().is_some_and(|call| call.name().as_slice() != b"enums")
}

/// The statements of a body in source order, with those of every branch of a conditional.
fn flatten(body: Option<Syntax>) -> Vec<Syntax> {
    let mut statements = Vec::new();
    let mut stack = Vec::from_iter(body);
    while let Some(node) = stack.pop() {
        let first_child = stack.len();
        if let Some(list) = node.as_statements_node() {
            stack.extend(&list.body());
        } else if let Some(branch) = node.as_if_node() {
            stack.extend(branch.statements().map(|list| list.as_node()));
            stack.extend(branch.subsequent());
        } else if let Some(branch) = node.as_unless_node() {
            stack.extend(branch.statements().map(|list| list.as_node()));
            stack.extend(branch.else_clause().map(|clause| clause.as_node()));
        } else if let Some(branch) = node.as_else_node() {
            stack.extend(branch.statements().map(|list| list.as_node()));
        } else if let Some(block) = node.as_begin_node() {
            stack.extend(block.statements().map(|list| list.as_node()));
        } else {
            statements.push(node);
        }
        stack[first_child..].reverse();
    }
    statements
}

fn class_kind(class: &ruby_prism::ClassNode) -> Kind {
    let (name, body) = (text(&class.constant_path()), Vec::new());
    let superclass = class.superclass().as_ref().map(text);
    match superclass.as_deref() {
        Some("T::Struct" | "::T::Struct") => Kind::TStruct { name, body },
        Some("T::Enum" | "::T::Enum") => Kind::TEnum { name, body },
        _ => Kind::Class { name, superclass, body },
    }
}

/// A `Struct.new` whose members are all literal.
fn struct_new<'pr>(name: &str, call: &ruby_prism::CallNode<'pr>) -> Option<Declaration<'pr>> {
    if call.name().as_slice() != b"new" || !matches!(call.receiver()?.location().as_slice(), b"Struct" | b"::Struct") {
        return None;
    }
    let mut arguments = arguments(call);
    let keyword_init = option(&arguments, "keyword_init").is_some_and(|value| value.as_true_node().is_some());
    arguments.pop_if(|last| !pairs(last).is_empty());
    let members = arguments.iter().map(|member| member.as_symbol_node().and(literal_name(member)));
    let members = members.collect::<Option<_>>()?;
    let block_body = call.block().and_then(|block| block.as_block_node()?.body());
    Some((Kind::Struct { name: name.to_owned(), members, keyword_init, body: Vec::new() }, block_body))
}
