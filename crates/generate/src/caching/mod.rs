//! What `gem` and `dsl` share in their use of the cache, and the `cache` command.

pub mod command;
mod transcript;

use std::env;
use std::path::Path;

use tapioca_cache::{Cache, Digest, Miss, Recording};
use tapioca_project::{Bundle, Settings, Value, cache_dir};

pub(crate) use transcript::{Line, Transcript, replay};

use crate::{Error, Reporter, Result};

/// The options of both commands that change no RBI. Any other is part of the key.
const NEUTRAL_OPTIONS: [&str; 5] = ["cache", "config", "verbose", "verify", "workers"];

/// The cache for one run of a command in the working directory.
pub(crate) struct RunCache<'a> {
    pub cache: Cache,
    /// This executable, with its Ruby files.
    program: Digest,
    settings: &'a Settings,
    reporter: &'a dyn Reporter,
}

impl<'a> RunCache<'a> {
    /// `None` with `--no-cache`, and where the cache cannot be used.
    pub(crate) fn open(settings: &'a Settings, reporter: &'a dyn Reporter) -> Result<Option<Self>> {
        if !settings.flag("cache") {
            return Ok(None);
        }
        let limit = limit_in_bytes()?;
        let open = || {
            let cache = Cache::open(&cache_dir()?, Path::new("."), limit).ok()?;
            let executable = cache.digest_of(&env::current_exe().ok()?)?;
            let program = Digest::of_parts([executable.to_string(), tapioca_host::runtime_fingerprint()]);
            Some(Self { cache, program, settings, reporter })
        };
        Ok(open())
    }

    /// For a value that this program works out from `parts` alone.
    pub(crate) fn key(&self, parts: impl IntoIterator<Item = impl AsRef<[u8]>>) -> Digest {
        Digest::of_parts([self.program, Digest::of_parts(parts)].map(Digest::to_bytes))
    }

    /// For a run of the command. The `neutral` options do not change its result, and `request` does.
    pub(crate) fn run_key(&self, bundle: &Bundle, neutral: &[&'static str], request: &str) -> Digest {
        let unset = NEUTRAL_OPTIONS.iter().chain(neutral).map(|&name| (name, Value::Unset)).collect();
        let settings = self.settings.clone().overlaid(&unset);
        let gemfile = pathdiff::diff_paths(&bundle.gemfile, self.cache.root());
        // It is an input too. Here it keeps projects from taking each other's places under one key.
        let lockfile = self.cache.digest_of(&bundle.lockfile);
        self.key([format!("{settings:?} {gemfile:?} {lockfile:?}").as_str(), request])
    }

    pub(crate) fn record(&self, adds_bytecode: bool) -> Option<Recording<'_>> {
        let recording = Recording::start(&self.cache, adds_bytecode);
        recording.inspect_err(|miss| self.explain(&format!("this run is not kept, because {miss}"))).ok()
    }

    pub(crate) fn found<T>(&self, outcome: Result<T, Miss>) -> Option<T> {
        self.explain(&outcome.as_ref().map_or_else(|miss| format!("miss, because {miss}"), |_| "hit".to_owned()));
        outcome.ok()
    }

    pub(crate) fn kept(&self, outcome: Result<(), Miss>) {
        if let Err(miss) = outcome {
            self.explain(&format!("this run is not kept, because {miss}"));
        }
    }

    fn explain(&self, text: &str) {
        if self.settings.flag("verbose") {
            self.reporter.say(&format!("Cache: {text}."));
        }
    }
}

fn limit_in_bytes() -> Result<u64> {
    tapioca_cache::limit_in_bytes().map_err(|value| {
        Error::new(format!(
            "TAPIOCA_RS_CACHE_MAX_MB must be a whole number of megabytes, not '{value}'. Mend or unset it."
        ))
    })
}
