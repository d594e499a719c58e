//! Parsing with Prism, and reading names out of its nodes.

use std::borrow::Cow;
use std::fmt;

use encoding_rs::Encoding;
use ruby_prism::{CallNode, Node, ParseResult};
use tapioca_rbi::{SHALLOW_BYTES, nests_too_deeply};

/// Parses `source` and passes the tree, complete or recovered from errors, to `read`.
///
/// The parser and the visitors recurse, so both run on a stack sized for the deepest tree that a file of this length
/// could hold. Untouched pages cost nothing. A long file with a chain that no stack is sized for is read only at its
/// start, which [`ParseResult::source`] then shows.
pub fn parse<T>(source: &[u8], read: impl FnOnce(&ParseResult<'_>) -> T) -> T {
    let stack_size = source.len().saturating_mul(32 << 10).clamp(1 << 20, 256 << 20);
    stacker::maybe_grow(stack_size, stack_size, || {
        let parsed = ruby_prism::parse(source);
        if !nests_too_deeply(&parsed) {
            return read(&parsed);
        }
        let end = source[..SHALLOW_BYTES].iter().rposition(u8::is_ascii).unwrap_or_default();
        read(&ruby_prism::parse(&source[..end]))
    })
}

/// Runs one step of a visitor through a node that can be chained beyond the parser's nesting limit, as in `a.b.c`.
pub fn with_stack(step: impl FnOnce()) {
    stacker::maybe_grow(1 << 19, 64 << 20, step);
}

/// Turns the bytes of one file into text.
#[derive(Clone, Copy)]
pub(crate) enum Decoder {
    Utf8,
    /// Apart from `Legacy`, since the web's encodings read this label as Windows-1252.
    Latin1,
    Legacy(&'static Encoding),
}

impl Decoder {
    /// A file that is valid UTF-8 is read as such: a magic comment is often there only for the string literals.
    pub(crate) fn for_source(source: &[u8]) -> Decoder {
        if str::from_utf8(source).is_ok() {
            return Decoder::Utf8;
        }
        match declared_encoding(source).as_deref() {
            None | Some("ascii" | "us-ascii") => Decoder::Utf8,
            Some("iso-8859-1" | "iso8859-1") => Decoder::Latin1,
            Some("cp932") => Decoder::Legacy(encoding_rs::SHIFT_JIS),
            Some("eucjp" | "eucjp-ms" | "cp51932") => Decoder::Legacy(encoding_rs::EUC_JP),
            Some("euckr" | "cp949") => Decoder::Legacy(encoding_rs::EUC_KR),
            Some("cp936") => Decoder::Legacy(encoding_rs::GBK),
            Some(label) => Encoding::for_label(label.as_bytes())
                .filter(|encoding| encoding.is_ascii_compatible())
                .map_or(Decoder::Utf8, Decoder::Legacy),
        }
    }

    pub(crate) fn decode(self, bytes: &[u8]) -> Cow<'_, str> {
        match self {
            Decoder::Utf8 => String::from_utf8_lossy(bytes),
            Decoder::Latin1 => encoding_rs::mem::decode_latin1(bytes),
            Decoder::Legacy(encoding) => encoding.decode_without_bom_handling(bytes).0,
        }
    }

    pub(crate) fn string(self, bytes: &[u8]) -> String {
        self.decode(bytes).into_owned()
    }

    /// The text of a symbol or string without interpolation.
    pub(crate) fn literal(self, node: &Node<'_>) -> Option<String> {
        match node.as_symbol_node() {
            Some(symbol) => Some(self.string(symbol.unescaped())),
            None => node.as_string_node().map(|string| self.string(string.unescaped())),
        }
    }
}

/// The lower-cased name in a magic comment on the first line, or on the second after a shebang.
fn declared_encoding(source: &[u8]) -> Option<String> {
    let line = source.split(|&byte| byte == b'\n').nth(usize::from(source.starts_with(b"#!")))?;
    let line = String::from_utf8_lossy(line).to_ascii_lowercase();
    let (_, rest) = line.trim_start().strip_prefix('#')?.split_once("coding")?;
    let value = rest.trim_start().strip_prefix([':', '='])?.trim_start();
    let label = value.split(|c: char| !c.is_ascii_alphanumeric() && c != '-' && c != '_').next()?;
    let without_line_ending = ["-unix", "-dos", "-mac"].iter().find_map(|suffix| label.strip_suffix(suffix));
    Some(without_line_ending.unwrap_or(label).to_owned())
}

/// A constant as written: `A`, `A::B` or `::A`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ConstantPath {
    /// Whether it starts with `::`.
    pub rooted: bool,
    pub segments: Vec<String>,
}

impl ConstantPath {
    /// The path of a constant that is read or is the target of a multiple assignment, if it is made of constants only.
    pub(crate) fn of(node: &Node<'_>, decoder: Decoder) -> Option<ConstantPath> {
        let (path, is_complete) = ConstantPath::walk(node, decoder);
        is_complete.then_some(path)
    }

    /// Like [`ConstantPath::of`], but leaves out a leading expression, as Sorbet does: `self::A` is `A`.
    pub(crate) fn static_part(node: &Node<'_>, decoder: Decoder) -> Option<ConstantPath> {
        Some(ConstantPath::walk(node, decoder).0).filter(|path| !path.segments.is_empty())
    }

    pub(crate) fn simple(name: String) -> ConstantPath {
        ConstantPath { rooted: false, segments: vec![name] }
    }

    fn walk(node: &Node<'_>, decoder: Decoder) -> (ConstantPath, bool) {
        let mut path = ConstantPath { rooted: false, segments: Vec::new() };
        let mut parent = None;
        let is_complete = loop {
            let current = parent.as_ref().unwrap_or(node);
            let (name, next) = if let Some(nested) = current.as_constant_path_node() {
                (nested.name(), nested.parent())
            } else if let Some(nested) = current.as_constant_path_target_node() {
                (nested.name(), nested.parent())
            } else if matches!(current, Node::ConstantReadNode { .. } | Node::ConstantTargetNode { .. }) {
                path.segments.push(decoder.string(current.location().as_slice()));
                break true;
            } else {
                break false;
            };
            let Some(name) = name else { break false };
            path.segments.push(decoder.string(name.as_slice()));
            if next.is_none() {
                path.rooted = true;
                break true;
            }
            parent = next;
        };
        path.segments.reverse();
        (path, is_complete)
    }
}

impl fmt::Display for ConstantPath {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", if self.rooted { "::" } else { "" }, self.segments.join("::"))
    }
}

/// `name` inside `namespace`, where the top level has the empty name.
pub(crate) fn qualify(namespace: &str, name: &str) -> String {
    if namespace.is_empty() { name.to_owned() } else { [namespace, "::", name].concat() }
}

pub(crate) fn arguments<'pr>(call: &CallNode<'pr>) -> Vec<Node<'pr>> {
    call.arguments().map(|list| list.arguments().iter().collect()).unwrap_or_default()
}

/// The statements of a class or block body. One with a `rescue` clause counts as a single statement.
pub(crate) fn statements(body: Option<Node<'_>>) -> Vec<Node<'_>> {
    match body.as_ref().and_then(Node::as_statements_node) {
        Some(list) => list.body().iter().collect(),
        None => body.into_iter().collect(),
    }
}

pub(crate) fn block_body<'pr>(call: &CallNode<'pr>) -> Option<Node<'pr>> {
    call.block()?.as_block_node()?.body()
}

pub(crate) fn is_sent_to_self(call: &CallNode<'_>) -> bool {
    call.receiver().is_none_or(|receiver| receiver.as_self_node().is_some())
}

/// Whether `node` is spelled `name` or `::name`.
pub(crate) fn is_constant(node: &Node<'_>, name: &str) -> bool {
    let text = node.location().as_slice();
    text.strip_prefix(b"::").unwrap_or(text) == name.as_bytes()
}

/// Whether `call` is `constant.method`.
pub(crate) fn is_call_to(call: &CallNode<'_>, constant: &str, method: &str) -> bool {
    call.name().as_slice() == method.as_bytes() && call.receiver().is_some_and(|node| is_constant(&node, constant))
}
