//! Asks git which files changed, and what they held.

use std::collections::BTreeSet;
use std::ffi::OsStr;
use std::io::{Seek, Write};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::{Content, Error, Result};

/// The files under `root` that were changed since the present branch left `revision`, committed or not, and those
/// that git does not track yet. They are relative to `root`, and some may have been deleted.
pub fn changed_files(root: &Path, revision: &str) -> Result<BTreeSet<PathBuf>> {
    Ok(Git { root, revision, advice: "Name the files instead." }.changes()?.1)
}

/// Those of [`changed_files`] that `is_wanted` picks, with what they held where the present branch left `revision`.
pub fn contents_at_fork(
    root: &Path,
    revision: &str,
    is_wanted: impl Fn(&Path) -> bool,
) -> Result<Vec<(PathBuf, Content)>> {
    let git = Git { root, revision, advice: "Run this in a git repository." };
    let (fork, mut paths) = git.changes()?;
    paths.retain(|path| is_wanted(path));
    let Some(fork) = fork else { return Ok(paths.into_iter().map(|path| (path, None)).collect()) };

    // Each entry is "MODE TYPE ID\tPATH". The blob of a link holds only its target.
    let listing = git.output(&["ls-tree", "-r", "-z", &fork], Stdio::null())?;
    let blob = |entry: &[u8]| {
        let tab = memchr::memchr(b'\t', entry).filter(|_| entry.starts_with(b"100"))?;
        let id = str::from_utf8(&entry[..tab]).ok()?.rsplit(' ').next()?;
        Some((paths.take(Path::new(OsStr::from_bytes(&entry[tab + 1..])))?, format!("{id}\n")))
    };
    let (held, ids): (Vec<_>, String) = listing.split(|&byte| byte == 0).filter_map(blob).unzip();
    let contents = git.blobs(&ids)?;
    if contents.len() != held.len() {
        return Err(git.failure("git lacks some of that revision's files. Fetch it in full."));
    }
    Ok(held.into_iter().zip(contents).chain(paths.into_iter().map(|path| (path, None))).collect())
}

struct Git<'a> {
    root: &'a Path,
    revision: &'a str,
    advice: &'static str,
}

impl Git<'_> {
    /// The commit that the files are compared with, unless there is none yet, and those that differ.
    fn changes(&self) -> Result<(Option<String>, BTreeSet<PathBuf>)> {
        let git = |arguments: &[&str]| self.output(arguments, Stdio::null());
        let line = |arguments: &[&str]| git(arguments).map(|it| String::from_utf8_lossy(&it).trim().to_owned()).ok();
        let mut names = git(&["ls-files", "-z", "--others", "--exclude-standard"])?;
        let commit = format!("{}^{{commit}}", self.revision);
        let commit = line(&["rev-parse", "--verify", "--quiet", "--end-of-options", &commit]);
        // A shallow clone may lack the common ancestor.
        let fork = commit.map(|commit| line(&["merge-base", &commit, "HEAD"]).unwrap_or(commit));
        names.extend(match &fork {
            Some(fork) => git(&["diff", "-z", "--name-only", "--no-renames", "--relative", fork, "--"])?,
            // Before the first commit, everything is new.
            None if self.revision == "HEAD" => git(&["ls-files", "-z"])?,
            None => return Err(self.failure("git knows no such revision. Check its spelling, or fetch it.")),
        });
        let names = names.split(|&byte| byte == 0).filter(|name| !name.is_empty());
        Ok((fork, names.map(|it| OsStr::from_bytes(it).into()).collect()))
    }

    /// `ids` has one to a line. The answer stops at the first that is missing.
    fn blobs(&self, ids: &str) -> Result<Vec<Content>> {
        // Unlike a pipe, a file cannot fill up while git's answer is not being read.
        let input = tempfile::tempfile().and_then(|mut file| {
            file.write_all(ids.as_bytes())?;
            file.rewind().map(|()| file)
        });
        let input = input.map_err(|cause| self.failure(&format!("cannot write a temporary file ({cause}).")))?;
        let output = self.output(&["cat-file", "--batch=%(objectsize)"], input.into())?;
        let mut rest = output.as_slice();
        let next = || {
            let end = memchr::memchr(b'\n', rest)?;
            let (blob, after) = rest[end + 1..].split_at_checked(str::from_utf8(&rest[..end]).ok()?.parse().ok()?)?;
            rest = after.get(1..)?;
            Some(Some(blob.into()))
        };
        Ok(std::iter::from_fn(next).collect())
    }

    fn output(&self, arguments: &[&str], input: Stdio) -> Result<Vec<u8>> {
        let output = Command::new("git").args(arguments).current_dir(self.root).stdin(input).output();
        let output = output.map_err(|cause| self.failure(&format!("cannot run git ({cause}). Install it.")))?;
        if output.status.success() {
            return Ok(output.stdout);
        }
        let said = String::from_utf8_lossy(&output.stderr);
        Err(self.failure(&format!("git says \"{}\". {}", said.lines().next().unwrap_or_default(), self.advice)))
    }

    fn failure(&self, cause: &str) -> Error {
        Error::new(format!("Cannot tell what changed since {}: {cause}", self.revision))
    }
}
