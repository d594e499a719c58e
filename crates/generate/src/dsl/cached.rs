//! A run of `dsl` as the cache keeps it.

use std::path::{Path, PathBuf};
use std::time::SystemTime;

use serde::{Deserialize, Serialize};
use tapioca_cache::{Digest, Miss, Place, Recording};
use tapioca_project::{Bundle, Settings, files};

use super::{Generation, Rbi, Selection};
use crate::caching::{Line, RunCache};
use crate::shard::Shard;

const NEUTRAL_OPTIONS: [&str; 2] = ["max-diff-lines", "quiet"];
const SECONDS_PER_DAY: u64 = 24 * 3600;

/// What the application gave and said.
pub(super) struct Outcome {
    pub generation: Generation,
    pub sorbet_static: Option<PathBuf>,
    pub said_loading: Vec<Line>,
    pub said_generating: Vec<Line>,
}

#[derive(Serialize, Deserialize)]
struct Stored {
    /// The constant, the path and the text.
    rbis: Vec<(String, PathBuf, Digest)>,
    requested: Option<Vec<PathBuf>>,
    sorbet_static: Option<Place>,
    said_loading: Vec<Line>,
    said_generating: Vec<Line>,
}

/// The day counts, because an application may define methods by the date.
pub(super) fn key(cache: &RunCache, bundle: &Bundle, selection: &Selection) -> Digest {
    let day = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs() / SECONDS_PER_DAY;
    cache.run_key(bundle, &NEUTRAL_OPTIONS, &format!("{selection:?} {day}"))
}

pub(super) fn find(RunCache { cache, .. }: &RunCache, key: Digest, shard: Shard) -> Result<Outcome, Miss> {
    let (stored, texts) = cache.find(key, |stored: &Stored| Some(stored.rbis.iter().map(|rbi| rbi.2).collect()))?;
    let Stored { rbis, requested, sorbet_static, said_loading, said_generating } = stored;
    let rbis =
        rbis.into_iter().zip(texts).map(|((constant, path, _), text)| Rbi { constant, path, text, outline: None });
    let generation = Generation { rbis: rbis.collect(), requested, shard, ..Generation::default() };
    Ok(Outcome {
        generation,
        sorbet_static: sorbet_static.map(|it| it.under(cache.root())),
        said_loading,
        said_generating,
    })
}

/// What the host will not be seen to read.
pub(super) fn add_inputs(recording: &Recording, selection: &Selection, settings: &Settings) {
    // A native extension can read its settings without Ruby's knowledge.
    recording.add_tree(&Path::new(settings.string("app-root").unwrap_or(".")).join("config"));
    recording.add_files(&selection.paths);
    for folder in selection.paths.iter().filter(|path| path.is_dir()) {
        recording.add_glob(folder, "**/*.rb");
        recording.add_files(files::list_recursively(folder, "rb").unwrap_or_default());
    }
}

/// Takes what was said out of `outcome`.
pub(super) fn keep(cache: &RunCache, key: Digest, recording: &Recording, outcome: &mut Outcome) -> Result<(), Miss> {
    let Outcome { generation, sorbet_static, said_loading, said_generating } = outcome;
    generation.check().map_err(|_| Miss::new("it failed"))?;
    let inputs = recording.inputs()?;
    let digests = cache.cache.add_texts(&generation.rbis.iter().map(|rbi| rbi.text.as_str()).collect::<Vec<_>>())?;
    let rbis = generation.rbis.iter().zip(digests).map(|(rbi, text)| (rbi.constant.clone(), rbi.path.clone(), text));
    let stored = Stored {
        rbis: rbis.collect(),
        requested: generation.requested.clone(),
        sorbet_static: sorbet_static.as_deref().map(|root| recording.place(root)).transpose()?,
        said_loading: std::mem::take(said_loading),
        said_generating: std::mem::take(said_generating),
    };
    cache.cache.keep(key, &inputs, &stored)
}
