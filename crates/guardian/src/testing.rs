//! Tests a project that is written as one string.
//!
//! `#- PATH` starts a file. A comment of carets marks what is expected on the line above it: the place, the code
//! and, after a colon, a part of the message or help. `#<` marks a place that starts where its `#` stands.
//!
//! ```text
//! #- lib/till.rb
//! Till.new.subtotol
//! #        ^^^^^^^^ undefined-method: did you mean `subtotal`
//! ```

use std::path::{Path, PathBuf};

use tapioca_semantic::Input;

use crate::{Diagnostic, FileChange, Guardian, Options, RepairOptions, Safety, Selection, SourceFile};

struct Mark {
    path: PathBuf,
    line: usize,
    /// The first column, and the one past the last, unless it is left open.
    columns: (usize, Option<usize>),
    code: String,
    words: String,
}

/// Asserts that the project has the marked diagnostics and no other.
#[track_caller]
pub(crate) fn check(fixture: &str) {
    check_with(Options::default(), fixture);
}

#[track_caller]
pub(crate) fn check_with(options: Options, fixture: &str) {
    let (files, marks) = read(fixture);
    compare(&in_memory(options, files), marks);
}

/// For a rule that reads more than Ruby and RBI files.
#[track_caller]
pub(crate) fn check_on_disk(fixture: &str) {
    let (root, (files, marks)) = (tempfile::tempdir().unwrap(), read(fixture));
    files.iter().for_each(|(path, text)| _ = tapioca_project::files::write(&root.path().join(path), text).unwrap());
    compare(&Guardian::open_with(root.path(), Options::default(), built_ins()).unwrap(), marks);
}

/// Asserts that the safe fixes change exactly the files of `expected`, and to those texts.
#[track_caller]
pub(crate) fn check_fixed(fixture: &str, expected: &str) {
    check_fixed_within(Safety::Safe, fixture, expected);
}

#[track_caller]
pub(crate) fn check_fixed_within(limit: Safety, fixture: &str, expected: &str) {
    let options = RepairOptions { limit, ..RepairOptions::default() };
    let repair = guardian(fixture).preview_repair(&Selection::All, options).unwrap();
    let text = |change: &FileChange| String::from_utf8_lossy(change.after.as_ref().unwrap()).into_owned();
    let changed: String = repair.changes.iter().map(|it| format!("#- {}\n{}", it.path.display(), text(it))).collect();
    assert!(changed == expected.trim_start(), "the fixes gave\n{changed}\nand refused {:#?}", repair.refused);
}

#[track_caller]
fn compare(guardian: &Guardian, mut marks: Vec<Mark>) {
    let mut unexpected = guardian.check(&Selection::All);
    unexpected.retain(|found| marks.iter().position(|mark| mark.fits(found)).map(|at| marks.remove(at)).is_none());
    let unexpected = unexpected.iter().map(|it| {
        let (path, start, end) = (it.place.path.display(), it.place.start, it.place.end);
        let help = it.help.as_deref().unwrap_or_default();
        format!("unexpected {path}:{}:{}-{} {}: {} ({help})", start.line, start.column, end.column, it.code, it.message)
    });
    let missing = marks
        .iter()
        .map(|it| format!("missing {}:{}:{:?} {}: {}", it.path.display(), it.line, it.columns, it.code, it.words));
    let problems: Vec<_> = unexpected.chain(missing).collect();
    assert!(problems.is_empty(), "\n{}\n", problems.join("\n"));
}

pub(crate) fn guardian(fixture: &str) -> Guardian {
    guardian_with(Options::default(), fixture)
}

pub(crate) fn guardian_with(options: Options, fixture: &str) -> Guardian {
    in_memory(options, read(fixture).0)
}

fn in_memory(options: Options, files: Vec<(PathBuf, String)>) -> Guardian {
    let files = files.into_iter().map(|(path, text)| SourceFile::new(path, text.as_bytes())).collect();
    Guardian::in_memory(options, files, built_ins())
}

/// The same that the end-to-end cases have.
fn built_ins() -> Vec<Input> {
    let fixtures = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../fixtures");
    let folders = ["payload", "projects/guarded/sorbet/rbi"];
    folders
        .iter()
        .flat_map(|folder| tapioca_generate::inputs::read_built_ins(&fixtures.join(folder)).unwrap())
        .collect()
}

fn read(fixture: &str) -> (Vec<(PathBuf, String)>, Vec<Mark>) {
    let mut files: Vec<(PathBuf, String)> = Vec::new();
    let mut marks = Vec::new();
    for line in fixture.lines() {
        if let Some(path) = line.strip_prefix("#- ") {
            files.push((path.into(), String::new()));
        } else if let Some((path, text)) = files.last_mut() {
            match Mark::read(line, path, text.lines().count()) {
                Some(mark) => marks.push(mark),
                None => text.extend([line, "\n"]),
            }
        } else {
            assert!(line.is_empty(), "a fixture starts with `#- PATH`");
        }
    }
    (files, marks)
}

impl Mark {
    fn read(text: &str, path: &Path, line: usize) -> Option<Self> {
        let body = text.trim_start().strip_prefix('#')?;
        let (columns, rest) = match body.strip_prefix('<') {
            Some(rest) => ((text.find('#')? + 1, None), rest),
            None => {
                let rest = body.trim_start().strip_prefix('^')?.trim_start_matches('^');
                ((text.find('^')? + 1, Some(text.len() - rest.len() + 1)), rest)
            }
        };
        let (code, words) = rest.split_once(':').unwrap_or((rest, ""));
        Some(Self { path: path.to_owned(), line, columns, code: code.trim().into(), words: words.trim().into() })
    }

    fn fits(&self, found: &Diagnostic) -> bool {
        let (start, end) = (found.place.start, found.place.end);
        (&found.place.path, start.line, start.column) == (&self.path, self.line, self.columns.0)
            && self.columns.1.is_none_or(|column| column == end.column)
            && found.code == self.code
            && (found.message.contains(&self.words) || found.help.as_ref().is_some_and(|it| it.contains(&self.words)))
    }
}
