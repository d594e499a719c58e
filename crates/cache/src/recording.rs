//! What one run depends on, while it runs.

use std::env;
use std::ffi::OsString;
use std::fs;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::time::SystemTime;

use tempfile::TempDir;
use walkdir::{DirEntry, WalkDir};

use crate::inputs::{Notes, lost};
use crate::{Cache, Inputs, Miss, Place, bytecode};

/// Start a host with [`Recording::variables`], and it notes what it depends on and shares the cache's bytecode.
/// The caller adds what it reads itself.
pub struct Recording<'a> {
    cache: &'a Cache,
    folder: TempDir,
    /// Ruby takes several ticks of the clock to start, so a change to what it has read is dated after this.
    began: SystemTime,
    bytecode: bytecode::Index,
    additions: Mutex<Additions>,
}

#[derive(Default)]
struct Additions {
    /// With the inode that each had.
    files: Vec<(PathBuf, Option<u64>)>,
    globs: Vec<(PathBuf, String, bool)>,
    doubt: Option<Miss>,
}

impl<'a> Recording<'a> {
    /// The host uses the bytecode that there is, and with `adds_bytecode` leaves that of the other files.
    pub fn start(cache: &'a Cache, adds_bytecode: bool) -> Result<Self, Miss> {
        let folder = cache.store.scratch()?;
        if adds_bytecode {
            fs::write(folder.path().join("bytecode"), "")?;
        }
        let bytecode = bytecode::Index::offer(cache, folder.path());
        Ok(Self { cache, folder, began: SystemTime::now(), bytecode, additions: Mutex::default() })
    }

    /// For the host's environment. `runtime/prelude.rb` reads them.
    pub fn variables(&self) -> Vec<(&'static str, OsString)> {
        let mut variables = vec![("TAPIOCA_RS_RECORDING", self.folder.path().into())];
        if let Some(setup) = env::var_os("BUNDLER_SETUP") {
            variables.extend([("TAPIOCA_RS_BUNDLER_SETUP", setup), ("BUNDLER_SETUP", "rbconfig".into())]);
        }
        variables
    }

    /// The content of these files counts too, or that they are missing.
    pub fn add_files(&self, paths: impl IntoIterator<Item = impl AsRef<Path>>) {
        let paths = paths.into_iter().map(|path| self.cache.root.join(path));
        let sightings: Vec<_> = paths.map(|path| (path.clone(), path.metadata().ok().map(|it| it.ino()))).collect();
        self.add(|it| it.files.extend(sightings));
    }

    /// All the files under `folder` count too, except hidden ones.
    pub fn add_tree(&self, folder: &Path) {
        let is_shown = |entry: &DirEntry| !entry.file_name().as_encoded_bytes().starts_with(b".");
        let entries = WalkDir::new(self.cache.root.join(folder)).into_iter().filter_entry(is_shown).flatten();
        self.add_files(entries.map(DirEntry::into_path).filter(|path| path.is_file()));
        self.add_glob(folder, "**/*");
    }

    /// The names of the files under `folder` that match a glob of Ruby's count too.
    pub fn add_glob(&self, folder: &Path, pattern: &str) {
        self.add(|it| it.globs.push((self.cache.root.join(folder), pattern.to_owned(), false)));
    }

    /// The result must not be kept. The reason follows "because".
    pub fn doubt(&self, reason: &str) {
        self.add(|it| _ = it.doubt.get_or_insert_with(|| Miss::new(reason)));
    }

    /// What the run has depended on so far. Call it when the host is idle or has ended.
    pub fn inputs(&self) -> Result<Inputs, Miss> {
        let mut notes = self.notes()?;
        let additions = self.additions.lock().map_err(|_| lost())?;
        additions.doubt.clone().map_or(Ok(()), Err)?;
        notes.read.extend(additions.files.iter().map(|(path, _)| path.clone()));
        notes.sightings.extend_from_slice(&additions.files);
        notes.globs.extend_from_slice(&additions.globs);
        Inputs::of_run(notes, self.began, &self.cache.root, &self.cache.stamps)
    }

    /// How to store a path that the host has named.
    pub fn place(&self, path: &Path) -> Result<Place, Miss> {
        Ok(Place::new(path, &self.cache.root, &self.notes()?.installed))
    }

    fn notes(&self) -> Result<Notes, Miss> {
        Notes::parse(&fs::read(self.folder.path().join("notes")).map_err(|_| lost())?)
    }

    fn add(&self, add: impl FnOnce(&mut Additions)) {
        _ = self.additions.lock().map(|mut additions| add(&mut additions));
    }
}

/// The bytecode of a run that failed is as good as any. The host must have ended.
impl Drop for Recording<'_> {
    fn drop(&mut self) {
        _ = self.bytecode.take_in(self.cache, self.folder.path(), self.began);
    }
}
