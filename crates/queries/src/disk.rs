//! Keeps an open project in step with its files.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use tapioca_guardian::in_project;
use tapioca_project::sorbet_config::{self, SorbetConfig};
use tapioca_project::{Bundle, files};

use crate::gem_sources::GemSources;
use crate::{Project, Result, Setup};

/// The time and size of each file that the project is made from.
#[derive(Default)]
pub(crate) struct Stamps {
    files: BTreeMap<PathBuf, (SystemTime, u64)>,
    /// A change to one of these means opening the project again.
    configuration: Vec<PathBuf>,
    lockfile: Option<PathBuf>,
}

impl Stamps {
    pub fn take(root: &Path, config: &SorbetConfig, setup: &Setup, baseline: Option<&Path>) -> Result<Self> {
        let own_config = setup.config.with_file_name("tapioca-rs.yml");
        let always = [Path::new(sorbet_config::PATH), &setup.config, &own_config];
        let configuration = always.into_iter().chain(baseline).chain(config.typed_override()).map(Path::to_owned);
        let mut stamps = Self { configuration: configuration.collect(), ..Self::default() };
        stamps.renew(root, config.source_files()?);
        Ok(stamps)
    }

    /// Returns the files that came, went or changed.
    fn renew(&mut self, root: &Path, sources: Vec<PathBuf>) -> BTreeSet<PathBuf> {
        self.lockfile = Bundle::find(root).ok().map(|bundle| in_project(root, &bundle.lockfile));
        let stamp = |path: PathBuf| {
            let metadata = fs::metadata(root.join(&path)).ok()?;
            Some((path, (metadata.modified().ok()?, metadata.len())))
        };
        let paths = sources.into_iter().chain(self.configuration.iter().chain(&self.lockfile).cloned());
        let old = std::mem::replace(&mut self.files, paths.filter_map(stamp).collect());
        old.keys().chain(self.files.keys()).filter(|path| old.get(*path) != self.files.get(*path)).cloned().collect()
    }
}

impl Project {
    /// Takes in what changed on disk, and returns those paths: Ruby and RBI files, configuration and the lockfile.
    /// Unsaved texts stay. After a mistake in the configuration, the project goes on with the old one.
    pub fn refresh(&mut self) -> Result<BTreeSet<PathBuf>> {
        let Some(root) = self.guardian.root().map(Path::to_owned).filter(|_| self.sorbet_config.is_some()) else {
            return Ok(BTreeSet::new());
        };
        let changed = self.stamps.renew(&root, SorbetConfig::read(&root)?.source_files()?);
        self.read_again(changed.iter().map(PathBuf::as_path));
        if self.stamps.lockfile.as_ref().is_some_and(|lockfile| changed.contains(lockfile)) {
            self.gem_sources = GemSources::default();
        }
        if self.stamps.configuration.iter().any(|path| changed.contains(path)) {
            self.reopen(self.setup.clone())?;
        }
        Ok(changed)
    }

    /// Where the bundle's lockfile is, or would be.
    pub fn lockfile(&self) -> Option<&Path> {
        self.stamps.lockfile.as_deref()
    }

    /// Reads everything anew, and keeps the unsaved texts.
    pub fn reopen(&mut self, setup: Setup) -> Result<()> {
        let Some(root) = self.guardian.root() else { return Ok(()) };
        let mut fresh = Self::open(root, setup)?;
        self.unsaved.iter().for_each(|(path, text)| _ = fresh.set_unsaved(path, text.clone()));
        *self = fresh;
        Ok(())
    }

    /// A file that cannot be read counts as gone.
    pub(crate) fn read_again<'a>(&mut self, paths: impl IntoIterator<Item = &'a Path>) {
        let read = |path: &Path| Some(files::read(self.guardian.root()?.join(path)).ok()?.into());
        let is_wanted = |path: &&Path| self.covers(path) && !self.unsaved.contains_key(*path);
        let texts = paths.into_iter().filter(is_wanted).map(|path| (path.to_owned(), read(path))).collect();
        self.guardian.set_texts(texts);
    }
}
