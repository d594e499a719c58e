use tapioca_rbi::{Comment, File, Method, Node, Param, ParamKind, Sig, SigParam, layout, parse, print, print_nodes};

#[track_caller]
fn check_layout(input: &str, expected: &str) {
    let mut file = parse(input).expect("valid input");
    for _ in 0..2 {
        layout(&mut file.body);
        assert_eq!(print(&file, None), expected);
    }
}

#[track_caller]
fn check_wrapping(sig: &str, max_line_length: usize, expected: &str) {
    let file = parse(&format!("{sig}\ndef m; end")).expect("valid input");
    assert_eq!(print(&file, Some(max_line_length)), format!("{expected}\ndef m; end\n"));
}

#[test]
fn groups_come_in_a_fixed_order() {
    check_layout(
        "B = 1; class A; end; def self.make; end; private def hide; end; protected def peer; end; def z; end
         def initialize; end; def a; end; attr_reader :y, :x; enums { Q = new; P = new }; prop :b, B; const :a, A
         hook :b; mixes_in_class_methods M; E = type_member; sealed!; abstract!; requires_ancestor { K }
         include Z; extend Y",
        "include Z\nextend Y\n\nrequires_ancestor { K }\n\nabstract!\nsealed!\n\nE = type_member\n\n\
         mixes_in_class_methods M\n\nhook :b\n\nprop :b, B\nconst :a, A\n\nenums do\n  P = new\n  Q = new\nend\n\n\
         attr_reader :x, :y\n\ndef initialize; end\n\ndef a; end\ndef z; end\n\nprotected\n\ndef peer; end\n\n\
         private\n\ndef hide; end\n\nclass << self\n  def make; end\nend\n\nclass A; end\nB = 1\n",
    );
}

#[test]
fn constants_sort_bytewise_and_ties_keep_their_order() {
    check_layout(
        "AbC = 1; Ab::C = 2; Ab = 4; Ab = 3; AB = 5; ::Z = 6",
        "::Z = 6\nAB = 5\nAb = 4\nAb = 3\nAb::C = 2\nAbC = 1\n",
    );
}

#[test]
fn a_visibility_line_does_not_reach_singleton_methods() {
    check_layout(
        "class A; private; def b; end; def self.c; end; private_class_method def self.d; end; end",
        "class A\n  private\n\n  def b; end\n\n  class << self\n    def c; end\n\n    private\n\n    def d; end\n  end\nend\n",
    );
}

#[test]
fn a_sig_fits_by_characters_with_its_newline() {
    check_wrapping("sig { returns(É) }", 19, "sig { returns(É) }");
    check_wrapping("sig { returns(É) }", 18, "sig do\n  returns(É)\nend");
}

#[test]
fn wrapped_sigs() {
    check_wrapping("sig { params(a: A, b: B).void }", 9, "sig do\n  params(\n    a: A,\n    b: B\n  ).void\nend");
    check_wrapping("sig(:final) { abstract.void }", 9, "sig(:final) do\n  abstract\n    .void\nend");
    check_wrapping(
        "sig { params(a: A).void.checked(:never).override }",
        9,
        "sig do\n  override\n    .checked(:never)\n    .params(\n      a: A\n    ).void\nend",
    );
}

#[test]
fn two_blank_lines_follow_the_header() {
    let file = File::new(vec![Node::module("A", vec![])]).with_sigil("true");
    assert_eq!(print(&file, None), "# typed: true\n\nmodule A; end\n");
    assert_eq!(print(&file.with_header(["Generated."]), None), "# typed: true\n\n# Generated.\n\n\nmodule A; end\n");
}

#[test]
fn line_breaks_stay_inside_their_comment() {
    let node = Node::constant("A", "1").with_comments(["one \r\nexit!\n\nend\n".into(), Comment::Rbs("(\n)".into())]);
    assert_eq!(print_nodes(&[node], None), "# one\n# exit!\n#\n# end\n#: (\n#| )\nA = 1\n");
}

#[test]
fn anonymous_parameters_have_quoted_keys() {
    let rest = Param::new(ParamKind::Rest, "");
    let sig = Sig::new(vec![SigParam::new(rest.sig_name(), "A")], "B");
    let method = Method { sigs: vec![sig], ..Method::new("m", vec![Param::new(ParamKind::Optional, "a"), rest]) };
    assert_eq!(
        print_nodes(&[method.into()], None),
        "sig { params(\"*\": A).returns(B) }\ndef m(a = T.unsafe(nil), *); end\n"
    );
}

#[test]
fn json_may_leave_out_defaults() {
    let json = r#"{"kind": "class", "name": "A", "comments": ["Doc.", {"rbs": "[E]"}], "body": [
        {"kind": "method", "name": "m", "params": [{"kind": "keyword", "name": "k"}],
         "sigs": [{"params": [{"name": "k", "type": "K"}]}]},
        {"kind": "t_struct", "name": "S", "body": [{"kind": "field", "name": "f", "type": "F"}]}]}"#;
    assert_eq!(
        print_nodes(&[serde_json::from_str(json).unwrap()], None),
        "# Doc.\n#: [E]\nclass A\n  sig { params(k: K).void }\n  def m(k:); end\n\n  \
         class S < T::Struct\n    const :f, F\n  end\nend\n"
    );
}

#[test]
fn no_line_break_or_nul_ends_a_comment() {
    let mut file = tapioca_rbi::parse("class A; end\n").unwrap();
    file.body[0].comments = vec!["one\rclass B; end\r\n=end\n__END__\na\0b\0".into()];
    assert_eq!(
        tapioca_rbi::print(&file, None),
        "# one\n# class B; end\n# =end\n# __END__\n# a\u{fffd}b\nclass A; end\n"
    );
}
