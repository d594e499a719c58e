use tapioca_index::Sigil;

use crate::Diagnostic;
use crate::context::FileContext;
use crate::rule::{Check, Rule};
use crate::source_file::span_of;
use crate::survey::is_call_to;

pub(super) static RULE: Rule = Rule {
    name: "untyped-not-allowed",
    summary: "`T.untyped` is written though `allow_untyped` is false.",
    explanation: "\
Nothing that is done with an untyped value is checked, so it is the easy way to make an error disappear.

```ruby
sig { params(order: T.untyped).void }
def ship(order); end
```

`untyped` in an RBS comment counts too. The rule is off until the config says `allow_untyped: false`, and it leaves \
RBI files alone.",
    check: Check::Ruby(Sigil::False, check),
};

const RBS_WORD: &str = "untyped";

fn check(context: &FileContext<'_>) -> Vec<Diagnostic> {
    if context.project.options.allow_untyped {
        return Vec::new();
    }
    let calls = context.survey.calls.iter().filter(|call| is_call_to(call, "T", "untyped"));
    let mut found: Vec<_> = calls.map(|call| (span_of(&call.location()), "T.untyped", "T.anything")).collect();
    for comment in context.parsed.comments().filter(|it| matches!(it.text(), [b'#', b':' | b'|', ..])) {
        let start = comment.location().start() as usize;
        found.extend(words(comment.text()).map(|at| (start + at..start + at + RBS_WORD.len(), RBS_WORD, "top")));
    }
    let error = |(span, written, anything)| {
        let help = format!("name the type, or write `{anything}` if any value will do");
        context.error(span, format!("`{written}` is not allowed in this project")).with_help(help)
    };
    found.into_iter().map(error).collect()
}

/// Where `untyped` is a type, and not part of a name or a keyword's label.
fn words(comment: &[u8]) -> impl Iterator<Item = usize> {
    let joins = |byte: Option<&u8>| byte.is_some_and(|byte| byte.is_ascii_alphanumeric() || b"_:".contains(byte));
    memchr::memmem::find_iter(comment, RBS_WORD)
        .filter(move |&at| (at == 2 || !joins(comment.get(at - 1))) && !joins(comment.get(at + RBS_WORD.len())))
}

#[cfg(test)]
mod tests {
    use crate::Options;
    use crate::testing::{check, check_with};

    #[test]
    fn only_when_it_is_not_allowed() {
        check("#- a.rb\nSHAPE = T.let({}, T.untyped)");
        check_with(
            Options { allow_untyped: false, ..Options::default() },
            "
#- a.rb
SHAPE = T.let({}, T::Hash[Symbol, ::T.untyped])
#                                 ^^^^^^^^^^^ untyped-not-allowed: T.anything
# This is untyped for now.
#: (untyped: bool, untyped_ok: Array[untyped]) -> void
#                                    ^^^^^^^ untyped-not-allowed: `top`
def ship(untyped:, untyped_ok:); end
#- sorbet/rbi/shims/a.rbi
LIMIT = T.let(T.unsafe(nil), T.untyped)
",
        );
    }
}
