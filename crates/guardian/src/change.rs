//! Changes to whole files, and writing them without losing anyone's work.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use tapioca_project::files;

pub(crate) use tapioca_generate::inputs::read;

use crate::{Error, Result};

/// A file's content; `None` when there is no such file.
pub type Content = Option<Arc<[u8]>>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FileChange {
    /// Relative to the project.
    pub path: PathBuf,
    pub before: Content,
    pub after: Content,
}

impl FileChange {
    pub fn reversed(&self) -> Self {
        Self { path: self.path.clone(), before: self.after.clone(), after: self.before.clone() }
    }
}

/// The net effect of changes made one after another, sorted by path.
pub(crate) fn combine(changes: impl IntoIterator<Item = FileChange>) -> Vec<FileChange> {
    let mut net: BTreeMap<PathBuf, FileChange> = BTreeMap::new();
    for change in changes {
        net.entry(change.path.clone()).and_modify(|earlier| earlier.after = change.after.clone()).or_insert(change);
    }
    net.into_values().filter(|change| change.before != change.after).collect()
}

/// For `patch -p1` or `git apply`.
pub fn unified_diff(changes: &[FileChange]) -> String {
    let of_one = |change: &FileChange| {
        let [before, after] = [&change.before, &change.after].map(|it| it.as_deref().map(String::from_utf8_lossy));
        tapioca_report::unified_diff(&change.path.to_string_lossy(), before.as_deref(), after.as_deref())
    };
    changes.iter().map(of_one).collect()
}

/// Writes all of `changes` or none. They are refused if a file no longer holds its `before`.
pub fn write_changes(root: &Path, changes: &[FileChange]) -> Result<()> {
    changes.iter().try_for_each(|change| require_unchanged(root, change))?;
    // Files go last, once what replaces them is in place.
    let (writes, removals): (Vec<_>, Vec<_>) = changes.iter().partition(|change| change.after.is_some());
    let ordered = [writes, removals].concat();
    for (done, change) in ordered.iter().enumerate() {
        if let Err(error) = write_change(root, change) {
            ordered[..done].iter().rev().for_each(|change| _ = write_change(root, &change.reversed()));
            return Err(error);
        }
    }
    Ok(())
}

fn write_change(root: &Path, change: &FileChange) -> Result<()> {
    require_unchanged(root, change)?;
    let path = under(root, &change.path);
    match &change.after {
        Some(bytes) => files::write(&path, bytes).map(drop)?,
        None => files::remove(&path).map(drop)?,
    }
    Ok(())
}

fn require_unchanged(root: &Path, change: &FileChange) -> Result<()> {
    if read(root, &change.path)? == change.before {
        return Ok(());
    }
    let path = change.path.display();
    Err(Error::new(format!("{path} changed while guard was at work, so it was not written. Run guard again.")))
}

/// Without the `./` that would show in messages.
pub(crate) fn under(root: &Path, path: &Path) -> PathBuf {
    if root == Path::new(".") { path.to_owned() } else { root.join(path) }
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    fn change(path: &str, before: Option<&str>, after: Option<&str>) -> FileChange {
        let content = |text: Option<&str>| text.map(|text| text.as_bytes().into());
        FileChange { path: path.into(), before: content(before), after: content(after) }
    }

    #[test]
    fn a_change_that_is_undone_leaves_no_trace() {
        let changes = [change("a", Some("1"), Some("2")), change("b", None, Some("1")), change("a", Some("2"), None)];
        let undone = changes[1].reversed();
        assert_eq!(combine(changes.into_iter().chain([undone])), [change("a", Some("1"), None)]);
    }

    #[test]
    fn nothing_is_written_if_one_file_changed_meanwhile() {
        let root = tempfile::tempdir().unwrap();
        fs::write(root.path().join("a.rb"), "old").unwrap();
        fs::write(root.path().join("b.rb"), "edited by hand").unwrap();
        let changes = [change("a.rb", Some("old"), Some("new")), change("b.rb", Some("old"), Some("new"))];
        let error = write_changes(root.path(), &changes).unwrap_err();
        assert!(error.to_string().starts_with("b.rb changed while guard was at work"));
        assert_eq!(fs::read_to_string(root.path().join("a.rb")).unwrap(), "old");
        assert_eq!(fs::read_to_string(root.path().join("b.rb")).unwrap(), "edited by hand");
    }

    #[test]
    fn a_failed_write_undoes_those_before_it() {
        let root = tempfile::tempdir().unwrap();
        fs::write(root.path().join("a.rb"), "old").unwrap();
        let changes = [change("a.rb", Some("old"), Some("new")), change("a.rb/inner.rb", None, Some("new"))];
        assert!(write_changes(root.path(), &changes).is_err());
        assert_eq!(fs::read_to_string(root.path().join("a.rb")).unwrap(), "old");
    }
}
