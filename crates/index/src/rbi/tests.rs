use std::fs;

use super::*;
use crate::Sigil;

fn clashes(payload: &str, files: &[&str]) -> Clashes {
    let payload = Payload::new(vec![RbiOutline::parse("payload", payload.as_bytes())]);
    let outline = |(i, source): (usize, &&str)| RbiOutline::parse(i.to_string(), source.as_bytes());
    find_clashes(Some(&payload), &files.iter().enumerate().map(outline).collect::<Vec<_>>())
}

/// Each file is the body of one class, at `typed: true` unless it has a sigil. Files are named by position.
#[track_caller]
fn check_methods(payload: &str, bodies: &[&str], expected: &[&str]) {
    let wrap = |body: &&str| format!("class K\n{body}\nend\n# typed: true\n");
    let files: Vec<String> = bodies.iter().map(wrap).collect();
    let found = clashes(&wrap(&payload), &files.iter().map(String::as_str).collect::<Vec<_>>());
    assert_eq!(found.files.iter().map(|path| path.to_str().unwrap()).collect::<Vec<_>>(), expected);
}

#[track_caller]
fn check_superclasses(source: &str, expected: &[&str]) {
    let payload = "class Object; end; class Base; end; module N; class Base; end; class K < Base; end; end";
    assert_eq!(clashes(payload, &[source]).redefined_superclasses, expected);
}

#[test]
fn outlines_declarations() {
    let source = "# typed: strict
        module M
          class K < ::Base
            LIMIT = 1
            attr_accessor :size
            class << self
              private def make(a, b = 1, *c, d:, e: 1, **f, &g); end
            end
          end
        end";
    let outline = RbiOutline::parse("a.rbi", source.as_bytes());
    assert_eq!((outline.sigil, &outline.syntax_error), (Some(Sigil::Strict), &None));
    assert_eq!(outline.scopes[1].superclass.as_ref().unwrap().to_string(), "::Base");
    assert_eq!(outline.constants[0].name, "M::K::LIMIT");
    let methods: Vec<_> =
        outline.methods.iter().map(|it| (outline.scope_name(it.scope), it.singleton, &*it.name, it.line)).collect();
    assert_eq!(methods, [("M::K", false, "size", 5), ("M::K", false, "size=", 5), ("M::K", true, "make", 7)]);
    use ParameterKind::*;
    let kinds: Vec<_> = outline.methods[2].parameters.iter().map(|it| it.kind).collect();
    assert_eq!(kinds, [Required, Optional, Rest, RequiredKeyword, OptionalKeyword, KeywordRest, Block]);
}

#[test]
fn reports_the_first_syntax_error() {
    let error = RbiOutline::parse("a.rbi", b"class A\n  def m(a, a); end\n  def n(@b); end\nend").syntax_error.unwrap();
    assert_eq!((error.line, &*error.message), (2, "duplicated argument name"));
}

#[test]
fn reads_a_folder_in_bytewise_order() {
    let dir = tempfile::tempdir().unwrap();
    assert!(Payload::load(&dir).is_err());
    assert!(RbiOutline::read_dir(dir.path().join("missing")).unwrap().is_empty());

    fs::create_dir(dir.path().join("a")).unwrap();
    fs::write(dir.path().join("a/b.rbi"), "class B::C; Elem = type_member; X = 1; end").unwrap();
    fs::write(dir.path().join("a.rbi"), "module T::Helpers; end").unwrap();
    fs::write(dir.path().join("other.rb"), "class Other; end").unwrap();
    let payload = Payload::load(&dir).unwrap();
    let paths: Vec<_> = payload.files().iter().map(|file| file.path.clone()).collect();
    assert_eq!(paths, [dir.path().join("a.rbi"), dir.path().join("a/b.rbi")]);
    assert_eq!(payload.names(), ["B", "B::C", "B::C::X", "T"]);
}

#[test]
fn names_defaults_and_blocks_do_not_clash() {
    check_methods("", &["def m(a, *b, c:); end", "def m(x = 1, *y, c: 1, &z); end"], &[]);
    check_methods("", &["def m(**a); end", "def m(**b); end"], &[]);
    check_methods("", &["def m; end", "def self.m(a); end"], &[]);
}

#[test]
fn lengths_and_keyword_names_involve_both_files() {
    check_methods("", &["attr_reader :m", "def m(a); end"], &["0", "1"]);
    check_methods("", &["def m(a:); end", "def m(b:); end"], &["0", "1"]);
    check_methods("", &["def m(a, **b); end", "def m(a = 1, **b); end"], &["0", "1"]);
}

#[test]
fn kinds_involve_the_later_file() {
    check_methods("", &["def m(a); end", "def m(*a); end"], &["1"]);
    check_methods("", &["def m(a); end", "def m(a:); end"], &["1"]);
}

#[test]
fn only_typed_files_raise_the_error() {
    check_methods("", &["def m; end", "# typed: false\ndef m(a); end"], &[]);
    check_methods("", &["# typed: false\ndef m; end", "def m(a); end"], &["0", "1"]);
    check_methods("", &["# typed: ignore\ndef m; end", "def m(a); end"], &[]);
}

#[test]
fn the_payload_comes_first() {
    check_methods("def m; end", &["def m(a); end", "def m; end", "def m(b); end"], &["0", "2"]);
    check_methods("def m; end\nalias n m", &["def n; end", "def n(a); end"], &["1"]);
}

#[test]
fn unchanged_superclasses() {
    check_superclasses("class N::K < ::N::Base; end; class Base < Object; end; class N::Base; end", &[]);
    check_superclasses("Short = N::Base; class N::K < Short; end; class Own < Base; end", &[]);
}

#[test]
fn changed_superclasses() {
    check_superclasses("class N::K < Base; end; class N::K < Base; end", &["N::K"]);
    check_superclasses("class N::Base < ::Base; end; class Base < Unknown; end", &["N::Base", "Base"]);
    check_superclasses("A = B; B = A; class N::K < A; end", &["N::K"]);
}
