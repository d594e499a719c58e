use tapioca_rbi::{ParseError, keyed_nodes, parse, print};

#[track_caller]
fn check(input: &str, expected: &str) {
    assert_eq!(print(&parse(input).expect("valid input"), None), expected);
}

#[track_caller]
fn check_unchanged(input: &str) {
    check(input, input);
}

#[test]
fn parameters_of_every_kind() {
    check_unchanged("def a(b, (c, d), e = 1, *f, g, h:, i: {}, **j, &k); end\ndef self.b(*, **, &); end\n");
    check_unchanged("def a(**nil); end\ndef b(x, ...); end\n");
    check("def a b\n  b + 1 # inside\nend\ndef c = 1", "def a(b); end\ndef c; end\n");
}

#[test]
fn sig_modifiers() {
    check(
        "T::Sig::WithoutRuntime.sig :final do
           checked(:tests).type_parameters(:U, :V).bind(B).overridable.override(allow_incompatible: true)
             .params(:a => A, '&': T.proc.void).returns(R).abstract
         end
         private def m(a, &); end",
        "T::Sig::WithoutRuntime.sig(:final) { abstract.override(allow_incompatible: true).overridable.bind(B)\
         .type_parameters(:U, :V).checked(:tests).params(a: A, \"&\": T.proc.void).returns(R) }\n\
         private def m(a, &); end\n",
    );
}

#[test]
fn a_sig_belongs_to_the_next_statement_only() {
    check("sig { void }\ndefine_method :a\ndef b; end", "define_method :a\ndef b; end\n");
}

#[test]
fn structs() {
    check("A = Struct.new :a, keyword_init: true", "A = ::Struct.new(:a, keyword_init: true)\n");
    check("A = Struct.new(:a) { def b; end }", "A = ::Struct.new(:a) do\n  def b; end\nend\n");
    check("class A < ::T::Struct; prop :a, B, default: 1; end", "class A < T::Struct\n  prop :a, B, default: 1\nend\n");
    check_unchanged("A = Struct.new(*NAMES)\n");
}

#[test]
fn other_calls_stay_valid() {
    check("hook(:a,b: 1, &c)\nattr_reader(*NAMES)", "hook :a, b: 1, &c\nattr_reader *NAMES\n");
    check_unchanged("hook({ a: 1 })\nhook(a:)\nhas_attached_class!(:out) { { upper: A } }\nA.hook 1\n");
}

#[test]
fn heredocs_keep_their_bodies() {
    check_unchanged("A = T.let(<<~TEXT, String)\n  a\nTEXT\n\nwarn <<~TEXT\n  b\nTEXT\n");
}

#[test]
fn every_branch_of_a_conditional_is_read() {
    check("if a then A = 1 elsif b then B = 2 else C = 3 end\nx = 1", "A = 1\nB = 2\nC = 3\n");
}

#[test]
fn comments_find_their_node() {
    check(
        "# typed: true\n\nclass A # head\n  # adrift\n\n  # above\n  sig { void }\n  # between\n  def a; end # after\n  # last\nend",
        "# typed: true\n\n# adrift\n\n# head\nclass A\n  # above\n  # between\n  # after\n  sig { void }\n  def a; end\n\n  # last\nend\n",
    );
    check("#:nodoc:\n#: (A)\n#|   -> B\ndef a(b); end", "# :nodoc:\n#: (A) -> B\ndef a(b); end\n");
    check("=begin\nOld style.\n=end\nA = 1", "# Old style.\nA = 1\n");
}

#[test]
fn bom_and_crlf() {
    let input = "\u{feff}# typed: strict\r\n\r\n# Doc.\r\nA = [\r\n  1]\r\n";
    check(input, "# typed: strict\n\n# Doc.\nA = [\n  1]\n");
    assert_eq!(parse(input).unwrap().strictness(), Some("strict"));
}

#[test]
fn a_span_leaves_out_the_sig() {
    let input = "class A\n  sig { void }\n  def b; end\nend";
    let span = parse(input).unwrap().body[0].body().unwrap()[0].span.unwrap();
    assert_eq!((span.to_string().as_str(), &input[span.bytes()]), ("3:2-3:12", "def b; end"));
}

#[test]
fn syntax_errors_are_located() {
    let message = "unexpected ';'; expected a `)` to close the parameters.".to_owned();
    assert_eq!(parse("class A\n  def b(; end\nend"), Err(ParseError { message, line: 2, column: 8 }));
}

#[test]
fn deep_nesting_is_an_error() {
    for (open, close, depth) in [("module A\n", "end\n", 500), ("module A\n", "end\n", 20_000), ("[", "]", 20_000)] {
        assert!(parse(&(open.repeat(depth) + &close.repeat(depth))).is_err());
    }
}

#[test]
fn keys_are_lexical() {
    let file = parse(
        "module A; class B::C; include M, ::N; mixes_in_class_methods O; attr_accessor :x; const :y, Y
         def self.m; end; class << self; def m; end; end; ::D = 1; end; end",
    )
    .unwrap();
    let keys: Vec<_> = keyed_nodes(&file.body).into_iter().map(|(key, _)| key).collect();
    assert_eq!(
        keys.join(" "),
        "::A ::A::B::C ::A::B::C.include(M) ::A::B::C.include(::N) ::A::B::C.mixes_in_class_method(O) ::A::B::C#x \
         ::A::B::C#x= ::A::B::C#y ::A::B::C::m ::A::B::C::<self> ::A::B::C::<self>#m ::D"
    );
}
