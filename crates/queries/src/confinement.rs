//! Keeps the paths that an agent gives inside the project.

use std::path::{Component, Path, PathBuf};

use crate::{Error, Result};

/// What `path` really names, relative to `root`. It need not exist. Links and `..` are followed as the system would.
pub fn confine(root: &Path, path: &Path) -> Result<PathBuf> {
    let root = root.canonicalize().map_err(|cause| tapioca_project::Error::io("read", root, cause))?;
    let outside =
        || Error::new(format!("{} lies outside the project. Name a path in {}.", path.display(), root.display()));
    let whole = root.join(path);
    // A link that dangles exists, and so is not taken for a new file.
    let existing = whole.ancestors().find(|it| it.symlink_metadata().is_ok()).ok_or_else(outside)?;
    let new = whole.strip_prefix(existing).map_err(|_| outside())?;
    if new.components().any(|part| part == Component::ParentDir) {
        return Err(outside());
    }
    let real = existing.canonicalize().map_err(|_| outside())?;
    Ok(real.strip_prefix(&root).map_err(|_| outside())?.iter().chain(new).collect())
}

#[cfg(test)]
mod tests {
    use std::fs;
    use std::os::unix::fs::symlink;

    use super::*;

    #[test]
    fn no_spelling_leads_out_and_every_spelling_within_is_one_path() {
        let folder = tempfile::tempdir().unwrap();
        let (root, other) = (folder.path().join("shop"), folder.path().join("shop-next"));
        [root.join("lib"), other.join("deep")].iter().for_each(|it| fs::create_dir_all(it).unwrap());
        let links = [("out", "../shop-next/deep"), ("in", "lib"), ("dangling.rb", "../gone.rb"), ("loop", "loop")];
        links.iter().for_each(|(link, target)| symlink(target, root.join(link)).unwrap());

        let within = ["lib/a.rb", "./in/a.rb", "../shop/lib/a.rb", "lib/../lib/a.rb"].map(PathBuf::from);
        for path in within.into_iter().chain([root.join("lib/a.rb")]) {
            assert_eq!(confine(&root, &path).unwrap(), Path::new("lib/a.rb"), "{path:?}");
        }
        assert_eq!(confine(&root, Path::new(".")).unwrap(), Path::new(""));
        let outside = ["..", "../a.rb", "out/a.rb", "out/../a.rb", "dangling.rb", "loop/a.rb", "new/../../a.rb"];
        for path in outside.map(PathBuf::from).into_iter().chain([other.join("a.rb")]) {
            assert!(confine(&root, &path).is_err(), "{path:?}");
        }
    }
}
