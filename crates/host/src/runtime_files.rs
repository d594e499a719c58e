//! Puts the Ruby files that are compiled into the executable where Ruby can load them.

use std::borrow::Cow;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};

use rust_embed::Embed;
use tapioca_project::{cache_dir, files, scratch};
use tempfile::TempDir;

use crate::Error;

// A debug build reads both folders from the source tree, so that Ruby can be edited without a rebuild.
#[derive(Embed)]
#[folder = "../../runtime"]
struct Runtime;

#[derive(Embed)]
#[folder = "../../compilers"]
#[allow_missing = true]
struct Compilers;

pub(crate) struct RuntimeFiles {
    folder: PathBuf,
    _temporary: Option<TempDir>,
}

impl RuntimeFiles {
    /// Every file is compared on every run, so a damaged cache mends itself. A read-only one is passed over.
    pub(crate) fn unpack() -> Result<Self, Error> {
        let contents = all_files();
        if let Ok(folder) = write_to_cache(&contents) {
            return Ok(Self { folder, _temporary: None });
        }
        let temporary = scratch::folder().map_err(|cause| Error::Unpack(cause.to_string()))?;
        write_all(temporary.path(), &contents).map_err(|cause| Error::Unpack(cause.to_string()))?;
        Ok(Self { folder: temporary.path().to_owned(), _temporary: Some(temporary) })
    }

    pub(crate) fn entry_point(&self) -> PathBuf {
        self.folder.join("host.rb")
    }

    pub(crate) fn prelude(&self) -> PathBuf {
        self.folder.join("prelude.rb")
    }
}

/// Changes with any of the Ruby files.
pub fn runtime_fingerprint() -> String {
    fingerprint(&all_files())
}

/// A folder for Ruby's load path that outlives this process.
pub fn cached_runtime() -> Result<PathBuf, Error> {
    write_to_cache(&all_files()).map_err(Error::NoCache)
}

fn write_to_cache(contents: &Files) -> Result<PathBuf, String> {
    let folder = cache_dir().ok_or("this user has no home folder")?.join("runtime").join(fingerprint(contents));
    let folder = std::path::absolute(folder).map_err(|cause| cause.to_string())?;
    write_all(&folder, contents).map_err(|cause| cause.to_string())?;
    Ok(folder)
}

type Files = Vec<(PathBuf, Cow<'static, [u8]>)>;

fn all_files() -> Files {
    let mut files = files_of::<Runtime>("");
    files.extend(files_of::<Compilers>("tapioca/dsl/compilers"));
    files.sort();
    files
}

fn files_of<Folder: Embed>(place: &str) -> Files {
    Folder::iter().filter_map(|name| Some((Path::new(place).join(&*name), Folder::get(&name)?.data))).collect()
}

/// Lets several versions of tapioca-rs share a cache.
fn fingerprint(contents: &Files) -> String {
    let mut hasher = DefaultHasher::new();
    contents.hash(&mut hasher);
    format!("{:016x}", hasher.finish())
}

fn write_all(folder: &Path, contents: &Files) -> tapioca_project::Result<()> {
    contents.iter().try_for_each(|(path, content)| files::write(&folder.join(path), content).map(drop))
}
