//! A statement that defines a method, with the signatures above it.

use ruby_prism::{CallNode, DefNode, Node};

use super::{arguments, is_named};
use crate::{SourceFile, Span};

const ATTRIBUTE_MACROS: [&str; 3] = ["attr_reader", "attr_writer", "attr_accessor"];

pub(crate) struct Method<'a> {
    /// Where the statement starts, which is before the `private` of `private def`.
    pub start: usize,
    pub declaration: Declaration<'a>,
    /// A position in [`super::Survey::scopes`]; `None` in a block or another method.
    pub scope: Option<usize>,
    pub sigs: Vec<CallNode<'a>>,
    pub rbs: Vec<RbsComment>,
    /// The comment lines directly above it or its first sig, without their indentation.
    pub comments: Vec<Span>,
}

pub(crate) enum Declaration<'a> {
    Def(DefNode<'a>),
    Attribute(CallNode<'a>),
}

/// A `#:` line, with the `#|` lines that continue it.
pub(crate) struct RbsComment {
    /// Of the first line.
    pub span: Span,
    pub text: String,
}

impl<'a> Declaration<'a> {
    /// This looks through modifiers, such as `private` and `memoize`.
    pub(super) fn of(statement: &Node<'a>) -> Option<Self> {
        if let Some(def) = statement.as_def_node() {
            return Some(Self::Def(def));
        }
        let call = statement.as_call_node().filter(|call| call.receiver().is_none())?;
        match arguments(&call).as_slice() {
            [_, ..] if ATTRIBUTE_MACROS.iter().any(|name| is_named(&call, name)) => Some(Self::Attribute(call)),
            [only] => Self::of(only),
            _ => None,
        }
    }
}

impl<'a> Method<'a> {
    pub(super) fn new(
        file: &SourceFile,
        start: usize,
        declaration: Declaration<'a>,
        scope: Option<usize>,
        sigs: Vec<CallNode<'a>>,
    ) -> Self {
        let comments = comments_above(file, sigs.first().map_or(start, |sig| sig.location().start() as usize));
        let mut rbs: Vec<RbsComment> = Vec::new();
        for span in &comments {
            let line = file.text(span.clone());
            if let Some(text) = line.strip_prefix("#:").map(str::trim).filter(|text| is_signature(text)) {
                rbs.push(RbsComment { span: span.clone(), text: text.to_owned() });
            } else if let Some((more, open)) = line.strip_prefix("#|").zip(rbs.last_mut()) {
                open.text.extend(["\n", more]);
            }
        }
        Self { start, declaration, scope, sigs, rbs, comments }
    }

    pub fn has_signature(&self) -> bool {
        !self.sigs.is_empty() || !self.rbs.is_empty()
    }
}

/// RDoc's directives, such as `#:nodoc:`, start the same way, and so do type aliases.
fn is_signature(text: &str) -> bool {
    let is_directive = text.split_once(':').is_some_and(|(word, rest)| {
        !word.is_empty()
            && word.bytes().all(|it| it.is_ascii_lowercase() || b"_-".contains(&it))
            && !rest.starts_with(':')
    });
    !text.is_empty() && !is_directive && !text.starts_with("type ")
}

fn comments_above(file: &SourceFile, offset: usize) -> Vec<Span> {
    let comment = |line| {
        let span = file.line_span(line);
        let start = span.start + file.indentation(span.start).len();
        (file.bytes().get(start) == Some(&b'#')).then_some(start..span.end)
    };
    let lines = if file.starts_line(offset) { 1..file.line_of(offset) } else { 0..0 };
    let mut comments: Vec<_> = lines.rev().map_while(comment).collect();
    comments.reverse();
    comments
}
