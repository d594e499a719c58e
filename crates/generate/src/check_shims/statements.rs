//! Where the statements of a shim file begin and end. The RBI model leaves out some, and the extent of sigs.

use std::ops::Range;

use ruby_prism::{self as prism, CallNode, Location, Node, StatementsNode, Visit};

pub(super) struct Statement {
    pub range: Range<usize>,
    /// Where the sigs above it start; without any, where it does.
    pub start_with_sigs: usize,
    /// It means nothing without the statements after it, as a sig or a bare `private`.
    pub is_auxiliary: bool,
    /// For a call: its name and its arguments, inside any `private`.
    pub call: Option<(Range<usize>, Vec<Range<usize>>)>,
}

/// The statements outside methods and sigs, in order, each before those that it holds.
pub(super) fn find(text: &str) -> Vec<Statement> {
    let mut finder = Finder(Vec::new());
    tapioca_index::parse(text.as_bytes(), |parsed| finder.visit(&parsed.node()));
    finder.0
}

struct Finder(Vec<Statement>);

impl<'pr> Visit<'pr> for Finder {
    fn visit_statements_node(&mut self, list: &StatementsNode<'pr>) {
        let mut first_sig = None;
        for node in &list.body() {
            let (range, call) = (bytes(&node.location()), node.as_call_node());
            let is_sig = call.as_ref().is_some_and(|call| call.name().as_slice() == b"sig" && call.block().is_some());
            let is_visibility = matches!(node.location().as_slice(), b"private" | b"protected" | b"public");
            let start_with_sigs = first_sig.take().unwrap_or(range.start);
            first_sig = is_sig.then_some(start_with_sigs);
            let is_auxiliary = is_sig || is_visibility;
            self.0.push(Statement { range, start_with_sigs, is_auxiliary, call: call.and_then(innermost_call) });
            if !is_sig {
                self.visit(&node);
            }
        }
    }

    fn visit_def_node(&mut self, _: &prism::DefNode<'pr>) {}

    fn visit_call_node(&mut self, call: &CallNode<'pr>) {
        if let Some(block) = call.block().filter(|_| call.name().as_slice() != b"requires_ancestor") {
            tapioca_index::with_stack(|| self.visit(&block));
        }
    }
}

fn innermost_call(mut call: CallNode) -> Option<(Range<usize>, Vec<Range<usize>>)> {
    loop {
        let arguments: Vec<Node> = call.arguments()?.arguments().iter().collect();
        match arguments.as_slice() {
            [only] if only.as_call_node().is_some_and(|inner| inner.name().as_slice().starts_with(b"attr_")) => {
                call = only.as_call_node()?;
            }
            _ => {
                return Some((bytes(&call.message_loc()?), arguments.iter().map(|it| bytes(&it.location())).collect()));
            }
        }
    }
}

fn bytes(location: &Location) -> Range<usize> {
    location.start() as usize..location.end() as usize
}
