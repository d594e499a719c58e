//! The result of `check-shims`, in each format.

use serde_json::json;
use tapioca_project::Settings;
use tapioca_report::{Format, github, sarif};

use super::{Analysis, Duplicate, Role};
use crate::Reporter;

const JSON_VERSION: u32 = 1;

/// The document for standard output. The text format has none.
pub(super) fn document(
    format: Format,
    analysis: &Analysis,
    duplicates: &[Duplicate],
    changed: &[String],
) -> Option<String> {
    let findings = || duplicates.iter().flat_map(|duplicate| analysis.findings(duplicate)).collect::<Vec<_>>();
    match format {
        Format::Text => None,
        Format::Github => Some(github(&findings())).filter(|lines| !lines.is_empty()),
        Format::Sarif => Some(sarif(&findings())),
        Format::Json => {
            let entry =
                |duplicate: &Duplicate| json!({ "name": duplicate.name, "findings": analysis.findings(duplicate) });
            let duplicates: Vec<_> = duplicates.iter().map(entry).collect();
            Some(format!("{:#}", json!({ "version": JSON_VERSION, "duplicates": duplicates, "fixed_files": changed })))
        }
    }
}

pub(super) fn warn_of_unparsable(analysis: &Analysis, reporter: &dyn Reporter) {
    for (file, error) in &analysis.unparsable {
        let name = &analysis.rbis[*file].name;
        reporter.warn(&format!("\nWarning: {} ({name}:{}:{})", error.message, error.line, error.column));
    }
}

/// Tapioca's report.
pub(super) fn text(analysis: &Analysis, duplicates: &[Duplicate], settings: &Settings) -> String {
    let mut text = String::new();
    for duplicate in duplicates {
        text += &format!("\nDuplicated RBI for {}:\n", duplicate.name);
        for site in &duplicate.sites {
            let rbi = &analysis.rbis[site.file];
            text += &match rbi.role {
                Role::BuiltIn => format!(" * {}#L{}\n", rbi.name, site.span.start_line),
                _ => format!(" * {}:{}\n", rbi.name, site.span),
            };
        }
    }
    let places: Vec<_> = ["shim-rbi-dir", "todo-rbi-file"].iter().filter_map(|name| settings.string(name)).collect();
    format!("{text}\nPlease remove the duplicated definitions from {}", places.join(" and "))
}
