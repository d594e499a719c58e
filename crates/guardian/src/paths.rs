//! Paths as the guardian keeps them: relative to the project, without `.` or needless `..`.

use std::path::{self, Component, Path, PathBuf};

/// `path` is absolute or relative to `root`, and need not exist. One outside the project stays outside.
pub fn in_project(root: &Path, path: &Path) -> PathBuf {
    let path = normalize(path);
    if path.is_relative() && !path.starts_with("..") {
        return path;
    }
    let whole = normalize(&path::absolute(root).unwrap_or_default().join(&path));
    let by_name = || Some(whole.strip_prefix(normalize(&path::absolute(root).ok()?)).ok()?.to_owned());
    // The root may have been reached through a link.
    let through_links = || {
        let root = root.canonicalize().ok()?;
        let same = whole.ancestors().find(|folder| folder.canonicalize().is_ok_and(|folder| folder == root))?;
        Some(whole.strip_prefix(same).ok()?.to_owned())
    };
    by_name().or_else(through_links).unwrap_or(path)
}

/// Resolves `..` without looking at links, as Ruby's `File.expand_path` does.
pub(crate) fn normalize(path: &Path) -> PathBuf {
    let mut tidy = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if tidy.file_name().is_some() => _ = tidy.pop(),
            _ => tidy.push(component),
        }
    }
    tidy
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_of_a_file_is_one_path() {
        let folder = tempfile::tempdir().unwrap();
        let (root, link) = (folder.path().join("shop"), folder.path().join("link"));
        std::fs::create_dir(&root).unwrap();
        std::os::unix::fs::symlink(&root, &link).unwrap();
        let spellings = ["./lib//a.rb", "app/../lib/a.rb", "../shop/lib/a.rb"].map(PathBuf::from);
        for spelling in spellings.into_iter().chain([root.join("lib/a.rb"), link.join("lib/a.rb")]) {
            assert_eq!(in_project(&root, &spelling), Path::new("lib/a.rb"), "{spelling:?}");
        }
        assert_eq!(in_project(&root, Path::new("../other/a.rb")), Path::new("../other/a.rb"));
    }
}
