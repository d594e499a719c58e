use tapioca_index::Sigil;
use tapioca_semantic::{Problem, ProblemKind};

use crate::Diagnostic;
use crate::context::FileContext;
use crate::near_miss::{listed, nearest};
use crate::rule::{Check, Rule};

pub(super) static RULE: Rule = Rule {
    name: "missing-keyword",
    summary: "A call leaves out a keyword that the method requires.",
    explanation:
        "\
Ruby raises `ArgumentError` when it gets there.

```ruby
class Courier
  def self.deliver(parcel, to:) = [parcel, to]
end
Courier.deliver(:box)
```

It applies where `undefined-method` knows the receiver. The rule is silent when the call has a splat or a computed key.",
    check: Check::Ruby(Sigil::True, check),
};

fn check(context: &FileContext<'_>) -> Vec<Diagnostic> {
    let workspace = context.project.workspace;
    let report = |Problem { span, kind }: &Problem| {
        let ProblemKind::MissingKeywords { method, names, unknown } = kind else { return None };
        let (all, plural) = (listed(names, "and"), if names.len() == 1 { "" } else { "s" });
        let message = format!("`{}` requires the keyword{plural} {all}", workspace.method_name(*method));
        let misspelt = unknown.iter().find_map(|given| Some((given, *nearest(given, names.clone()).first()?)));
        let help =
            misspelt.map_or(format!("pass {all}"), |(given, name)| format!("did you mean `{name}` for `{given}`?"));
        Some(context.with_definition(context.error(span.range(), message).with_help(help), *method))
    };
    context.analysis().problems.iter().filter_map(report).collect()
}

#[cfg(test)]
mod tests {
    use crate::testing::check;

    #[test]
    fn names_all_that_are_missing() {
        check(
            "
#- lib/courier.rb
# typed: true
class Courier
  def self.deliver(street:, town:) = [street, town]
end
Courier.deliver
#       ^^^^^^^ missing-keyword: requires the keywords `street` and `town`
Courier.deliver(town: 1, stret: 2)
#       ^^^^^^^ missing-keyword: did you mean `street` for `stret`?
#                        ^^^^^ unknown-keyword
",
        );
    }
}
