use tapioca_index::Sigil;
use tapioca_semantic::{DeclarationId, Problem, ProblemKind};

use crate::context::FileContext;
use crate::rule::{Check, Rule};
use crate::{Diagnostic, near_miss};

pub(super) static RULE: Rule = Rule {
    name: "unresolved-constant",
    summary: "No file defines a constant.",
    explanation: "\
Ruby raises `NameError` when it gets there.

```ruby
class Harvest
  ROWS = 12
  def rows = ROW
end
```

The source, the RBIs and Ruby's own definitions are searched as Ruby does, so `Child::NAME` may come from an ancestor. \
The rule is silent when the class has an unresolved ancestor, when the source has a `const_missing`, `const_set` or \
`autoload` that may supply the name, and when the file tests for the name with `defined?` or `const_defined?`.

The unsafe fix changes the name, if exactly one is near it.",
    check: Check::Written(Sigil::False, check),
};

fn check(context: &FileContext<'_>) -> Vec<Diagnostic> {
    let workspace = context.project.workspace;
    let report = |Problem { span, kind }: &Problem| {
        let ProblemKind::UnresolvedConstant { name, namespace, namespace_name, is_qualified, reference } = kind else {
            return None;
        };
        let reference = workspace.facts(context.id).reference(*reference);
        let (message, candidates) = if *is_qualified {
            let place = if *namespace == DeclarationId::ROOT {
                "at the top level".into()
            } else {
                format!("in `{namespace_name}`")
            };
            (format!("`{name}` is not defined {place}"), workspace.constants_in(*namespace).to_vec())
        } else {
            (format!("the constant `{name}` is not defined"), workspace.visible_constants(context.id, reference.scope))
        };
        let names = candidates.into_iter().map(|id| workspace.short_name(id));
        let advice =
            "define it, or if a gem does, require its file in sorbet/tapioca/require.rb and run `tapioca-rs gem`";
        Some(near_miss::suggest(context, context.error(span.range(), message), *name, names, advice))
    };
    context.analysis().problems.iter().filter_map(report).collect()
}

#[cfg(test)]
mod tests {
    use crate::testing::check;

    #[test]
    fn marks_the_segment_that_is_missing() {
        check(
            "
#- lib/harvest.rb
class Harvest
  ROWS = 12
  def rows = ROW
  #          ^^^ unresolved-constant: did you mean `ROWS`?
  def press = Harvest::Press::Basket
  #                    ^^^^^ unresolved-constant: not defined in `Harvest`
end
#- sorbet/rbi/shims/harvest.rbi
class Crate < Box; end
#             ^^^ unresolved-constant: define it
",
        );
    }
}
