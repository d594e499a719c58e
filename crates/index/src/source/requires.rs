//! The files that one file loads by a literal name.

use ruby_prism::{self as prism, CallNode, ParseResult, Visit};

use crate::syntax::{self, Decoder};

pub(super) enum Require {
    /// `require` or `autoload`: a name on the load path.
    Feature(String),
    /// `require_relative`.
    Relative(String),
}

pub(super) fn find(parsed: &ParseResult<'_>, decoder: Decoder) -> Vec<Require> {
    let mut finder = RequireFinder { requires: Vec::new(), decoder };
    finder.visit(&parsed.node());
    finder.requires
}

struct RequireFinder {
    requires: Vec<Require>,
    decoder: Decoder,
}

impl<'pr> Visit<'pr> for RequireFinder {
    fn visit_call_node(&mut self, call: &CallNode<'pr>) {
        let argument = |position| self.decoder.literal(syntax::arguments(call).get(position)?);
        let is_kernel_call = || {
            syntax::is_sent_to_self(call) || call.receiver().is_some_and(|node| syntax::is_constant(&node, "Kernel"))
        };
        let require = match call.name().as_slice() {
            b"require" if is_kernel_call() => argument(0).map(Require::Feature),
            b"require_relative" if is_kernel_call() => argument(0).map(Require::Relative),
            b"autoload" => argument(1).map(Require::Feature),
            _ => None,
        };
        self.requires.extend(require);
        syntax::with_stack(|| prism::visit_call_node(self, call));
    }
}
