//! Code that is meant to fail, or that is meant for another version of Ruby or of a gem.

use memchr::memmem;
use ruby_prism::{BeginNode, CallNode, Node};

use super::{ProblemKind, Walker};
use crate::syntax::{Span, arguments, is_constant_node, spelling};

/// What a condition on a version or a platform mentions.
const VERSION_WORDS: [&str; 10] = [
    "JRuby",
    "RUBY_VERSION",
    "RUBY_ENGINE",
    "RUBY_PLATFORM",
    "::VERSION",
    "Gem::Version",
    "gem_version",
    "Rails.version",
    "ActiveRecord.version",
    "ActiveSupport.version",
];

/// A longer condition is not searched, so that a chain of them takes linear time.
const MAX_CONDITION: usize = 300;

impl Walker<'_> {
    /// Of the branches of a test for a version, one is for a version that the RBIs do not describe.
    pub(super) fn allow_for_versions(&mut self, condition: &Node<'_>, branches: [Option<Span>; 2]) {
        let text = condition.location().as_slice();
        if text.len() <= MAX_CONDITION && VERSION_WORDS.iter().any(|word| memmem::find(text, word.as_bytes()).is_some())
        {
            for branch in branches.into_iter().flatten() {
                self.found.problems.retain(|problem| !is_within(problem.span, branch));
            }
        }
    }

    /// `assert_raises(NoMethodError) { … }`, and `expect { … }.to raise_error(NoMethodError)`.
    pub(super) fn allow_for_assertion(&mut self, call: &CallNode<'_>) -> Option<()> {
        let (block, expectation) = match call.name().as_slice() {
            b"assert_raises" | b"assert_raise" => (call.block()?, call.as_node().as_call_node()?),
            b"to" => {
                let first = arguments(call).first()?.as_call_node();
                let matcher = std::iter::successors(first, |it| it.receiver()?.as_call_node()).last()?;
                let raises = matches!(matcher.name().as_slice(), b"raise_error" | b"raise_exception");
                (call.receiver()?.as_call_node()?.block().filter(|_| raises)?, matcher)
            }
            _ => return None,
        };
        arguments(&expectation).iter().for_each(|error| self.allow(error, Span::of(&block)));
        Some(())
    }

    /// A single call under `rescue NoMethodError` is a test for the method.
    pub(super) fn allow_for_rescue(&mut self, node: &BeginNode<'_>) {
        let Some(body) = node.statements().filter(|it| it.body().len() == 1) else { return };
        let Some(only) = body.body().first() else { return };
        let clauses = std::iter::successors(node.rescue_clause(), |clause| clause.subsequent());
        for error in clauses.flat_map(|clause| clause.exceptions().iter()) {
            // `rescue ArgumentError` is mostly there for a bad value.
            if spelling(&error) != b"ArgumentError" && !only.location().as_slice().contains(&b'\n') {
                self.allow(&error, Span::of(&only));
            }
        }
    }

    /// Drops the problems in `code` that would raise this class of error.
    fn allow(&mut self, error: &Node<'_>, code: Span) {
        let raises = |kind: &ProblemKind| match kind {
            ProblemKind::UnresolvedConstant { .. } => spelling(error) == b"NameError",
            ProblemKind::UndefinedMethod { .. } => matches!(spelling(error), b"NameError" | b"NoMethodError"),
            _ => spelling(error) == b"ArgumentError",
        };
        if is_constant_node(error) {
            self.found.problems.retain(|problem| !(is_within(problem.span, code) && raises(&problem.kind)));
        }
    }
}

fn is_within(inner: Span, outer: Span) -> bool {
    outer.start <= inner.start && inner.end <= outer.end
}
