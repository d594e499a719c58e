//! A project's texts, saved or not.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use tapioca_project::sorbet_config::{self, SorbetConfig};

use crate::change::{self, Content, FileChange};
use crate::{Baseline, Generator, Options, RULES, Result, Rule, SourceFile};

/// It is meant to live long: give it each edit, and ask for the diagnostics of the files on screen.
/// All paths are relative to the project; see [`crate::in_project`].
pub struct Guardian {
    root: Option<PathBuf>,
    options: Options,
    files: BTreeMap<PathBuf, SourceFile>,
    notices: Vec<String>,
    pub(crate) baseline: Baseline,
    pub(crate) rules: &'static [&'static Rule],
}

impl Guardian {
    /// A project that has no files yet, and nothing on disk.
    pub fn new(options: Options) -> Self {
        let (files, notices, baseline) = Default::default();
        Self { root: None, options, files, notices, baseline, rules: RULES }
    }

    /// Reads the files that `sorbet/config` names.
    pub fn open(root: &Path, options: Options) -> Result<Self> {
        let mut guardian = Self { root: Some(root.to_owned()), ..Self::new(options) };
        let changes = guardian.changes_on_disk()?;
        guardian.apply(&changes);
        Ok(guardian)
    }

    pub fn root(&self) -> Option<&Path> {
        self.root.as_deref()
    }

    pub fn options(&self) -> &Options {
        &self.options
    }

    /// What weakens the checks, in words for the user.
    pub fn notices(&self) -> &[String] {
        &self.notices
    }

    pub fn baseline(&self) -> &Baseline {
        &self.baseline
    }

    pub fn set_baseline(&mut self, baseline: Baseline) {
        self.baseline = baseline;
    }

    /// A Ruby or RBI file.
    pub fn file(&self, path: &Path) -> Option<&SourceFile> {
        self.files.get(path)
    }

    /// Sorted by path.
    pub fn files(&self) -> impl Iterator<Item = &SourceFile> {
        self.files.values()
    }

    /// Any file that a diagnostic may point at. One that is not held, such as the lockfile, is read from disk.
    pub fn source(&self, path: &Path) -> Option<SourceFile> {
        let from_disk = || Some(SourceFile::new(path, change::read(self.root()?, path).ok()??));
        self.file(path).cloned().or_else(from_disk)
    }

    pub fn content(&self, path: &Path) -> Content {
        self.file(path).map(|file| file.bytes().clone())
    }

    /// Adds, replaces or (with `None`) removes a Ruby or RBI file, in memory only.
    pub fn set_text(&mut self, path: &Path, content: Content) {
        self.set_texts(vec![(path.to_owned(), content)]);
    }

    /// Faster than one by one.
    pub fn set_texts(&mut self, mut texts: Vec<(PathBuf, Content)>) {
        texts.retain(|(path, content)| self.content(path) != *content && path != Path::new(sorbet_config::PATH));
        for (path, content) in texts {
            match content {
                Some(bytes) => self.files.insert(path.clone(), SourceFile::new(path, bytes)),
                None => self.files.remove(&path),
            };
        }
    }

    pub fn apply(&mut self, changes: &[FileChange]) {
        self.set_texts(changes.iter().map(|change| (change.path.clone(), change.after.clone())).collect());
    }

    pub fn undo(&mut self, changes: &[FileChange]) {
        self.set_texts(changes.iter().map(|change| (change.path.clone(), change.before.clone())).collect());
    }

    /// What [`Guardian::apply`] needs to bring the texts in line with the disk. An unsaved text counts as a difference.
    pub fn changes_on_disk(&self) -> Result<Vec<FileChange>> {
        let Some(root) = self.root() else { return Ok(Vec::new()) };
        let listed = SorbetConfig::read(root)?.source_files()?;
        let paths: BTreeSet<_> = listed.iter().chain(self.files.keys()).collect();
        let compare = |path: &PathBuf| {
            let change =
                FileChange { before: self.content(path), after: change::read(root, path)?, path: path.clone() };
            Ok((change.before != change.after).then_some(change))
        };
        // Collected in order first, so that the error reported does not depend on timing.
        let changes: Vec<_> = paths.into_par_iter().map(compare).collect();
        changes.into_iter().filter_map(Result::transpose).collect()
    }

    pub(crate) fn has_dsl_rbis(&self) -> bool {
        self.files.keys().any(|path| self.options.folders.generator_of(path) == Some(Generator::Dsl))
    }
}
