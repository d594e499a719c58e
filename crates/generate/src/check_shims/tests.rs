use super::*;

const GEM: &str = "class A\n  include M\n  def a; end\n  def b; end\n  def w=(value); end\n\n  \
                   sig { returns(String) }\n  def s; end\n\n  #: -> void\n  def r; end\n\n  \
                   class << self\n    def c; end\n  end\nend\nclass N::B < A\n  def self.d; end\nend\nclass P < ::Struct; end\n";

fn rbis(shim: &str, role: Role) -> [Rbi<'_>; 2] {
    [
        Rbi { name: "shim".into(), text: shim.into(), role: Role::Shim },
        Rbi { name: "gem".into(), text: GEM.into(), role },
    ]
}

#[track_caller]
fn names(shim: &str) -> String {
    let [project, built_in] = [Role::Generated, Role::BuiltIn].map(|role| {
        let duplicates = Analysis::new(&rbis(shim, role)).duplicates();
        duplicates.into_iter().map(|duplicate| duplicate.name).collect::<Vec<_>>().join(" ")
    });
    assert_eq!(project, built_in, "passing over built-in files changed the result");
    project
}

/// `None` when the file goes.
#[track_caller]
fn fixed(shim: &str) -> Option<String> {
    let rbis = rbis(shim, Role::Generated);
    let Some(fix) = Analysis::new(&rbis).fixes(|_| true).pop() else { return Some(shim.to_owned()) };
    let text = fix.apply(shim);
    assert!(tapioca_rbi::parse(&text).is_ok(), "{text}");
    (!fix.empties_file).then_some(text)
}

#[track_caller]
fn check(shim: &str, expected: &str) {
    assert_eq!(fixed(shim).as_deref(), Some(expected));
    assert_eq!(fixed(&shim.replace('\n', "\r\n")), Some(expected.replace('\n', "\r\n")));
}

#[test]
fn both_spellings_of_a_singleton_method_agree() {
    assert_eq!(names("class A\n def self.c; end\n def self.a; end\n def c; end\nend"), "::A::c");
    assert_eq!(names("module N\n class B\n class << self\n def d; end\n end\n end\nend"), "::N::B::<self>#d");
}

#[test]
fn an_rbs_comment_counts_as_a_signature() {
    assert_eq!(names("class A\n #: -> void\n def a; end\n #: ->  void\n def r; end\nend"), "::A#r");
    assert_eq!(names("#: [Elem]\nclass A; end"), "");
}

#[test]
fn a_definition_goes_with_its_sigs_comments_and_spare_blank_lines() {
    check(
        "class A\n  # Gone.\n  sig do\n    returns(String)\n  end\n  private def s; end # too\n\n  def own; end\n\n  def a; end\nend\n",
        "class A\n  def own; end\nend\n",
    );
    check("\u{feff}# typed: true\n# Ours.\nclass A; end\nX = 1\n", "\u{feff}# typed: true\n# Ours.\nX = 1\n");
    check("\u{feff}class A; end\nX = 1", "\u{feff}X = 1");
}

#[test]
fn statements_that_share_a_line_are_kept_apart() {
    check("class A; def a; end; def own; end; def b; end; end\n", "class A; def own; end; end\n");
    check("class A\n  def own; end; def a; end; def b; end # x\nend\n", "class A\n  def own; end # x\nend\n");
    let conditional = "class A\n  def a; end if X\nend\n";
    check(conditional, conditional);
}

#[test]
fn only_the_repeated_names_and_accessors_go() {
    check(
        "class A\n  include(L, M, O)\n  attr_reader :own, :a, :b\nend\n",
        "class A\n  include(L, O)\n  attr_reader :own\nend\n",
    );
    check(
        "class A\n  private attr_accessor :a, :w, :own\nend\n",
        "class A\n  private attr_writer :a\n  private attr_reader :w\n  private attr_accessor :own\nend\n",
    );
}

#[test]
fn what_only_the_shim_says_stays() {
    for shim in [
        "class A\n  sig { returns(String) }\n  sig { returns(Symbol) }\n  def s; end\nend\n",
        "class A\n  sig { returns(String) }\n  attr_accessor :s\nend\n",
        "class A\n  alias z a\nend\n",
        "# @abstract\nclass A; end\n",
        "P = Struct.new(:x)\n",
    ] {
        assert_ne!(names(shim), "");
        check(shim, shim);
    }
    check("class A < Base\n  def a; end\nend\n", "class A < Base\nend\n");
    check("class Own\n  def x; end\n  def x; end\nend\n", "class Own\n  def x; end\nend\n");
}

#[test]
fn emptied_scopes_and_files_go() {
    let shim = "# typed: true\n\nmodule N\n  class B < A\n    class << self\n      private\n\n      def d; end\n    end\n  end\nend\n";
    assert_eq!(fixed(shim), None);
    check(&format!("{shim}\nmodule Own; end\n"), "# typed: true\n\nmodule Own; end\n");
}

#[test]
fn a_fix_can_be_limited_to_one_duplicate() {
    let shim = "class A\n  def a; end\n  def b; end\nend\n";
    let fixes = Analysis::new(&rbis(shim, Role::Generated)).fixes(|duplicate| duplicate.name == "::A#b");
    assert_eq!(fixes[0].apply(shim), "class A\n  def a; end\nend\n");
}
