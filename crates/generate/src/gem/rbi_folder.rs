//! The gem RBIs on disk, as their names describe them: `<gem>@<version>.rbi`.

use std::path::{Path, PathBuf};

use tapioca_project::{ExpectedGems, Gem, files};

use crate::out_of_date::OutOfDate;
use crate::{Result, Shard};

pub(super) struct RbiFolder {
    path: PathBuf,
    files: Vec<RbiFile>,
    /// The gems of other shards are neither lacking nor stale.
    pub shard: Shard,
}

struct RbiFile {
    gem: String,
    path: PathBuf,
}

impl RbiFolder {
    pub(super) fn read(path: &Path, shard: Shard) -> Result<Self> {
        let named = |path: PathBuf| {
            let gem = path.file_stem()?.to_str()?.split_once('@')?.0.to_owned();
            Some(RbiFile { gem, path })
        };
        Ok(Self {
            path: path.to_owned(),
            shard,
            files: files::list(path, "rbi")?.into_iter().filter_map(named).collect(),
        })
    }

    pub(super) fn path(&self) -> &Path {
        &self.path
    }

    pub(super) fn path_of(&self, gem: &Gem) -> PathBuf {
        self.path.join(format!("{}@{}.rbi", gem.name, gem.rbi_version))
    }

    pub(super) fn has(&self, gem: &Gem) -> bool {
        self.files_of(&gem.name).any(|path| *path == self.path_of(gem))
    }

    /// Of any version.
    pub(super) fn files_of<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a PathBuf> {
        self.files.iter().filter(move |file| file.gem == name).map(|file| &file.path)
    }

    /// The expected gems that have no RBI of their version.
    pub(super) fn lacking<'g>(&self, gems: &'g ExpectedGems) -> Vec<&'g Gem> {
        gems.expected.iter().filter(|gem| self.shard.owns(&gem.name) && !self.has(gem)).collect()
    }

    /// The files of gems that are neither expected, nor locked for another machine, nor `spared`.
    pub(super) fn stale(&self, gems: &ExpectedGems, spared: &[String]) -> Vec<PathBuf> {
        let belongs = |name: &String| gems.get(name).is_some() || gems.tolerates(name) || spared.contains(name);
        self.files
            .iter()
            .filter(|file| self.shard.owns(&file.gem) && !belongs(&file.gem))
            .map(|file| file.path.clone())
            .collect()
    }

    pub(super) fn differences(&self, gems: &ExpectedGems, excluded: &[String]) -> OutOfDate {
        let mut differences = OutOfDate { removed: self.stale(gems, excluded), ..OutOfDate::default() };
        for gem in self.lacking(gems) {
            let is_new = self.files_of(&gem.name).next().is_none();
            if is_new { &mut differences.added } else { &mut differences.changed }.push(self.path_of(gem));
        }
        differences
    }
}
