//! From a bundle to the text of its RBIs. The gems' files are indexed while the host loads them, and each RBI is
//! printed while the host inspects the next gems.

use std::cmp::Reverse;
use std::path::PathBuf;
use std::sync::OnceLock;
use std::{panic, thread};

use rayon::prelude::*;
use rustc_hash::FxHashSet;
use tapioca_cache::Recording;
use tapioca_index::{Payload, SourceIndex};
use tapioca_project::{Gem, Settings};
use tapioca_rbi::{ExportOptions, File};

use super::annotate::Annotator;
use super::facts::GemFacts;
use super::failures::Failures;
use super::live_bundle::{InstalledGem, LiveBundle, ruby_files_under};
use super::locations::Locations;
use super::protocol::{FailedAutoload, GemPlan, Loaded, Plan};
use super::rbi_folder::RbiFolder;
use super::session::Session;
use super::{cached, exported, hint, render};
use crate::generated_file::{GeneratedFile, Style};
use crate::payload::LazyPayload;
use crate::sorbet::Sorbet;
use crate::{Reporter, Result, workers};

const EMPTY_FILE_NOTE: [&str; 2] =
    ["THIS IS AN EMPTY RBI FILE.", "see https://github.com/Shopify/tapioca#manually-requiring-parts-of-a-gem"];

#[derive(Default)]
pub(super) struct Compiled {
    pub gems: Vec<CompiledGem>,
    pub failures: Failures,
    pub payload: LazyPayload,
    pub failed_autoloads: Vec<FailedAutoload>,
}

pub(super) struct CompiledGem {
    pub name: String,
    pub file: GeneratedFile,
    pub is_empty: bool,
    /// How to get more than an empty file.
    pub hint: Option<String>,
    pub warnings: Vec<String>,
}

/// A gem to compile, with what its files say.
struct Source<'a> {
    gem: &'a InstalledGem,
    rbi_path: PathBuf,
    index: SourceIndex,
    compiled: OnceLock<Result<CompiledGem, String>>,
}

pub(super) fn compile(
    mut session: Session,
    wanted: &[&Gem],
    rbis: &RbiFolder,
    settings: &Settings,
    reporter: &dyn Reporter,
) -> Result<Compiled> {
    let (bundle, recording) = (&session.live_bundle().clone(), session.recording());
    let (loaded, read) = thread::scope(|scope| {
        let reader = scope.spawn(|| workers::beside_host(|| read_sources(bundle, wanted, rbis, recording, reporter)));
        (session.load(), reader.join().unwrap_or_else(|fault| panic::resume_unwind(fault)))
    });
    let ((loaded, failed_autoloads), (payload, mut sources)) = (loaded?, read?);
    warn_of_autoloads(&failed_autoloads, wanted, settings, reporter);
    note_unreached(bundle, settings, &loaded, session.failures());
    sources.retain(|source| !session.failures().contains(&source.gem.name));

    let plan = Plan {
        built_ins: payload.get()?.map(Payload::names),
        workers: workers::count(settings),
        gems: plan_gems(&sources, &loaded, payload.get()?, recording)?,
    };
    let printer =
        &Printer { bundle, settings, style: Style::new(settings), features: loaded.features.iter().collect() };
    let mut failures = rayon::in_place_scope(|scope| {
        let print = |name: &str, facts| {
            if let Some(source) = sources.iter().find(|source| source.gem.name == name) {
                scope.spawn(move |_| _ = source.compiled.set(printer.print(source, facts)));
            }
        };
        let is_planned = |source: &&Source| plan.gems.iter().any(|gem| gem.name == source.gem.name);
        sources.iter().filter(|it| !is_planned(it)).for_each(|it| print(&it.gem.name, GemFacts::default()));
        session.inspect(&plan, print)
    })?;

    let mut gems = Vec::new();
    for source in sources {
        match source.compiled.into_inner() {
            Some(Ok(gem)) => gems.push(gem),
            Some(Err(reason)) => failures.note(&source.gem.name, format!("was not written: {reason}")),
            None => {}
        }
    }
    note_missing_sorbet(&payload, reporter);
    Ok(Compiled { gems, failures, payload, failed_autoloads })
}

pub(super) fn note_missing_sorbet(payload: &LazyPayload, reporter: &dyn Reporter) {
    if payload.is_missing() {
        reporter.say(
            "Note: Sorbet was not found, so Ruby's own library stands in for its built-in definitions. RBIs that \
             reopen built-in classes may differ from Tapioca's. Add the `sorbet` gem to the Gemfile to mend that.\n",
        );
    }
}

fn read_sources<'a>(
    bundle: &'a LiveBundle,
    wanted: &[&Gem],
    rbis: &RbiFolder,
    recording: Option<&Recording>,
    reporter: &dyn Reporter,
) -> Result<(LazyPayload, Vec<Source<'a>>)> {
    let payload = LazyPayload::find(Sorbet::find(bundle.get("sorbet-static").map(|gem| gem.root.as_path())), reporter)?;
    payload.get()?;
    let installed = wanted.par_iter().filter_map(|gem| Some((bundle.get(&gem.name)?, rbis.path_of(gem))));
    let sources = installed.map(|(gem, rbi_path)| {
        let files = gem.ruby_files()?;
        recording.inspect(|recording| cached::add_inputs(recording, gem, &files));
        Ok(Source { gem, rbi_path, index: SourceIndex::build(&files), compiled: OnceLock::new() })
    });
    Ok((payload, sources.collect::<Result<_>>()?))
}

/// The largest gems go first, so that no worker is left with one at the end. One that names nothing needs no worker.
fn plan_gems<'a>(
    sources: &[Source<'a>],
    loaded: &Loaded,
    payload: Option<&Payload>,
    recording: Option<&Recording>,
) -> Result<Vec<GemPlan<'a>>> {
    let plan = |source: &Source<'a>| {
        let mut names = source.index.defined_names(payload);
        for engine in loaded.engines.iter().filter(|engine| engine.root == source.gem.root) {
            let files = ruby_files_under(&engine.paths)?;
            if let Some(recording) = recording {
                recording.add_files(&files);
                engine.paths.iter().for_each(|folder| recording.add_glob(folder, "**/*.rb"));
            }
            names.append(&mut SourceIndex::build(&files).defined_names(payload));
        }
        Ok(GemPlan { name: &source.gem.name, names })
    };
    let mut gems = sources.par_iter().map(plan).collect::<Result<Vec<_>>>()?;
    gems.retain(|gem| !gem.names.is_empty());
    gems.sort_by_key(|gem| Reverse(gem.names.len()));
    Ok(gems)
}

/// A gem that only failed gems would have loaded must not trade its RBI for an empty one.
fn note_unreached(bundle: &LiveBundle, settings: &Settings, loaded: &Loaded, failures: &mut Failures) {
    let failed: Vec<String> = failures.names().map(String::from).collect();
    let gems = bundle.expected(settings.list("exclude"));
    for gem in gems.with_dependencies(&failed).into_iter().filter_map(|gem| bundle.get(&gem.name)) {
        let is_loaded = loaded.features.iter().any(|file| gem.feature_path(file).is_some() && !is_version_file(file));
        if !is_loaded && gem.ruby_files().is_ok_and(|files| !files.is_empty()) {
            failures.note(&gem.name, "was not loaded: a gem that depends on it failed".into());
        }
    }
}

/// Bundler loads this file of a path or git gem merely to read its gemspec.
fn is_version_file(file: &std::path::Path) -> bool {
    file.ends_with("version.rb")
}

/// Most gems have optional parts that cannot load, so those share one line unless more is asked for.
pub(super) fn warn_of_autoloads(
    failed: &[FailedAutoload],
    wanted: &[&Gem],
    settings: &Settings,
    reporter: &dyn Reporter,
) {
    let matters = |failure: &&FailedAutoload| wanted.iter().any(|gem| failure.gem.as_ref() == Some(&gem.name));
    let (brief, full): (Vec<_>, Vec<_>) =
        failed.iter().filter(matters).partition(|failure| failure.ordinary && !settings.flag("verbose"));
    for FailedAutoload { constant, cause, .. } in full {
        reporter.warn(&format!("Warning: the autoload of {constant} failed: {cause}"));
    }
    if !brief.is_empty() {
        let names: Vec<_> = brief.iter().map(|failure| failure.constant.as_str()).collect();
        reporter.warn(&format!("Warning: these autoloads failed (--verbose says why): {}", names.join(", ")));
    }
}

struct Printer<'a> {
    bundle: &'a LiveBundle,
    settings: &'a Settings,
    style: Style,
    features: FxHashSet<&'a PathBuf>,
}

impl Printer<'_> {
    fn print(&self, source: &Source, mut facts: GemFacts) -> Result<CompiledGem, String> {
        let (gem, name, enrich) = (source.gem, &source.gem.name, self.settings.flag("enrich"));
        let mut warnings = std::mem::take(&mut facts.warnings);
        let mut annotator = Annotator {
            docs: self.settings.flag("doc").then_some(&source.index),
            locations: self.settings.flag("loc").then(|| Locations::new(gem, self.bundle, enrich)),
        };
        let mut file = File::new(render::nodes(facts, &mut annotator));
        if self.settings.flag("exported-gem-rbis") {
            match exported::read(gem) {
                Ok(Some(exported)) => file = tapioca_rbi::merge_exported(file, exported, ExportOptions { enrich }),
                Ok(None) => {}
                Err(warning) => warnings.push(warning),
            }
        }

        let is_empty = file.body.is_empty();
        if is_empty {
            file.comments = EMPTY_FILE_NOTE.map(Into::into).into();
        }
        let file = file.with_sigil(self.settings.pairs("typed-overrides").get(name).map_or("true", String::as_str));
        let text = self.style.print(file, &format!("types exported from the `{name}` gem"), &format!("gem {name}"));
        Ok(CompiledGem {
            name: name.clone(),
            file: GeneratedFile::check(source.rbi_path.clone(), text)?,
            is_empty,
            hint: is_empty.then(|| hint::for_empty_rbi(gem, &source.index, &self.features, self.settings)).flatten(),
            warnings,
        })
    }
}
