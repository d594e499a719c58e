use std::collections::BTreeMap;

use tapioca_semantic::{Change, Origin, Workspace};

use crate::{origin, short_form, workspace, workspace_of};

const PATHS: [&str; 5] = ["a.rb", "b.rb", "c.rb", "gems/d.rbi", "shims/e.rbi"];

/// `$` becomes a constant and `%` a method.
const LINES: [&str; 19] = [
    "def % = %",
    "def %(a) = $.new.%",
    "attr_reader :%",
    "class $; def % = 1; end",
    "class $ < $; def %(a) = %; end",
    "module $; def % = %(); end",
    "class $; include $; end",
    "class $; extend $; def self.% = new.%; end",
    "class $::$; prepend $; end",
    "$ = $",
    "$ = 'text'",
    "$.include($)",
    "class $; sig { returns($) }; attr_reader :%; end",
    "class $; def go; @it = T.let(nil, $); @it.%; end; end",
    "module $; def self.included(base) = base.extend($); end",
    "$.new.%.%(1)",
    "$::$.%",
    "def broken(",
    "",
];

fn random_line(random: &mut fastrand::Rng) -> String {
    let line = LINES[random.usize(..LINES.len())];
    let fill = |letter| match letter {
        '$' => ["A", "B", "C", "D"][random.usize(..4)].to_owned(),
        '%' => ["one", "two", "six"][random.usize(..3)].to_owned(),
        other => other.to_string(),
    };
    line.chars().map(fill).collect()
}

/// All that the workspace answers, without its ids.
fn describe(workspace: &Workspace) -> Vec<String> {
    let mut lines = Vec::new();
    for owner in workspace.declarations().flat_map(|id| [id.instance(), id.singleton()]) {
        let ancestors: Vec<_> = workspace.ancestors(owner).iter().map(|it| workspace.name(it.declaration)).collect();
        let places: Vec<_> =
            workspace.definitions(owner.declaration).iter().map(|it| (workspace.path(it.file), it.span)).collect();
        lines.push(format!("{ancestors:?} {places:?}"));
    }
    for file in workspace.files().filter(|&file| workspace.origin(file) == Origin::Source) {
        let analysis = workspace.analyse(file);
        lines.extend(analysis.problems.iter().map(short_form));
        for call in analysis.calls {
            let targets: Vec<_> =
                call.targets.iter().map(|it| (workspace.path(it.file), workspace.method(*it).span)).collect();
            lines.push(format!("{:?} {} {targets:?}", call.span, workspace.display_type(&call.result)));
        }
    }
    lines
}

#[test]
fn after_any_edits_it_equals_a_fresh_workspace() {
    let mut kept_models = 0;
    for seed in 0..8 {
        let (mut random, mut edited) = (fastrand::Rng::with_seed(seed), workspace_of([]));
        let mut files: BTreeMap<&str, Vec<String>> = BTreeMap::new();
        for step in 0..40 {
            let path = PATHS[random.usize(..PATHS.len())];
            if random.u8(..10) == 0 {
                assert_eq!(edited.remove(path.as_ref()), files.remove(path).is_some());
            } else {
                let lines = files.entry(path).or_default();
                let at = random.usize(..=lines.len());
                lines.splice(at..lines.len().min(at + random.usize(..2)), [random_line(&mut random)]);
                kept_models += usize::from(edited.set_text(path, origin(path), lines.join("\n")) == Change::Bodies);
            }
            let texts: Vec<_> = files.iter().map(|(path, lines)| (*path, lines.join("\n"))).collect();
            let fresh = workspace_of(texts.iter().map(|(path, text)| (*path, text.as_str())));
            assert_eq!(describe(&edited), describe(&fresh), "seed {seed}, step {step}");
        }
    }
    assert!(kept_models > 8, "only {kept_models} edits took the short way");
}

#[test]
fn only_a_change_of_names_rebuilds_the_model() {
    let (mut workspace, file) = workspace("class A; def b = 1; end\nA.new.b");
    assert_eq!(workspace.analyse(file).problems, []);
    assert_eq!(
        workspace.set_text("main.rb", Origin::Source, "\nclass A; def b(c) = String; end\nA.new.b"),
        Change::Bodies
    );
    assert_eq!(short_form(&workspace.analyse(file).problems[0]), "given 0");
    assert_eq!(workspace.set_text("main.rb", Origin::Source, "class A; def c = 1; end\nA.new.b"), Change::Declarations);
    assert_eq!(short_form(&workspace.analyse(file).problems[0]), "A#b");
    workspace.set_text("main.rb", Origin::Source, "class A; def c = 1; def b = 1; end\nA.new.b");
    assert_eq!(workspace.analyse(file).problems, []);
}
