//! `tapioca-rs dsl`: RBIs for the methods that DSLs define at run time.
//!
//! The steps can be taken one by one. [`Application::start`] loads the project, [`Application::generate`] gives the
//! texts for a [`Selection`] and touches no file, and a [`Generation`] can then be written or compared.

mod annotations;
mod application;
mod cached;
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
pub(crate) use protocol::Boot;
pub use protocol::Compiler;
pub use selection::Selection;
pub use verify::Difference;

use crate::caching::{RunCache, Transcript, replay};
use crate::generated_file::GeneratedFile;
use crate::payload::LazyPayload;
use crate::sorbet::Sorbet;
use crate::validation::Validation;
use crate::{Error, Reporter, Result, Shard, warm, workers};
use cached::Outcome;

pub(crate) const GEM_RBI_DIR: &str = "sorbet/rbi/gems";

/// `arguments` are the constants and paths of the command line.
pub fn run(arguments: &[String], settings: &Settings, reporter: &dyn Reporter) -> Result<()> {
    let max_diff_lines = settings.number("max-diff-lines").unwrap_or(f64::MAX);
    if max_diff_lines <= 0.0 {
        return Err(Error::new("Option '--max-diff-lines' must be a positive number"));
    }
    let (selection, folder) = (&Selection::from_arguments(arguments), &outdir(settings)?);
    let (shard, cache) = (Shard::of(settings)?, RunCache::open(settings, reporter)?);
    let run = Run { selection, folder, shard, cache: cache.as_ref(), settings, reporter };
    if settings.flag("verify") {
        run.verify(max_diff_lines as usize)
    } else if settings.flag("list-compilers") {
        run.list_compilers()
    } else {
        run.update()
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
    shard: Shard,
    cache: Option<&'a RunCache<'a>>,
    settings: &'a Settings,
    reporter: &'a dyn Reporter,
}

impl From<Rbi> for GeneratedFile {
    fn from(Rbi { path, text, outline, .. }: Rbi) -> Self {
        Self { path, text, outline }
    }
}

impl Run<'_> {
    fn list_compilers(&self) -> Result<()> {
        let mut application = Application::start(self.settings, self.selection.is_everything(), self.reporter)?;
        let compilers = application.compilers(self.settings, self.reporter)?;
        let width = compilers.iter().map(|compiler| compiler.name.chars().count()).max().unwrap_or_default();
        self.reporter.say("\nLoaded DSL compiler classes:\n");
        for Compiler { name, enabled } in compilers {
            self.reporter.say(&format!("  {name:width$}  {}", if enabled { "enabled" } else { "disabled" }));
        }
        Ok(())
    }

    fn verify(&self, max_diff_lines: usize) -> Result<()> {
        let (Outcome { generation, .. }, _) = self.generate("Checking for out-of-date RBIs...", |_| ())?;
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

    fn update(&self) -> Result<()> {
        let find_payload = |sorbet_static: Option<&Path>| LazyPayload::find(Sorbet::find(sorbet_static), self.reporter);
        let read_ahead = |sorbet_static: Option<&Path>| {
            let payload = find_payload(sorbet_static)?;
            payload.get()?;
            Ok((payload, gem_files()))
        };
        let (Outcome { generation, sorbet_static, .. }, read) =
            self.generate("Compiling DSL RBI files...", read_ahead)?;
        let (payload, mut known) =
            read.unwrap_or_else(|| find_payload(sorbet_static.as_deref()).map(|it| (it, Vec::new())))?;
        generation.write(self.settings, self.reporter)?;
        self.reporter.say("Done\n");

        known.extend(generation.rbis.into_iter().map(Into::into));
        let gem_dir = Path::new(GEM_RBI_DIR);
        Validation { gem_dir, dsl_dir: self.folder, auto_strictness: true, payload: &payload, cache: self.cache }
            .run(known, self.reporter)?;
        self.reporter.say("All operations performed in working directory.\nPlease review changes and commit them.");
        Ok(())
    }

    /// From the cache, a language server's warm host, or else a new host. Only with the last is `meanwhile` called, with
    /// the root of `sorbet-static`.
    fn generate<T: Send>(
        &self,
        heading: &str,
        meanwhile: impl FnOnce(Option<&Path>) -> T + Send,
    ) -> Result<(Outcome, Option<T>)> {
        let bundle = self.cache.and_then(|_| application::bundle().ok());
        let keyed = self.cache.zip(bundle).map(|(cache, bundle)| (cache, cached::key(cache, &bundle, self.selection)));
        if let Some(outcome) = keyed.and_then(|(cache, key)| cache.found(cached::find(cache, key, self.shard))) {
            replay(&outcome.said_loading, self.reporter);
            self.reporter.say(&format!("{heading}\n"));
            replay(&outcome.said_generating, self.reporter);
            return Ok((outcome, None));
        }

        if let Some(outcome) = self.ask_warm_host(heading) {
            return Ok((outcome, None));
        }

        let recording = self.cache.and_then(|cache| cache.record(true));
        recording.iter().for_each(|recording| cached::add_inputs(recording, self.selection, self.settings));
        let is_eager = self.selection.is_everything();
        let application = Application::start_recorded(self.settings, is_eager, recording.as_ref(), self.reporter)?;
        let sorbet_static = application.sorbet_static().map(Path::to_owned);
        let (outcome, done) = thread::scope(|scope| {
            let helper = scope.spawn(|| workers::beside_host(|| meanwhile(sorbet_static.as_deref())));
            (
                self.ask(application, heading, self.reporter),
                helper.join().unwrap_or_else(|fault| panic::resume_unwind(fault)),
            )
        });
        let mut outcome = outcome?;
        if let Some(((cache, key), recording)) = keyed.zip(recording) {
            cache.kept(cached::keep(cache, key, &recording, &mut outcome));
        }
        Ok((outcome, Some(done)))
    }

    /// Only a cold run may fail, since a warm host also ends when its editor is closed.
    fn ask_warm_host(&self, heading: &str) -> Option<Outcome> {
        let application = warm::borrow(self.settings, self.selection.is_everything(), self.reporter)?;
        let held_back = warm::HeldBack::new(self.reporter);
        let outcome = self.ask(application, heading, &held_back).ok().filter(|it| it.generation.check().is_ok())?;
        held_back.release();
        Some(outcome)
    }

    fn ask(&self, mut application: Application, heading: &str, reporter: &dyn Reporter) -> Result<Outcome> {
        let transcript = Transcript::new(reporter);
        application.boot(&transcript)?;
        let said_loading = transcript.take();
        reporter.say(&format!("{heading}\n"));
        let generation = application.generate(self.selection, self.settings, &transcript)?;
        let sorbet_static = application.sorbet_static().map(Path::to_owned);
        Ok(Outcome { generation, sorbet_static, said_loading, said_generating: transcript.take() })
    }
}

/// On one thread, to leave the booting host its processor. What cannot be read is for the validation to report.
fn gem_files() -> Vec<GeneratedFile> {
    let read = |path: PathBuf| {
        let text = String::from_utf8(files::read(&path).ok()?).ok()?;
        Some(GeneratedFile { outline: Some(RbiOutline::parse(&path, text.as_bytes())), path, text })
    };
    files::list_recursively(Path::new(GEM_RBI_DIR), "rbi").unwrap_or_default().into_iter().filter_map(read).collect()
}
