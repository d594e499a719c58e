use std::path::Path;

use tapioca_queries::{Draft, Target};

use crate::fixture::{Fixture, shop};

const MAIN: &str = "total = 1\n\n\n\n\n\n['é', Till.new.ring(total).total]\n";

/// The names found, and whether there is a note.
fn located(target: Target<'_>) -> (String, bool) {
    let project = shop(MAIN).project;
    let found = project.locate(target).unwrap();
    (
        found.occurrences.iter().map(|it| project.full_name(&it.symbol)).collect::<Vec<_>>().join(" "),
        found.note.is_some(),
    )
}

fn at(line: usize, column: usize) -> Target<'static> {
    Target { path: Some(Path::new("main.rb")), line: Some(line), column: Some(column), ..Target::default() }
}

#[test]
fn a_position_counts_characters_and_may_be_a_little_off() {
    assert_eq!(located(at(7, 16)), ("Till#ring".into(), false));
    assert_eq!(located(at(7, 5)), ("Till".into(), true));
    assert_eq!(located(at(6, 17)), ("Till#ring".into(), true));
    assert_eq!(located(at(0, 0)), ("total".into(), true));
    assert_eq!(located(Target { name: Some("ring"), ..at(7, 7) }), ("Till#ring".into(), true));
    assert!(shop(MAIN).project.locate(at(4, 1)).is_err());
    assert!(shop(MAIN).project.locate(at(usize::MAX, usize::MAX)).is_err());
}

#[test]
fn a_name_is_narrowed_by_its_file_and_its_kind() {
    let named = |name, path: Option<&str>, kind| {
        located(Target { name: Some(name), path: path.map(Path::new), kind, ..Target::default() })
    };
    assert_eq!(named("ring", None, None), ("ExpressTill#ring Till#ring".into(), false));
    assert_eq!(named("ring", Some("lib/till.rb"), None), ("Till#ring".into(), false));
    assert_eq!(named("total", Some("main.rb"), None), ("Receipt#total".into(), false));
    assert_eq!(named("total", Some("main.rb"), Some("variable")), ("total".into(), false));
    assert_eq!(named("Audited", Some("main.rb"), None), ("Audited".into(), true));
}

#[test]
fn a_draft_keeps_the_file_s_line_endings_and_leaves_no_trace() {
    let mut project =
        Fixture::new("\n#- a.rb\n# typed: true\r\nclass A\r\n  def b; end\r\nend\r\nA.new.b\r\nA.new.b\r").project;
    let before = project.guardian().content(Path::new("a.rb"));
    let mut simulate = |old, new| project.simulate(&[("a.rb".into(), Draft::Replacement { old, new })]);
    assert_eq!(simulate("class A\n  def b; end", "class A\n").unwrap().introduced.len(), 2);
    assert!(simulate("A.new.b", "").unwrap_err().to_string().contains("2 times"));
    assert_eq!(project.guardian().content(Path::new("a.rb")), before);
}
