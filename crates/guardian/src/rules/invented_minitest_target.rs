use tapioca_index::Sigil;

use crate::rule::{Check, Rule};
use crate::test_targets::invented_on_receiver;

pub(super) static RULE: Rule = Rule {
    name: "invented-minitest-target",
    summary: "Minitest's `stub` names a method that does not exist.",
    explanation: "\
The test fails with a `NameError` before its block runs.

```ruby
Time.stub(:present_moment, Time.at(0)) { gate.open }
```

The rule is silent wherever a call of that method would not be reported either. A class that `assert_raises` invents \
is an `unresolved-constant`.

The unsafe fix renames the method to its only near match.",
    check: Check::Ruby(Sigil::True, |context| invented_on_receiver(context, &["stub"])),
};

#[cfg(test)]
mod tests {
    use crate::testing::check;

    #[test]
    fn a_stub_of_what_is_not_there() {
        check(
            "
#- sorbet/rbi/gems/minitest@5.0.0.rbi
class Object; def stub(name, value, &block); end; end
#- test/clock_test.rb
# typed: true
Time.stub(:now, Time.at(0)) { nil }
Time.stub(:present_moment, Time.at(0)) { nil }
#          ^^^^^^^^^^^^^^ invented-minitest-target: `Time.present_moment`
Time.stub($name, nil) { nil }
",
        );
    }
}
