//! The loop's verdicts, on a toy rule whose fixes are good or bad to order.

use std::path::{Path, PathBuf};

use tapioca_index::Sigil;

use super::*;
use crate::context::FileContext;
use crate::rule::Check;
use crate::survey::{arguments, literal, span};
use crate::testing::guardian;
use crate::{Fix, Rule};

/// `fault("NAME", "CODE")` is an error whose safe fix puts `CODE` in its place, and `risky` likewise but unsafe.
/// `needs("NAME")` is an error unless some file has `def NAME`.
static TOY: Rule = Rule { name: "toy", summary: "", explanation: "", check: Check::Ruby(Sigil::False, toy) };

fn toy(context: &FileContext<'_>) -> Vec<Diagnostic> {
    let judge = |call: &ruby_prism::CallNode<'_>| {
        let words: Vec<_> = arguments(call).iter().filter_map(literal).collect();
        let whole = span(&call.as_node());
        let error = context.error(span(&arguments(call)[0]), &words[0]);
        let fix = |safety| Some(Fix::new(safety, &words[0], [context.file.replace(whole.clone(), words.get(1)?)]));
        let is_defined =
            |file: &crate::SourceFile| file.text(0..file.bytes().len()).contains(&format!("def {}", words[0]));
        match call.name().as_slice() {
            b"fault" => Some(error.with_fix(fix(Safety::Safe))),
            b"needs" if context.project.files().any(is_defined) => None,
            _ => Some(error.with_fix(fix(Safety::Unsafe))),
        }
    };
    context.survey.calls_named(&["fault", "risky", "needs"]).filter_map(judge).collect()
}

fn project(fixture: &str) -> Guardian {
    static RULES: &[&Rule] = &[&TOY];
    let mut guardian = guardian(fixture);
    guardian.rules = RULES;
    guardian
}

fn text(guardian: &Guardian, path: &str) -> String {
    String::from_utf8_lossy(&guardian.content(Path::new(path)).unwrap()).into_owned()
}

fn repair(guardian: &mut Guardian, limit: Safety, surroundings: &mut dyn Surroundings) -> Repair {
    guardian.repair(&Selection::All, RepairOptions { limit, ..RepairOptions::default() }, surroundings).unwrap()
}

fn reasons(repair: &Repair) -> Vec<String> {
    let mut reasons: Vec<_> = repair.refused.iter().map(|it| format!("{}: {}", it.title, it.reason)).collect();
    reasons.sort();
    reasons
}

#[test]
fn bad_fixes_are_taken_out_and_the_rest_of_the_batch_is_kept() {
    let mut guardian = project(
        r##"
#- a.rb
# typed: true
fault("a", "1")
fault("idle", "fault('idle')")
fault("b", "2")
fault("harmful", "fault('other')")
fault("unparsable", "(")
fault("unsafe", "T\x2eunsafe(1)")
fault("muted", "fault('muted') # guard\x3aignore")
fault("c", "3")
risky("d", "4")
#- b.rb
fault("lowered", "# typed\x3a ignore")
"##,
    );
    let repair = repair(&mut guardian, Safety::Safe, &mut InMemory);
    assert_eq!(repair.fixed.iter().map(|it| it.title.as_str()).collect::<Vec<_>>(), ["a", "b", "c"]);
    assert_eq!(
        reasons(&repair),
        [
            "harmful: cause an error in a.rb: other",
            "idle: leave the error in place",
            "lowered: lower the file's sigil",
            "muted: add a `guard:ignore` comment",
            "unparsable: break the file's syntax",
            "unsafe: add `T.unsafe`",
        ]
    );
    assert_eq!(repair.diagnostics, guardian.check(&Selection::All));
    assert_eq!(repair.diagnostics.len(), 7);
    assert_eq!(repair.changes.len(), 1);
}

#[test]
fn a_fix_must_not_break_a_file_outside_the_selection() {
    let fixture =
        "#- a.rb\nfault('x', '1')\nfault('drops', '2', def pour; end)\nfault('y', '3')\n#- b.rb\nneeds('pour')";
    let mut guardian = project(fixture);
    let repair = guardian.repair(&Selection::file("a.rb".as_ref()), RepairOptions::default(), &mut InMemory).unwrap();
    assert_eq!(reasons(&repair), ["drops: cause an error in b.rb: pour"]);
    assert_eq!(text(&guardian, "a.rb"), "1\nfault('drops', '2', def pour; end)\n3\n");
}

#[test]
fn overlapping_fixes_take_a_round_each_up_to_the_limit() {
    let fixture = r#"#- a.rb
fault("outer", "fault('inner', '1')", fault("inner", "1"))"#;
    let mut guardian = project(fixture);
    let one_round = RepairOptions { max_rounds: 1, ..RepairOptions::default() };
    let preview = guardian.preview_repair(&Selection::All, one_round).unwrap();
    assert_eq!((preview.rounds, preview.fixed.len(), preview.passed()), (1, 1, false));
    assert_eq!(guardian.check(&Selection::All).len(), 2, "a preview leaves the texts alone");

    let repair = repair(&mut guardian, Safety::Safe, &mut InMemory);
    assert_eq!((repair.rounds, repair.fixed.len(), repair.passed()), (2, 2, true));
    assert_eq!(text(&guardian, "a.rb"), "1\n");
}

#[test]
fn a_file_in_another_encoding_keeps_its_bytes_and_takes_no_utf_8() {
    let mut guardian = project("");
    let source = b"# encoding: iso-8859-1\n# th\xe9\nfault('a', '1')\nfault('b', \"'\\u00e9'\")\n";
    guardian.set_text("a.rb".as_ref(), Some(source[..].into()));
    repair(&mut guardian, Safety::Safe, &mut InMemory);
    let fixed = b"# encoding: iso-8859-1\n# th\xe9\n1\nfault('b', \"'\\u00e9'\")\n";
    assert_eq!(guardian.content("a.rb".as_ref()).as_deref(), Some(&fixed[..]));
}

#[test]
fn a_simulated_edit_tells_what_it_brings_and_what_it_takes_away() {
    let mut guardian = project("#- a.rb\ndef pour; end\nfault('stays')\nfault('goes')\n#- b.rb\nneeds('pour')");
    let before = guardian.check(&Selection::All);
    let edited = Some(b"\n\n\nfault('stays')"[..].into());
    let crate::Comparison { introduced, resolved } = guardian.simulate(vec![("a.rb".into(), edited)]);
    let messages = |list: Vec<Diagnostic>| list.into_iter().map(|it| it.message).collect::<Vec<_>>();
    assert_eq!((messages(introduced), messages(resolved)), (vec!["pour".to_owned()], vec!["goes".to_owned()]));
    assert_eq!(guardian.check(&Selection::All), before);
}

/// Gives these changes as the result of `dsl`.
struct Generating(Vec<FileChange>);

impl Surroundings for Generating {
    fn regenerate(&mut self, generator: Generator, _: &[PathBuf]) -> Result<Vec<FileChange>> {
        assert_eq!(generator, Generator::Dsl);
        Ok(self.0.clone())
    }
}

fn rewrite(guardian: &Guardian, path: &str, text: &str) -> FileChange {
    FileChange { path: path.into(), before: guardian.content(path.as_ref()), after: Some(text.as_bytes().into()) }
}

const STALE: &str = "
#- a.rb
needs('homes', ':renamed')
needs('home')
#- sorbet/rbi/dsl/routes.rbi
def home; end
#- sorbet/rbi/dsl/user.rbi
def name; end
";

#[test]
fn the_rbi_that_explains_an_error_is_regenerated_before_any_edit() {
    let mut guardian = project(STALE);
    let routes = rewrite(&guardian, "sorbet/rbi/dsl/routes.rbi", "def home; end\ndef homes; end\n");
    let unrelated = rewrite(&guardian, "sorbet/rbi/dsl/user.rbi", "def login; end\n");
    let repair = repair(&mut guardian, Safety::Unsafe, &mut Generating(vec![routes.clone(), unrelated]));
    assert!(repair.passed());
    assert_eq!(repair.changes, [routes]);
}

#[test]
fn an_error_that_a_refused_regeneration_explains_is_not_edited_away() {
    let mut guardian = project(&format!("{STALE}def old; end\n#- b.rb\nneeds('old')"));
    let user = rewrite(&guardian, "sorbet/rbi/dsl/user.rbi", "def homes; end\n");
    let repair = repair(&mut guardian, Safety::Unsafe, &mut Generating(vec![user]));
    assert_eq!(reasons(&repair), ["Regenerate the stale DSL RBIs: cause an error in b.rb: old"]);
    assert_eq!(repair.changes, []);
}

/// Writes the next of these texts to `a.rb` each time it is asked.
struct Agent(Vec<&'static str>);

impl Surroundings for Agent {
    fn hand_over(&mut self, guardian: &Guardian, _: &Repair) -> Result<Option<Vec<FileChange>>> {
        Ok(Some(vec![rewrite(guardian, "a.rb", self.0.remove(0))]))
    }
}

fn with_agent(texts: &[&'static str]) -> (Repair, String) {
    let mut guardian = project("#- a.rb\nfault('a')");
    let options = RepairOptions { max_rounds: 9, ..RepairOptions::default() };
    let repair = guardian.repair(&Selection::All, options, &mut Agent(texts.to_vec())).unwrap();
    (repair, text(&guardian, "a.rb"))
}

#[test]
fn another_program_and_our_fixes_take_turns_until_all_is_clean() {
    let (repair, text) = with_agent(&["fault('b')", "fault('c', '1')"]);
    assert_eq!((repair.passed(), repair.rounds, text.as_str()), (true, 3, "1"));
}

#[test]
fn the_loop_stops_when_nothing_improves_or_a_state_repeats() {
    assert_eq!(with_agent(&["\nfault('a')"]).0.rounds, 1);
    assert_eq!(with_agent(&["fault('b')", "fault('c')", "fault('b')"]).0.rounds, 3);
}

#[test]
fn another_program_may_not_hide_an_error() {
    let (repair, text) = with_agent(&["# typed: ignore\nfault('a')"]);
    assert_eq!((repair.passed(), text.as_str()), (false, "fault('a')\n"));
    assert_eq!(repair.notices, ["The fix command's edit to a.rb is undone: it would lower the file's sigil."]);
}
