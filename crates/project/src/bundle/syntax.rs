//! Parses a Gemfile or a gemspec, within a depth that the recursive readers of its tree can afford.

use ruby_prism::{Node, ParseResult, Visit};

const MAX_DEPTH: usize = 500;

/// Prism recurses up to 10,000 levels before it gives up. Untouched pages cost nothing.
const STACK_BYTES: usize = 128 << 20;

/// `None` when the code nests too deeply. `read` also gets trees that were recovered from errors.
pub(super) fn parse<T>(source: &str, read: impl FnOnce(&ParseResult<'_>) -> T) -> Option<T> {
    stacker::maybe_grow(STACK_BYTES / 2, STACK_BYTES, || {
        let parsed = ruby_prism::parse(source.as_bytes());
        let mut gauge = Gauge::default();
        gauge.visit(&parsed.node());
        (!gauge.is_too_deep).then(|| read(&parsed))
    })
}

#[derive(Default)]
struct Gauge {
    depth: usize,
    is_too_deep: bool,
}

/// These nodes chain without the parser recursing, so its own limit does not apply to them.
macro_rules! stop_when_too_deep {
    ($($visit:ident $node:ident)*) => {$(
        fn $visit(&mut self, node: &ruby_prism::$node<'pr>) {
            if !self.is_too_deep {
                ruby_prism::$visit(self, node);
            }
        }
    )*};
}

impl<'pr> Visit<'pr> for Gauge {
    fn visit_branch_node_enter(&mut self, _: Node<'pr>) {
        self.depth += 1;
        self.is_too_deep |= self.depth > MAX_DEPTH;
    }

    fn visit_branch_node_leave(&mut self) {
        self.depth -= 1;
    }

    stop_when_too_deep! {
        visit_statements_node StatementsNode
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
    fn nesting_and_chains_beyond_the_limit_are_not_read() {
        assert_eq!(parse("group(:test) { gem 'a' }", |parsed| parsed.is_success()), Some(true));
        for link in [".a", "::A", " && x", " if x", " rescue x", " + 1"] {
            assert_eq!(parse(&format!("x{}", link.repeat(5000)), |_| ()), None, "{link}");
        }
        assert_eq!(parse(&"[".repeat(20_000), |_| ()), None);
    }
}
