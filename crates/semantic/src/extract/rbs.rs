//! RBS comments: signatures above a definition, and assertions after an expression.

use memchr::memmem;
use ruby_prism::Node as RubyNode;
use ruby_rbs::node::{FunctionTypeNode, Node, NodeList, TypeNameNode};
use tapioca_rbi::rbs_comments::rbs;

use super::Extractor;
use crate::facts::*;
use crate::syntax::{ConstantPath, Name, Span};

pub(super) fn may_hold_comments(text: &[u8]) -> bool {
    memmem::find(text, b"#: ").is_some() || memmem::find(text, b"# @requires_ancestor:").is_some()
}

/// The text of a `#:` line with its `#|` lines, or of a `# @` line.
struct Comment {
    text: String,
    span: Span,
}

impl Extractor<'_> {
    fn line_start(&self, offset: usize) -> usize {
        memchr::memrchr(b'\n', &self.text[..offset]).map_or(0, |newline| newline + 1)
    }

    /// The comments that start with `marker`, in the unbroken run of comments above the line of `offset`.
    fn comments_above(&self, offset: u32, marker: &str) -> Vec<Comment> {
        let mut comments = Vec::new();
        if !self.has_rbs {
            return comments;
        }
        let (mut start, mut continued, mut continued_end) = (self.line_start(offset as usize), String::new(), None);
        while start > 0 {
            let end = start - 1;
            start = self.line_start(end);
            let line = self.text[start..end].trim_ascii();
            if !line.starts_with(b"#") {
                break;
            }
            if let Some(more) = line.strip_prefix(b"#|") {
                continued.insert_str(0, &format!("\n{}", String::from_utf8_lossy(more)));
                continued_end = continued_end.or(Some(end));
                continue;
            }
            let (more, end) = (std::mem::take(&mut continued), continued_end.take().unwrap_or(end));
            if let Some(text) = line.strip_prefix(marker.as_bytes()) {
                let text = format!("{}{more}", String::from_utf8_lossy(text).trim());
                comments.push(Comment { text, span: Span { start: start as u32, end: end as u32 } });
            }
        }
        comments.reverse();
        comments
    }

    pub(super) fn rbs_signatures(&mut self, parameters: &[Parameter], def: Span) -> Vec<Signature> {
        let comments = self.comments_above(def.start, "#: ");
        let read = |comment: Comment| {
            let span = comment.span;
            rbs::with_method_type(&comment.text, |method| {
                let block = method.block().map(|block| self.rbs_type(&block.as_node(), span));
                let (typed, returns) = match method.type_() {
                    Node::FunctionType(function) => {
                        (self.rbs_parameters(&function, parameters, span), self.rbs_type(&function.return_type(), span))
                    }
                    Node::UntypedFunctionType(function) => {
                        (Box::default(), self.rbs_type(&function.return_type(), span))
                    }
                    _ => return None,
                };
                Some(Signature { parameters: typed, block, returns, span })
            })
        };
        comments.into_iter().filter_map(read).collect()
    }

    fn rbs_parameters(
        &mut self,
        function: &FunctionTypeNode<'_>,
        def: &[Parameter],
        at: Span,
    ) -> Box<[(Name, TypeExpr)]> {
        let positional = (function.required_positionals().iter().chain(function.optional_positionals().iter()))
            .chain(function.rest_positionals().into_iter().chain(function.trailing_positionals().iter()));
        let mut names = def.iter().filter(|parameter| parameter.kind.is_positional()).map(|parameter| parameter.name);
        let mut nodes: Vec<_> = positional.map(|node| (names.next(), node)).collect();
        for (key, node) in function.required_keywords().iter().chain(function.optional_keywords().iter()) {
            let Node::Symbol(key) = key else { continue };
            nodes.push((Some(Name::from(key.as_str())), node));
        }
        let rest = def.iter().find(|parameter| parameter.kind == ParameterKind::KeywordRest);
        nodes.extend(function.rest_keywords().map(|node| (rest.map(|parameter| parameter.name), node)));
        let typed = nodes.into_iter().map(|(name, node)| (name, self.rbs_type(&node, at)));
        typed.filter_map(|(name, written)| Some((name?, written))).collect()
    }

    pub(super) fn rbs_attribute_type(&mut self, call: Span) -> Option<(TypeExpr, Span)> {
        let comment = self.comments_above(call.start, "#: ").pop()?;
        Some((self.rbs_text(&comment.text, comment.span)?, comment.span))
    }

    /// `#: [Elem]` and `# @requires_ancestor: Kernel` above a class or module.
    pub(super) fn rbs_scope_comments(&mut self, scope: ScopeId) {
        let start = self.facts.scope(scope).span.start;
        for Comment { text, span } in
            self.comments_above(start, "#: ").into_iter().filter(|it| it.text.starts_with('['))
        {
            let names = rbs::with_type_parameters(&text, |list| {
                let name =
                    |node| if let Node::TypeParam(it) = node { Some(Name::from(it.name().as_str())) } else { None };
                list.iter().map(name).collect::<Option<Vec<_>>>()
            });
            for name in names.unwrap_or_default() {
                let member = ConstantValue::TypeMember { side: Side::Instance, fixed: None };
                self.add_constant(ConstantPath::simple(name), member, span, span);
            }
        }
        for comment in self.comments_above(start, "# @requires_ancestor:") {
            if let Some(TypeExpr::Named(required, _)) = self.rbs_text(&comment.text, comment.span) {
                let holder = Holder { scope, side: Side::Instance };
                self.facts.mixins.push(Mixin {
                    holder,
                    kind: MixinKind::Required,
                    module: Ancestor::Written(required),
                });
            }
        }
    }

    /// Gives `node` the `#: self as` above it, or the `#:` that follows it on its last line.
    pub(super) fn rbs_assertion(&mut self, node: &RubyNode<'_>) {
        use RubyNode::*;
        if matches!(node, ProgramNode { .. } | StatementsNode { .. } | ArgumentsNode { .. }) {
            return;
        }
        let span = Span::of(node);
        let Some((before, after)) = self.text.get(..span.start as usize).zip(self.text.get(span.end as usize..)) else {
            return;
        };
        let starts_line = before.iter().rfind(|byte| !matches!(byte, b' ' | b'\t')) == Some(&b'\n');
        if starts_line && self.claimed_comments[0].replace(before.len()) != Some(before.len()) {
            let comment = self.comments_above(span.start, "#: self as ").pop();
            if let Some(bound) = comment.and_then(|comment| self.rbs_text(&comment.text, comment.span)) {
                self.facts.assertions.insert(span, Assertion::SelfType(bound));
            }
        }
        let gap = after.iter().take_while(|byte| matches!(byte, b' ' | b'\t' | b',')).count();
        let Some(rest) = after[gap..].strip_prefix(b"#: ") else { return };
        let start = span.end as usize + gap;
        if passes_comment_on(node) || self.claimed_comments[1].replace(start) == Some(start) {
            return;
        }
        let line = &rest[..memchr::memchr2(b'\n', b'#', rest).unwrap_or(rest.len())];
        let at = Span { start: start as u32, end: (start + 3 + line.len()) as u32 };
        let text = String::from_utf8_lossy(line);
        let assertion = match text.trim().strip_prefix("as ").unwrap_or(&text).trim() {
            "!nil" => Some(Assertion::NotNil),
            written => self.rbs_text(written, at).map(Assertion::Type),
        };
        self.facts.assertions.extend(assertion.map(|assertion| (span, assertion)));
    }

    fn rbs_text(&mut self, text: &str, at: Span) -> Option<TypeExpr> {
        rbs::with_type(text, |node| Some(self.rbs_type(node, at)))
    }

    fn rbs_types(&mut self, list: &NodeList<'_>, at: Span) -> Box<[TypeExpr]> {
        list.iter().map(|node| self.rbs_type(&node, at)).collect()
    }

    fn rbs_type(&mut self, node: &Node<'_>, at: Span) -> TypeExpr {
        match node {
            Node::BoolType(_) => TypeExpr::Boolean,
            Node::NilType(_) => TypeExpr::core(Core::NilClass),
            Node::VoidType(_) => TypeExpr::Void,
            Node::BottomType(_) => TypeExpr::Never,
            Node::SelfType(_) => TypeExpr::SelfType,
            Node::InstanceType(_) => TypeExpr::AttachedClass,
            Node::ClassSingletonType(class) => TypeExpr::ClassOf(self.rbs_reference(&class.name(), at)),
            Node::ClassInstanceType(class) => {
                TypeExpr::Named(self.rbs_reference(&class.name(), at), self.rbs_types(&class.args(), at))
            }
            Node::OptionalType(optional) => self.rbs_type(&optional.type_(), at).nilable(),
            Node::UnionType(union) => TypeExpr::Any(self.rbs_types(&union.types(), at)),
            Node::IntersectionType(all) => TypeExpr::All(self.rbs_types(&all.types(), at)),
            Node::TupleType(tuple) => TypeExpr::Tuple(self.rbs_types(&tuple.types(), at)),
            Node::RecordType(record) => {
                record.all_fields().iter().for_each(|(_, field)| _ = self.rbs_type(&field, at));
                TypeExpr::core(Core::Hash)
            }
            Node::RecordFieldType(field) => self.rbs_type(&field.type_(), at),
            Node::FunctionParam(parameter) => self.rbs_type(&parameter.type_(), at),
            Node::ProcType(proc) => self.rbs_proc(&proc.type_(), proc.self_type(), at),
            Node::BlockType(block) if block.required() => self.rbs_proc(&block.type_(), block.self_type(), at),
            Node::BlockType(block) => self.rbs_proc(&block.type_(), block.self_type(), at).nilable(),
            Node::VariableType(variable) => TypeExpr::Variable(Name::from(variable.name().as_str())),
            _ => TypeExpr::Untyped,
        }
    }

    fn rbs_proc(&mut self, function: &Node<'_>, bind: Option<Node<'_>>, at: Span) -> TypeExpr {
        let mut proc = ProcExpr { bind: bind.map(|node| self.rbs_type(&node, at)), ..ProcExpr::default() };
        if let Node::FunctionType(function) = function {
            proc.parameters = self.rbs_types(&function.required_positionals(), at);
            proc.returns = self.rbs_type(&function.return_type(), at);
        }
        TypeExpr::Proc(Box::new(proc))
    }

    fn rbs_reference(&mut self, name: &TypeNameNode<'_>, comment: Span) -> ReferenceId {
        let namespace = name.namespace();
        let mut path = ConstantPath { rooted: namespace.absolute(), segments: Default::default() };
        for part in namespace.path().iter() {
            if let Node::Symbol(part) = part {
                path.segments.push(Name::from(part.as_str()));
            }
        }
        path.segments.push(Name::from(name.name().as_str()));
        let span = self.place_in_comment(&path.to_string(), comment);
        self.add_reference(path, Role::Comment, span)
    }

    /// The first whole mention of a constant in a comment that no reference has yet.
    fn place_in_comment(&self, written: &str, comment: Span) -> Span {
        let is_word =
            |index: usize| self.text.get(index).is_some_and(|it| it.is_ascii_alphanumeric() || b"_:".contains(it));
        let taken = || self.facts.references.iter().rev().take_while(|known| comment.touches(known.span.start));
        memmem::find_iter(&self.text[comment.range()], written)
            .map(|index| comment.start as usize + index)
            .filter(|&start| !is_word(start - 1) && !is_word(start + written.len()))
            .map(|start| Span { start: start as u32, end: (start + written.len()) as u32 })
            .find(|span| taken().all(|known| known.span != *span))
            .unwrap_or(comment)
    }
}

/// Whether a comment after this node is about its last part.
fn passes_comment_on(node: &RubyNode<'_>) -> bool {
    use RubyNode::*;
    matches!(
        node,
        LocalVariableWriteNode { .. }
            | LocalVariableOrWriteNode { .. }
            | InstanceVariableWriteNode { .. }
            | InstanceVariableOrWriteNode { .. }
            | ClassVariableWriteNode { .. }
            | ClassVariableOrWriteNode { .. }
            | ConstantWriteNode { .. }
            | ConstantPathWriteNode { .. }
            | KeywordHashNode { .. }
            | AssocNode { .. }
            | ReturnNode { .. }
            | DefNode { .. }
    )
}
