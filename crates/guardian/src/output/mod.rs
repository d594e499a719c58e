//! Diagnostics and rules as text, for people and for programs.

pub mod json;
pub mod reference;
pub mod text;

use tapioca_report::{Finding, Related};

use crate::{Diagnostic, Place, Severity};

/// Workflow commands for GitHub Actions.
pub fn github(diagnostics: &[Diagnostic]) -> String {
    tapioca_report::github(&findings(diagnostics))
}

pub fn sarif(diagnostics: &[Diagnostic]) -> String {
    tapioca_report::sarif(&findings(diagnostics))
}

fn findings(diagnostics: &[Diagnostic]) -> Vec<Finding> {
    let finding = |it: &Diagnostic| Finding {
        place: place(&it.place),
        severity: match it.severity {
            Severity::Error => tapioca_report::Severity::Error,
            Severity::Warning => tapioca_report::Severity::Warning,
        },
        code: it.code.to_string(),
        message: it.message.clone(),
        help: it.help.clone(),
        related: it.notes.iter().map(|it| Related { place: place(&it.place), message: it.message.clone() }).collect(),
    };
    diagnostics.iter().map(finding).collect()
}

fn place(Place { path, start, end, .. }: &Place) -> tapioca_report::Place {
    let [line, column, end_line, end_column] =
        [start.line, start.column, end.line, end.column].map(|number| u32::try_from(number).unwrap_or(u32::MAX));
    tapioca_report::Place { file: path.to_string_lossy().into_owned(), line, column, end_line, end_column }
}
