//! All that a result depends on, and whether that still holds.

mod environment;
mod glob;
mod notes;
mod place;
mod survey;

use std::path::{Path, PathBuf};
use std::time::SystemTime;
use std::{fmt, fs, mem};

use memchr::memmem;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

pub(crate) use notes::{Notes, lost};
pub use place::Place;
pub(crate) use survey::Survey;

use crate::Digest;
use crate::stamps::Stamps;

/// Why a result cannot be used or kept. It displays as a clause that can follow "because".
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Miss(String);

/// What a run depended on, each with the digest that it had.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Inputs {
    /// The checkout that the run was in.
    root: PathBuf,
    /// The project's own come first, since they change most.
    digests: Vec<(Input, Digest)>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Input {
    Content(Place),
    /// Whether there is such a file, and of which kind.
    Presence(Place),
    /// One of SQLite's side files, which mean the same empty as missing.
    Journal(Place),
    Glob {
        folder: Place,
        pattern: String,
        hidden: bool,
    },
    /// Which of the folders have a file for which of the features.
    LoadPath {
        folders: Vec<Place>,
        features: Vec<String>,
    },
    Environment {
        is_shim: bool,
        ruby: Place,
        names: Vec<String>,
        is_whole: bool,
    },
}

impl Inputs {
    /// Fails if anything has changed since the run `began`, because the run may have seen it either way.
    pub(crate) fn of_run(mut notes: Notes, began: SystemTime, root: &Path, stamps: &Stamps) -> Result<Self, Miss> {
        let run = survey::Run { began, matches: mem::take(&mut notes.matches), settled: mem::take(&mut notes.settled) };
        let survey = Survey::new(root, stamps, Some(&run));
        let mut inputs: Vec<_> = notes.inputs(root, &survey)?.into_iter().collect();
        inputs.sort_by_key(|input| input.place().is_none_or(Place::is_fixed));
        let digests: Vec<_> = inputs.into_par_iter().map(|it| survey.digest(&it).map(|digest| (it, digest))).collect();
        let digests = digests.into_iter().collect::<Result<_, _>>()?;
        // Last, so that it also covers the time that the digests took.
        notes.check_sightings(&survey, &run.matches)?;
        Ok(Self { root: root.to_owned(), digests })
    }

    /// The files whose content counts, as they lie in the checkout at `root`.
    pub fn files(&self, root: &Path) -> Vec<PathBuf> {
        let path =
            |(input, _): &(Input, _)| if let Input::Content(place) = input { Some(place.under(root)) } else { None };
        self.digests.iter().filter_map(path).collect()
    }

    pub(crate) fn root(&self) -> &Path {
        &self.root
    }

    pub(crate) fn digest(&self) -> Digest {
        Digest::of_parts(self.digests.iter().map(|(_, digest)| digest.to_bytes()))
    }

    pub(crate) fn check(&self, root: &Path, stamps: &Stamps) -> Result<(), Miss> {
        let survey = Survey::new(root, stamps, None);
        let fault = |(input, digest): &(Input, Digest)| match survey.digest(input) {
            Ok(now) => (now != *digest).then(|| input.changed()),
            Err(miss) => Some(miss),
        };
        match self.digests.par_iter().find_map_first(fault) {
            Some(miss) => Err(miss),
            None if root == self.root => Ok(()),
            None => self.check_moved(stamps, root),
        }
    }

    /// A path is taken to move with the checkout, but the code may have spelled it out in full.
    fn check_moved(&self, stamps: &Stamps, root: &Path) -> Result<(), Miss> {
        let there = Survey::new(&self.root, stamps, None);
        let fault = |(input, digest): &(Input, Digest)| {
            let place = input.place().filter(|place| !place.is_fixed())?;
            let is_changed_there = || there.digest(input).ok() != Some(*digest);
            if place.is_beside_root() && place.under(&self.root).exists() && is_changed_there() {
                return Some(input.changed());
            }
            let text = matches!(input, Input::Content(_)).then(|| fs::read(place.under(root)).ok())??;
            let is_tied = memchr::memchr(0, &text).is_none() && self.is_named_in(&text);
            is_tied.then(|| Miss(format!("{} names another checkout", place.as_path().display())))
        };
        self.digests.par_iter().find_map_first(fault).map_or(Ok(()), Err)
    }

    pub(crate) fn is_named_in(&self, text: &[u8]) -> bool {
        let is_in_a_name = |byte: &u8| byte.is_ascii_alphanumeric() || b"_-".contains(byte);
        let root = self.root.as_os_str().as_encoded_bytes();
        memmem::find_iter(text, root).any(|at| !text.get(at + root.len()).is_some_and(is_in_a_name))
    }
}

impl Input {
    fn place(&self) -> Option<&Place> {
        match self {
            Self::Content(place) | Self::Presence(place) | Self::Journal(place) => Some(place),
            Self::Glob { folder, .. } => Some(folder),
            Self::LoadPath { .. } | Self::Environment { .. } => None,
        }
    }

    fn changed(&self) -> Miss {
        Miss(match self {
            Self::Content(it) | Self::Presence(it) | Self::Journal(it) => format!("{} changed", it.as_path().display()),
            Self::Glob { folder, pattern, .. } => format!("other files match {}/{pattern}", folder.as_path().display()),
            Self::LoadPath { .. } => "`require` could find another file".into(),
            Self::Environment { .. } => "an environment variable changed".into(),
        })
    }
}

impl Miss {
    pub fn new(reason: impl Into<String>) -> Self {
        Self(reason.into())
    }
}

impl fmt::Display for Miss {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl From<std::io::Error> for Miss {
    fn from(cause: std::io::Error) -> Self {
        Self(format!("the cache cannot be written ({})", cause.kind()))
    }
}
