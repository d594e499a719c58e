//! Which files Sorbet reads.

use std::ffi::OsStr;
use std::io::ErrorKind;
use std::path::{self, Component, Path, PathBuf};

use walkdir::WalkDir;

use super::{PATH, SorbetConfig};
use crate::{Error, Result};

impl SorbetConfig {
    /// The files that Sorbet reads, sorted by their bytes and relative to the root. As Sorbet does, this takes hidden
    /// files and links to files, and does not enter a link to a folder unless the config names it.
    pub fn source_files(&self) -> Result<Vec<PathBuf>> {
        self.files_where(|path| self.has_allowed_extension(path))
    }

    /// Like [`Self::source_files`], with `is_wanted` in place of the test of a file's extension.
    /// A file that the config names is listed in any case.
    pub fn files_where(&self, is_wanted: impl Fn(&Path) -> bool) -> Result<Vec<PathBuf>> {
        let mut files = Vec::new();
        for input in &self.inputs {
            let start = self.root.join(input);
            if start.is_dir() {
                self.walk(input, &start, &is_wanted, &mut files)?;
            } else if start.is_file() {
                files.push(input.clone());
            } else {
                let problem = format!("{} does not exist. Create it, or remove it from this file.", input.display());
                return Err(Error::in_file(&under(&self.root, Path::new(PATH)), problem));
            }
        }
        files.sort_unstable_by(|a, b| a.as_os_str().cmp(b.as_os_str()));
        files.dedup();
        Ok(files)
    }

    /// Whether Sorbet would read a file at `path`, which is absolute or relative to the root and need not exist.
    pub fn covers(&self, path: &Path) -> bool {
        let path = relative(&self.root, path);
        self.inputs.iter().any(|input| match path.strip_prefix(input) {
            Ok(rest) if rest.as_os_str().is_empty() => true,
            Ok(rest) if rest.is_absolute() || rest.starts_with("..") => false,
            Ok(rest) => self.has_allowed_extension(rest) && !self.is_ignored(rest),
            Err(_) => false,
        })
    }

    fn walk(
        &self,
        input: &Path,
        start: &Path,
        is_wanted: &dyn Fn(&Path) -> bool,
        files: &mut Vec<PathBuf>,
    ) -> Result<()> {
        let mut entries = WalkDir::new(start).min_depth(1).into_iter();
        while let Some(entry) = entries.next() {
            let entry = match entry {
                Ok(entry) => entry,
                Err(error) => {
                    let path = error.path().unwrap_or(start).to_owned();
                    match error.into_io_error() {
                        Some(cause) if cause.kind() != ErrorKind::NotFound => {
                            return Err(Error::io("list", &path, cause));
                        }
                        _ => continue,
                    }
                }
            };
            let Ok(rest) = entry.path().strip_prefix(start) else { continue };
            let kind = entry.file_type();
            if kind.is_dir() {
                if rest.ends_with(".git") || self.is_ignored(rest) {
                    entries.skip_current_dir();
                }
            } else if is_wanted(rest) && !self.is_ignored(rest) && (kind.is_file() || entry.path().is_file()) {
                files.push(input.join(rest));
            }
        }
        Ok(())
    }

    fn has_allowed_extension(&self, path: &Path) -> bool {
        let name = path.as_os_str().as_encoded_bytes();
        self.extensions.iter().any(|extension| name.ends_with(extension.as_bytes()))
    }

    /// `path` is relative to the input folder that it was found in.
    fn is_ignored(&self, path: &Path) -> bool {
        let segments: Vec<_> = path.iter().collect();
        self.ignores.iter().any(|ignore| ignore.matches(&segments))
    }
}

/// One `--ignore`: whole segments, one after another, at the start of a path if it begins with a slash.
#[derive(Clone, Debug)]
pub(super) struct Ignore {
    segments: Vec<String>,
    is_anchored: bool,
}

impl Ignore {
    pub(super) fn new(pattern: &str) -> Option<Self> {
        let segments: Vec<_> = pattern.split('/').filter(|segment| !segment.is_empty()).map(str::to_owned).collect();
        (!segments.is_empty()).then(|| Self { segments, is_anchored: pattern.starts_with('/') })
    }

    fn matches(&self, path: &[&OsStr]) -> bool {
        let tries = if self.is_anchored { 1 } else { path.len() };
        let is_match = |window: &[&OsStr]| window.iter().zip(&self.segments).all(|(a, b)| *a == b.as_str());
        path.windows(self.segments.len()).take(tries).any(is_match)
    }
}

/// `path` without `.` segments, and relative to `root` if it lies in it.
pub(super) fn relative(root: &Path, path: &Path) -> PathBuf {
    let inside = |root: PathBuf| path.strip_prefix(root).ok();
    let shortened =
        path.is_absolute().then(|| inside(path::absolute(root).ok()?).or_else(|| inside(root.canonicalize().ok()?)));
    let mut tidy = PathBuf::new();
    for component in shortened.flatten().unwrap_or(path).components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if tidy.file_name().is_some() => _ = tidy.pop(),
            _ => tidy.push(component),
        }
    }
    tidy
}

/// `root/path`, without the `./` that would show in messages.
pub(super) fn under(root: &Path, path: &Path) -> PathBuf {
    if root == Path::new(".") { path.to_owned() } else { root.join(path) }
}
