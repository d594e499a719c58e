//! Brings the folder in line with what was compiled, and says what that took.

use std::mem;
use std::path::PathBuf;

use tapioca_project::{ExpectedGems, files};

use super::LOADING;
use super::compile::{Compiled, CompiledGem};
use super::rbi_folder::RbiFolder;
use crate::generated_file::GeneratedFile;
use crate::{FileStatus, Reporter, Result};

pub(super) struct Update {
    is_sync: bool,
    written: Vec<WrittenGem>,
    removed: Vec<PathBuf>,
    has_failures: bool,
}

struct WrittenGem {
    gem: CompiledGem,
    status: FileStatus,
    /// Its files of other versions, which are gone now.
    replaced: Vec<PathBuf>,
}

impl Update {
    /// A file goes only once its successor is in place, and a stale one only if no gem failed.
    pub(super) fn apply(rbis: &RbiFolder, gems: &ExpectedGems, compiled: &mut Compiled, is_sync: bool) -> Result<Self> {
        let mut written = Vec::new();
        for gem in mem::take(&mut compiled.gems) {
            let path = &gem.file.path;
            let status = files::write(path, &gem.file.text)?.into();
            let replaced: Vec<_> = rbis.files_of(&gem.name).filter(|old| *old != path).cloned().collect();
            remove_all(&replaced)?;
            written.push(WrittenGem { gem, status, replaced });
        }
        let has_failures = !compiled.failures.is_empty();
        let removed = if has_failures { Vec::new() } else { rbis.stale(gems, &[]) };
        remove_all(&removed)?;
        Ok(Self { is_sync, written, removed, has_failures })
    }

    /// In Tapioca's words and order, which is not the order of the work.
    pub(super) fn report(&self, reporter: &dyn Reporter, verbose: bool) {
        if !self.has_failures {
            reporter.say("Removing RBI files of gems that have been removed:\n");
            self.removed.iter().for_each(|path| reporter.file_status(FileStatus::Remove, path));
            reporter.say(if self.removed.is_empty() { "  Nothing to do.\n" } else { "" });
        }
        if self.is_sync {
            reporter.say("Generating RBI files of gems that are added or updated:\n");
            reporter.say(if self.written.is_empty() && !self.has_failures { "  Nothing to do.\n" } else { LOADING });
        }
        self.written.iter().for_each(|written| written.report(reporter, self.is_sync, verbose));
    }

    pub(super) fn into_files(self) -> Vec<GeneratedFile> {
        self.written.into_iter().map(|written| written.gem.file).collect()
    }
}

impl WrittenGem {
    fn report(&self, reporter: &dyn Reporter, is_sync: bool, verbose: bool) {
        let (name, path) = (&self.gem.name, &self.gem.file.path);
        let (moved, removed) = match self.replaced.split_last() {
            Some((moved, others)) if is_sync => (Some(moved), others),
            _ => (None, self.replaced.as_slice()),
        };
        if let Some(old) = moved {
            reporter.say(&format!("  -> Moving: {} to {}", old.display(), path.display()));
        }
        if verbose {
            reporter.say(&format!("  Currently compiling {name}"));
        }
        self.gem.warnings.iter().for_each(|warning| reporter.warn(warning));
        reporter.say(&format!("  Compiled {name}{}", if self.gem.is_empty { " (empty output)" } else { "" }));
        reporter.file_status(if moved.is_some() { FileStatus::Force } else { self.status }, path);
        removed.iter().for_each(|old| reporter.file_status(FileStatus::Remove, old));
        if let Some(hint) = &self.gem.hint {
            reporter.say(&format!("  {hint}"));
        }
        reporter.say("");
    }
}

fn remove_all(paths: &[PathBuf]) -> Result<()> {
    Ok(paths.iter().try_for_each(|path| files::remove(path).map(drop))?)
}
