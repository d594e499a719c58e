//! What a run is asked to do. Options that make no sense together are refused before any work is done.

use std::path::Path;

use tapioca_project::Settings;
use tapioca_report::Format;

use crate::{Error, RepairOptions, Result, Safety};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mode {
    Check,
    Fix,
    Diff,
    UpdateBaseline,
}

pub(super) struct Request<'a> {
    pub mode: Mode,
    pub format: Format,
    pub repair: RepairOptions,
    pub baseline: Option<&'a Path>,
    pub log: Option<&'a Path>,
    /// Both are `None` where they would not see the checked texts on disk.
    pub fix_command: Option<&'a str>,
    pub test_command: Option<&'a str>,
}

impl<'a> Request<'a> {
    pub fn new(settings: &'a Settings) -> Result<Self> {
        let given = |name| settings.string(name).filter(|value| !value.trim().is_empty());
        let is_unsaved = settings.string("stdin-path").is_some();
        let mode = match (settings.flag("update-baseline"), settings.flag("diff"), settings.flag("fix")) {
            (true, false, false) if !is_unsaved && given("baseline").is_some() => Mode::UpdateBaseline,
            (true, ..) => {
                return Err(Error::new(
                    "Option '--update-baseline' cannot go with '--fix', '--diff', '--stdin-path' or '--no-baseline'.",
                ));
            }
            (_, true, _) => Mode::Diff,
            (_, _, true) if is_unsaved => Mode::Diff,
            (_, _, true) => Mode::Fix,
            _ => Mode::Check,
        };
        let format = settings.string("format").unwrap_or("text").parse().map_err(Error::new)?;
        if mode == Mode::Diff && matches!(format, Format::Github | Format::Sarif) {
            return Err(Error::new("A diff can only be printed with '--format text' or '--format json'."));
        }
        let rounds = settings.number("max-iterations").filter(|number| *number >= 1.0 && number.fract() == 0.0);
        let rounds = rounds.ok_or_else(|| Error::new("Option '--max-iterations' takes a whole number from 1 up."))?;
        let limit = if settings.flag("unsafe-fixes") { Safety::Unsafe } else { Safety::Safe };
        Ok(Self {
            mode,
            format,
            repair: RepairOptions { limit, max_rounds: rounds as usize },
            baseline: given("baseline").map(Path::new),
            log: given("log").map(Path::new),
            fix_command: given("fix-command").filter(|_| mode == Mode::Fix),
            test_command: given("test-command").filter(|_| matches!(mode, Mode::Check | Mode::Fix) && !is_unsaved),
        })
    }
}
