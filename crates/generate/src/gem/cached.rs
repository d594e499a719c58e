//! A run of `gem` as the cache keeps it. Any gem can change any other, so its inputs are those of the whole bundle.
//! But a gem's RBI does not depend on which others were asked for, so one run serves later ones that want less.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};
use tapioca_cache::{Digest, Miss, Place, Recording};
use tapioca_project::{Bundle, Gem, GemGraph, files};

use super::compile::{Compiled, CompiledGem};
use super::live_bundle::{InstalledGem, LiveBundle};
use super::protocol::FailedAutoload;
use super::rbi_folder::RbiFolder;
use crate::caching::{Line, RunCache};
use crate::generated_file::GeneratedFile;
use crate::payload::LazyPayload;
use crate::sorbet::Sorbet;
use crate::{FileStatus, Reporter};

/// They say which gems to compile, or what to do with the texts.
const NEUTRAL_OPTIONS: [&str; 8] =
    ["all", "auto-strictness", "content", "dsl-dir", "include-dependencies", "lsp-addon", "outdir", "shard"];

#[derive(Serialize, Deserialize)]
struct Stored {
    graph: GemGraph,
    gems: Vec<StoredGem>,
    sorbet_static: Option<Place>,
    payload: Digest,
    said_loading: Vec<Line>,
    failed_autoloads: Vec<FailedAutoload>,
}

#[derive(Serialize, Deserialize)]
struct StoredGem {
    name: String,
    text: Digest,
    is_empty: bool,
    hint: Option<String>,
    warnings: Vec<String>,
}

pub(super) struct Hit {
    pub graph: GemGraph,
    pub compiled: Compiled,
    pub said_loading: Vec<Line>,
}

pub(super) fn key(cache: &RunCache, bundle: &Bundle) -> Digest {
    cache.run_key(bundle, &NEUTRAL_OPTIONS, "")
}

/// `wanted` gives the gems to compile from a bundle, unless that is an error.
pub(super) fn find(
    RunCache { cache, .. }: &RunCache,
    key: Digest,
    rbis: &RbiFolder,
    wanted: impl Fn(&GemGraph) -> Option<Vec<Gem>>,
) -> Result<Hit, Miss> {
    let choose = |stored: &Stored| -> Option<Vec<(usize, PathBuf)>> {
        let locate = |gem: &Gem| Some((stored.gems.iter().position(|it| it.name == gem.name)?, rbis.path_of(gem)));
        wanted(&stored.graph)?.iter().map(locate).collect()
    };
    let texts_of = |stored: &Stored| Some(choose(stored)?.iter().map(|(at, _)| stored.gems[*at].text).collect());
    let (stored, texts) = cache.find(key, texts_of)?;

    let sorbet = Sorbet::find(stored.sorbet_static.as_ref().map(|root| root.under(cache.root())).as_deref());
    let payload = LazyPayload::find(sorbet.clone(), &Silent).ok();
    let payload =
        payload.filter(|it| it.digest(cache) == Some(stored.payload) && !(sorbet.is_some() && it.is_missing()));
    let payload = payload.ok_or_else(|| Miss::new("Sorbet's built-in definitions changed"))?;

    let restore = |((at, path), text): ((usize, PathBuf), String)| {
        let StoredGem { name, is_empty, hint, warnings, .. } = &stored.gems[at];
        let file = GeneratedFile { path, text, outline: None };
        CompiledGem { name: name.clone(), file, is_empty: *is_empty, hint: hint.clone(), warnings: warnings.clone() }
    };
    let gems = choose(&stored).unwrap_or_default().into_iter().zip(texts).map(restore).collect();
    let compiled = Compiled { gems, payload, failed_autoloads: stored.failed_autoloads, ..Compiled::default() };
    Ok(Hit { graph: stored.graph, compiled, said_loading: stored.said_loading })
}

/// The files of a gem that are read without the host: all of its Ruby, loaded or not, and the RBIs that it exports.
pub(super) fn add_inputs(recording: &Recording, gem: &InstalledGem, ruby_files: &[PathBuf]) {
    recording.add_files(ruby_files);
    gem.source_folders().iter().for_each(|folder| recording.add_glob(folder, "**/*.rb"));
    let exported = gem.root.join("rbi");
    recording.add_glob(&exported, "**/*.rbi");
    recording.add_files(files::list_recursively(&exported, "rbi").unwrap_or_default());
}

pub(super) fn keep(
    RunCache { cache, .. }: &RunCache,
    key: Digest,
    recording: &Recording,
    bundle: &LiveBundle,
    compiled: &Compiled,
    said_loading: Vec<Line>,
) -> Result<(), Miss> {
    if !compiled.failures.is_empty() {
        return Err(Miss::new("it failed"));
    }
    let inputs = recording.inputs()?;
    let digests = cache.add_texts(&compiled.gems.iter().map(|gem| gem.file.text.as_str()).collect::<Vec<_>>())?;
    let store = |(CompiledGem { name, is_empty, hint, warnings, .. }, text): (&CompiledGem, Digest)| StoredGem {
        name: name.clone(),
        text,
        is_empty: *is_empty,
        hint: hint.clone(),
        warnings: warnings.clone(),
    };
    let stored = Stored {
        graph: bundle.graph(),
        gems: compiled.gems.iter().zip(digests).map(store).collect(),
        sorbet_static: bundle.get("sorbet-static").map(|gem| recording.place(&gem.root)).transpose()?,
        payload: compiled.payload.digest(cache).ok_or_else(|| Miss::new("a built-in definition cannot be read"))?,
        said_loading,
        failed_autoloads: compiled.failed_autoloads.clone(),
    };
    cache.keep(key, &inputs, &stored)
}

/// A Sorbet that fails makes a miss, and the run that follows says why.
struct Silent;

impl Reporter for Silent {
    fn say(&self, _: &str) {}

    fn warn(&self, _: &str) {}

    fn file_status(&self, _: FileStatus, _: &std::path::Path) {}
}
