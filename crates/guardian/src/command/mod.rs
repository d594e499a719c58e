//! `tapioca-rs guard`: the part of the guardian that writes files and runs programs.

mod json;

use std::path::Path;

use tapioca_generate::{Reporter, Verdict};
use tapioca_project::Settings;

use crate::{Diagnostic, Guardian, Options, Result, Selection};

pub fn guard(paths: &[String], settings: &Settings, reporter: &dyn Reporter) -> Result<Verdict> {
    let guardian = Guardian::open(Path::new("."), Options::new(settings)?)?;
    let selection =
        if paths.is_empty() { Selection::All } else { Selection::Paths(paths.iter().map(Into::into).collect()) };
    let diagnostics = guardian.check(&selection);
    let passed = !diagnostics.iter().any(Diagnostic::is_error);
    let diagnostics: Vec<_> = diagnostics.iter().map(json::diagnostic).collect();
    let report = serde_json::json!({ "passed": passed, "iterations": 0, "diagnostics": diagnostics, "fixed": [] });
    reporter.say(&format!("{report:#}"));
    Ok(if passed { Verdict::Clean } else { Verdict::Findings })
}
