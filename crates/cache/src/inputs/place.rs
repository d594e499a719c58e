use std::env;
use std::path::{Component, Path, PathBuf};

use serde::{Deserialize, Serialize};

/// What lies directly in these belongs to the machine.
const SYSTEM_FOLDERS: [&str; 11] =
    ["/usr", "/etc", "/var", "/lib", "/lib64", "/opt", "/nix", "/bin", "/private/etc", "/System", "/Library"];

/// A path as it is stored. What moves with a checkout is relative to its root, even from outside it, as a path gem
/// may be. What belongs to the machine is absolute.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Place(PathBuf);

impl Place {
    /// `installed` holds Ruby's and RubyGems' own folders.
    pub(crate) fn new(path: &Path, root: &Path, installed: &[PathBuf]) -> Self {
        if let Ok(within) = path.strip_prefix(root) {
            return Self(within.to_owned());
        }
        let holds = |folder: &Path| path.starts_with(folder) && !root.starts_with(folder);
        let is_fixed = installed.iter().any(|folder| holds(folder))
            || SYSTEM_FOLDERS.iter().any(|folder| holds(Path::new(folder)))
            || [env::home_dir(), Some(env::temp_dir()), Some("/tmp".into())].iter().flatten().any(|it| it == path)
            || dot_entry_of_home(path).is_some_and(|entry| holds(&entry));
        Self(if is_fixed { None } else { pathdiff::diff_paths(path, root) }.unwrap_or_else(|| path.to_owned()))
    }

    /// `root` is a real path.
    pub fn under(&self, root: &Path) -> PathBuf {
        let (mut path, mut rest) = (root.to_owned(), self.0.as_path());
        while let Ok(shorter) = rest.strip_prefix(Component::ParentDir) {
            path.pop();
            rest = shorter;
        }
        if rest.as_os_str().is_empty() { path } else { path.join(rest) }
    }

    pub(crate) fn is_fixed(&self) -> bool {
        self.0.is_absolute()
    }

    pub(crate) fn is_beside_root(&self) -> bool {
        self.0.starts_with(Component::ParentDir)
    }

    pub(crate) fn as_path(&self) -> &Path {
        if self.0.as_os_str().is_empty() { Path::new(".") } else { &self.0 }
    }
}

fn dot_entry_of_home(path: &Path) -> Option<PathBuf> {
    let home = env::home_dir()?;
    let entry = path.strip_prefix(&home).ok()?.iter().next()?;
    entry.as_encoded_bytes().starts_with(b".").then(|| home.join(entry))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_belongs_to_the_machine_stays_when_the_checkout_moves() {
        let moved = |path: &str, root: &str| {
            Place::new(Path::new(path), Path::new(root), &["/rubies/3.3".into()]).under(Path::new("/b/c/app"))
        };
        assert_eq!(moved("/a/app/Gemfile", "/a/app"), Path::new("/b/c/app/Gemfile"));
        assert_eq!(moved("/a/gems/cup.rb", "/a/app"), Path::new("/b/c/gems/cup.rb"));
        assert_eq!(moved("/rubies/3.3/set.rb", "/a/app"), Path::new("/rubies/3.3/set.rb"));
        assert_eq!(moved("/var/lib/gems/cup.rb", "/a/app"), Path::new("/var/lib/gems/cup.rb"));
        assert_eq!(moved("/var/www/gems/cup.rb", "/var/www/app"), Path::new("/b/c/gems/cup.rb"));
    }
}
