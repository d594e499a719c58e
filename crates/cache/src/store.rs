//! The files of the cache. Each appears whole or not at all and carries its digest, so there is no lock: any process
//! may remove any file at any time.

use std::fs::{self, DirBuilder, File};
use std::io::Write;
use std::os::unix::fs::DirBuilderExt;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, SystemTime};
use std::{env, io};

use serde::Serialize;
use serde::de::DeserializeOwned;
use tapioca_project::scratch;
use tempfile::TempDir;
use walkdir::WalkDir;

use crate::Digest;

/// With a number, the name of the store within the cache folder.
pub const STORE_PREFIX: &str = "store-";
const FORMAT: u32 = 1;

const DEFAULT_MEGABYTES: u64 = 1024;

/// Marking a file as used is a write, so it is not done on every use.
const MARK_INTERVAL: Duration = Duration::from_secs(3600);

/// Scratch files as old as this were left by a run that died with its sweeper, as in a power cut.
const ABANDONED: Duration = Duration::from_secs(24 * 3600);

pub(crate) struct Store {
    folder: PathBuf,
    written: AtomicU64,
}

/// How much a folder holds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Usage {
    pub files: usize,
    pub bytes: u64,
}

impl Usage {
    pub fn of(folder: &Path) -> Self {
        let files = files_under(folder);
        Self { files: files.len(), bytes: files.iter().map(|(_, bytes, _)| bytes).sum() }
    }
}

/// `TAPIOCA_RS_CACHE_MAX_MB`. The error is its value, when that is no whole number.
pub fn limit_in_bytes() -> Result<u64, String> {
    let Some(value) = env::var_os("TAPIOCA_RS_CACHE_MAX_MB").filter(|value| !value.is_empty()) else {
        return Ok(DEFAULT_MEGABYTES << 20);
    };
    let value = value.to_string_lossy();
    value.parse().map(|megabytes: u64| megabytes.saturating_mul(1 << 20)).map_err(|_| value.into())
}

impl Store {
    /// It is the user's alone, since it holds code that will be run.
    pub(crate) fn open(cache: &Path) -> io::Result<Self> {
        let folder = std::path::absolute(cache.join(format!("{STORE_PREFIX}{FORMAT}")))?;
        fs::create_dir_all(cache)?;
        DirBuilder::new().recursive(true).mode(0o700).create(&folder)?;
        Ok(Self { folder, written: AtomicU64::new(0) })
    }

    pub(crate) fn scratch(&self) -> io::Result<TempDir> {
        let folder = self.folder.join("scratch");
        fs::create_dir_all(&folder)?;
        scratch::folder_in(&folder)
    }

    pub(crate) fn object_path(&self, digest: Digest) -> PathBuf {
        let name = digest.to_string();
        self.folder.join("objects").join(&name[..1]).join(&name[1..])
    }

    pub(crate) fn object(&self, digest: Digest) -> Option<Vec<u8>> {
        read(&self.object_path(digest)).filter(|bytes| Digest::of(bytes) == digest)
    }

    pub(crate) fn add_object(&self, bytes: &[u8]) -> io::Result<Digest> {
        let digest = Digest::of(bytes);
        let path = self.object_path(digest);
        if read(&path).is_none_or(|stored| stored != bytes) {
            self.write(&path, &[bytes])?;
        }
        Ok(digest)
    }

    /// Moves in a file of [`Store::scratch`].
    pub(crate) fn adopt_object(&self, file: &Path) -> io::Result<Digest> {
        let digest = Digest::of_reader(File::open(file)?)?;
        let path = self.object_path(digest);
        fs::create_dir_all(path.parent().unwrap_or(&self.folder))?;
        self.written.fetch_add(file.metadata()?.len(), Ordering::Relaxed);
        fs::rename(file, path)?;
        Ok(digest)
    }

    pub(crate) fn record<T: DeserializeOwned>(&self, name: &str) -> Option<T> {
        let bytes = read(&self.folder.join(name))?;
        let (seal, json) = bytes.split_at_checked(Digest::DIGITS)?;
        (seal == seal_of(name, json).as_bytes()).then(|| serde_json::from_slice(json).ok())?
    }

    pub(crate) fn set_record(&self, name: &str, value: &impl Serialize) -> io::Result<()> {
        let json = serde_json::to_vec(value)?;
        self.write(&self.folder.join(name), &[seal_of(name, &json).as_bytes(), &json])
    }

    /// The names of the records in a folder, the latest first.
    pub(crate) fn records_in(&self, folder: &str) -> Vec<String> {
        let mut files = files_under(&self.folder.join(folder));
        files.sort_by(|a, b| b.cmp(a));
        let name = |path: PathBuf| Some(path.strip_prefix(&self.folder).ok()?.to_str()?.to_owned());
        files.into_iter().filter_map(|(_, _, path)| name(path)).collect()
    }

    /// Puts a record first in [`Store::records_in`].
    pub(crate) fn promote_record(&self, name: &str) {
        _ = File::open(self.folder.join(name)).and_then(|file| file.set_modified(SystemTime::now()));
    }

    pub(crate) fn remove_record(&self, name: &str) {
        _ = fs::remove_file(self.folder.join(name));
    }

    /// Removes what was used longest ago. A tally of the bytes written spares most runs the walk.
    pub(crate) fn trim(&self, limit: u64) {
        let written = self.written.swap(0, Ordering::Relaxed);
        let tally = self.folder.join("tally");
        if written == 0 {
            return;
        }
        _ = File::options()
            .append(true)
            .open(&tally)
            .and_then(|mut it| it.write_all(format!("{written}\n").as_bytes()));
        let counted = fs::read_to_string(&tally)
            .ok()
            .and_then(|lines| lines.lines().try_fold(0_u64, |sum, line| sum.checked_add(line.parse().ok()?)));
        if counted.is_none_or(|bytes| bytes > limit) {
            _ = fs::write(&tally, format!("{}\n", self.evict(limit)));
        }
    }

    /// Leaves a fifth free, and returns the bytes that remain.
    fn evict(&self, limit: u64) -> u64 {
        let scratch = self.folder.join("scratch");
        for entry in fs::read_dir(&scratch).into_iter().flatten().flatten() {
            if entry.metadata().and_then(|it| it.modified()).is_ok_and(|time| is_older(time, ABANDONED)) {
                _ = fs::remove_dir_all(entry.path()).or_else(|_| fs::remove_file(entry.path()));
            }
        }
        let mut files = files_under(&self.folder);
        files.retain(|(_, _, path)| !path.starts_with(&scratch));
        files.sort();
        let mut total: u64 = files.iter().map(|(_, bytes, _)| bytes).sum();
        for (_, bytes, path) in files {
            if total > limit - limit / 5 && fs::remove_file(&path).is_ok() {
                total -= bytes;
                _ = path.parent().filter(|folder| *folder != self.folder).map(fs::remove_dir);
            }
        }
        total
    }

    fn write(&self, path: &Path, parts: &[&[u8]]) -> io::Result<()> {
        let drafts = self.folder.join("scratch");
        let create = || scratch::file_in(&drafts);
        let mut file = create().or_else(|_| fs::create_dir_all(&drafts).and_then(|()| create()))?;
        for part in parts {
            file.write_all(part)?;
            self.written.fetch_add(part.len() as u64, Ordering::Relaxed);
        }
        if let Err(failure) = file.persist(path) {
            fs::create_dir_all(path.parent().unwrap_or(&self.folder))?;
            failure.file.persist(path)?;
        }
        Ok(())
    }
}

/// It covers the name, so that one record cannot pass for another.
fn seal_of(name: &str, json: &[u8]) -> String {
    Digest::of_parts([name.as_bytes(), json]).to_string()
}

fn read(path: &Path) -> Option<Vec<u8>> {
    mark_used(path)?;
    fs::read(path).ok()
}

/// `None` unless it is a regular file.
pub(crate) fn mark_used(path: &Path) -> Option<()> {
    let modified = path.metadata().ok().filter(fs::Metadata::is_file)?.modified().ok()?;
    if is_older(modified, MARK_INTERVAL) {
        _ = File::open(path).and_then(|file| file.set_modified(SystemTime::now()));
    }
    Some(())
}

fn is_older(time: SystemTime, age: Duration) -> bool {
    time.elapsed().is_ok_and(|elapsed| elapsed > age)
}

fn files_under(folder: &Path) -> Vec<(SystemTime, u64, PathBuf)> {
    let describe = |entry: walkdir::DirEntry| {
        let metadata = entry.metadata().ok().filter(fs::Metadata::is_file)?;
        Some((metadata.modified().ok()?, metadata.len(), entry.into_path()))
    };
    WalkDir::new(folder).into_iter().flatten().filter_map(describe).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_damage_is_a_miss_and_is_mended_by_the_next_write() {
        let cache = tempfile::tempdir().unwrap();
        let store = Store::open(cache.path()).unwrap();
        let mut random = fastrand::Rng::with_seed(8);
        for _ in 0..200 {
            let digest = store.add_object(b"class A; end").unwrap();
            store.set_record("a/b", &[1, 2, 3]).unwrap();
            assert_eq!(store.object(digest).unwrap(), b"class A; end");
            assert_eq!(store.record("a/b"), Some([1, 2, 3]));
            for path in [store.object_path(digest), store.folder.join("a/b")] {
                let mut bytes = fs::read(&path).unwrap();
                let at = random.usize(..bytes.len());
                if random.bool() {
                    bytes.truncate(at)
                } else {
                    bytes[at] ^= random.u8(1..)
                }
                fs::write(path, bytes).unwrap();
            }
            assert_eq!(store.object(digest), None);
            assert_eq!(store.record::<[u8; 3]>("a/b"), None);
        }
    }

    #[test]
    fn trimming_keeps_what_was_used_last() {
        let cache = tempfile::tempdir().unwrap();
        let store = Store::open(cache.path()).unwrap();
        let digests: Vec<_> = (0..10).map(|byte| store.add_object(&[byte; 1000]).unwrap()).collect();
        for (hours, &digest) in (2..12).rev().zip(&digests) {
            let time = SystemTime::now() - Duration::from_secs(hours * 3600);
            File::open(store.object_path(digest)).unwrap().set_modified(time).unwrap();
        }
        store.object(digests[0]).unwrap();
        store.trim(5000);
        let kept: Vec<_> = (0..10).filter(|&index| store.object(digests[index]).is_some()).collect();
        assert_eq!(kept, [0, 7, 8, 9]);
    }
}
