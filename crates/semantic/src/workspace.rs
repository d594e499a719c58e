//! The files of a project, and the model that is kept in step with them.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use rayon::prelude::*;

use crate::extract::extract;
use crate::facts::{FileFacts, Holder};
use crate::model::Model;

/// What kind of file a text is. All but `Source` are RBIs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Origin {
    BuiltIn,
    Gem,
    Annotation,
    Dsl,
    Source,
    /// Any RBI that a person wrote.
    Shim,
    Todo,
}

impl Origin {
    pub fn is_handwritten(self) -> bool {
        matches!(self, Origin::Source | Origin::Shim)
    }
}

#[derive(Clone, Debug)]
pub struct Input {
    pub path: PathBuf,
    pub origin: Origin,
    pub text: Arc<[u8]>,
}

/// An id lasts until its file is removed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FileId(u32);

impl FileId {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// What an edit did.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    /// The same names are declared, and every id still holds. Parameters and types may differ.
    Bodies,
    /// Earlier ids of declarations and methods are void.
    Declarations,
}

#[derive(Debug)]
struct File {
    path: PathBuf,
    origin: Origin,
    /// Kept for source files only.
    text: Option<Arc<[u8]>>,
    facts: FileFacts,
    /// Indexes into the methods, grouped by holder.
    methods_by_holder: Vec<u32>,
}

fn holder_key(holder: Holder) -> impl Ord + Copy {
    (holder.scope.0, holder.side)
}

impl File {
    fn read(Input { path, origin, text }: Input) -> File {
        let facts = extract(&text, origin);
        let mut methods_by_holder: Vec<_> = (0..facts.methods.len() as u32).collect();
        methods_by_holder.sort_by_key(|&index| holder_key(facts.methods[index as usize].holder));
        File { path, origin, text: (origin == Origin::Source).then_some(text), facts, methods_by_holder }
    }
}

#[derive(Debug, Default)]
pub(crate) struct Files {
    slots: Vec<File>,
    free: Vec<FileId>,
    by_path: BTreeMap<PathBuf, FileId>,
    /// By origin and path, so that the model does not depend on the order of edits.
    order: OnceLock<Vec<FileId>>,
}

impl Files {
    pub fn ids(&self) -> impl Iterator<Item = FileId> {
        let order = self.order.get_or_init(|| {
            let mut order: Vec<_> = self.by_path.values().copied().collect();
            order.sort_by_key(|&file| self.origin(file));
            order
        });
        order.iter().copied()
    }

    pub fn capacity(&self) -> usize {
        self.slots.len()
    }

    pub fn facts(&self, file: FileId) -> &FileFacts {
        &self.slots[file.index()].facts
    }

    pub fn path(&self, file: FileId) -> &Path {
        &self.slots[file.index()].path
    }

    pub fn origin(&self, file: FileId) -> Origin {
        self.slots[file.index()].origin
    }

    pub fn methods_of(&self, file: FileId, holder: Holder) -> &[u32] {
        let File { facts, methods_by_holder: all, .. } = &self.slots[file.index()];
        let key = |index: &u32| holder_key(facts.methods[*index as usize].holder);
        let start = all.partition_point(|index| key(index) < holder_key(holder));
        &all[start..all.partition_point(|index| key(index) <= holder_key(holder))]
    }

    fn insert(&mut self, file: File) {
        let known = self.by_path.get(&file.path).copied();
        let id = known.or_else(|| self.free.pop()).unwrap_or(FileId(self.slots.len() as u32));
        if known.is_none() {
            self.by_path.insert(file.path.clone(), id);
        }
        match self.slots.get_mut(id.index()) {
            Some(slot) => *slot = file,
            None => self.slots.push(file),
        }
    }
}

/// A set of Ruby and RBI files, and all that is known about them.
#[derive(Debug, Default)]
pub struct Workspace {
    pub(crate) files: Files,
    /// Built on first use, so that a batch of edits pays for it once.
    model: OnceLock<Model>,
    revision: u64,
    edits: u64,
}

impl Workspace {
    /// Reads the inputs in parallel. Of two with one path, the later counts.
    pub fn new(inputs: impl IntoParallelIterator<Item = Input>) -> Workspace {
        let mut workspace = Workspace::default();
        workspace.set_texts(inputs);
        workspace
    }

    /// Like [`Workspace::set_text`] for each, in parallel.
    pub fn set_texts(&mut self, inputs: impl IntoParallelIterator<Item = Input>) {
        for file in inputs.into_par_iter().map(File::read).collect::<Vec<_>>() {
            self.insert(file);
        }
    }

    /// Adds a file or replaces its text.
    pub fn set_text(&mut self, path: impl Into<PathBuf>, origin: Origin, text: impl AsRef<[u8]>) -> Change {
        self.insert(File::read(Input { path: path.into(), origin, text: text.as_ref().into() }))
    }

    fn insert(&mut self, file: File) -> Change {
        let old = self.file(&file.path).map(|id| (id, &self.files.slots[id.index()]));
        let change = match old.filter(|(_, old)| old.origin == file.origin && old.facts.declares_the_same(&file.facts))
        {
            Some((_, old)) if old.facts.has_the_same_members(&file.facts) => Change::Bodies,
            Some((id, old)) => {
                if let Some(model) = self.model.get_mut() {
                    model.replace_members(id, &old.facts, &file.facts);
                }
                Change::Declarations
            }
            None => {
                self.model.take();
                self.files.order.take();
                Change::Declarations
            }
        };
        self.files.insert(file);
        self.edits += 1;
        self.revision += u64::from(change == Change::Declarations);
        change
    }

    /// False if there was no such file.
    pub fn remove(&mut self, path: &Path) -> bool {
        let Some(id) = self.files.by_path.remove(path) else { return false };
        self.files.slots[id.index()] =
            File::read(Input { path: PathBuf::new(), origin: Origin::Source, text: Arc::default() });
        self.files.free.push(id);
        self.revision += 1;
        self.edits += 1;
        self.files.order.take();
        self.model.take();
        true
    }

    /// It grows with each removal and each [`Change::Declarations`].
    pub fn revision(&self) -> u64 {
        self.revision
    }

    /// It grows with every change to any file.
    pub fn edit_count(&self) -> u64 {
        self.edits
    }

    /// Every file, by origin and then by path.
    pub fn files(&self) -> impl Iterator<Item = FileId> {
        self.files.ids()
    }

    pub fn file(&self, path: &Path) -> Option<FileId> {
        self.files.by_path.get(path).copied()
    }

    pub fn path(&self, file: FileId) -> &Path {
        self.files.path(file)
    }

    pub fn origin(&self, file: FileId) -> Origin {
        self.files.origin(file)
    }

    /// None for an RBI, whose text is not kept.
    pub fn text(&self, file: FileId) -> Option<&[u8]> {
        self.files.slots[file.index()].text.as_deref()
    }

    pub fn facts(&self, file: FileId) -> &FileFacts {
        self.files.facts(file)
    }

    /// Freeing a large workspace takes a while, which a command that is about to end need not wait for.
    pub fn drop_in_background(self) {
        rayon::spawn(|| drop(self));
    }

    pub(crate) fn model(&self) -> &Model {
        self.model.get_or_init(|| Model::build(&self.files))
    }
}
