use super::{Translation, translate};

/// The sigil is line 1, so the body starts on line 2.
fn typed(body: &str) -> Translation {
    translate(format!("# typed: true\n{body}\n").as_bytes())
}

fn sig(comment: &str, statement: &str) -> Option<String> {
    typed(&format!("{comment}\n{statement}")).sigs.pop().map(|sig| sig.code.replace("::T", "T"))
}

#[track_caller]
fn assert_sig(comment: &str, statement: &str, calls: &str) {
    assert_eq!(sig(comment, statement), Some(format!("sig {{ {calls} }}")));
}

#[test]
fn only_the_first_sigil_counts_and_it_must_be_valid() {
    let translated = |head: &str| !translate(format!("{head}\n#: -> void\ndef a; end\n").as_bytes()).is_empty();
    assert!(translated("# frozen_string_literal: true\n# typed: false"));
    assert!(translated("# typed: strict\r"));
    assert!(!translated(""));
    assert!(!translated("  # typed: true"));
    assert!(!translated("# typed: maybe\n# typed: true"));
}

#[test]
fn types_become_sorbet_types() {
    for (rbs, code) in [
        ("bool", "T::Boolean"),
        ("_Each[A]", "T.untyped"),
        ("untyped?", "T.untyped"),
        ("instance", "T.attached_class"),
        ("singleton(::A::B)", "T.class_of(::A::B)"),
        ("(A | :b | 1)?", "T.nilable(T.any(A, ::Symbol, ::Integer))"),
        ("A & B", "T.all(A, B)"),
        ("::Hash[A, Box[top]]", "T::Hash[A, Box[T.anything]]"),
        ("Array", "Array"),
        ("Shop::line_item", "Shop::LineItem"),
        ("[A, nil]", "[A, ::NilClass]"),
        (r##"{ a: A, ?b: B, "#{c}'" => C }"##, r"{ a: A, b: T.nilable(B), '#{c}\'' => C }"),
        ("^(A, B b) [self: C] -> void", "T.proc.bind(C).params(arg0: A, b: B).void"),
        ("^(?) -> void", "T.untyped"),
    ] {
        assert_sig(&format!("#: {rbs}"), "attr_reader :a", &format!("returns({code})"));
    }
}

#[test]
fn unnamed_parameters_take_the_names_of_the_def() {
    assert_sig(
        "#: [U] (U, ?B, *C, ?e: E, d: D, **F) ?{ -> U } -> void",
        "def m(a, b = 1, *, e: 1, d:, **f, &) = nil",
        "type_parameters(:U).params(a: T.type_parameter(:U), b: B, '*': C, d: D, e: E, f: F, \
         '&': T.nilable(T.proc.returns(T.type_parameter(:U)))).void",
    );
    assert_sig("#: (A other) -> void", "def m(a); end", "params(other: A).void");
    assert_sig("#: (A) -> void", "def m(a, ...); end", "params(a: A).void");
    assert_sig("#: A", "attr_writer :a", "params(a: A).returns(A)");
}

#[test]
fn annotations_become_modifiers() {
    let code = sig("# @overridable\n# @final\n# Prose.\n# @override\n#: -> void", "private def m; end");
    assert_eq!(code.as_deref(), Some("sig(:final) { override.overridable.void }"));
    assert_sig("# @abstract Subclasses say.\n#: -> void", "def m; end", "void");
}

#[test]
fn some_comments_give_no_sig() {
    for (comment, statement) in [
        ("#: (A -> oops", "def m(a); end"),
        ("#: (A, B) -> void", "def m(a); end"),
        ("#: { -> void } -> void", "def m = yield"),
        ("#: (Symbol) -> void", "def self.method_added(name); end"),
        ("#: -> void\n", "def m; end"),
        ("#:-> void", "def m; end"),
        ("x = 1 #: -> void", "def m; end"),
        ("# @without_runtime\n#: -> void", "def m; end"),
        ("def outer\n#: -> void", "def m; end\nend"),
        ("<<~TEXT\n#: -> void\nTEXT", "def m; end"),
        ("#: -> void\n#| end class D", "def m; end"),
        ("#: (A, B) -> void", "def m((a, b), (c, d)); end"),
    ] {
        assert_eq!(sig(comment, statement), None, "{comment}");
    }
}

#[test]
fn forwarding_open_lists_and_destructuring_get_sigs_that_fit() {
    assert_sig(
        "#: (A, *B) -> void",
        "def m(a, ...); end",
        "params(a: A, '*': B, '**': T.untyped, '&': T.untyped).void",
    );
    assert_sig("#: (?) -> A", "def m(a, *b, &c); end", "params(a: T.untyped, b: T.untyped, c: T.untyped).returns(A)");
    assert_sig("#: ([A, A] pair, B) -> void", "def m((x, y), b); end", "params(nil => [A, A], b: B).void");
}

#[test]
fn a_comment_above_several_writers_spoils_the_file() {
    assert!(typed("#: -> void\ndef m; end\n#: A\nattr_writer :a, :b").is_empty());
    assert!(!typed("#: -> void\ndef m; end\nattr_writer :a, :b").is_empty());
}

#[test]
fn scopes_get_helpers_ancestors_and_type_members() {
    let translation = typed("# @abstract\n# @requires_ancestor: singleton(A)\n#: [in I, U < A, F = B]\nmodule M; end");
    let scope = &translation.scopes[0];
    assert_eq!((scope.line, scope.depth), (5, 1));
    assert_eq!(scope.helpers, ["abstract"]);
    assert_eq!(scope.requires_ancestors, ["::T.class_of(A)"]);
    let members: Vec<_> =
        scope.type_members.iter().map(|member| format!("{} = {}", member.name, member.code)).collect();
    assert_eq!(
        members,
        ["I = type_member(:in)", "U = type_member { { upper: A } }", "F = type_member { { fixed: B } }"]
    );
}

#[test]
fn aliases_belong_to_the_innermost_scope() {
    let translation = typed("#: type a_b = A\nmodule M; class C\n#: type c = a_b\ndef m; end\nend\n#: type d = D\nend");
    let aliases: Vec<_> = (translation.aliases.iter())
        .map(|alias| (alias.line, alias.scope_line, alias.scope_depth, alias.name.as_str(), alias.type_code.as_str()))
        .collect();
    assert_eq!(aliases, [(2, None, 0, "AB", "A"), (4, Some(3), 2, "C", "AB"), (7, Some(3), 1, "D", "D")]);
    assert!(translation.sigs.is_empty());
}

#[test]
fn lines_move_as_in_the_rewritten_file() {
    let overloads = typed("#: (A,\n#| A) -> void\n#: (B,\n#| B) -> void\ndef m(a, b); end");
    assert_eq!((overloads.sigs[0].line, overloads.rewritten_line(6)), (6, 3));

    let scopes = typed("# @final\n#: [A, B]\nclass C\n  def m; end\nend\n# @sealed\nmodule M; end\nX = 1");
    assert_eq!([1, 4, 5, 8, 9].map(|line| scopes.rewritten_line(line)), [1, 2, 13, 15, 19]);
}

#[test]
fn odd_input_is_survived() {
    let latin1 = translate(b"# encoding: iso-8859-1\n# typed: true\n# caf\xe9\n#: -> void\ndef m; end\n");
    assert_eq!(latin1.sigs.len(), 1);
    assert!(typed("#: -> void\ndef m(").is_empty());
    assert_eq!(sig(&format!("#: {}A{}", "[".repeat(50_000), "]".repeat(50_000)), "attr_reader :a"), None);

    let whole = r#"[U < A] (::A::b?, *"é\n", `k`: { :"a b" => 1, ?c: ^(?) -> :+ }) ?{ () [self: U] -> void } -> %a{x}"#;
    for (end, _) in whole.char_indices() {
        assert!(typed(&format!("#: {}\ndef m(a, *b, k:, &c); end", &whole[..end])).sigs.is_empty(), "{end}");
    }
}
