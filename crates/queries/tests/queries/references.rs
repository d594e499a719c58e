use tapioca_queries::{Access, CallEdge, Cancellation};

use crate::fixture::{Fixture, shop};

fn references(fixture: &Fixture) -> (Vec<String>, Vec<String>) {
    let found = fixture.project.references(&fixture.symbol());
    (fixture.show(found.resolved.iter().map(|it| &it.place)), fixture.show(found.guesses.iter().map(|it| &it.place)))
}

#[test]
fn resolved_calls_are_kept_apart_from_guesses() {
    let (resolved, guesses) = references(&shop(
        "Till.new.ri‸ng(1)\ndef f(any) = any.ring(1)\nclass Bell; def ring; end; end\nBell.new.ring\n[].each(&:ring)\n{ ring: 1 }",
    ));
    assert_eq!(resolved, ["lib/express_till.rb:2 super", "lib/till.rb:14 ring", "main.rb:1 ring"]);
    assert_eq!(guesses, ["main.rb:2 ring", "main.rb:5 ring"]);
}

#[test]
fn a_call_on_a_superclass_may_reach_an_override() {
    let (resolved, guesses) =
        references(&shop("#: (Till) -> void\ndef f(till) = till.ring(1)\nExpressTill.new.ri‸ng(1)\nTill.new.ring(1)"));
    assert_eq!(resolved, ["lib/express_till.rb:2 ring", "main.rb:3 ring"]);
    assert_eq!(guesses, ["main.rb:2 ring"]);
}

#[test]
fn a_constant_is_found_in_paths_and_signatures_but_not_in_namesakes() {
    let (resolved, guesses) =
        references(&shop("Rec‸eipt::X = 1\nmodule M; class Receipt < Receipt; end; Receipt; end\n'Receipt'"));
    let in_lib = ["lib/receipt.rb:1 Receipt", "lib/till.rb:12 Receipt", "lib/till.rb:16 Receipt"];
    assert_eq!(resolved, [&in_lib[..], &["main.rb:1 Receipt", "main.rb:2 Receipt"]].concat());
    assert_eq!(guesses, ["main.rb:3 Receipt"]);
}

#[test]
fn variables_keep_to_their_method_or_their_family() {
    let fixture = shop("def f(a)\n  a‸ += 1\n  [1].each { |a| a }\n  a\nend\ndef g(a) = a");
    let uses = fixture.project.highlights(&fixture.path, &fixture.symbol());
    let uses: Vec<_> = uses.iter().map(|it| (it.place.start.line, it.access)).collect();
    assert_eq!(uses, [(1, Access::Write), (2, Access::Write), (4, Access::Read)]);

    let (resolved, _) =
        references(&shop("class Copy < Receipt\n  def f = @to‸tal\nend\nclass Till\n  def g = @total\nend"));
    assert_eq!(resolved, ["lib/receipt.rb:3 @total", "lib/receipt.rb:7 @total", "main.rb:2 @total"]);
}

#[test]
fn the_call_hierarchy_goes_both_ways() {
    let fixture = shop("Till.new.ri‸ng(1)\nTill.new.ring(2)\ndef f(any) = any.ring(1)");
    let show = |edges: Vec<CallEdge>| -> Vec<_> {
        edges.into_iter().map(|it| (it.item.full_name, it.sites.len(), it.is_guess)).collect()
    };
    let edge = |name: &str, sites, is_guess| (name.to_owned(), sites, is_guess);
    let callers = [edge("ExpressTill#ring", 1, false), edge("main.rb", 2, false), edge("Object#f", 1, true)];
    assert_eq!(show(fixture.project.incoming_calls(&fixture.symbol())), callers);
    let callees = [edge("Audited#audit", 1, false), edge("Receipt#initialize", 1, false)];
    assert_eq!(show(fixture.project.outgoing_calls(&fixture.symbol())), callees);
}

#[test]
fn a_cancelled_search_stops_and_gives_no_rename() {
    let (mut fixture, cancellation) = (shop("Till.new.au‸dit"), Cancellation::default());
    fixture.project.set_cancellation(cancellation.clone());
    cancellation.cancel();
    assert!(fixture.project.references(&fixture.symbol()).resolved.is_empty());
    assert!(fixture.project.rename(&fixture.symbol(), "check").is_err());
}
