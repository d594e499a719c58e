use tapioca_index::Sigil;
use tapioca_semantic::{Problem, ProblemKind};

use crate::context::FileContext;
use crate::rule::{Check, Rule};
use crate::{Diagnostic, near_miss};

pub(super) static RULE: Rule = Rule {
    name: "unknown-keyword",
    summary: "A call passes a keyword that the method does not take.",
    explanation: "\
Ruby raises `ArgumentError` when it gets there.

```ruby
class Courier
  def self.quote(weight: 1) = weight
end
Courier.quote(wieght: 2)
```

It applies where `undefined-method` knows the receiver. The rule is silent when the method has `**`, or has no keywords \
and so takes them as a hash.

The unsafe fix changes the keyword, if exactly one that the call does not pass is near it.",
    check: Check::Ruby(Sigil::True, check),
};

fn check(context: &FileContext<'_>) -> Vec<Diagnostic> {
    let workspace = context.project.workspace;
    let report = |Problem { span, kind }: &Problem| {
        let ProblemKind::UnknownKeyword { method, name, unused } = kind else { return None };
        let error =
            context.error(span.range(), format!("`{}` has no keyword `{name}`", workspace.method_name(*method)));
        let advice = match &unused[..] {
            [] => "remove it".to_owned(),
            unused => format!("remove it, or use {}", near_miss::listed(unused, "or")),
        };
        Some(near_miss::suggest(context, context.with_definition(error, *method), *name, unused.clone(), &advice))
    };
    context.analysis().problems.iter().filter_map(report).collect()
}

#[cfg(test)]
mod tests {
    use crate::testing::check;

    #[test]
    fn suggests_a_keyword_that_is_not_passed() {
        check(
            "
#- lib/courier.rb
# typed: true
class Courier
  def self.quote(weight: 1, zone: 1) = weight
end
Courier.quote(wieght: 2)
#             ^^^^^^ unknown-keyword: did you mean `weight`?
Courier.quote(weight: 2, wieght: 2)
#                        ^^^^^^ unknown-keyword: remove it, or use `zone`
",
        );
    }
}
