//! A project's texts, saved or not.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;
use tapioca_generate::inputs;
use tapioca_generate::payload::{self, BuiltIns};
use tapioca_project::sorbet_config::{self, SorbetConfig};
use tapioca_semantic::{Input, Workspace};

use crate::change::{self, Content, FileChange};
use crate::strictness::Strictness;
use crate::{
    Adviser, Baseline, Confirmation, Generator, Options, RULES, Result, Rule, Selection, SourceFile, built_ins,
};

/// It is meant to live long: give it each edit, and ask for the diagnostics of the files on screen.
/// All paths are relative to the project; see [`crate::in_project`].
pub struct Guardian {
    root: Option<PathBuf>,
    options: Options,
    files: BTreeMap<PathBuf, SourceFile>,
    workspace: Workspace,
    notices: Vec<String>,
    edited: BTreeSet<PathBuf>,
    pub(crate) advisers: Vec<Arc<dyn Adviser>>,
    pub(crate) confirmation: Option<Arc<Confirmation>>,
    pub(crate) built_ins: Option<BuiltIns>,
    pub(crate) strictness: Strictness,
    pub(crate) reads_rbs_comments: bool,
    pub(crate) baseline: Baseline,
    /// While the loop runs, the files that it may fix. Costly fixes are worked out for no others.
    pub(crate) fixable: Selection,
    pub(crate) rules: &'static [&'static Rule],
}

impl Guardian {
    /// Reads the files that `sorbet/config` names, and the built-in definitions.
    /// After a change to that file or to the options, open the project again.
    pub fn open(root: &Path, options: Options) -> Result<Self> {
        Self::open_after(root, options, built_ins::find(|warnings| payload::find(root, warnings))?)
    }

    /// Like [`Guardian::open`], but it starts neither Bundler nor the bundle's Sorbet, which the project controls.
    pub fn open_untrusted(root: &Path, options: Options) -> Result<Self> {
        Self::open_after(root, options, built_ins::find(payload::find_outside_projects)?)
    }

    fn open_after(
        root: &Path,
        options: Options,
        (built_ins, notices): (Option<BuiltIns>, Vec<String>),
    ) -> Result<Self> {
        let texts = built_ins.as_ref().map(|found| inputs::read_built_ins(&found.folder)).transpose()?;
        Ok(Self { built_ins, notices, ..Self::open_with(root, options, texts.unwrap_or_default())? })
    }

    pub(crate) fn open_with(root: &Path, options: Options, built_ins: Vec<Input>) -> Result<Self> {
        let config = SorbetConfig::read(root)?;
        let texts = inputs::read_all(root, config.source_files()?, |path| options.folders.origin_of(path))?;
        let files = texts.into_iter().map(|Input { path, text, .. }| SourceFile::new(path, text)).collect();
        Ok(Self {
            root: Some(root.to_owned()),
            strictness: Strictness::new(root, &config)?,
            reads_rbs_comments: config.reads_rbs_comments(),
            ..Self::in_memory(options, files, built_ins)
        })
    }

    /// A project that has nothing on disk.
    pub fn in_memory(options: Options, files: Vec<SourceFile>, built_ins: Vec<Input>) -> Self {
        let input = |file: &SourceFile| {
            let path = file.path().to_owned();
            Input { origin: options.folders.origin_of(&path), path, text: file.bytes().clone() }
        };
        Self {
            root: None,
            workspace: Workspace::new(files.par_iter().map(input).chain(built_ins)),
            files: files.into_iter().map(|file| (file.path().to_owned(), file)).collect(),
            options,
            notices: Vec::new(),
            edited: BTreeSet::new(),
            advisers: Vec::new(),
            confirmation: None,
            built_ins: None,
            strictness: Strictness::default(),
            reads_rbs_comments: false,
            baseline: Baseline::default(),
            fixable: Selection::All,
            rules: RULES,
        }
    }

    /// For a command that is about to end. Servers and temporary files are still cleared away before this returns.
    pub(crate) fn close(self) {
        self.workspace.drop_in_background();
    }

    /// The index of the same texts, for other questions than diagnostics.
    pub fn workspace(&self) -> &Workspace {
        &self.workspace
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

    pub fn add_adviser(&mut self, adviser: Arc<dyn Adviser>) {
        self.advisers.push(adviser);
    }

    /// From now on, a check drops the errors that the application contradicts, and the loop declares their methods.
    pub fn set_confirmation(&mut self, confirmation: Option<Arc<Confirmation>>) {
        self.confirmation = confirmation;
    }

    /// The files whose text was set or removed since the project was opened.
    pub fn edited_paths(&self) -> impl Iterator<Item = &Path> {
        self.edited.iter().map(PathBuf::as_path)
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

    pub fn set_texts(&mut self, mut texts: Vec<(PathBuf, Content)>) {
        texts.retain(|(path, content)| self.content(path) != *content && path != Path::new(sorbet_config::PATH));
        let mut inputs = Vec::new();
        for (path, content) in texts {
            self.edited.insert(path.clone());
            match content {
                Some(bytes) => {
                    inputs.push(Input {
                        origin: self.options.folders.origin_of(&path),
                        path: path.clone(),
                        text: bytes.clone(),
                    });
                    self.files.insert(path.clone(), SourceFile::new(path, bytes));
                }
                None => {
                    inputs.retain(|input| input.path != path);
                    self.workspace.remove(&path);
                    self.files.remove(&path);
                }
            }
        }
        self.workspace.set_texts(inputs);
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
