//! Brings the output folder in line with what was generated, and says what that took.

use std::path::{Path, PathBuf};

use rayon::prelude::*;
use rustc_hash::FxHashSet;
use tapioca_project::{Settings, files};

use super::generation::Generation;
use crate::{FileStatus, Reporter, Result};

pub(super) const STALE_FILES_KEPT: &str = "Skipping stale RBI removal because `--only` is set.";

impl Generation {
    /// Writes every RBI. Stale files go last, and only if nothing failed.
    pub fn write(&self, settings: &Settings, reporter: &dyn Reporter) -> Result<()> {
        let folder = super::outdir(settings)?;
        let (quiet, verbose) = (settings.flag("quiet"), settings.flag("verbose"));
        let outcomes: Vec<_> = self.rbis.par_iter().map(|rbi| files::write(&rbi.path, &rbi.text)).collect();
        for (rbi, outcome) in self.rbis.iter().zip(&outcomes) {
            if verbose && !quiet {
                reporter.say(&format!("{:>12}  {}", "processing", rbi.constant));
            }
            if let Some(&written) = outcome.as_ref().ok().filter(|_| verbose || !quiet) {
                reporter.file_status(written.into(), &rbi.path);
            }
        }
        outcomes.into_iter().try_for_each(|outcome| outcome.map(drop))?;
        files::create_gitattributes(&folder, files::GENERATED_ATTRIBUTES)?;
        self.check()?;

        if !settings.list("only").is_empty() {
            reporter.say(&format!("{STALE_FILES_KEPT}\n"));
            return Ok(());
        }
        reporter.say("");
        remove(&self.stale(&folder)?, reporter)
    }

    /// The files that the request was about, and that it did not generate.
    pub fn stale(&self, folder: &Path) -> Result<Vec<PathBuf>> {
        let mut candidates = match &self.requested {
            Some(paths) => paths.iter().filter(|path| path.is_file()).cloned().collect(),
            None => files::list_recursively(folder, "rbi")?,
        };
        let generated: FxHashSet<_> = self.rbis.iter().map(|rbi| &rbi.path).collect();
        candidates.retain(|path| !generated.contains(path) && self.answers_for(path, folder));
        if !candidates.is_empty() {
            // Through a link, or on a disk that ignores case, a generated file has other names too.
            let real: FxHashSet<_> = generated.iter().filter_map(|path| path.canonicalize().ok()).collect();
            candidates.retain(|path| !path.canonicalize().is_ok_and(|path| real.contains(&path)));
        }
        candidates.sort_by(|a, b| a.as_os_str().cmp(b.as_os_str()));
        candidates.dedup();
        Ok(candidates)
    }
}

fn remove(paths: &[PathBuf], reporter: &dyn Reporter) -> Result<()> {
    if !paths.is_empty() {
        reporter.say("Removing stale RBI files...");
        for path in paths {
            files::remove(path)?;
            reporter.file_status(FileStatus::Remove, path);
        }
        reporter.say("");
    }
    Ok(())
}
