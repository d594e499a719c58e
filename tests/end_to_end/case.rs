//! A case folder and its `case.yml`.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Deserializer};
use walkdir::WalkDir;

use crate::snapshot::Snapshot;

pub struct Case {
    /// Such as `gem::sync-idle`.
    pub name: String,
    pub folder: PathBuf,
    pub spec: Spec,
    is_recorded: Mutex<bool>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct Spec {
    pub about: String,
    #[serde(default, rename = "project", deserialize_with = "one_or_many")]
    pub projects: Vec<String>,
    #[serde(default, deserialize_with = "one_or_many")]
    pub needs: Vec<String>,
    #[serde(default = "yes")]
    pub starts_ruby: bool,
    #[serde(default)]
    pub setup: String,
    pub run: String,
    #[serde(default, deserialize_with = "one_or_many")]
    pub files: Vec<String>,
    #[serde(default)]
    pub streams: Vec<Stream>,
    #[serde(default)]
    pub unordered: bool,
    pub check: Option<String>,
    #[serde(default = "default_seconds")]
    pub seconds: u32,
    /// What Tapioca does instead, for the reader alone.
    #[serde(rename = "tapioca")]
    _tapioca: Option<String>,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Stream {
    Stdout,
    Stderr,
}

/// A folder without a valid `case.yml`. It fails as a test of its own, and the other cases still run.
pub struct Unreadable {
    pub name: String,
    pub error: anyhow::Error,
}

impl Case {
    /// Every folder two levels down must be a case, so that a misnamed `case.yml` cannot go unnoticed.
    pub fn discover(root: &Path) -> Result<(Vec<Self>, Vec<Unreadable>)> {
        let (mut cases, mut unreadable) = (Vec::new(), Vec::new());
        for entry in WalkDir::new(root).min_depth(2).max_depth(2).sort_by_file_name() {
            let folder = entry?.into_path();
            let name = folder.strip_prefix(root)?.to_string_lossy().replace('/', "::");
            match Self::read(name.clone(), &folder).with_context(|| format!("in {}/case.yml", folder.display())) {
                Ok(case) => cases.push(case),
                Err(error) => unreadable.push(Unreadable { name, error }),
            }
        }
        ensure!(!cases.is_empty(), "there is no case under {}", root.display());
        Ok((cases, unreadable))
    }

    fn read(name: String, folder: &Path) -> Result<Self> {
        let spec = serde_norway::from_str(&fs::read_to_string(folder.join("case.yml"))?)?;
        Ok(Self { name, folder: folder.into(), spec, is_recorded: Mutex::new(false) })
    }

    pub fn expected_folder(&self) -> PathBuf {
        self.folder.join("expected")
    }

    /// Only a case that is judged by its check alone may do without `expected/`.
    pub fn has_snapshot(&self) -> bool {
        let spec = &self.spec;
        spec.check.is_none() || !spec.files.is_empty() || !spec.streams.is_empty() || self.expected_folder().is_dir()
    }

    /// The first host to finish writes `expected/`, and the other is held to it.
    pub fn record_once(&self, snapshot: &Snapshot) -> Result<()> {
        let mut is_recorded = self.is_recorded.lock().unwrap_or_else(PoisonError::into_inner);
        if !*is_recorded {
            snapshot.write(&self.expected_folder())?;
            *is_recorded = true;
        }
        Ok(())
    }
}

impl Stream {
    pub fn name(self) -> &'static str {
        match self {
            Self::Stdout => "stdout",
            Self::Stderr => "stderr",
        }
    }
}

fn one_or_many<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<String>, D::Error> {
    #[derive(Deserialize)]
    #[serde(untagged, expecting = "a string or a list of strings")]
    enum Strings {
        One(String),
        Many(Vec<String>),
    }
    Ok(match Strings::deserialize(deserializer)? {
        Strings::One(string) => vec![string],
        Strings::Many(strings) => strings,
    })
}

fn yes() -> bool {
    true
}

fn default_seconds() -> u32 {
    300
}
