//! Finds the line of the project that a failure is about.

use std::path::{Path, PathBuf};

/// Installed gems may lie in the project, and are not the user's to mend.
const FOREIGN_FOLDERS: [&str; 2] = ["vendor", ".bundle"];

/// Why RBIs could not be generated.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    /// From the project's root.
    pub path: PathBuf,
    /// From 1.
    pub line: u32,
    pub message: String,
}

impl Problem {
    /// It lies at the first of the project's files that `message` names, or else at the top of `fallback`.
    pub fn new(root: &Path, message: String, fallback: &Path) -> Self {
        let prefix = format!("{}/", root.display());
        let place = message.lines().flat_map(|line| line.split(&prefix).skip(1)).find_map(|rest| place_in(root, rest));
        let (path, line) = place.unwrap_or_else(|| (fallback.to_owned(), 1));
        // An editor has no command line, so advice about flags is of no use.
        let advice = message.rfind("\n\nMend it, or pass `--no-halt").unwrap_or(message.len());
        Self { path, line, message: message[..advice].replace(&prefix, "") }
    }
}

/// A path may hold spaces and colons, so only the disk can tell where it ends.
fn place_in(root: &Path, text: &str) -> Option<(PathBuf, u32)> {
    let mut ends = text.match_indices([':', ' ', ')', ',', '\'', '"']).map(|(end, _)| end).chain([text.len()]);
    let (path, rest) = text.split_at(ends.find(|&end| root.join(&text[..end]).is_file())?);
    let digits = rest.strip_prefix(':').and_then(|rest| rest.split(|it: char| !it.is_ascii_digit()).next());
    let line = digits.and_then(|digits| digits.parse().ok()).unwrap_or(1_u32).max(1);
    (!FOREIGN_FOLDERS.iter().any(|folder| Path::new(path).starts_with(folder))).then(|| (path.into(), line))
}

#[cfg(test)]
mod tests {
    use tapioca_project::files;

    use super::*;

    #[test]
    fn lies_at_the_first_file_of_the_project_that_is_named() {
        let root = tempfile::tempdir().unwrap();
        for path in ["app/crème brûlée.rb", "vendor/gem.rb", "config/environment.rb"] {
            files::write(&root.path().join(path), "").unwrap();
        }
        for (message, path, line) in [
            (
                "SyntaxError: ROOT/app/crème brûlée.rb:12: oops\n  from ROOT/config/environment.rb:3",
                "app/crème brûlée.rb",
                12,
            ),
            (
                "Oops\n  from /gems/a.rb:1\n  from ROOT/vendor/gem.rb:2\n  from ROOT/config/environment.rb:3:in 'x'",
                "config/environment.rb",
                3,
            ),
            ("expected file ROOT/app/crème brûlée.rb to define constant X", "app/crème brûlée.rb", 1),
            ("cannot load ROOT/app/gone.rb", "Gemfile", 1),
        ] {
            let absolute = message.replace("ROOT", &root.path().to_string_lossy());
            let expected = Problem { path: path.into(), line, message: message.replace("ROOT/", "") };
            assert_eq!(Problem::new(root.path(), absolute, Path::new("Gemfile")), expected);
        }
    }
}
