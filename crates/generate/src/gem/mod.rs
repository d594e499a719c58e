//! `tapioca-rs gem`: RBIs for the gems of the bundle.

mod annotate;
mod cached;
mod compile;
mod content;
mod exported;
mod facts;
mod failures;
mod hint;
mod live_bundle;
mod locations;
mod mode;
mod protocol;
mod rbi_folder;
mod render;
mod session;
mod update;

use std::env;
use std::path::Path;

use tapioca_cache::Recording;
use tapioca_project::{Bundle, ExpectedGems, Gem, GemGraph, Settings, files, is_skipped};

use crate::caching::{RunCache, Transcript, replay};
use crate::out_of_date::OutOfDate;
use crate::payload::LazyPayload;
use crate::sorbet::Sorbet;
use crate::validation::Validation;
use crate::{Error, Reporter, Result, Shard};
use compile::Compiled;
use mode::Mode;
use rbi_folder::RbiFolder;
use session::Session;
use update::Update;

const LOADING: &str = "Requiring all gems to prepare for compiling... Loading gem extension classes... Done\n Done\n";

/// `names` are the gems named on the command line.
pub fn run(names: &[String], settings: &Settings, reporter: &dyn Reporter) -> Result<()> {
    let mode = Mode::new(names, settings)?;
    let folder = env::current_dir().map_err(|cause| tapioca_project::Error::io("read", Path::new("."), cause))?;
    let outdir = settings.string("outdir").ok_or_else(|| Error::new("Option '--outdir' needs a folder"))?;
    let (bundle, rbis) = (Bundle::find(&folder)?, RbiFolder::read(Path::new(outdir), Shard::of(settings)?)?);
    let cache = if mode == Mode::Verify { None } else { RunCache::open(settings, reporter)? };
    let run = Run { mode, settings, reporter, bundle, rbis, cache: cache.as_ref() };
    if matches!(mode, Mode::Verify | Mode::VerifyContent) {
        return run.verify();
    }
    let outcome = run.generate();
    outcome.and(files::create_gitattributes(run.rbis.path(), files::GENERATED_ATTRIBUTES).map_err(Error::from))
}

struct Run<'a> {
    mode: Mode<'a>,
    settings: &'a Settings,
    reporter: &'a dyn Reporter,
    bundle: Bundle,
    rbis: RbiFolder,
    cache: Option<&'a RunCache<'a>>,
}

impl Run<'_> {
    fn verify(&self) -> Result<()> {
        self.reporter.say("Checking for out-of-date RBIs...\n");
        let differences = if self.mode == Mode::Verify { self.compare_names()? } else { self.compare_contents()? };
        if !differences.is_empty() {
            return Err(Error::new(
                differences.report(if self.mode == Mode::Verify { "gem" } else { "gem --all" }, &[]),
            ));
        }
        self.reporter.say("Nothing to do, all RBIs are up-to-date.");
        Ok(())
    }

    fn compare_names(&self) -> Result<OutOfDate> {
        let gems = match self.expected_by_lockfile()? {
            Some(gems) => gems,
            None => self.start_session(None, self.reporter)?.live_bundle().expected(self.excluded()),
        };
        Ok(self.rbis.differences(&gems, self.excluded()))
    }

    fn compare_contents(&self) -> Result<OutOfDate> {
        let (gems, compiled) = self.compile()?;
        compiled.failures.into_result()?;
        compiled.gems.iter().flat_map(|gem| &gem.warnings).for_each(|warning| self.reporter.warn(warning));
        let (stale, validation) = (self.rbis.stale(&gems, &[]), self.validation(&compiled.payload));
        let mut differences = self.rbis.differences(&gems, self.excluded());
        differences.changed.extend(content::changed(compiled.gems, &self.rbis, &stale, &validation)?);
        Ok(differences)
    }

    fn generate(&self) -> Result<()> {
        let is_idle = |gems: &ExpectedGems| self.mode == Mode::Sync && self.rbis.lacking(gems).is_empty();
        let (gems, mut compiled) = match self.expected_by_lockfile()?.filter(is_idle) {
            Some(gems) => (gems, self.compile_nothing()?),
            None => self.compile()?,
        };
        let update = Update::apply(&self.rbis, &gems, &mut compiled, self.mode == Mode::Sync)?;
        update.report(self.reporter, self.settings.flag("verbose"));
        self.report_skipped_names();

        self.validation(&compiled.payload).run(update.into_files(), self.reporter)?;
        compiled.failures.into_result()?;
        self.reporter.say("All operations performed in working directory.\nPlease review changes and commit them.");
        Ok(())
    }

    fn validation<'v>(&'v self, payload: &'v LazyPayload) -> Validation<'v> {
        Validation {
            gem_dir: self.rbis.path(),
            dsl_dir: Path::new(self.settings.string("dsl-dir").unwrap_or_default()),
            auto_strictness: self.settings.flag("auto-strictness"),
            payload,
            cache: self.cache,
        }
    }

    fn compile(&self) -> Result<(ExpectedGems, Compiled)> {
        let keyed = self.cache.map(|cache| (cache, cached::key(cache, &self.bundle)));
        let wanted_of = |graph: &GemGraph| {
            Some(self.wanted(&ExpectedGems::new(graph, self.excluded())).ok()?.into_iter().cloned().collect())
        };
        if let Some(hit) = keyed.and_then(|(cache, key)| cache.found(cached::find(cache, key, &self.rbis, wanted_of))) {
            return self.resume(hit);
        }

        // Bytecode costs a tenth of the load, and `gem` seldom runs again, so a cache that may be thrown away gets none.
        let recording = self.cache.and_then(|run| run.record(run.cache.has_lasted()));
        let transcript = Transcript::new(self.reporter);
        let session = self.start_session(recording.as_ref(), &transcript)?;
        let bundle = session.live_bundle().clone();
        let gems = bundle.expected(self.excluded());
        let wanted = self.wanted(&gems)?;
        if self.mode == Mode::Sync && wanted.is_empty() {
            return Ok((gems, self.compile_nothing()?));
        }
        self.announce(&gems);
        // What was said so far is about the host.
        transcript.take();
        let compiled = compile::compile(session, &wanted, &self.rbis, self.settings, self.reporter)?;
        if let Some(((cache, key), recording)) = keyed.zip(recording.as_ref()) {
            cache.kept(cached::keep(cache, key, recording, &bundle, &compiled, transcript.take()));
        }
        Ok((gems, compiled))
    }

    /// Says what compiling would have said.
    fn resume(&self, cached::Hit { graph, compiled, said_loading }: cached::Hit) -> Result<(ExpectedGems, Compiled)> {
        let gems = ExpectedGems::new(&graph, self.excluded());
        let wanted = self.wanted(&gems)?;
        if self.mode == Mode::Sync && wanted.is_empty() {
            return Ok((gems, self.compile_nothing()?));
        }
        self.announce(&gems);
        replay(&said_loading, self.reporter);
        compile::warn_of_autoloads(&compiled.failed_autoloads, &wanted, self.settings, self.reporter);
        compile::note_missing_sorbet(&compiled.payload, self.reporter);
        Ok((gems, compiled))
    }

    fn announce(&self, gems: &ExpectedGems) {
        if self.mode != Mode::Sync {
            self.reporter.say(LOADING);
        }
        if !gems.tolerated.is_empty() {
            let absent: Vec<_> =
                gems.tolerated.iter().map(|gem| format!("{} ({})", gem.name, gem.rbi_version)).collect();
            self.reporter.say(&format!("  completed with missing specs: {}\n", absent.join(", ")));
        }
    }

    /// Finding the bundle's Sorbet takes Ruby, which a run with nothing to compile does not start.
    fn compile_nothing(&self) -> Result<Compiled> {
        Ok(Compiled { payload: LazyPayload::find(Sorbet::configured(), self.reporter)?, ..Compiled::default() })
    }

    fn start_session<'s>(
        &'s self,
        recording: Option<&'s Recording<'s>>,
        reporter: &'s dyn Reporter,
    ) -> Result<Session<'s>> {
        Session::start(&self.bundle, self.settings, recording, reporter)
    }

    /// `None` when only Bundler can tell. A gem that may not be installed is no doubt once it has its RBI.
    fn expected_by_lockfile(&self) -> Result<Option<ExpectedGems>> {
        let locked = self.bundle.locked_gems()?;
        let gems = ExpectedGems::new(&locked.graph, self.excluded());
        let is_certain = locked.stale.is_none() && gems.uncertain().all(|gem| self.rbis.has(gem));
        Ok(is_certain.then_some(gems))
    }

    fn wanted<'g>(&self, gems: &'g ExpectedGems) -> Result<Vec<&'g Gem>> {
        Ok(self.asked_for(gems)?.into_iter().filter(|gem| self.rbis.shard.owns(&gem.name)).collect())
    }

    fn asked_for<'g>(&self, gems: &'g ExpectedGems) -> Result<Vec<&'g Gem>> {
        let names = match self.mode {
            Mode::Named(names) => names,
            Mode::All | Mode::VerifyContent => return Ok(gems.expected.iter().collect()),
            Mode::Sync | Mode::Verify => return Ok(self.rbis.lacking(gems)),
        };
        let may_be_absent =
            |name: &String| is_skipped(name) || self.excluded().contains(name) || self.settings.flag("lsp-addon");
        if let Some(name) = names.iter().find(|name| gems.get(name).is_none() && !may_be_absent(name)) {
            let why =
                if gems.tolerates(name) { "\nIt is in the lockfile, but not installed for this Ruby." } else { "" };
            return Err(Error::new(format!("Error: Cannot find gem '{name}'{why}")));
        }
        if self.settings.flag("include-dependencies") {
            return Ok(gems.with_dependencies(names));
        }
        let first_mentions = names.iter().enumerate().filter(|&(index, name)| !names[..index].contains(name));
        Ok(first_mentions.filter_map(|(_, name)| gems.get(name)).collect())
    }

    fn report_skipped_names(&self) {
        let Mode::Named(names) = self.mode else { return };
        let (ignored, others): (Vec<_>, Vec<_>) = names.iter().map(String::as_str).partition(|name| is_skipped(name));
        let excluded: Vec<_> = others.into_iter().filter(|name| self.excluded().iter().any(|it| it == name)).collect();
        for (reason, names) in [("are ignored by default", ignored), ("were excluded", excluded)] {
            if !names.is_empty() {
                let heading = "Note: Tapioca skipped RBI generation for the following gems because they";
                self.reporter.say(&format!("\n{heading} {reason}:\n{}", names.join(", ")));
            }
        }
    }

    fn excluded(&self) -> &[String] {
        self.settings.list("exclude")
    }
}
