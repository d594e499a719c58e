//! Reading, writing, removing and listing files.

use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};
use std::{env, fs};

use etcetera::BaseStrategy;
use walkdir::WalkDir;

use crate::{Error, Result, scratch};

pub const GENERATED_ATTRIBUTES: &str = "**/*.rbi linguist-generated=true";
pub const VENDORED_ATTRIBUTES: &str = "**/*.rbi linguist-vendored=true";

const MAX_LINK_HOPS: usize = 40;
const MAX_MIB: u64 = 128;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Written {
    Created,
    Overwritten,
    /// The file already had this content and was not touched.
    Identical,
}

/// Like `fs::read`, within the limit on the size of an input.
pub fn read(path: impl AsRef<Path>) -> io::Result<Vec<u8>> {
    let file = fs::File::open(path)?;
    read_expecting(&file, file.metadata()?.len())
}

/// The rest of a stream, within the same limit.
pub fn read_stream(stream: impl Read) -> io::Result<Vec<u8>> {
    read_expecting(stream, 0)
}

/// A pipe or a device gives more than it announces.
fn read_expecting(stream: impl Read, announced: u64) -> io::Result<Vec<u8>> {
    let limit = MAX_MIB << 20;
    if announced <= limit {
        let mut bytes = Vec::with_capacity(announced as usize + 1);
        if stream.take(limit + 1).read_to_end(&mut bytes)? as u64 <= limit {
            return Ok(bytes);
        }
    }
    Err(io::Error::new(ErrorKind::FileTooLarge, format!("it is larger than {MAX_MIB} MiB")))
}

/// Replaces the file in one step, so that an interrupted run leaves the old content or the new.
/// Parent folders are created, the mode is kept, and a link is written through.
pub fn write(path: &Path, content: impl AsRef<[u8]>) -> Result<Written> {
    replace(path, content.as_ref()).map_err(|cause| Error::io("write", path, cause))
}

fn replace(path: &Path, content: &[u8]) -> io::Result<Written> {
    let target = follow_links(path)?;
    let existing = match fs::metadata(&target) {
        Ok(metadata) if metadata.is_dir() => return Err(ErrorKind::IsADirectory.into()),
        Ok(metadata) if !metadata.is_file() => return Err(io::Error::other("not a regular file")),
        Ok(metadata) => Some(metadata),
        Err(cause) if cause.kind() == ErrorKind::NotFound => None,
        Err(cause) => return Err(cause),
    };
    let has_same_length = existing.as_ref().is_some_and(|old| old.len() == content.len() as u64);
    if has_same_length && fs::read(&target).is_ok_and(|old| old == content) {
        return Ok(Written::Identical);
    }

    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    fs::create_dir_all(folder)?;
    let mut temporary = scratch::file_in(folder)?;
    if let Some(old) = &existing {
        temporary.as_file().set_permissions(old.permissions())?;
    }
    temporary.as_file_mut().write_all(content)?;
    temporary.persist(&target)?;
    Ok(if existing.is_some() { Written::Overwritten } else { Written::Created })
}

/// Unlike `canonicalize`, this accepts a link whose target does not exist yet.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut current = path.to_owned();
    for _ in 0..MAX_LINK_HOPS {
        let Ok(target) = fs::read_link(&current) else { return Ok(current) };
        current.pop();
        current.push(target);
    }
    Err(io::Error::other("its symbolic links form a loop"))
}

/// Removes a file, or a link without its target. Returns whether there was one.
pub fn remove(path: &Path) -> Result<bool> {
    match fs::remove_file(path) {
        Ok(()) => Ok(true),
        Err(cause) if cause.kind() == ErrorKind::NotFound => Ok(false),
        Err(cause) => Err(Error::io("remove", path, cause)),
    }
}

/// Gives `folder` a `.gitattributes` of one line, unless the folder is missing or has that file.
pub fn create_gitattributes(folder: &Path, line: &str) -> Result<()> {
    let path = folder.join(".gitattributes");
    if folder.is_dir() && path.symlink_metadata().is_err() {
        write(&path, format!("{line}\n"))?;
    }
    Ok(())
}

/// The files directly in `folder` with this extension (without its dot). See [`list_recursively`].
pub fn list(folder: &Path, extension: &str) -> Result<Vec<PathBuf>> {
    walk(folder, extension, 1)
}

/// The files under `folder` with this extension (without its dot), sorted. A missing folder has none.
/// Links are followed, except dangling ones and loops. Hidden names are left out, as by Ruby's `Dir.glob`.
pub fn list_recursively(folder: &Path, extension: &str) -> Result<Vec<PathBuf>> {
    walk(folder, extension, usize::MAX)
}

pub(crate) fn walk(folder: &Path, extension: &str, max_depth: usize) -> Result<Vec<PathBuf>> {
    if folder.is_file() {
        return Err(Error::io("list", folder, ErrorKind::NotADirectory.into()));
    }
    let entries = WalkDir::new(folder).follow_links(true).min_depth(1).max_depth(max_depth).sort_by_file_name();
    let is_hidden = |name: &std::ffi::OsStr| name.as_encoded_bytes().starts_with(b".");
    let mut paths = Vec::new();
    for entry in entries.into_iter().filter_entry(|entry| !is_hidden(entry.file_name())) {
        match entry {
            Ok(entry) if entry.file_type().is_file() && entry.path().extension().is_some_and(|e| e == extension) => {
                paths.push(entry.into_path());
            }
            Ok(_) => {}
            Err(error) => {
                let path = error.path().unwrap_or(folder).to_owned();
                let Some(cause) = error.into_io_error() else { continue };
                let is_broken_link = path.is_symlink() && cause.kind() != ErrorKind::PermissionDenied;
                if cause.kind() != ErrorKind::NotFound && !is_broken_link {
                    return Err(Error::io("list", &path, cause));
                }
            }
        }
    }
    Ok(paths)
}

/// `TAPIOCA_RS_CACHE_DIR`, else `tapioca-rs` in the user's cache folder; `None` for a user without a home.
/// The folder may not exist yet.
pub fn cache_dir() -> Option<PathBuf> {
    match env::var_os("TAPIOCA_RS_CACHE_DIR").filter(|folder| !folder.is_empty()) {
        Some(folder) => Some(folder.into()),
        None => Some(etcetera::base_strategy::choose_native_strategy().ok()?.cache_dir().join("tapioca-rs")),
    }
}
