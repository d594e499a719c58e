use tapioca_index::Sigil;

use crate::rule::{Check, Rule};
use crate::test_targets::invented_on_receiver;

pub(super) static RULE: Rule = Rule {
    name: "invented-mocha-target",
    summary: "Mocha's `stubs` or `expects` names a method that does not exist.",
    explanation: "\
Mocha defines the method for the length of the test, so the test passes while the code it stands for would fail.

```ruby
Kettle.any_instance.stubs(:whistle).returns(true)
```

Private and inherited methods count. The rule is silent on mocks, and wherever a call of that method would not be \
reported either.

The unsafe fix renames the method to its only near match.",
    check: Check::Ruby(Sigil::True, |context| invented_on_receiver(context, &["stubs", "expects"])),
};

#[cfg(test)]
mod tests {
    use crate::testing::check;

    #[test]
    fn instances_classes_and_any_instance() {
        check(
            "
#- sorbet/rbi/gems/mocha@2.0.0.rbi
class Object
  def expects(name); end
  def stubs(name); end
  def any_instance; end
end
#- lib/kettle.rb
class Kettle
  def self.cordless = new
  def boil = heat
  private def heat = 100
end
class Ghost; def method_missing(*) = nil; end
class Landlord; def expects(rent) = rent; end
#- test/kettle_test.rb
# typed: true
kettle = Kettle.new
kettle.expects(:boil).returns(100)
kettle.stubs(heat: 1, biol: 2)
#                     ^^^^ invented-mocha-target: did you mean `boil`?
Kettle.stubs(:cordless)
Kettle.stubs('boil')
#             ^^^^ invented-mocha-target: a method of the instances
Kettle.any_instance.expects(:whistle)
#                            ^^^^^^^ invented-mocha-target: `expects` names `Kettle#whistle`
Ghost.new.stubs(:haunt)
Landlord.new.expects(:rent)
$mock.stubs(:anything)
",
        );
    }
}
