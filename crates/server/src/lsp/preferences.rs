//! The client's settings.

use serde_json::Value;

/// Where a client keeps them among its others.
pub(super) const SECTION: &str = "tapioca-rs";

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Preferences {
    pub run_project_code: bool,
    pub check_closed_files: bool,
    pub reference_guesses: bool,
}

impl Preferences {
    pub(super) fn new(run_project_code: bool) -> Self {
        Self { run_project_code, check_closed_files: true, reference_guesses: true }
    }

    /// `settings` are ours alone, or have ours in a section. They can forbid project code but never allow it, since an
    /// untrusted project may bring settings of its own.
    pub(super) fn overlaid(&self, settings: &Value) -> Self {
        let settings = settings.get(SECTION).unwrap_or(settings);
        let flag = |name: &str, below: bool| settings[name].as_bool().unwrap_or(below);
        let allows_code = matches!(settings["runProjectCode"], Value::Null | Value::Bool(true));
        Self {
            run_project_code: self.run_project_code && allows_code,
            check_closed_files: flag("checkClosedFiles", self.check_closed_files),
            reference_guesses: flag("referenceGuesses", self.reference_guesses),
        }
    }
}
