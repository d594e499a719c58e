use ruby_prism::CallNode;
use tapioca_index::Sigil;
use tapioca_project::spelling::nearest;
use tapioca_semantic::{DeclarationId, Type};

use crate::Diagnostic;
use crate::context::FileContext;
use crate::rule::{Check, Rule};
use crate::survey::{arguments, is_named, literal, span};
use crate::test_targets::{exactly, instance_of, invented, method_names, subject};

pub(super) static RULE: Rule = Rule {
    name: "invented-rspec-target",
    summary: "An RSpec stub or double names a method or a class that does not exist.",
    explanation: "\
Unless RSpec verifies the double, the example passes while the code it stands for would fail.

```ruby
allow(mailbox).to receive(:forward)
instance_double(\"Letterbox\", deliver: true)
```

The rule reads `receive`, `receive_messages`, `receive_message_chain` and `have_received` after `allow`, `expect` and \
their `_any_instance_of` forms, and the verifying doubles and spies. It follows `described_class`, and a `let` or \
`subject` that means one class throughout the file. It is silent on plain doubles, and wherever a call of that method \
would not be reported either. A class that `raise_error` invents is an `unresolved-constant`.

The unsafe fix renames a method to its only near match.",
    check: Check::Ruby(Sigil::True, check),
};

const MATCHERS: [&str; 4] = ["receive", "receive_messages", "receive_message_chain", "have_received"];
const DOUBLES: [&str; 6] =
    ["instance_double", "instance_spy", "class_double", "class_spy", "object_double", "object_spy"];

fn check(context: &FileContext<'_>) -> Vec<Diagnostic> {
    let stubs = context.survey.calls_named(&["to", "not_to", "to_not"]).filter_map(|call| expectation(context, call));
    let doubles = context.survey.calls_named(&DOUBLES).filter(|call| call.receiver().is_none());
    stubs.chain(doubles.filter_map(|call| double(context, call))).flatten().collect()
}

/// What the first argument of `call` stands for.
fn first_subject(context: &FileContext<'_>, call: &CallNode<'_>) -> Option<Type> {
    Some(subject(context, arguments(call).first()?, &context.analysed(call)?.arguments.first()?.value))
}

fn expectation(context: &FileContext<'_>, to: &CallNode<'_>) -> Option<Vec<Diagnostic>> {
    let chain = std::iter::successors(arguments(to).first()?.as_call_node(), |call| call.receiver()?.as_call_node());
    let matcher =
        chain.last().filter(|it| it.receiver().is_none() && MATCHERS.iter().any(|name| is_named(it, name)))?;
    let mut names = method_names(arguments(&matcher).first()?);
    if is_named(&matcher, "receive_message_chain") {
        names.iter_mut().for_each(|(name, _)| name.truncate(name.find('.').unwrap_or(name.len())));
    }
    let target = to.receiver()?.as_call_node().filter(|call| call.receiver().is_none())?;
    let subject = match target.name().as_slice() {
        b"allow" | b"expect" => first_subject(context, &target)?,
        b"allow_any_instance_of" | b"expect_any_instance_of" => instance_of(&first_subject(context, &target)?, false)?,
        _ => return None,
    };
    Some(invented(context, &subject, names, &matcher))
}

fn double(context: &FileContext<'_>, call: &CallNode<'_>) -> Option<Vec<Diagnostic>> {
    let (workspace, arguments) = (context.project.workspace, arguments(call));
    let (first, rest) = arguments.split_first()?;
    let doubled = match literal(first) {
        // RSpec looks such a name up from the top level.
        Some(name) => match workspace.find_constant(&name) {
            Some(found) => {
                exactly(workspace.follow_aliases(found).filter(|it| workspace.kind(*it).is_namespace())?.singleton())
            }
            None => return Some(vec![invented_class(context, call, &name)?]),
        },
        None => first_subject(context, call)?,
    };
    let subject = if call.name().as_slice().starts_with(b"instance") { instance_of(&doubled, true)? } else { doubled };
    // A literal after the class is the double's own name.
    let stubs = rest.last().filter(|last| literal(last).is_none())?;
    Some(invented(context, &subject, method_names(stubs), call))
}

fn invented_class(context: &FileContext<'_>, call: &CallNode<'_>, name: &str) -> Option<Diagnostic> {
    let workspace = context.project.workspace;
    let name = name.trim_start_matches("::");
    let mut stubbed = context.survey.calls_named(&["stub_const"]).filter_map(|it| literal(arguments(it).first()?));
    let (outer, last) = name.rsplit_once("::").unwrap_or(("", name));
    let namespace = if outer.is_empty() { Some(DeclarationId::ROOT) } else { workspace.find_constant(outer) };
    let may_inherit =
        namespace.is_some_and(|it| it != DeclarationId::ROOT && workspace.has_unknown_ancestor(it.instance()));
    if may_inherit || stubbed.any(|it| name.starts_with(it.trim_start_matches("::"))) {
        return None;
    }
    let siblings = namespace.map(|it| workspace.constants_in(it)).unwrap_or_default();
    let near = nearest(last, siblings.iter().map(|&it| (workspace.short_name(it).as_str(), it)));
    let help = near.map_or("name a class that exists".into(), |it| format!("did you mean `{}`?", workspace.name(it)));
    let how = String::from_utf8_lossy(call.name().as_slice());
    Some(
        context
            .error(span(arguments(call).first()?), format!("`{how}` names `{name}`, which does not exist"))
            .with_help(help),
    )
}

#[cfg(test)]
mod tests {
    use crate::testing::check;

    const PROJECT: &str = "
#- sorbet/rbi/gems/rspec@3.0.0.rbi
module RSpec; def self.describe(*arguments, &block); end; end
#- lib/mailbox.rb
class Mailbox
  def self.install = new
  def deliver(letter) = letter
end
class Pigeon; def fly; end; end
#- spec/mailbox_spec.rb
# typed: true";

    #[test]
    fn stubs() {
        check(&format!(
            "{PROJECT}
RSpec.describe Mailbox do
  subject(:mailbox) {{ described_class.new }}
  let(:carrier) {{ Mailbox.new }}
  context 'by air' do
    let(:carrier) {{ Pigeon.new }}
  end
  it do
    allow(mailbox).to receive(:deliver).with(1).and_return(2)
    allow(mailbox).to receive(:delver).with(1).and_return(2)
    #                          ^^^^^^ invented-rspec-target: did you mean `deliver`?
    expect(subject).not_to have_received(:forward)
    #                                     ^^^^^^^ invented-rspec-target
    allow(described_class).to receive_messages(install: 1, deliver: 2)
    #                                                      ^^^^^^^ invented-rspec-target: `Mailbox.deliver`
    allow_any_instance_of(Pigeon).to receive_message_chain('fly.home')
    allow_any_instance_of(Pigeon).to receive_message_chain(:swim, :home)
    #                                                       ^^^^ invented-rspec-target
    allow(carrier).to receive(:fly)
    allow(double('anything')).to receive(:whistle)
  end
end"
        ));
    }

    #[test]
    fn doubles() {
        check(&format!(
            "{PROJECT}
RSpec.describe 'doubles' do
  it do
    instance_double(Mailbox, 'the box', deliver: 1, forward: 2)
    #                                               ^^^^^^^ invented-rspec-target: `Mailbox#forward`
    instance_double('Mailbox', :named)
    class_spy('Mailbox', {{ install: 1, uninstall: 2 }})
    #                                  ^^^^^^^^^ invented-rspec-target: `Mailbox.uninstall`
    instance_double('Mialbox')
    #               ^^^^^^^^^ invented-rspec-target: did you mean `Mailbox`?
    stub_const('Drone', Class.new)
    instance_double('Drone')
  end
end"
        ));
    }
}
