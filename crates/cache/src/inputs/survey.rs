//! Works out the digests of inputs as they are now.

use std::ffi::OsString;
use std::fs::{self, Metadata};
use std::os::unix::fs::{FileTypeExt, MetadataExt};
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock, RwLock};
use std::time::SystemTime;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::environment::Environment;
use super::{Input, Miss, Place, glob};
use crate::Digest;
use crate::stamps::{Stamps, has_changed_since};

/// A file that takes longer to hash than a run takes is not worth it.
const LARGEST_FILE: u64 = 1 << 30;

const LOADABLE: [&str; 3] = [".rb", ".so", ".bundle"];

/// One look at the disk. It remembers what it has seen, so it must not be kept.
pub(crate) struct Survey<'a> {
    root: &'a Path,
    stamps: &'a Stamps,
    run: Option<&'a Run>,
    listings: RwLock<FxHashMap<PathBuf, Arc<[Entry]>>>,
    real_folders: RwLock<FxHashMap<PathBuf, Option<PathBuf>>>,
    environments: [OnceLock<Option<Environment>>; 2],
}

/// The run whose inputs are surveyed. What has changed since it began may not be what it saw.
pub(crate) struct Run {
    pub began: SystemTime,
    /// What its globs found.
    pub matches: FxHashSet<PathBuf>,
    /// Files that it changed before it read them, with the change time that they then had.
    pub settled: Vec<(PathBuf, String)>,
}

pub(super) struct Entry {
    pub name: OsString,
    /// In lower case, since some disks ignore case.
    pub folded: String,
    pub is_file: bool,
    pub is_link: bool,
}

impl<'a> Survey<'a> {
    pub(crate) fn new(root: &'a Path, stamps: &'a Stamps, run: Option<&'a Run>) -> Self {
        let (listings, real_folders, environments) = Default::default();
        Self { root, stamps, run, listings, real_folders, environments }
    }

    pub(super) fn digest(&self, input: &Input) -> Result<Digest, Miss> {
        match input {
            Input::Content(place) => self.file(&place.under(self.root), true),
            Input::Presence(place) => self.file(&place.under(self.root), false),
            Input::Journal(place) => match place.under(self.root) {
                path if path.metadata().is_ok_and(|it| it.len() > 0) => self.file(&path, true),
                _ => Ok(Digest::of("")),
            },
            Input::Glob { folder, pattern, hidden } => {
                let folder = folder.under(self.root);
                self.names(&folder, &glob::matches(self, &folder, pattern, *hidden))
            }
            Input::LoadPath { folders, features } => self.load_path(folders, features),
            Input::Environment { is_shim, ruby, names, is_whole } => {
                let environment = self.environments[usize::from(*is_shim)].get_or_init(|| Environment::find(*is_shim));
                let found = environment.as_ref().filter(|found| found.ruby == ruby.under(self.root));
                let found = found.ok_or_else(|| Miss::new("the `ruby` on the PATH is another one"))?;
                Ok(found.digest(names, *is_whole, self.root))
            }
        }
    }

    /// Its kind, its owner's permissions, where its links lead, and perhaps its content.
    pub(crate) fn file(&self, path: &Path, with_content: bool) -> Result<Digest, Miss> {
        let unreadable = |why: &str| Miss::new(format!("{} {why}", self.shown(path)));
        let Ok(own) = path.symlink_metadata() else { return Ok(Digest::of("")) };
        let link = own.is_symlink().then(|| fs::read_link(path).unwrap_or_default());
        let metadata = if link.is_some() { path.metadata().unwrap_or(own) } else { own };
        let real = match (path.parent(), path.file_name()) {
            (Some(folder), Some(name)) if link.is_none() => self.real_folder(folder).map(|real| real.join(name)),
            _ => path.canonicalize().ok(),
        };
        let content = if with_content && metadata.is_file() {
            self.require_unchanged(path, &metadata)?;
            if metadata.len() > LARGEST_FILE {
                return Err(unreadable("is too large"));
            }
            match self.stamps.digest(path, &metadata) {
                Err(cause) if cause.kind() == std::io::ErrorKind::PermissionDenied => [0; 16],
                digest => digest.map_err(|_| unreadable("could not be read"))?.to_bytes(),
            }
        } else if with_content && (metadata.file_type().is_fifo() || metadata.file_type().is_char_device()) {
            return Err(unreadable("is not a regular file"));
        } else {
            [1; 16]
        };
        let [link, real] = [link.as_deref(), real.as_deref().filter(|real| *real != path)].map(|path| {
            path.map_or(&[][..], |path| path.strip_prefix(self.root).unwrap_or(path).as_os_str().as_encoded_bytes())
        });
        Ok(Digest::of_parts([&(metadata.mode() & 0o170_700).to_le_bytes()[..], link, real, &content]))
    }

    /// Nothing, for what is no folder.
    pub(super) fn listing(&self, folder: &Path) -> Arc<[Entry]> {
        let describe = |entry: fs::DirEntry| {
            let (name, kind) = (entry.file_name(), entry.file_type().ok());
            let [is_file, is_link] = [kind.is_some_and(|it| it.is_file()), kind.is_none_or(|it| it.is_symlink())];
            Entry { folded: name.to_string_lossy().to_ascii_lowercase(), name, is_file, is_link }
        };
        remembered(&self.listings, folder, || {
            let mut entries: Vec<_> = fs::read_dir(folder).into_iter().flatten().flatten().map(describe).collect();
            entries.sort_by(|a, b| a.name.cmp(&b.name));
            entries.into()
        })
    }

    pub(super) fn shown(&self, path: &Path) -> String {
        path.strip_prefix(self.root).unwrap_or(path).display().to_string()
    }

    /// Every file of every folder that a `require` of one of the features could mean.
    fn load_path(&self, folders: &[Place], features: &[String]) -> Result<Digest, Miss> {
        let stems: FxHashSet<&str> = features.iter().map(String::as_str).collect();
        let parents: FxHashSet<&str> =
            features.iter().flat_map(|name| name.match_indices('/').map(|(at, _)| &name[..at])).collect();
        let of_folder = |place: &Place| {
            let folder = place.under(self.root);
            let (mut found, mut pending) = (Vec::new(), vec![(PathBuf::new(), String::new())]);
            while let Some((path, prefix)) = pending.pop() {
                for entry in self.listing(&folder.join(&path)).iter() {
                    let name = prefix.clone() + &entry.folded;
                    if !entry.is_file && parents.contains(name.as_str()) {
                        pending.push((path.join(&entry.name), format!("{name}/")));
                    } else if stems.contains(stem(&name)) && (entry.is_file || entry.is_link) {
                        found.push(path.join(&entry.name));
                    }
                }
            }
            Ok([self.file(&folder, false)?.to_bytes(), self.names(&folder, &found)?.to_bytes()].concat())
        };
        Ok(Digest::of_parts(folders.par_iter().map(of_folder).collect::<Result<Vec<_>, Miss>>()?))
    }

    fn names(&self, folder: &Path, names: &[PathBuf]) -> Result<Digest, Miss> {
        if let Some(run) = self.run {
            for path in names.iter().map(|name| folder.join(name)).filter(|path| !run.matches.contains(path)) {
                path.symlink_metadata().map_or(Ok(()), |metadata| self.require_unchanged(&path, &metadata))?;
            }
        }
        Ok(Digest::of_parts(names.iter().map(|name| name.as_os_str().as_encoded_bytes())))
    }

    fn require_unchanged(&self, path: &Path, metadata: &Metadata) -> Result<(), Miss> {
        let as_it_is = || (path.to_owned(), format!("{} {}", metadata.ctime(), metadata.ctime_nsec()));
        if self.run.is_some_and(|run| has_changed_since(metadata, run.began) && !run.settled.contains(&as_it_is())) {
            return Err(self.changed_meanwhile(path));
        }
        Ok(())
    }

    pub(super) fn changed_meanwhile(&self, path: &Path) -> Miss {
        Miss::new(format!("{} changed during the run", self.shown(path)))
    }

    pub(super) fn real_folder(&self, folder: &Path) -> Option<PathBuf> {
        remembered(&self.real_folders, folder, || match (folder.parent(), folder.file_name()) {
            (Some(parent), Some(name)) if !folder.is_symlink() => Some(self.real_folder(parent)?.join(name)),
            _ => folder.canonicalize().ok(),
        })
    }
}

/// A feature's name without the extension that `require` would add.
pub(super) fn stem(name: &str) -> &str {
    LOADABLE.iter().find_map(|extension| name.strip_suffix(extension)).unwrap_or(name)
}

fn remembered<T: Clone>(memory: &RwLock<FxHashMap<PathBuf, T>>, path: &Path, find: impl FnOnce() -> T) -> T {
    memory.read().ok().and_then(|known| known.get(path).cloned()).unwrap_or_else(|| {
        let found = find();
        _ = memory.write().map(|mut known| known.insert(path.to_owned(), found.clone()));
        found
    })
}
