use crate::fixture::{Fixture, shop};

/// The changed lines, and then the moves.
fn renamed(fixture: &Fixture, name: &str) -> Vec<String> {
    let rename = fixture.project.rename(&fixture.symbol(), name).unwrap();
    let mut shown = Vec::new();
    for edits in rename.edits.chunk_by(|a, b| a.path == b.path) {
        let before = String::from_utf8(fixture.project.source(&edits[0].path).unwrap().bytes().to_vec()).unwrap();
        let mut after = before.clone();
        edits.iter().rev().for_each(|edit| after.replace_range(edit.span.clone(), &edit.text));
        shown.extend(before.lines().zip(after.lines()).filter(|(a, b)| a != b).map(|(_, line)| line.trim().to_owned()));
    }
    shown.extend(rename.moves.iter().map(|(from, to)| format!("{} -> {}", from.display(), to.display())));
    shown
}

#[track_caller]
fn refused(fixture: Fixture, name: &str, reason: &str) {
    let refusal = fixture.project.rename(&fixture.symbol(), name).unwrap_err().0;
    assert!(refusal.contains(reason), "{refusal}");
}

#[test]
fn a_method_takes_its_overrides_along() {
    let lines = renamed(
        &shop("ExpressTill.new.ri‸ng(1)\nclass Bell; def ring; end; end\nclass Till; public :ring; end"),
        "sell",
    );
    let definitions =
        ["def sell(price, label = 'item', taxed: true) = super", "def sell(price, label = 'item', taxed: true)"];
    assert_eq!(lines, [&definitions[..], &["ExpressTill.new.sell(1)", "class Till; public :sell; end"]].concat());
    assert_eq!(renamed(&shop("class A\n  def b‸=(v); end\nend\nA.new.b = 1"), "c"), ["def c=(v); end", "A.new.c = 1"]);
    assert_eq!(renamed(&shop("class A\n  def b‸ = 1\n  def h = { b: }\nend"), "c"), ["def c = 1", "def h = { b: c }"]);
}

#[test]
fn a_parameter_is_renamed_in_its_signature_too() {
    let fixture =
        shop("sig { params(sum: Integer).void }\ndef f(su‸m)\n  g(sum:, other: sum ? sum : 0)\nend\ndef h(sum) = sum");
    assert_eq!(renamed(&fixture, "n"), ["sig { params(n: Integer).void }", "def f(n)", "g(sum: n, other: n ? n : 0)"]);
    assert_eq!(
        renamed(&shop("#: (Integer sum) -> void\ndef f(su‸m); end"), "n"),
        ["#: (Integer n) -> void", "def f(n); end"]
    );
    assert_eq!(renamed(&shop("class Receipt; def f = @to‸tal; end"), "@sum").len(), 3);
}

#[test]
fn a_class_takes_its_file_along() {
    let lines = renamed(&shop("require_relative 'lib/express_till'\nExpress‸Till.new"), "POSTill");
    let expected = [
        "class POSTill < Till",
        "require_relative 'lib/pos_till'",
        "POSTill.new",
        "lib/express_till.rb -> lib/pos_till.rb",
    ];
    assert_eq!(lines, expected);
    assert_eq!(renamed(&shop("Till::LI‸MIT"), "MOST"), ["MOST = 100", "Till::MOST"]);
}

#[test]
fn what_others_own_is_refused() {
    refused(shop("''.up‸case"), "x", "belongs to a gem");
    refused(shop("class Till; def insp‸ect; end; end"), "x", "belongs to a gem");
    refused(shop("Till.new.ser‸ial"), "x", "generated");
    refused(shop("Ti‸ll"), "Register", "generated");
    refused(shop("Receipt.ne‸w(1)"), "x", "Ruby itself");
    refused(shop("class A < AbstractController::Base; def sh‸ow; end; end"), "x", "action");
    refused(shop("class A‸ < AbstractController::Base; end"), "B", "Rails derives");
}

#[test]
fn doubt_is_refused() {
    refused(shop("Till.new.au‸dit\ndef f(any) = any.audit"), "x", "main.rb:2");
    refused(shop("Till.new.au‸dit\nTill.new.send(:audit)"), "x", "main.rb:2");
    refused(shop("Till.new.au‸dit\ndefined?(audit)"), "x", "main.rb:2");
    refused(shop("def f(any) = any.au‸dit"), "x", "not known");
    refused(shop("Till::LI‸MIT\ndef f(any) = any::LIMIT"), "X", "main.rb:2");
    refused(shop("class A < Unknown; def b‸; end; end"), "x", "ancestor that is not known");
    refused(shop("class A; attr_reader :b‸; end"), "x", "macro");
    refused(shop("class A; attr_reader :b; def f = @b‸ = 1; end"), "@x", "A#b");
    refused(shop("class A; def b‸; end; def b=(v); end; end\nA.new.b ||= 1"), "x", "another method too");
    refused(shop("def f(key:) = ke‸y"), "x", "keyword parameter");
    refused(shop("def f(a‸) = binding"), "x", "binding");
    refused(shop("Till.new.au‸dit\n#- b.rb\ndef audit("), "x", "syntax error");
    let templates = "\n#- a.rb\nclass A; def to‸tal; end; end\n#- app/views/a.html.erb\n\n<%= @a.total %>";
    refused(Fixture::on_disk(templates), "x", "app/views/a.html.erb:2");
}

#[test]
fn a_name_that_is_taken_or_malformed_is_refused() {
    refused(shop("Till.new.au‸dit"), "reset", "Till#reset");
    refused(shop("Till.new.au‸dit"), "price", "would hide");
    refused(shop("Till.new.au‸dit"), "a b", "cannot be");
    refused(shop("Till.new.au‸dit"), "end", "keyword");
    refused(shop("Till::LI‸MIT"), "Receipt", "means something else");
    refused(shop("Express‸Till"), "Receipt", "already");
    refused(shop("Till::LI‸MIT"), "most", "capital");
    refused(shop("def f(a‸, b) = a"), "b", "means something else");
}
