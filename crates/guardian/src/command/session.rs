//! The loop's surroundings on the command line: the disk, the generators, the user's programs and the log.

use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::slice;

use tapioca_generate::Reporter;
use tapioca_project::{Settings, cache_dir};

use super::request::{Mode, Request};
use super::{Outcome, ROOT, programs, regenerate};
use crate::change::combine;
use crate::output::json;
use crate::{FileChange, Generator, Guardian, Repair, Result, Selection, Surroundings, unified_diff, write_changes};

pub(super) struct Session<'a> {
    request: &'a Request<'a>,
    settings: &'a Settings,
    reporter: &'a dyn Reporter,
    log: Option<(&'a Path, File)>,
    /// How the disk differs from what it was at the start.
    written: Vec<FileChange>,
    /// What the fix command changed. Unlike our own fixes, that cannot be made again.
    foreign: Vec<FileChange>,
    notices: Vec<String>,
}

impl<'a> Session<'a> {
    pub fn new(request: &'a Request<'a>, settings: &'a Settings, reporter: &'a dyn Reporter) -> Result<Self> {
        let open = |path: &'a Path| {
            let file = (path.parent().map_or(Ok(()), fs::create_dir_all))
                .and_then(|()| File::options().create(true).append(true).open(path));
            file.map(|file| (path, file)).map_err(|cause| tapioca_project::Error::io("write", path, cause))
        };
        let log = request.log.map(open).transpose()?;
        Ok(Self { request, settings, reporter, log, written: Vec::new(), foreign: Vec::new(), notices: Vec::new() })
    }

    pub fn run(mut self, guardian: &mut Guardian, selection: &Selection) -> Result<Outcome> {
        let mut repair = match self.request.mode {
            Mode::Fix | Mode::Diff => guardian.repair(selection, self.request.repair, &mut self)?,
            Mode::Check | Mode::UpdateBaseline => {
                let repair = Repair { rounds: 1, diagnostics: guardian.check(selection), ..Repair::default() };
                self.round_ended(&repair)?;
                repair
            }
        };
        if self.request.mode == Mode::Diff {
            return Ok(Outcome {
                repair: undone(&repair, guardian, selection),
                proposal: Some(repair),
                tests_passed: None,
            });
        }
        self.write(&repair.changes)?;

        let tests_passed = if repair.passed() { self.run_tests()? } else { None };
        if tests_passed == Some(false) && !repair.changes.is_empty() {
            self.roll_back();
            repair = undone(&repair, guardian, selection);
            self.append_to_log("rollback", &repair)?;
        }
        self.save_undone_edits(&repair.changes);
        repair.notices.append(&mut self.notices);
        Ok(Outcome { repair, proposal: None, tests_passed })
    }

    /// Makes the disk differ from what it was at the start by `changes`, and by nothing else.
    fn write(&mut self, changes: &[FileChange]) -> Result<()> {
        let steps = combine(self.written.iter().map(FileChange::reversed).chain(changes.iter().cloned()));
        write_changes(Path::new(ROOT), &steps)?;
        self.written = changes.to_vec();
        Ok(())
    }

    fn run_tests(&mut self) -> Result<Option<bool>> {
        let Some(command) = self.request.test_command else { return Ok(None) };
        let status = programs::run(command, "")?;
        self.notices.extend((!status.success()).then(|| format!("The test command `{command}` failed ({status}).")));
        Ok(Some(status.success()))
    }

    /// File by file, so that one that was edited meanwhile does not hold back the others.
    fn roll_back(&mut self) {
        self.notices.push("The fixes are rolled back.".into());
        for change in self.written.drain(..) {
            if let Err(error) = write_changes(Path::new(ROOT), slice::from_ref(&change.reversed())) {
                self.notices.push(format!("{} keeps its fixes. {error}", change.path.display()));
            }
        }
    }

    fn save_undone_edits(&mut self, kept: &[FileChange]) {
        let mut undone = combine(self.foreign.drain(..));
        undone.retain(|change| !kept.iter().any(|it| it.path == change.path && it.after != change.before));
        let save = || {
            let folder = cache_dir()?.join("undone");
            fs::create_dir_all(&folder).ok()?;
            let mut file = tempfile::Builder::new().prefix("fix-").suffix(".patch").tempfile_in(folder).ok()?;
            file.write_all(unified_diff(&undone).as_bytes()).ok()?;
            Some(file.keep().ok()?.1)
        };
        if let Some(path) = (!undone.is_empty()).then(save).flatten() {
            self.notices.push(format!("The fix command's undone edits are kept in {}.", path.display()));
        }
    }

    fn append_to_log(&mut self, event: &str, repair: &Repair) -> Result<()> {
        let Some((path, file)) = &mut self.log else { return Ok(()) };
        // One write for the whole line, so that runs that share a log do not interleave.
        let line = format!("{}\n", json::log_line(event, repair));
        Ok(file.write_all(line.as_bytes()).map_err(|cause| tapioca_project::Error::io("write", path, cause))?)
    }
}

impl Surroundings for Session<'_> {
    fn regenerate(&mut self, generator: Generator, discard: &[PathBuf]) -> Result<Vec<FileChange>> {
        self.reporter.start_progress(None);
        self.reporter.advance_progress("Regenerating RBIs");
        let changes = regenerate(generator, discard, self.settings);
        self.reporter.end_progress();
        changes
    }

    fn hand_over(&mut self, guardian: &Guardian, repair: &Repair) -> Result<Option<Vec<FileChange>>> {
        let Some(command) = self.request.fix_command else { return Ok(None) };
        self.write(&repair.changes)?;
        let status = programs::run(command, &format!("{}\n", json::report(repair)))?;
        self.notices.extend((!status.success()).then(|| format!("The fix command `{command}` failed ({status}).")));
        let changes = guardian.changes_on_disk()?;
        self.written = combine(self.written.drain(..).chain(changes.iter().cloned()));
        self.foreign.extend(changes.iter().cloned());
        Ok(Some(changes))
    }

    fn round_ended(&mut self, repair: &Repair) -> Result<()> {
        self.append_to_log("round", repair)
    }
}

/// Takes `repair` back in `guardian`, and tells how things then stand.
fn undone(repair: &Repair, guardian: &mut Guardian, selection: &Selection) -> Repair {
    guardian.undo(&repair.changes);
    Repair { changes: Vec::new(), fixed: Vec::new(), diagnostics: guardian.check(selection), ..repair.clone() }
}
