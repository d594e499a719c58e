//! The result of `check-shims`, in each format.

use serde_json::json;
use tapioca_project::Settings;
use tapioca_report::{github, sarif};

use super::{Analysis, Duplicate, Role};
use crate::{Error, Reporter, Result};

const JSON_VERSION: u32 = 1;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Format {
    Text,
    Json,
    Github,
    Sarif,
}

impl Format {
    pub fn of(settings: &Settings) -> Result<Self> {
        match settings.string("format").unwrap_or("text") {
            "text" => Ok(Self::Text),
            "json" => Ok(Self::Json),
            "github" => Ok(Self::Github),
            "sarif" => Ok(Self::Sarif),
            other => Err(Error::new(format!("Unknown format `{other}`. Use text, json, github or sarif."))),
        }
    }

    /// The document for standard output. The text format has none.
    pub fn document(self, analysis: &Analysis, duplicates: &[Duplicate], changed: &[String]) -> Option<String> {
        let findings = || duplicates.iter().flat_map(|duplicate| analysis.findings(duplicate)).collect::<Vec<_>>();
        match self {
            Self::Text => None,
            Self::Github => Some(github(&findings())).filter(|lines| !lines.is_empty()),
            Self::Sarif => Some(sarif(&findings())),
            Self::Json => {
                let entry =
                    |duplicate: &Duplicate| json!({ "name": duplicate.name, "findings": analysis.findings(duplicate) });
                let duplicates: Vec<_> = duplicates.iter().map(entry).collect();
                Some(format!(
                    "{:#}",
                    json!({ "version": JSON_VERSION, "duplicates": duplicates, "fixed_files": changed })
                ))
            }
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
