use std::fs;
use std::path::PathBuf;

use tempfile::TempDir;

use super::SourceIndex;
use crate::{Payload, RbiOutline};

fn write(files: &[(&str, impl AsRef<[u8]>)]) -> (TempDir, Vec<PathBuf>) {
    let dir = TempDir::new().unwrap();
    let paths: Vec<PathBuf> = files.iter().map(|(name, _)| dir.path().join(name)).collect();
    for (path, (_, source)) in paths.iter().zip(files) {
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, source).unwrap();
    }
    (dir, paths)
}

#[track_caller]
fn check_names(source: &str, expected: &str) {
    let (_dir, paths) = write(&[("a.rb", source)]);
    assert_eq!(SourceIndex::build(&paths).defined_names(None).join(" "), expected);
}

/// Queries are `A`, `A#m` or `A.m`; the expected lines are joined by `|`.
#[track_caller]
fn check_docs_across(files: &[(&str, impl AsRef<[u8]>)], expected: &[(&str, &str)]) {
    let index = SourceIndex::build(&write(files).1);
    for &(query, lines) in expected {
        let docs = match query.split_once(['#', '.']) {
            Some((owner, name)) => index.method_docs(owner, query.contains('.'), name),
            None => index.constant_docs(query),
        };
        assert_eq!(docs.join("|"), lines, "{query}");
    }
}

#[track_caller]
fn check_docs(source: impl AsRef<[u8]>, expected: &[(&str, &str)]) {
    check_docs_across(&[("a.rb", source)], expected);
}

#[track_caller]
fn check_entries(files: &[(&str, &str)], expected: &[&str]) {
    let (dir, paths) = write(files);
    let expected: Vec<PathBuf> = expected.iter().map(|name| dir.path().join(name)).collect();
    assert_eq!(SourceIndex::build(&paths).entry_files(), expected);
}

#[test]
fn names_are_lexical_and_sorted() {
    check_names("module M; Z = 1; class A::B; end; class ::Top; end; end", "M M::A M::A::B M::Z Top");
    check_names("class A1; end; class A; Z = 1; end", "A A::Z A1");
    check_names("module M; self::A = 1; B, (C, *D::E) = list; end", "M M::A M::B M::C M::D M::D::E");
    check_names("module M; other.class_eval { A = 1 }; if x then B = 1 end; end", "M M::A M::B");
}

#[test]
fn names_of_a_singleton_class_follow_those_of_its_class() {
    check_names("class K; class << self; A = 1; end; Z = 1; end", "K K::Z K::A");
    check_names("class << K; A = 1; end; class << self; B = 1; end", "");
}

#[test]
fn names_that_sorbet_skips() {
    check_names("# typed: ignore\nclass A; end", "");
    check_names("class K; A ||= 1; Elem = type_member; Self = type_template; end", "K K::Self");
    check_names("module T; module Helpers; A = 1; end; end", "T");
}

#[test]
fn a_top_level_method_names_object() {
    check_names("Other.class_eval { def m; end }", "Object");
    check_names("class K; def m; end; end", "K");
}

#[test]
fn names_in_rewritten_blocks() {
    check_names("S = Struct.new(:a, keyword_init: true) { A = 1; def m; end }", "S S::A");
    check_names("K = Class.new(Base) { A = 1 }; D = Data.define { B = 1 }", "D D::B K K::A");
    check_names("S = Struct.new(*names) { A = 1 }; M = Module.new { B = 1 }", "A B M S");
    check_names("if x then K = Class.new { A = 1 } end", "A K");
    check_names("module M; extend ActiveSupport::Concern; class_methods do end; end", "M M::ClassMethods");
    check_names("module M; class_methods do end; end", "M");
}

#[test]
fn broken_and_missing_files_are_tolerated() {
    check_names("class A; end\nmodule B\n  def m(", "A B");
    assert!(SourceIndex::build(&["/no/such/file.rb".into()]).defined_names(None).is_empty());
}

#[test]
fn deep_trees_do_not_overflow_the_stack() {
    check_names(&format!("A = {}{}", "[".repeat(20_000), "]".repeat(20_000)), "A");
    check_names(&format!("A = x{}", ".y".repeat(100_000)), "A");
    check_names(&format!("A = x{}", " || y".repeat(5_000)), "A");
}

#[test]
fn a_block_is_at_most_one_blank_line_away() {
    check_docs(
        "# Early.\n\n# One.\n# Two.\n\nA = 1\n# Far.\n\n\nB = 1 # Trailing.\nC = 1\n=begin\n  Inside.\n=end\nD = 1",
        &[("A", "One.|Two."), ("B", ""), ("C", "Trailing."), ("D", "=begin|  Inside.|=end")],
    );
}

#[test]
fn markers_and_directives_are_dropped() {
    check_docs(
        "##\n#Tight.  \n#\n#   Indented.\n# rubocop:todo X\n#: -> void\n# | a | b |\n#\ndef m; end",
        &[("Object#m", "Tight.||  Indented.")],
    );
}

#[test]
fn assignments() {
    check_docs(
        "# Pair.\nA, B = 1, 2\n# Path.\nN::C = 1\n# Built.\nN::D = Class.new\n# Maybe.\nE ||= 1",
        &[("A", "Pair."), ("B", ""), ("N::C", ""), ("N::D", "Built."), ("E", "Maybe."), ("::E", "Maybe.")],
    );
}

#[test]
fn comments_above_sigs_and_modifiers() {
    check_docs(
        "class K
           # Sig.
           sig { void }
           def a; end
           # Private.
           private attr_reader :b, 'c'
           # Wrapped.
           memoize def d; end
           # Alias.
           alias e a
           # Call.
           alias_method :f, :a
         end",
        &[("K#a", "Sig."), ("K#c", "Private."), ("K#d", ""), ("K#e", "Alias."), ("K#f", "Call.")],
    );
}

#[test]
fn only_unknown_methods_borrow_docs() {
    check_docs(
        "module M
           # A.
           attr_accessor :a
           private :a=
           # B.
           def b; end
           def b=(value); end
           module_function :b
           module_function
           # C.
           def c; end
         end",
        &[("M#a=", "A."), ("M.a=", "A."), ("M#b=", ""), ("M.b", ""), ("M.c", "C.")],
    );
}

#[test]
fn methods_belong_to_the_lexical_scope() {
    check_docs(
        "module M
           S = Struct.new(:x) do
             # A.
             def a; end
           end
           K = Class.new do
             # B.
             def b; end
           end
           Module.new do
             # C.
             def c; end
           end
           # D.
           def K.d; end
           class << K
             # E.
             def e; end
           end
         end",
        &[
            ("M::S#a", ""),
            ("M#a", "A."),
            ("M::K#b", "B."),
            ("M#c", ""),
            ("M::K.d", "D."),
            ("M::K.e", "E."),
            ("M::K#e", ""),
        ],
    );
}

#[test]
fn namespaces_resolve_through_aliases_and_ancestors() {
    check_docs(
        "class Base; module Inner; end; end
         Short = Base::Inner
         Loop = Knot
         Knot = Loop
         class Loop::X; end
         # A.
         class Short::A; end
         class Child < Base
           # B.
           class Inner::B; end
           # C.
           class Foreign::C; end
         end",
        &[("Base::Inner::A", "A."), ("Base::Inner::B", "B."), ("Foreign::C", "C.")],
    );
}

#[test]
fn blocks_are_joined_by_depth_then_path() {
    check_docs_across(
        &[
            (
                "m/z.rb",
                "# Licence.\nmodule M\n# Third.\nclass K\n# Two.\ndef m; end\nend\nend\n# Root.\nclass ::M; end",
            ),
            (
                "m.rb",
                "# Licence.\nmodule M\n# Last.\nclass M::K; end\n# Second.\nclass K\n# One.\ndef m; end\nend\nend",
            ),
            ("a.rb", "# First.\nclass M::K; end"),
        ],
        &[("M", "Licence.|Root."), ("M::K", "First.|Second.|Third.|Last."), ("M::K#m", "One.|Two.")],
    );
}

#[test]
fn comments_are_decoded() {
    check_docs("\u{feff}# Thé.\r\n#\r\n# Two.\r\nA = 1\r\n", &[("A", "Thé.||Two.")]);
    check_docs(b"# encoding: iso-8859-1\n\n# Th\xe9.\nA = 1", &[("A", "Thé.")]);
    check_docs(b"#!/bin/ruby\n# -*- coding: euc-jp -*-\n\n# \xc3\xe3\nA = 1", &[("A", "茶")]);
    check_docs(b"# Th\xc3\xa9 \xff\nA = 1\n__END__\n\xfe\x00", &[("A", "Thé \u{fffd}")]);
}

#[test]
fn entry_files_are_those_that_nothing_requires() {
    check_entries(
        &[
            ("lib/extra.rb", "class Extra; end"),
            ("lib/empty.rb", "require 'json'"),
            ("lib/pot.rb", "require 'pot/lid'\nautoload :Rim, 'pot/rim'"),
            ("lib/pot/lid.rb", "require_relative '../pot/knob.rb'"),
            ("lib/pot/knob.rb", "class Knob; end"),
            ("lib/pot/rim.rb", "class Rim; end"),
        ],
        &["lib/pot.rb", "lib/extra.rb"],
    );
    check_entries(&[("a.rb", "require 'b'"), ("b.rb", "puts 1")], &[]);
    check_entries(&[("pot.rb", "require 'pot/lid'"), ("pot/lid.rb", "require 'pot'\nLID = 1")], &["pot.rb"]);
}

#[test]
fn a_built_in_name_is_listed_only_with_a_new_member() {
    let payload = "class Text; def size; end; def self.of(a); end; end; module Io; class File; end; MODE = 1; end";
    let payload = Payload::new(vec![RbiOutline::parse("core.rbi", payload.as_bytes())]);
    for (source, expected) in [
        ("class Text; include Mine; alias length size; def size = 1; def self.of(b) = b; end", ""),
        ("class Text; def size(unit) = 1; end", "Text"),
        ("class Text; def self.size = 1; end", "Text"),
        ("class Text; module_function; def size = 1; end", "Text"),
        ("class Text; attr_reader :size; end", ""),
        ("class Text; attr_accessor :size; end", "Text"),
        ("module Io; MODE = 2; class File; end; end", ""),
        ("module Io; class File; LIMIT = 2; end; end", "Io Io::File Io::File::LIMIT"),
    ] {
        let (_dir, paths) = write(&[("a.rb", source)]);
        assert_eq!(SourceIndex::build(&paths).defined_names(Some(&payload)).join(" "), expected, "{source}");
    }
}
