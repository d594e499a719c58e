use tapioca_index::Sigil;
use tapioca_semantic::{Problem, ProblemKind};

use crate::Diagnostic;
use crate::context::FileContext;
use crate::rule::{Check, Rule};

pub(super) static RULE: Rule = Rule {
    name: "wrong-argument-count",
    summary: "A call passes too few or too many positional arguments.",
    explanation: "\
Ruby raises `ArgumentError` when it gets there.

```ruby
class Loom
  def thread(yarn) = yarn
end
Loom.new.thread
```

It applies where `undefined-method` knows the receiver; `new` is checked against `initialize`. The rule is silent when \
any definition, overload or override of the method takes the arguments, and a splat may stand for any number of them.",
    check: Check::Ruby(Sigil::True, check),
};

fn check(context: &FileContext<'_>) -> Vec<Diagnostic> {
    let workspace = context.project.workspace;
    let report = |Problem { span, kind }: &Problem| {
        let ProblemKind::WrongArgumentCount { method, given, least, most } = *kind else { return None };
        let taken = match most {
            None => format!("at least {least}"),
            Some(most) if most == least => least.to_string(),
            Some(most) => format!("{least} to {most}"),
        };
        let plural = if least == 1 && most.is_none_or(|most| most == 1) { "" } else { "s" };
        let message =
            format!("`{}` takes {taken} argument{plural}, and is given {given}", workspace.method_name(method));
        let help = format!("did you mean `{}`?", workspace.display_signatures(method).join("` or `"));
        Some(context.with_definition(context.error(span.range(), message).with_help(help), method))
    };
    context.analysis().problems.iter().filter_map(report).collect()
}

#[cfg(test)]
mod tests {
    use crate::testing::check;

    #[test]
    fn says_what_the_method_takes() {
        check(
            "
#- lib/loom.rb
# typed: true
class Loom
  def thread(yarn) = yarn
  def weave(rows, pattern = nil) = thread
  #                                ^^^^^^ wrong-argument-count: takes 1 argument, and is given 0
  def run = weave(1, 2, 3)
  #         ^^^^^ wrong-argument-count: did you mean `Loom#weave(rows, [pattern])`?
end
",
        );
    }
}
