//! Text and positions of Prism's nodes.

use ruby_prism::{Location, Node, Visit};

use super::ParseError;
use crate::model::Span;

#[derive(Clone, Copy)]
pub(super) struct Source<'a> {
    text: &'a str,
    line_offsets: &'a [u32],
}

impl<'a> Source<'a> {
    pub fn new(text: &'a str, line_offsets: &'a [u32]) -> Self {
        Self { text, line_offsets }
    }

    pub fn slice(&self, start: u32, end: u32) -> &'a str {
        self.text.get(start as usize..end as usize).unwrap_or_default()
    }

    pub fn line(&self, offset: u32) -> u32 {
        self.position(offset).0
    }

    fn position(&self, offset: u32) -> (u32, u32) {
        let line = self.line_offsets.partition_point(|&start| start <= offset).max(1);
        (line as u32, offset.saturating_sub(self.line_offsets.get(line - 1).copied().unwrap_or(0)))
    }

    pub fn span(&self, location: &Location) -> Span {
        let (start_byte, end_byte) = (location.start(), location.end());
        let (start_line, start_column) = self.position(start_byte);
        let (end_line, end_column) = self.position(end_byte);
        Span { start_line, start_column, end_line, end_column, start_byte, end_byte }
    }

    pub fn error(&self, message: String, location: &Location) -> ParseError {
        let (line, column) = self.position(location.start());
        ParseError { message, line, column }
    }

    /// The text of an expression that ends its line, with the bodies of its heredocs.
    pub fn value(&self, node: &Node) -> String {
        let location = node.location();
        let mut end = LastDelimiter(location.end());
        if self.slice(location.start(), location.end()).contains("<<") {
            end.visit(node);
        }
        with_unix_newlines(self.slice(location.start(), end.0).trim_end_matches(['\r', '\n']))
    }
}

/// A heredoc's terminator lies beyond the location of its node.
struct LastDelimiter(u32);

impl<'pr> Visit<'pr> for LastDelimiter {
    fn visit_string_node(&mut self, node: &ruby_prism::StringNode<'pr>) {
        self.0 = self.0.max(node.closing_loc().map_or(0, |closing| closing.end()));
    }

    fn visit_interpolated_string_node(&mut self, node: &ruby_prism::InterpolatedStringNode<'pr>) {
        self.0 = self.0.max(node.closing_loc().map_or(0, |closing| closing.end()));
    }
}

pub(super) fn lossy(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into_owned()
}

pub(super) fn with_unix_newlines(text: &str) -> String {
    if text.contains('\r') { text.replace("\r\n", "\n") } else { text.to_owned() }
}

pub(super) fn text(node: &Node) -> String {
    with_unix_newlines(&String::from_utf8_lossy(node.location().as_slice()))
}

/// The value of a symbol or string literal that can be printed again after a bare colon.
pub(super) fn literal_name(node: &Node) -> Option<String> {
    let name = match node.as_symbol_node() {
        Some(symbol) => lossy(symbol.unescaped()),
        None => lossy(node.as_string_node()?.unescaped()),
    };
    let stem = name.strip_suffix(['?', '!']).unwrap_or(&name);
    let is_identifier = stem.starts_with(|first: char| !first.is_ascii_digit())
        && stem.chars().all(|char| char == '_' || char.is_ascii_alphanumeric() || !char.is_ascii());
    is_identifier.then_some(name)
}

pub(super) fn arguments<'pr>(call: &ruby_prism::CallNode<'pr>) -> Vec<Node<'pr>> {
    call.arguments().map(|list| list.arguments().iter().collect()).unwrap_or_default()
}

/// The keys and values of a hash, with or without braces.
pub(super) fn pairs<'pr>(node: &Node<'pr>) -> Vec<(Node<'pr>, Node<'pr>)> {
    let elements = match (node.as_keyword_hash_node(), node.as_hash_node()) {
        (Some(hash), _) => hash.elements(),
        (_, Some(hash)) => hash.elements(),
        _ => return Vec::new(),
    };
    elements.iter().filter_map(|element| element.as_assoc_node()).map(|pair| (pair.key(), pair.value())).collect()
}

/// The value of a keyword argument.
pub(super) fn option<'pr>(arguments: &[Node<'pr>], name: &str) -> Option<Node<'pr>> {
    let mut options = pairs(arguments.last()?).into_iter();
    options.find(|(key, _)| literal_name(key).as_deref() == Some(name)).map(|(_, value)| value)
}

/// The last expression of the call's block.
pub(super) fn block_value<'pr>(call: &ruby_prism::CallNode<'pr>) -> Option<Node<'pr>> {
    call.block()?.as_block_node()?.body()?.as_statements_node()?.body().last()
}
