//! Marks out-of-date files in a pull request, through the workflow commands of GitHub Actions.

use std::env;

use tapioca_report::{Finding, Place, Severity};

use super::verify::Difference;
use crate::Reporter;

/// Says nothing anywhere else.
pub(super) fn emit(differences: &[Difference], reporter: &dyn Reporter) {
    if env::var_os("GITHUB_ACTIONS").is_some_and(|value| value == "true") {
        reporter.data(&tapioca_report::github(&differences.iter().map(finding).collect::<Vec<_>>()));
    }
}

fn finding(difference: &Difference) -> Finding {
    let (problem, line) = match difference {
        Difference { current: None, .. } => ("is missing", 1),
        Difference { expected: None, .. } => ("is no longer generated", 1),
        _ => ("is out of date", difference.line() as u32),
    };
    let file = difference.path.display().to_string();
    let message = format!("{file} {problem}.");
    Finding::new(Place { line, end_line: line, ..Place::start_of(file) }, Severity::Error, "stale-dsl-rbi", message)
        .with_help("Run `bin/tapioca dsl` and commit the result.")
}
