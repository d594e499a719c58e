//! Compares what was generated with the output folder, and words the differences.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use similar::{DiffTag, TextDiff};
use tapioca_project::files;

use super::generation::Generation;
use crate::Result;
use crate::out_of_date::OutOfDate;

const DATABASE_ADVICE: [&str; 2] = [
    "If you don't observe any changes after running the command locally, ensure your database is in a good",
    "state e.g. run `bin/rails db:reset`",
];

/// A file that is not as it would be generated. One side may be missing.
#[derive(Debug, PartialEq, Eq)]
pub struct Difference<'a> {
    pub path: PathBuf,
    pub current: Option<String>,
    pub expected: Option<&'a str>,
}

impl Generation {
    /// Every RBI of `folder` and of the shard takes part, whatever was requested. Added files come first, then removed, then changed.
    pub fn differences(&self, folder: &Path) -> Result<Vec<Difference<'_>>> {
        let mut expected: BTreeMap<_, _> = self.rbis.iter().map(|rbi| (&rbi.path, rbi.text.as_str())).collect();
        let mut differences = Vec::new();
        for path in files::list_recursively(folder, "rbi")?.into_iter().filter(|path| self.answers_for(path, folder)) {
            let bytes = files::read(&path).map_err(|cause| tapioca_project::Error::io("read", &path, cause))?;
            let expected = expected.remove(&path);
            if expected.map(str::as_bytes) != Some(&bytes) {
                differences.push(Difference { path, current: Some(String::from_utf8_lossy(&bytes).into()), expected });
            }
        }
        let added =
            |(path, text): (&PathBuf, _)| Difference { path: path.clone(), current: None, expected: Some(text) };
        differences.extend(expected.into_iter().map(added));
        differences
            .sort_by_cached_key(|it| (it.current.is_some(), it.expected.is_some(), it.path.clone().into_os_string()));
        Ok(differences)
    }
}

impl Difference<'_> {
    /// The first line of the current file that is wrong, counted from 1.
    pub fn line(&self) -> usize {
        let first_change =
            self.diff().ops().iter().find(|op| op.tag() != DiffTag::Equal).map(|op| op.old_range().start);
        first_change.unwrap_or_default() + 1
    }

    fn diff(&self) -> TextDiff<'_, '_, '_, str> {
        TextDiff::from_lines(self.current.as_deref().unwrap_or_default(), self.expected.unwrap_or_default())
    }

    fn unified(&self, folder: &Path) -> String {
        let name = self.path.strip_prefix(folder).unwrap_or(&self.path).display();
        let labels = (format!("Current {name}"), format!("Expected {name} (After running `bin/tapioca dsl`)"));
        self.diff().unified_diff().header(&labels.0, &labels.1).to_string()
    }
}

/// Tapioca's report, then the diff.
pub(super) fn report(differences: &[Difference], folder: &Path, max_lines: usize) -> String {
    let mut files = OutOfDate::default();
    for difference in differences {
        match difference {
            Difference { current: None, .. } => &mut files.added,
            Difference { expected: None, .. } => &mut files.removed,
            _ => &mut files.changed,
        }
        .push(difference.path.clone());
    }
    let lines_of = |it: &Difference| it.unified(folder).split_inclusive('\n').map(str::to_owned).collect::<Vec<_>>();
    let mut lines = differences.iter().flat_map(lines_of);
    let diff: String = lines.by_ref().take(max_lines).collect();
    let heading = match lines.next() {
        None => "Diff:".to_owned(),
        Some(_) => format!(
            "Diff truncated to {max_lines} lines.\nChange the number of displayed lines using the `--max-diff-lines` flag."
        ),
    };
    format!("{}\n\n{heading}\n{}", files.report("dsl", &DATABASE_ADVICE), diff.trim_end())
}
