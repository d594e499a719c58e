//! `tapioca-rs dsl`: RBIs for the methods that DSLs define at run time.
//!
//! The steps can be taken one by one. [`Application::start`] loads the project, [`Application::generate`] gives the
//! texts for a [`Selection`] and touches no file, and a [`Generation`] can then be written or compared.

mod annotations;
mod application;
mod file_name;
mod generation;
mod protocol;
mod queue;
mod selection;
mod update;
mod verify;

use std::path::{Path, PathBuf};
use std::{env, panic, thread};

use tapioca_index::RbiOutline;
use tapioca_project::{Settings, files};

pub use application::Application;
pub use file_name::file_name;
pub use generation::{Failure, Generation, Rbi};
pub use protocol::Compiler;
pub use selection::Selection;
pub use verify::Difference;

use crate::sorbet::Sorbet;
use crate::validation::Validation;
use crate::{Error, Reporter, Result, payload};

const GEM_RBI_DIR: &str = "sorbet/rbi/gems";

/// `arguments` are the constants and paths of the command line.
pub fn run(arguments: &[String], settings: &Settings, reporter: &dyn Reporter) -> Result<()> {
    let max_diff_lines = settings.number("max-diff-lines").unwrap_or(f64::MAX);
    if max_diff_lines <= 0.0 {
        return Err(Error::new("Option '--max-diff-lines' must be a positive number"));
    }
    let (selection, folder) = (&Selection::from_arguments(arguments), &outdir(settings)?);
    let application = Application::start(settings, selection.is_everything(), reporter)?;
    let run = Run { selection, folder, settings, reporter };
    if settings.flag("verify") {
        run.verify(application, max_diff_lines as usize)
    } else if settings.flag("list-compilers") {
        run.list_compilers(application)
    } else {
        run.update(application)
    }
}

/// The output folder, relative to the working directory if it lies within.
pub fn outdir(settings: &Settings) -> Result<PathBuf> {
    let folder = settings.string("outdir").filter(|folder| !folder.is_empty());
    let folder = Path::new(folder.ok_or_else(|| Error::new("Option '--outdir' needs a folder"))?);
    let within = env::current_dir().ok().and_then(|here| folder.strip_prefix(here).ok());
    Ok(within.filter(|within| !within.as_os_str().is_empty()).unwrap_or(folder).to_owned())
}

struct Run<'a> {
    selection: &'a Selection,
    folder: &'a Path,
    settings: &'a Settings,
    reporter: &'a dyn Reporter,
}

impl Run<'_> {
    fn list_compilers(&self, mut application: Application) -> Result<()> {
        let compilers = application.compilers(self.settings, self.reporter)?;
        let width = compilers.iter().map(|compiler| compiler.name.chars().count()).max().unwrap_or_default();
        self.reporter.say("\nLoaded DSL compiler classes:\n");
        for Compiler { name, enabled } in compilers {
            self.reporter.say(&format!("  {name:width$}  {}", if enabled { "enabled" } else { "disabled" }));
        }
        Ok(())
    }

    fn verify(&self, application: Application, max_diff_lines: usize) -> Result<()> {
        let generation = self.generate(application, "Checking for out-of-date RBIs...")?;
        generation.check()?;
        if !self.settings.list("only").is_empty() {
            self.reporter.say(update::STALE_FILES_KEPT);
        }
        self.reporter.say("");
        let differences = generation.differences(self.folder)?;
        if !differences.is_empty() {
            annotations::emit(&differences, self.reporter);
            return Err(Error::new(verify::report(&differences, self.folder, max_diff_lines)));
        }
        self.reporter.say("Nothing to do, all RBIs are up-to-date.");
        Ok(())
    }

    fn update(&self, application: Application) -> Result<()> {
        let sorbet = Sorbet::find(application.sorbet_static());
        // What the last step needs is read while the application boots.
        let (generation, (payload, mut outlines)) = thread::scope(|scope| {
            let reader = scope.spawn(|| (payload::load(sorbet, self.reporter), gem_outlines()));
            let generation = self.generate(application, "Compiling DSL RBI files...");
            (generation, reader.join().unwrap_or_else(|fault| panic::resume_unwind(fault)))
        });
        let (generation, payload) = (generation?, payload?);
        generation.write(self.settings, self.reporter)?;
        self.reporter.say("Done\n");

        outlines.extend(generation.rbis.into_iter().map(|rbi| rbi.outline));
        let gem_dir = Path::new(GEM_RBI_DIR);
        Validation { gem_dir, dsl_dir: self.folder, auto_strictness: true, payload: payload.as_ref() }
            .run(outlines, self.reporter)?;
        self.reporter.say("All operations performed in working directory.\nPlease review changes and commit them.");
        Ok(())
    }

    fn generate(&self, mut application: Application, heading: &str) -> Result<Generation> {
        application.boot(self.reporter)?;
        self.reporter.say(&format!("{heading}\n"));
        application.generate(self.selection, self.settings, self.reporter)
    }
}

/// On one thread, to leave the booting host its processor. What cannot be read is for the validation to report.
fn gem_outlines() -> Vec<RbiOutline> {
    let paths = files::list_recursively(Path::new(GEM_RBI_DIR), "rbi").unwrap_or_default();
    paths.iter().filter_map(|path| Some(RbiOutline::parse(path, &files::read(path).ok()?))).collect()
}
