//! Marks out-of-date files in a pull request, through the workflow commands of GitHub Actions.

use std::env;
use std::path::{self, Path, PathBuf};

use super::verify::Difference;
use crate::Reporter;

/// Says nothing anywhere else.
pub(super) fn emit(differences: &[Difference], reporter: &dyn Reporter) {
    if env::var_os("GITHUB_ACTIONS").is_some_and(|value| value == "true") {
        differences.iter().for_each(|it| reporter.say(&annotation(it, &within_workspace(&it.path))));
    }
}

/// GitHub wants paths from the root of the repository, of which the project may be a folder.
fn within_workspace(path: &Path) -> PathBuf {
    let relative = || {
        let workspace = Path::new(&env::var_os("GITHUB_WORKSPACE")?).canonicalize().ok()?;
        Some(path::absolute(path).ok()?.strip_prefix(workspace).ok()?.to_owned())
    };
    relative().unwrap_or_else(|| path.to_owned())
}

fn annotation(difference: &Difference, path: &Path) -> String {
    let (problem, line) = match difference {
        Difference { current: None, .. } => ("is missing", 1),
        Difference { expected: None, .. } => ("is no longer generated", 1),
        _ => ("is out of date", difference.line()),
    };
    let path = path.to_string_lossy().replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A");
    let file = path.replace(':', "%3A").replace(',', "%2C");
    format!(
        "::error file={file},line={line},title=DSL RBI::{path} {problem}. Run `bin/tapioca dsl` and commit the result."
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn points_at_the_first_wrong_line_and_escapes_the_path() {
        let path = PathBuf::from("100%,a:b\n::warning::.rbi");
        let difference = Difference { path: path.clone(), current: Some("a\nb\nc\n".into()), expected: Some("a\nc\n") };
        assert_eq!(
            annotation(&difference, &path),
            "::error file=100%25%2Ca%3Ab%0A%3A%3Awarning%3A%3A.rbi,line=2,title=DSL RBI::100%25,a:b%0A::warning::.rbi \
             is out of date. Run `bin/tapioca dsl` and commit the result."
        );
    }
}
