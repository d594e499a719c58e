//! Runs `gem` in a process of its own, which has the project's root as its working directory.

use std::collections::BTreeMap;
use std::io::{self, Read, Seek};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, SystemTime};
use std::{env, thread};

use tapioca_host::{Cancellation, ProcessGroup};
use tapioca_project::{Settings, files};

use crate::{Error, FileStatus, Reporter, Result, dsl};

const POLL_INTERVAL: Duration = Duration::from_millis(50);

/// `settings` are those of `gem`, with absolute paths.
pub(super) fn run(
    root: &Path,
    settings: &Settings,
    cancellation: &Cancellation,
    reporter: &dyn Reporter,
) -> Result<()> {
    let (folder, config) = (&dsl::outdir(settings)?, settings.string("config").unwrap_or_default());
    let before = modification_times(folder)?;
    let complaint =
        run_command(root, config, cancellation).map_err(|cause| Error::new(format!("Cannot run `gem`: {cause}")))?;
    let after = modification_times(folder)?;
    for (path, _) in after.iter().filter(|&(path, time)| before.get(path) != Some(time)) {
        reporter.file_status(if before.contains_key(path) { FileStatus::Force } else { FileStatus::Create }, path);
    }
    for path in before.keys().filter(|path| !after.contains_key(*path)) {
        reporter.file_status(FileStatus::Remove, path);
    }
    cancellation.check()?;
    complaint.map_or(Ok(()), |text| Err(Error::new(text)))
}

/// What the command said, if it failed.
fn run_command(root: &Path, config: &str, cancellation: &Cancellation) -> io::Result<Option<String>> {
    let mut errors = tempfile::tempfile()?;
    let mut command = Command::new(env::current_exe()?);
    command.args(["gem", "--no-all", "--no-verify", "--config", config]).current_dir(root).env("PWD", root);
    command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(errors.try_clone()?);
    let group = ProcessGroup::new()?;
    let mut child = group.spawn(&mut command)?;
    while child.try_wait()?.is_none() && !cancellation.is_cancelled() {
        thread::sleep(POLL_INTERVAL);
    }
    drop(group);
    let status = child.wait()?;

    let mut said = Vec::new();
    errors.rewind()?;
    errors.read_to_end(&mut said)?;
    let said = String::from_utf8_lossy(&said);
    Ok((!status.success()).then(|| format!("Cannot update the gem RBIs ({status}):\n{}", said.trim())))
}

fn modification_times(folder: &Path) -> Result<BTreeMap<PathBuf, Option<SystemTime>>> {
    let time_of = |path: &Path| path.metadata().and_then(|file| file.modified()).ok();
    Ok(files::list(folder, "rbi")?.into_iter().map(|path| (path.clone(), time_of(&path))).collect())
}
