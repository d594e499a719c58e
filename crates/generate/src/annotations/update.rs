//! Brings the folder of annotations in line with what was fetched, or says what that would take.

use std::collections::{BTreeMap, BTreeSet};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use tapioca_project::files;

use crate::out_of_date::OutOfDate;
use crate::{Error, FileStatus, Reporter, Result};

const FOLDER: &str = "sorbet/rbi/annotations";
const REMOVING: &str = "Removing annotations for gems that have been removed... ";
const FETCHING: &str = "Fetching gem annotations from central repository... ";

pub(super) struct Update {
    /// By gem.
    texts: BTreeMap<String, String>,
    stale: Vec<PathBuf>,
}

impl Update {
    pub(super) fn new(texts: BTreeMap<String, String>, kept_gems: &BTreeSet<String>) -> Result<Self> {
        let mut stale = files::list(Path::new(FOLDER), "rbi")?;
        stale.retain(|path| !path.file_stem().and_then(|gem| gem.to_str()).is_some_and(|gem| kept_gems.contains(gem)));
        Ok(Self { texts, stale })
    }

    /// Stale files go last, but are reported first, as by Tapioca.
    pub(super) fn apply(&self, reporter: &dyn Reporter) -> Result<()> {
        let written = self.texts.iter().map(|(gem, text)| Ok((gem, files::write(&path_of(gem), text)?)));
        let written = written.collect::<Result<Vec<_>>>()?;
        files::create_gitattributes(Path::new(FOLDER), files::VENDORED_ATTRIBUTES)?;
        self.stale.iter().try_for_each(|path| files::remove(path).map(drop))?;

        if self.stale.is_empty() {
            reporter.say(&format!("{REMOVING} Nothing to do"));
        } else {
            reporter.say(REMOVING);
            for path in &self.stale {
                reporter.say("");
                reporter.file_status(FileStatus::Remove, path);
            }
            reporter.say("\nDone\n");
        }
        if written.is_empty() {
            reporter.say(&format!("{FETCHING} Nothing to do"));
        } else {
            reporter.say(FETCHING);
            for (gem, status) in written {
                reporter.say(&format!("\n  Fetched {gem}"));
                reporter.file_status(status.into(), &path_of(gem));
            }
            reporter.say("\nDone");
        }
        Ok(())
    }

    pub(super) fn verify(self, reporter: &dyn Reporter) -> Result<()> {
        let mut differences = OutOfDate { removed: self.stale, ..OutOfDate::default() };
        for (gem, text) in &self.texts {
            let path = path_of(gem);
            match files::read(&path) {
                Ok(old) if old == text.as_bytes() => {}
                Ok(_) => differences.changed.push(path),
                Err(cause) if cause.kind() == ErrorKind::NotFound => differences.added.push(path),
                Err(cause) => return Err(tapioca_project::Error::io("read", &path, cause).into()),
            }
        }
        if !differences.is_empty() {
            return Err(Error::new(differences.report("annotations", &[])));
        }
        reporter.say("Nothing to do, all annotations are up-to-date.");
        Ok(())
    }
}

fn path_of(gem: &str) -> PathBuf {
    Path::new(FOLDER).join(format!("{gem}.rbi"))
}
