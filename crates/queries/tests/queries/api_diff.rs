use serde_json::Value;
use tapioca_queries::{ApiDiff, Format};

use crate::fixture::{changed, rows};

fn diff(old: &str, new: &str) -> ApiDiff {
    let (mut project, changes) = changed(old, new);
    let diff = ApiDiff::new(&mut project, "main", &changes);
    assert!(changes.iter().all(|it| project.guardian().content(&it.path) == it.after));
    diff
}

fn json(old: &str, new: &str) -> Value {
    serde_json::from_str(&diff(old, new).render(Format::Json, 1)).unwrap()
}

fn gem(version: u32, text: &str) -> String {
    format!("\n#- sorbet/rbi/gems/fines@{version}.0.rbi\n{text}")
}

#[test]
fn a_change_is_major_if_a_right_use_may_become_wrong() {
    let typed = |parameter, result| format!("sig {{ params(a: {parameter}).returns({result}) }}\ndef m(a); end");
    let untyped = [
        ("def m(a); end", "def m(b); end", "patch"),
        ("def m(a); end", "def m(a, b); end", "major"),
        ("def m(a); end", "def m(a, b = 1); end", "minor"),
        ("def m(a, b = 1); end", "def m(a); end", "major"),
        ("def m(*a); end", "def m(a = 1); end", "major"),
        ("def m(a, b); end", "def m(*a); end", "minor"),
        ("def m; end", "def m(k: 1); end", "minor"),
        ("def m; end", "def m(k:); end", "major"),
        ("def m(k: 1); end", "def m(k:); end", "major"),
        ("def m(k: 1); end", "def m; end", "major"),
        ("def m(k: 1); end", "def m(**all); end", "minor"),
        ("def m(**all); end", "def m(k: 1); end", "major"),
        ("def m(options = {}); end", "def m(**options); end", "minor"),
        ("def m; end", "private def m; end", "major"),
        ("private def m; end", "def m; end", "minor"),
        ("private def m; end", "", "patch"),
        ("def m; end", "def n; end\nalias m n", "minor"),
        ("def m; end", "def self.m; end", "major"),
        ("def initialize; end", "def initialize(a); end", "major"),
        ("include Kind", "", "major"),
        ("", "include Kind", "minor"),
        ("def kind; end\ninclude Kind", "include Kind", "patch"),
        ("LIMIT = 1", "", "major"),
    ];
    let signed = [
        (typed("Sub", "Base"), typed("Base", "Base"), "minor"),
        (typed("Base", "Base"), typed("Sub", "Base"), "major"),
        (typed("Base", "Base"), typed("T.nilable(Base)", "Base"), "minor"),
        (typed("Base", "Base"), typed("Base", "Sub"), "patch"),
        (typed("Base", "Base"), typed("Base", "T.nilable(Base)"), "major"),
        (typed("T::Array[Base]", "Base"), typed("T::Array[String]", "Base"), "major"),
        ("def m(a); end".into(), typed("Base", "Base"), "patch"),
    ];
    let untyped = untyped.map(|(old, new, level)| (old.to_owned(), new.to_owned(), level));
    for (old, new, level) in untyped.into_iter().chain(signed) {
        let others = "module Kind; def kind; end; end\nclass Base; end\nclass Sub < Base; end";
        let state = |version, body: &str| gem(version, &format!("{others}\nclass Fine\n{body}\nend"));
        assert_eq!(json(&state(1, &old), &state(2, &new))["level"], level, "{old} => {new}");
    }
}

#[test]
fn broken_calls_are_found_and_those_that_still_fit_are_not() {
    let app = "
#- lib/desk.rb
class Desk
  def settle(thing, fine)
    Fine.new.waive
    Fine.new.charge(1)
    Fine.new.charge(1, 2)
    Fine.new.secret
    Fine.new.audit
    Ledger::PAGE
    thing.waive
    fine.charge(1)
    thing.inspect
    Fine.new.never_there
  end
end";
    let old = "module Audited; def audit; end; end\nclass Ledger; PAGE = 1; def inspect; end; end
        class Fine; include Audited; def waive; end; def charge(a); end; def secret; end; end";
    let new = "module Audited; def audit; end; end\nclass Fine; def charge(a, b); end; private def secret; end; end";
    let found = json(&(gem(1, old) + app), &(gem(2, new) + app));
    let expected = [
        "3 Fine#waive is gone resolved",
        "4 Fine#charge no longer takes these arguments resolved",
        "6 Fine#secret is now private resolved",
        "7 Audited#audit is gone resolved",
        "8 Ledger is gone resolved",
        "9 Fine#waive is gone likely",
        "10 Fine#charge no longer takes these arguments likely",
    ];
    assert_eq!(rows(&found["call_sites"], &["line", "symbol", "problem", "certainty"]), expected);
    assert_eq!(rows(&found["sources"], &["gem", "old_version", "new_version", "level"]), ["fines 1.0 2.0 major"]);
    assert!(rows(&found["sources"][0]["changes"], &["name", "change", "members"]).contains(&"Ledger removed 2".into()));
}

#[test]
fn a_move_between_files_and_a_change_to_a_test_change_no_api() {
    let old = "\n#- lib/a.rb\nclass A; def m; end; end\n#- test/a_test.rb\nclass ATest; def test_m; end; end";
    let found = json(old, "\n#- lib/b.rb\nclass A; def m; end; end");
    assert_eq!(rows(&found["sources"], &["kind", "level", "changes"]), ["project patch []"]);
    assert_eq!(json(old, old)["level"], "none");
}

#[test]
fn a_generated_method_is_named_after_its_class() {
    let state = |method| {
        format!(
            "\n#- lib/post.rb\nclass Post; end\n#- sorbet/rbi/dsl/post.rbi\nclass Post\nextend GeneratedRelationMethods
            module GeneratedRelationMethods; {method} end\nmodule GeneratedAssociationRelationMethods; {method} end\nend"
        )
    };
    let found = json(&state("def recent; end;"), &state(""));
    assert_eq!(rows(&found["sources"][0]["changes"], &["name", "change"]), ["Post.recent removed"]);
}

#[test]
fn markdown_fits_in_a_comment_and_says_what_it_cut() {
    let methods: String = (0..3000).map(|number| format!("def a_method_with_a_long_name_{number}; end\n")).collect();
    let diff = diff(&gem(1, &format!("class Fine\n{methods}end")), &gem(2, "class Fine; end"));
    let text = diff.render(Format::Markdown, 5000);
    assert!(text.len() < 65_536 && text.contains("Removed (3000)") && text.ends_with("more, cut by the limit"));
    assert_eq!(diff.render(Format::Markdown, usize::MAX).matches("Fine#").count(), 3000);
}
