//! The digests of files, which are worked out again only when a file may have changed.

use std::fs::{File, Metadata};
use std::io;
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::sync::RwLock;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, SystemTime};

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::Digest;

/// Longer than a tick of the clock that the kernel gives files their times by.
const TICK: Duration = Duration::from_millis(25);

/// For file systems that keep no fractions. FAT counts in twos.
const COARSE_TICK: Duration = Duration::from_secs(2);

/// Entries of deleted files are never taken out, so a table this large starts afresh.
const MOST_ENTRIES: usize = 300_000;

/// The device, inode, size, modification time and change time. No program can set the last, so an edit shows in it
/// even when the size and the modification time are kept.
#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
struct Stamp(u64, u64, u64, (i64, i64), (i64, i64));

#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Stamps {
    known: RwLock<FxHashMap<String, (Stamp, Digest)>>,
    #[serde(skip)]
    is_changed: AtomicBool,
}

impl Stamps {
    /// `metadata` is the file's, and recent.
    pub(crate) fn digest(&self, path: &Path, metadata: &Metadata) -> io::Result<Digest> {
        let (name, stamp) = (path.to_str(), Stamp::of(metadata));
        let known = name.and_then(|name| self.known.read().ok()?.get(name).copied());
        if let Some((_, digest)) = known.filter(|(known, _)| *known == stamp) {
            return Ok(digest);
        }
        let is_settled = is_settled(metadata);
        let file = File::open(path)?;
        let digest = Digest::of_reader(&file)?;
        if Stamp::of(&file.metadata()?) != stamp {
            return Err(io::ErrorKind::Interrupted.into());
        }
        if let (true, Some(name), Ok(mut known)) = (is_settled, name, self.known.write()) {
            if known.len() >= MOST_ENTRIES {
                known.clear();
            }
            known.insert(name.to_owned(), (stamp, digest));
            self.is_changed.store(true, Ordering::Relaxed);
        }
        Ok(digest)
    }

    pub(crate) fn take_changed(&self) -> bool {
        self.is_changed.swap(false, Ordering::Relaxed)
    }
}

impl Stamp {
    fn of(it: &Metadata) -> Self {
        Self(it.dev(), it.ino(), it.size(), (it.mtime(), it.mtime_nsec()), (it.ctime(), it.ctime_nsec()))
    }
}

/// Whether a further edit would get another change time. One within the same tick would not.
pub(crate) fn is_settled(metadata: &Metadata) -> bool {
    !has_changed_since(metadata, SystemTime::now() - TICK)
}

/// A change in the last tick before `time` goes unnoticed, except where times are coarse.
pub(crate) fn has_changed_since(metadata: &Metadata, time: SystemTime) -> bool {
    let changed = Duration::new(metadata.ctime().try_into().unwrap_or(0), metadata.ctime_nsec() as u32);
    let margin = if metadata.ctime_nsec() == 0 { COARSE_TICK } else { Duration::ZERO };
    SystemTime::UNIX_EPOCH.checked_add(changed.saturating_add(margin)).is_none_or(|changed| changed >= time)
}

/// The name of a record that belongs to one checkout.
pub(crate) fn record_name(kind: &str, root: &Path) -> String {
    format!("{kind}/{}", Digest::of(root.as_os_str().as_encoded_bytes()))
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    #[test]
    fn an_edit_that_keeps_size_and_time_is_seen_however_soon_it_comes() {
        let folder = tempfile::tempdir().unwrap();
        let (path, stamps) = (folder.path().join("a.rb"), Stamps::default());
        for round in 0..400 {
            let content = format!("{round:03}");
            fs::write(&path, &content).unwrap();
            File::open(&path).unwrap().set_modified(SystemTime::UNIX_EPOCH).unwrap();
            if round % 100 == 0 {
                std::thread::sleep(2 * TICK);
            }
            assert_eq!(stamps.digest(&path, &path.metadata().unwrap()).unwrap(), Digest::of(content));
        }
        assert!(stamps.take_changed());
    }
}
