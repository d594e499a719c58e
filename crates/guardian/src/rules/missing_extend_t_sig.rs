use tapioca_index::Sigil;

use crate::context::FileContext;
use crate::rule::{Check, Rule};
use crate::signature::{extend_t_sig, lacks_sig_method};
use crate::survey::name_span;
use crate::{Diagnostic, Fix, Safety};

pub(super) static RULE: Rule = Rule {
    name: "missing-extend-t-sig",
    summary: "A class calls `sig` without `extend T::Sig`.",
    explanation: "\
Loading the class raises `NoMethodError`.

```ruby
class Lantern
  sig { returns(Integer) }
  def lumens = 300
end
```

A superclass that extends `T::Sig` is enough, and so is `class Module; include T::Sig; end` anywhere in the project. \
`class << self` needs an `extend` of its own. The rule is silent in blocks, at the top level, and when an ancestor is \
unknown.

The safe fix adds the line at the top of the class.",
    check: Check::Ruby(Sigil::True, check),
};

fn check(context: &FileContext<'_>) -> Vec<Diagnostic> {
    let bodies = context.survey.scopes.iter().filter(|scope| scope.header_end.is_some());
    let lacking = bodies.filter_map(|scope| {
        let first = scope.sigs.first().filter(|_| lacks_sig_method(context, scope) == Some(true))?;
        let fix = extend_t_sig(context.file, scope).map(|edit| Fix::new(Safety::Safe, "Add `extend T::Sig`", [edit]));
        let message = format!("`sig` is not defined in `{}`", context.file.text(scope.name.clone()));
        Some(context.error(name_span(first), message).with_help("add `extend T::Sig` above it").with_fix(fix))
    });
    lacking.collect()
}

#[cfg(test)]
mod tests {
    use crate::testing::{check, check_fixed};

    #[test]
    fn once_per_class_that_surely_lacks_it() {
        check(
            "
#- lib/lights.rb
# typed: true
class Lantern
  sig { void }
  #< missing-extend-t-sig: not defined in `Lantern`
  def dim; end
  sig { void }
  def douse; end
end
class Light
  extend T::Sig
  class << self
    sig { void }
    #< missing-extend-t-sig
    def recall; end
  end
end
class Torch < Light
  sig { void }
  def dim; end
end
class Flare < Class.new(Light)
  sig { void }
  def dim; end
end
class Candle
  T::Sig::WithoutRuntime.sig { void }
  def dim; end
  class << self
    extend T::Sig
    sig { void }
    def recall; end
  end
end
",
        );
    }

    #[test]
    fn a_patch_of_module_serves_every_class() {
        check(
            "
#- config/sorbet.rb
class Module; include T::Sig; end
#- lib/lantern.rb
# typed: true
class Lantern
  sig { void }
  def dim; end
  class << self
    sig { void }
    def recall; end
  end
end
",
        );
    }

    #[test]
    fn the_line_goes_above_the_comments_of_the_first_statement() {
        check_fixed(
            "
#- a.rb
# typed: true
class Lantern # Of brass.

\t# Dims it.
\tsig { void }
\tdef dim; end
end
module Wick; sig { void }; def trim; end; end
",
            "
#- a.rb
# typed: true
class Lantern # Of brass.
\textend T::Sig

\t# Dims it.
\tsig { void }
\tdef dim; end
end
module Wick; extend T::Sig; sig { void }; def trim; end; end
",
        );
    }
}
