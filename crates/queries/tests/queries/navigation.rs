use std::path::Path;

use tapioca_queries::{Item, OutlineNode, Symbol};

use crate::fixture::{Fixture, shop};

fn definitions(main: &str) -> Vec<String> {
    let fixture = shop(main);
    fixture.show(&fixture.project.definitions(&fixture.symbol()))
}

fn hover(main: &str) -> String {
    let fixture = shop(main);
    fixture.project.hover(&fixture.occurrence()).unwrap().plain_text()
}

fn names(items: &[Item]) -> Vec<&str> {
    items.iter().map(|item| item.full_name.as_str()).collect()
}

#[test]
fn a_name_leads_to_its_definition() {
    assert_eq!(definitions("Ti‸ll"), ["lib/till.rb:4 Till"]);
    assert_eq!(definitions("Till‸::LIMIT"), ["lib/till.rb:4 Till"]);
    assert_eq!(definitions("Till::‸LIMIT"), ["lib/till.rb:6 LIMIT"]);
    assert_eq!(definitions("Till.new.ring(1).total‸"), ["lib/receipt.rb:7 total"]);
    assert_eq!(definitions("Receipt.n‸ew(1)"), ["lib/receipt.rb:2 initialize"]);
    assert_eq!(definitions("Till.new.se‸rial"), ["sorbet/rbi/dsl/till.rbi:6 serial"]);
    assert_eq!(definitions("sum = 1\nsum = 2\n[3][su‸m]"), ["main.rb:1 sum"]);
    assert_eq!(definitions("class Till\n  before_sale :res‸et\nend"), ["lib/till.rb:21 reset"]);
    assert_eq!(definitions("def f(any) = any.ri‸ng"), ["lib/express_till.rb:2 ring", "lib/till.rb:14 ring"]);
}

#[test]
fn comments_strings_and_unknown_constants_hold_no_symbol() {
    for main in ["# Ti‸ll", "'Ti‸ll'", "Nowh‸ere", "class Till\n  # res‸et\nend"] {
        let Fixture { project, path, offset, .. } = shop(main);
        assert!(project.symbol_at(&path, offset).is_none(), "{main}");
    }
}

#[test]
fn a_value_leads_to_its_class() {
    let fixture = shop("paper = Till.new.ring(1)\npap‸er");
    assert_eq!(fixture.show(&fixture.project.type_definitions(&fixture.occurrence())), ["lib/receipt.rb:1 Receipt"]);
    let fixture = shop("#: -> Array[Till]\ndef til‸ls = []");
    assert_eq!(fixture.show(&fixture.project.type_definitions(&fixture.occurrence())), ["lib/till.rb:4 Till"]);
}

#[test]
fn implementations_are_overrides_and_heirs() {
    let fixture = shop("Till.new.ri‸ng(1)");
    assert_eq!(names(&fixture.project.implementations(&fixture.symbol())), ["ExpressTill#ring"]);
    let fixture = shop("Audi‸ted");
    assert_eq!(names(&fixture.project.implementations(&fixture.symbol())), ["ExpressTill", "Till"]);
}

#[test]
fn hover_has_the_signature_and_the_comment() {
    let signature = "Till#ring(Integer price, [String label], [T::Boolean taxed:]) -> Receipt";
    assert_eq!(hover("Till.new.ri‸ng(1)"), format!("{signature}\n\nRings one item up.\n\nReturns its receipt."));
    assert_eq!(hover("Receipt.new(1).to‸tal"), "Receipt#total() -> Integer");
    assert_eq!(hover("Ti‸ll"), "class Till\n\nAdds prices up.");
    assert_eq!(hover("Till::LI‸MIT"), "Till::LIMIT: Integer");
    assert_eq!(hover("pa‸per = Till.new.ring(1)"), "paper: Receipt");
    assert_eq!(hover("''.up‸case"), "String#upcase() -> String\n\nFrom the gem `core 1.0`.");
}

#[test]
fn a_licence_header_is_no_documentation() {
    assert_eq!(hover("# A shop\n# Copyright (C) 2026\n#\n# It is free.\nclass Sh‸elf\nend"), "class Shelf");
    assert_eq!(hover("class Shelf\n  # Copyright years.\n  def ye‸ars; end\nend"), "Shelf#years()\n\nCopyright years.");
}

#[test]
fn symbols_are_found_by_name() {
    let fixture = shop("");
    let named = |name| -> Vec<_> {
        fixture.project.symbols_named(name).iter().map(|it| fixture.project.full_name(it)).collect()
    };
    assert_eq!(named("Till"), ["Till"]);
    assert_eq!(named("LIMIT"), ["Till::LIMIT"]);
    assert_eq!(named("Till#audit"), ["Audited#audit"]);
    assert_eq!(named("Receipt.total"), ["Receipt#total"]);
    assert_eq!(named("ring"), ["ExpressTill#ring", "Till#ring"]);
    assert!(named("Till#nothing").is_empty());

    assert_eq!(names(&fixture.project.search_symbols("till", 9)), ["Till", "ExpressTill"]);
    assert_eq!(names(&fixture.project.search_symbols("extl", 9)), ["ExpressTill"]);
    assert_eq!(names(&fixture.project.search_symbols("Express#ri", 9)), ["ExpressTill#ring"]);
    assert_eq!(names(&fixture.project.search_symbols("seri", 9)), ["Till::GeneratedMethods#serial"]);
    assert_eq!(fixture.project.search_symbols("", 2).len(), 2);
}

#[test]
fn the_outline_nests_as_the_text_does() {
    fn show(nodes: &[OutlineNode]) -> String {
        let one = |it: &OutlineNode| format!("{}{}[{}]", it.item.name, it.detail, show(&it.children));
        nodes.iter().map(one).collect::<Vec<_>>().join(" ")
    }
    let fixture = shop(
        "module A\n  class B::C\n    attr_accessor :d, :e\n    def self.f(g); end\n  end\n  H = 1\nend\ndef i; end",
    );
    assert_eq!(show(&fixture.project.outline(Path::new("main.rb"))), "A[B::C[d()[] e()[] self.f(g)[]] H[]] i()[]");
}

#[test]
fn the_type_hierarchy_has_direct_relatives_only() {
    let fixture = shop("Ti‸ll");
    let Symbol::Constant(till) = fixture.symbol() else { panic!() };
    let mut parents = fixture.project.supertypes(till);
    parents[1..].sort_by(|a, b| a.name.cmp(&b.name));
    assert_eq!(names(&parents), ["Object", "Audited", "Till::GeneratedMethods"]);
    assert_eq!(names(&fixture.project.subtypes(till)), ["ExpressTill"]);
    assert_eq!(
        names(&fixture.project.subtypes(fixture.project.workspace().find_constant("Audited").unwrap())),
        ["Till"]
    );
}
