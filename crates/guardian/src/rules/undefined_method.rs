use tapioca_index::Sigil;
use tapioca_semantic::{Owner, Problem, ProblemKind, Receiver, Side, VariableHome};

use crate::context::FileContext;
use crate::rule::{Check, Rule};
use crate::{Diagnostic, near_miss};

pub(super) static RULE: Rule = Rule {
    name: "undefined-method",
    summary: "The receiver of a call has no such method.",
    explanation: "\
Ruby raises `NoMethodError` when it gets there.

```ruby
class Till
  def subtotal = 40
  def receipt = subtotol
end
```

A call is checked when its receiver is known: `self`, a constant, a literal, the result of `new`, a typed parameter or \
instance variable, a local variable that holds one of these, or what a method with a signature returns. `nil` is looked \
through, and a union is reported only when none of its members has the method. A private method of the source counts as \
missing when it is called on another object than `self`. The rule is silent when:

- an ancestor is unresolved or computed, or the class belongs to a gem whose RBI lacks it;
- `self` is unknown, as in a block that may be run on another object;
- the source or a shim gives the class a `method_missing`; one that only a gem's RBI declares does not count;
- the source visibly makes the method or mixes it in at run time, with `define_method`, `class_eval`, `delegate`, an \
`included` hook, a macro, a refinement or the like;
- the receiver may be of a subclass that has the method, or is a module and some class has it;
- the call is one of Active Record's dynamic finders, or a model's class method on its relation;
- the class body passes the name to a macro whose workings no file shows, as in `def_node_matcher :literal?`;
- Ruby 3.3 has the method, and Sorbet's built-in definitions lack it;
- the file tests for the method with `respond_to?`, `method_defined?` or `defined?`;
- the call is meant to fail, in `assert_raises` or under `rescue NoMethodError`, or depends on a test for a version.

The unsafe fix changes the name, if exactly one is near it.",
    check: Check::Ruby(Sigil::True, check),
};

fn check(context: &FileContext<'_>) -> Vec<Diagnostic> {
    let (workspace, analysis) = (context.project.workspace, context.analysis());
    let report = |Problem { span, kind }: &Problem| {
        let ProblemKind::UndefinedMethod { name, receivers } = kind else { return None };
        let described: Vec<_> = receivers.iter().map(describe).collect();
        let described = described.join(" or ");
        let owner = |receiver: &Receiver, side| Owner { declaration: receiver.declaration, side };
        if receivers.iter().all(|it| workspace.find_method(owner(it, it.side), name).is_some()) {
            let error = context.error(span.range(), format!("`{name}` is a private method of {described}"));
            return Some(error.with_help("call it without a receiver from inside, or make it public"));
        }
        let error = context.error(span.range(), format!("`{name}` is not a method of {described}"));

        let methods = receivers.iter().flat_map(|it| workspace.method_names(owner(it, it.side)));
        // A bare word may be a misspelt local variable.
        let bare = analysis.calls.iter().find(|call| call.span == *span).and_then(|call| call.enclosing);
        let body = bare.map(|method| workspace.method(method).span.start..span.start).unwrap_or_default();
        let locals = analysis
            .variables
            .iter()
            .filter(|it| body.contains(&it.span.start) && matches!(it.home, VariableHome::Local(_)));

        let is_on_side =
            |side| receivers.iter().any(|it| it.side != side && workspace.find_method(owner(it, side), name).is_some());
        let advice = if is_on_side(Side::Singleton) {
            "it is a class method, so call it on the class"
        } else if is_on_side(Side::Instance) {
            "it is an instance method, so call it on an instance"
        } else {
            "define it, or if it is made at run time, run `tapioca-rs dsl` or declare it in a shim"
        };
        Some(near_miss::suggest(context, error, *name, methods.chain(locals.map(|it| it.name)), advice))
    };
    analysis.problems.iter().filter_map(report).collect()
}

fn describe(Receiver { class_name, side, .. }: &Receiver) -> String {
    match side {
        Side::Instance => format!("`{class_name}`"),
        Side::Singleton => format!("`T.class_of({class_name})`"),
    }
}

#[cfg(test)]
mod tests {
    use crate::Safety;
    use crate::testing::{check, check_fixed_within};

    #[test]
    fn suggests_a_method_a_local_or_the_other_side() {
        check(
            "
#- lib/till.rb
# typed: true
class Till
  def subtotal = 40
  def receipt(discount)
    subtotol
    #< undefined-method: did you mean `subtotal`?
    discuont
    #< undefined-method: did you mean `discount`?
  end
end
Till.subtotal
#    ^^^^^^^^ undefined-method: it is an instance method
#- lib/untyped.rb
Till.subtotal
",
        );
    }

    #[test]
    fn a_private_method_is_called_private() {
        check(
            "
#- lib/safe.rb
# typed: true
class Safe
  private def combination = 7
end
Safe.new.combination
#        ^^^^^^^^^^^ undefined-method: is a private method of `Safe`
",
        );
    }

    #[test]
    fn a_writer_is_renamed_without_its_sign_and_a_tie_is_left() {
        let class = "#- lib/pen.rb\n# typed: true\nclass Pen\n  attr_accessor :colour, :tip_x, :tip_y\n  def reset\n";
        let fixture = format!("{class}    self.color = tip_z\n  end\nend\n");
        check_fixed_within(Safety::Unsafe, &fixture, &fixture.replace("color", "colour"));
    }
}
