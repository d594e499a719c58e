//! Asks git which files changed.

use std::collections::BTreeSet;
use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::{Error, Result};

/// The files under `root` that were changed since the present branch left `revision`, committed or not, and those
/// that git does not track yet. They are relative to `root`, and some may have been deleted.
pub fn changed_files(root: &Path, revision: &str) -> Result<BTreeSet<PathBuf>> {
    let failure = |cause| Error::new(format!("Cannot tell what changed since {revision}: {cause}"));
    let git = |arguments: &[&str]| output(root, arguments);
    let mut names = git(&["ls-files", "-z", "--others", "--exclude-standard"]).map_err(failure)?;
    let commit = git(&["rev-parse", "--verify", "--quiet", "--end-of-options", &format!("{revision}^{{commit}}")]);
    let tracked = match commit.as_deref().map(String::from_utf8_lossy) {
        Ok(commit) => {
            // A shallow clone may lack the common ancestor.
            let fork = git(&["merge-base", commit.trim(), "HEAD"]).unwrap_or_else(|_| commit.as_bytes().to_vec());
            git(&[
                "diff",
                "-z",
                "--name-only",
                "--no-renames",
                "--relative",
                String::from_utf8_lossy(&fork).trim(),
                "--",
            ])
        }
        // Before the first commit, everything is new.
        Err(_) if revision == "HEAD" => git(&["ls-files", "-z"]),
        Err(_) => Err("git knows no such revision. Check its spelling, or fetch it.".to_owned()),
    };
    names.extend(tracked.map_err(failure)?);
    Ok(names.split(|&byte| byte == 0).filter(|name| !name.is_empty()).map(|it| OsStr::from_bytes(it).into()).collect())
}

fn output(root: &Path, arguments: &[&str]) -> Result<Vec<u8>, String> {
    let output = Command::new("git").args(arguments).current_dir(root).stdin(Stdio::null()).output();
    let output = output.map_err(|cause| format!("cannot run git ({cause}). Install it, or name the files."))?;
    if output.status.success() {
        return Ok(output.stdout);
    }
    let said = String::from_utf8_lossy(&output.stderr);
    Err(format!("git says \"{}\". Name the files instead.", said.lines().next().unwrap_or_default()))
}
