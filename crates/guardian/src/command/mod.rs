//! `tapioca-rs guard` and `explain`: the part of the guardian that writes files and runs programs.
//! What they have to say goes to a [`Reporter`].

mod git;
mod programs;
mod regenerate;
mod request;
mod session;
mod targets;

use std::path::Path;
use std::sync::Arc;

use tapioca_generate::{Reporter, Verdict};
use tapioca_project::{Settings, Value, files};
use tapioca_report::Format;

pub use git::{changed_files, contents_at_fork};
pub(crate) use regenerate::Silent;
pub use regenerate::{preview_generation, regenerate};
use request::{Mode, Request};
use session::Session;

use crate::options::find_rule;
use crate::output::{self, json, reference, text};
use crate::servers::Servers;
use crate::{Baseline, Confirmation, Guardian, Options, Repair, Result, Selection, unified_diff};

/// Commands run in the project's root.
const ROOT: &str = ".";

pub fn explain(names: &[String], _: &Settings, reporter: &dyn Reporter) -> Result<Verdict> {
    let sections = names.iter().map(|name| Ok(reference::section(find_rule(name)?))).collect::<Result<Vec<_>>>()?;
    reporter.say(&if names.is_empty() { reference::list() } else { sections.join("\n\n") });
    Ok(Verdict::Clean)
}

pub fn guard(paths: &[String], settings: &Settings, reporter: &dyn Reporter) -> Result<Verdict> {
    let request = Request::new(settings)?;
    let (guardian, selection, outcome) = run(paths, &request, settings, reporter)?;
    outcome.print(&guardian, &selection, request.format, reporter);
    guardian.close();
    Ok(if outcome.passed() { Verdict::Clean } else { Verdict::Findings })
}

/// What `guard` would do, for a caller that decides whether it is written.
pub struct Proposal {
    pub repair: Repair,
    /// The number of files.
    pub checked: usize,
}

/// Runs `guard` with no fix command, test command or log. Unless `settings` say `diff`, it only checks.
pub fn propose(paths: &[String], settings: &Settings, reporter: &dyn Reporter) -> Result<Proposal> {
    let unset = ["fix", "fix-command", "test-command", "log", "stdin-path", "update-baseline", "format"];
    let settings = settings.clone().overlaid(&unset.map(|name| (name, Value::Unset)).into());
    let (guardian, selection, outcome) = run(paths, &Request::new(&settings)?, &settings, reporter)?;
    let repair = Repair { notices: outcome.repair.notices.clone(), ..outcome.proposal.unwrap_or(outcome.repair) };
    Ok(Proposal { repair, checked: guardian.count_files(&selection) })
}

fn run(
    paths: &[String],
    request: &Request,
    settings: &Settings,
    reporter: &dyn Reporter,
) -> Result<(Guardian, Selection, Outcome)> {
    let options = Options::new(settings)?;
    let servers = Servers::start(Path::new(ROOT), settings)?;
    let mut guardian = Guardian::open(Path::new(ROOT), options)?;
    let mut notices = guardian.notices().to_vec();
    let selection = targets::select(&mut guardian, paths, settings, &mut notices)?;
    let servers = servers.join(&mut guardian, &selection);
    let confirmation = settings.flag("confirm").then(|| Confirmation::new(settings)).transpose()?.map(Arc::new);
    guardian.set_confirmation(confirmation.clone());
    if let Some(path) = request.baseline {
        // A full update replaces every entry, so it also mends a damaged file.
        if request.mode != Mode::UpdateBaseline || selection != Selection::All {
            guardian.set_baseline(Baseline::read(path)?);
        }
        if request.mode == Mode::UpdateBaseline {
            let listed = text::count(guardian.update_baseline(&selection), "diagnostic");
            files::write(path, guardian.baseline().to_json())?;
            notices.push(format!("Wrote {listed} to {}.", path.display()));
        }
    }

    let mut outcome = Session::new(request, settings, reporter)?.run(&mut guardian, &selection)?;
    notices.extend(servers.notices());
    notices.extend(confirmation.iter().flat_map(|it| it.notices(&guardian, &outcome.repair.diagnostics)));
    outcome.repair.notices.splice(..0, notices);
    Ok((guardian, selection, outcome))
}

/// How a run ended. Its diagnostics are those of the files as they now are on disk.
struct Outcome {
    repair: Repair,
    /// With `--diff`: the repair that was not made.
    proposal: Option<Repair>,
    /// Whether the test command passed, if it ran.
    tests_passed: Option<bool>,
}

impl Outcome {
    fn passed(&self) -> bool {
        self.repair.passed() && self.tests_passed != Some(false)
    }

    fn print(&self, guardian: &Guardian, selection: &Selection, format: Format, reporter: &dyn Reporter) {
        self.repair.notices.iter().for_each(|notice| reporter.warn(notice));
        let diff = self.proposal.as_ref().map(|proposal| unified_diff(&proposal.changes));
        let text = match (format, &self.proposal) {
            (Format::Text, None) => text::report(guardian, &self.repair, guardian.count_files(selection)),
            (Format::Text, Some(Repair { fixed, changes, diagnostics, .. })) => {
                let left = text::count(diagnostics.iter().filter(|it| it.is_error()).count(), "error");
                let files = text::count(changes.len(), "file");
                reporter.warn(&format!("Would fix {} in {files}, and leave {left}.", fixed.len()));
                diff.as_deref().and_then(|diff| diff.strip_suffix('\n')).unwrap_or_default().to_owned()
            }
            (Format::Json, _) => {
                let mut report = json::report(&self.repair);
                report["passed"] = self.passed().into();
                report["tests_passed"] = self.tests_passed.into();
                report["diff"] = diff.into();
                format!("{report:#}")
            }
            (Format::Github, _) => output::github(&self.repair.diagnostics),
            (Format::Sarif, _) => output::sarif(&self.repair.diagnostics),
        };
        match (format, &self.proposal) {
            _ if text.is_empty() => {}
            (Format::Text, None) => reporter.say(&text),
            _ => reporter.data(&text),
        }
    }
}
