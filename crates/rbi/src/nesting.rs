//! Tells whether a visitor could run out of stack on a tree. Prism limits its own recursion, but not chains.

use ruby_prism::{ParseResult, Visit};

/// No source of this length holds a tree too deep for a parser's stack.
pub const SHALLOW_BYTES: usize = 32 << 10;

const MAX_DEPTH: usize = 1000;

/// It enters only the nodes longer than [`SHALLOW_BYTES`], so it costs next to nothing.
pub fn nests_too_deeply(parsed: &ParseResult<'_>) -> bool {
    let mut gauge = Gauge::default();
    gauge.visit(&parsed.node());
    gauge.is_too_deep
}

#[derive(Default)]
struct Gauge {
    depth: usize,
    is_too_deep: bool,
}

macro_rules! enter_when_long {
    ($($visit:ident $node:ident)*) => {$(
        fn $visit(&mut self, node: &ruby_prism::$node<'pr>) {
            self.is_too_deep |= self.depth > MAX_DEPTH;
            if !self.is_too_deep && node.location().as_slice().len() > SHALLOW_BYTES {
                self.depth += 1;
                ruby_prism::$visit(self, node);
                self.depth -= 1;
            }
        }
    )*};
}

impl<'pr> Visit<'pr> for Gauge {
    enter_when_long! {
        visit_statements_node StatementsNode
        visit_def_node DefNode
        visit_call_node CallNode
        visit_constant_path_node ConstantPathNode
        visit_and_node AndNode
        visit_or_node OrNode
        visit_if_node IfNode
        visit_rescue_node RescueNode
        visit_rescue_modifier_node RescueModifierNode
        visit_alternation_pattern_node AlternationPatternNode
        visit_capture_pattern_node CapturePatternNode
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn long_chains_are_too_deep_and_long_files_are_not() {
        let judge = |text: String| {
            stacker::grow(crate::parser::STACK_SIZE, || nests_too_deeply(&ruby_prism::parse(text.as_bytes())))
        };
        for link in [".a", "::A", " && x", " || x", " if x", " rescue x", " + 1"] {
            assert!(judge(format!("x{}", link.repeat(20_000))), "{link}");
            assert!(!judge(format!("x{}\n", link.repeat(20)).repeat(1000)), "{link}");
        }
        assert!(judge(format!("begin\n{}end", "rescue\n".repeat(20_000))));
    }
}
