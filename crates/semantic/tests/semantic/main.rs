//! Each test writes a project as one string, in which `#- PATH` starts a file. A line that should have problems ends in
//! `# =>` and a short form of each.

mod arguments;
mod constants;
mod edits;
mod inference;
mod intent;
mod limits;
mod queries;
mod run_time;
mod silence;

use tapioca_semantic::{FileId, Input, Origin, Problem, ProblemKind, Side, Workspace};

fn origin(path: &str) -> Origin {
    match path.split_once('/') {
        Some(("gems", _)) => Origin::Gem,
        Some(("dsl", _)) => Origin::Dsl,
        Some(("shims", _)) => Origin::Shim,
        Some(("core", _)) => Origin::BuiltIn,
        _ if path == "core.rbi" => Origin::BuiltIn,
        _ if path == "todo.rbi" => Origin::Todo,
        _ => Origin::Source,
    }
}

fn workspace_of<'a>(files: impl IntoIterator<Item = (&'a str, &'a str)>) -> Workspace {
    let input =
        |(path, text): (&str, &str)| Input { path: path.into(), origin: origin(path), text: text.as_bytes().into() };
    Workspace::new(files.into_iter().chain([("core.rbi", include_str!("core.rbi"))]).map(input).collect::<Vec<_>>())
}

/// What comes before the first `#-` is `main.rb`.
fn workspace(fixture: &str) -> (Workspace, FileId) {
    let mut parts = fixture.split("\n#- ");
    let main = parts.next().map(|text| ("main.rb", text));
    let workspace = workspace_of(main.into_iter().chain(parts.filter_map(|part| part.split_once('\n'))));
    let file = workspace.file("main.rb".as_ref()).expect("the main file");
    (workspace, file)
}

fn short_form(problem: &Problem) -> String {
    match &problem.kind {
        ProblemKind::UnresolvedConstant { name, .. } => name.to_string(),
        ProblemKind::UndefinedMethod { name, receivers } => {
            let classes: Vec<_> = receivers.iter().map(|it| it.class_name.as_str()).collect();
            format!("{}{}{name}", classes.join("|"), if receivers[0].side == Side::Instance { '#' } else { '.' })
        }
        ProblemKind::WrongArgumentCount { given, .. } => format!("given {given}"),
        ProblemKind::UnknownKeyword { name, .. } => format!("unknown {name}"),
        ProblemKind::MissingKeywords { names, .. } => format!("missing {}", names[0]),
    }
}

#[track_caller]
fn check(fixture: &str) {
    let (workspace, file) = workspace(fixture);
    assert_eq!(workspace.facts(file).syntax_errors, []);
    let (problems, mut start, mut wrong) = (workspace.analyse(file).problems, 0, Vec::new());
    for line in fixture.split("\n#- ").take(1).flat_map(|text| text.split('\n')) {
        let range = start..start + line.len() as u32;
        let found: Vec<_> = problems.iter().filter(|it| range.contains(&it.span.start)).map(short_form).collect();
        if found.join(", ") != line.split_once("# => ").map_or("", |(_, expected)| expected) {
            wrong.push(format!("{line}\n    found {found:?}"));
        }
        start = range.end + 1;
    }
    assert!(wrong.is_empty(), "\n{}", wrong.join("\n"));
}
