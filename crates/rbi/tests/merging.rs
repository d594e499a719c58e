use tapioca_rbi::{ExportOptions, File, Merged, layout, merge_exported, merge_files, parse, print};

fn file(text: &str) -> File {
    parse(text).expect("valid input")
}

fn merge(inputs: &[&str]) -> Merged {
    merge_files(inputs.iter().copied().map(file))
}

#[track_caller]
fn check(inputs: &[&str], expected: &str) {
    let merged = merge(inputs);
    assert_eq!(merged.conflicts, []);
    assert_eq!(print(&merged.file, None), expected);
}

#[track_caller]
fn check_conflict(first: &str, second: &str, description: &str) {
    let descriptions: Vec<_> = merge(&[first, second]).conflicts.into_iter().map(|it| it.description).collect();
    assert_eq!(descriptions, [description]);
}

#[track_caller]
fn check_exported(generated: &str, exported: &str, enrich: bool, expected: &str) {
    let mut merged = merge_exported(file(generated), file(exported), ExportOptions { enrich });
    layout(&mut merged.body);
    assert_eq!(print(&merged, None), expected);
}

#[test]
fn nested_and_compact_scopes_meet() {
    check(
        &["class A::B; def a; end; end", "module A; class B; def b; end; end; C = 1; end"],
        "class A::B\n  def a; end\n  def b; end\nend\n\nmodule A\n  C = 1\nend\n",
    );
}

#[test]
fn one_input_is_not_compared_with_itself() {
    check(&["def a; end\nprivate\ndef a(b); end\n# last"], "def a; end\ndef a(b); end\n");
}

#[test]
fn comments_are_united() {
    check(
        &["# typed: true\n\n# One.\nA = 1", "# typed: strict\n\n# Two.\n# One.\nA = 1"],
        "# typed: true\n# typed: strict\n\n# One.\n# Two.\nA = 1\n",
    );
}

#[test]
fn the_side_with_sigs_gives_the_parameters() {
    let (typed, untyped) = ("sig { params(b: B).void }\ndef a(b = 1); end\n", "def a(c); end");
    check(&[typed, untyped], typed);
    check(&[untyped, typed], typed);
}

#[test]
fn anonymous_parameters_take_names() {
    let named = "sig { params(rest: A).void }\ndef a(*rest); end\n";
    check(&["sig { params('*': A).void }\ndef a(*); end", named], named);
}

#[test]
fn incompatible_nodes_conflict() {
    check_conflict("def a(b, *c, d: 1); end", "def a(x, *c, d: 1); end", "#a(b, *c, d:)");
    check_conflict("sig { void }; def a; end", "sig { returns(A) }; def a; end", "#a()");
    check_conflict("def a(...); end", "sig { void }; def a(b); end", "#a(...)");
    check_conflict("class A < B; end", "class A < ::B; end", "::A");
    check_conflict("class A; end", "module A; end", "::A");
    check_conflict("module A; B = 1; end", "A::B = 2", "::A::B");
    check_conflict("class A; attr_reader :b; end", "class A; def b; end; end", "::A.attr_reader(:b)");
    check_conflict("class A; include B, C; end", "class A; include C; end", "::A.include(B, C)");
}

#[test]
fn a_conflict_locates_both_nodes() {
    let conflict = merge(&["B = 0", "\nA = 1", "  A = 22"]).conflicts.remove(0);
    let places = [conflict.first, conflict.second].map(|origin| format!("{} {}", origin.input, origin.span.unwrap()));
    assert_eq!(places, ["1 2:0-2:5", "2 1:2-1:8"]);
}

#[test]
fn the_generated_node_wins_and_members_still_merge() {
    check_exported(
        "class A; class << self; def b; end; end; end; C = 1",
        "module A; sig { void }; def self.b; end; end; class C; def lost; end; end",
        false,
        "class A\n  class << self\n    sig { void }\n    def b; end\n  end\nend\n\nC = 1\n",
    );
}

#[test]
fn exported_enum_values_are_added() {
    let exported = "class A < T::Enum; enums do C = new; B = new end; end";
    let expected = "class A < T::Enum\n  enums do\n    B = new\n    C = new\n  end\nend\n";
    for generated in ["", "class A < T::Enum; end", "class A < T::Enum; enums do C = new end; end"] {
        check_exported(generated, exported, false, expected);
    }
}

#[test]
fn a_typed_attr_types_methods_only_on_request() {
    let generated = "def a; end\ndef a=(_arg0); end\ndef b=(_arg0); end\n";
    let exported = "sig { returns(A) }; attr_accessor :a; sig { params(b: B).void }; attr_writer :b, :c";
    check_exported(generated, exported, false, generated);
    check_exported(
        generated,
        exported,
        true,
        "sig { returns(A) }\ndef a; end\n\nsig { params(a: A).returns(A) }\ndef a=(a); end\n\n\
         sig { params(b: B).void }\ndef b=(b); end\n\nsig { params(c: B).void }\ndef c=(c); end\n",
    );
}
