//! Puts the Ruby files that are compiled into the executable where Ruby can load them.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};

use include_dir::{Dir, File, include_dir};
use tapioca_project::{cache_dir, files};
use tempfile::TempDir;

use crate::Error;

static RUNTIME: Dir = include_dir!("$CARGO_MANIFEST_DIR/../../runtime");

pub(crate) struct RuntimeFiles {
    folder: PathBuf,
    _temporary: Option<TempDir>,
}

impl RuntimeFiles {
    /// Every file is compared on every run, so a damaged cache mends itself. A read-only one is passed over.
    pub(crate) fn unpack() -> Result<Self, Error> {
        let cached = cache_dir().and_then(|cache| std::path::absolute(cache.join("runtime").join(fingerprint())).ok());
        if let Some(folder) = cached.filter(|folder| write_all(folder).is_ok()) {
            return Ok(Self { folder, _temporary: None });
        }
        let temporary = TempDir::with_prefix("tapioca-rs-").map_err(|cause| Error::Unpack(cause.to_string()))?;
        write_all(temporary.path()).map_err(|cause| Error::Unpack(cause.to_string()))?;
        Ok(Self { folder: temporary.path().to_owned(), _temporary: Some(temporary) })
    }

    pub(crate) fn entry_point(&self) -> PathBuf {
        self.folder.join("host.rb")
    }
}

fn all_files(folder: &'static Dir) -> Vec<&'static File<'static>> {
    folder.files().chain(folder.dirs().flat_map(all_files)).collect()
}

/// Lets several versions of tapioca-rs share a cache.
fn fingerprint() -> String {
    let mut hasher = DefaultHasher::new();
    for file in all_files(&RUNTIME) {
        (file.path(), file.contents()).hash(&mut hasher);
    }
    format!("{:016x}", hasher.finish())
}

fn write_all(folder: &Path) -> tapioca_project::Result<()> {
    all_files(&RUNTIME).iter().try_for_each(|file| files::write(&folder.join(file.path()), file.contents()).map(drop))
}
