//! Does a keeper's jobs, and remembers what is wrong.

use std::collections::BTreeMap;
use std::panic::{self, AssertUnwindSafe};
use std::path::{Path, PathBuf};

use super::keeper::{Desk, Job, Need};
use super::news::{Messenger, News};
use super::{Cancellation, Problem, WarmHost};
use crate::{Error, Reporter, Result};

const FAULT: &str = "tapioca-rs hit an internal fault; please report it.";

pub(super) struct Worker {
    host: WarmHost,
    messenger: Messenger,
    lockfile: PathBuf,
    /// By command.
    problems: BTreeMap<&'static str, Problem>,
}

struct Task<'a> {
    command: &'static str,
    title: &'static str,
    cancellation: &'a Cancellation,
    /// Where a problem lies that names no file.
    fallback: PathBuf,
}

impl Worker {
    pub(super) fn new(host: WarmHost, messenger: Messenger, lockfile: PathBuf) -> Self {
        Self { host, messenger, lockfile, problems: BTreeMap::new() }
    }

    pub(super) fn run(mut self, desk: &Desk) {
        while let Some((job, cancellations)) = desk.next() {
            let is_synced = !self.is_wanted("gem", job.gems) || self.sync_gems(&cancellations.gems);
            let is_fresh = !self.is_wanted("dsl", job.dsl.max(Need::IfInUse)) || self.refresh(job, &cancellations.dsl);
            if !is_synced || !is_fresh || !self.problems.is_empty() {
                desk.note_failure();
            }
        }
    }

    /// A mistake in the settings is the server's to tell.
    fn is_wanted(&self, command: &str, need: Need) -> bool {
        need == Need::Asked || (need == Need::IfInUse && self.host.has_rbis_of(command).unwrap_or(false))
    }

    fn sync_gems(&mut self, cancellation: &Cancellation) -> bool {
        let task = Task { command: "gem", title: "Updating gem RBIs", cancellation, fallback: self.lockfile.clone() };
        self.perform(&task, |host, reporter| host.sync_gems(cancellation, reporter))
    }

    fn refresh(&mut self, job: Job, cancellation: &Cancellation) -> bool {
        if let Err(cause) = self.host.share() {
            self.messenger.warn(&cause.to_string());
        }
        let changed: Vec<_> = job.changed.into_iter().collect();
        let mut places = changed.iter().map(PathBuf::as_path).chain([Path::new("config/application.rb")]);
        let fallback = places.find(|path| self.host.root().join(path).is_file()).unwrap_or(&self.lockfile).to_owned();
        let task = Task { command: "dsl", title: "Updating DSL RBIs", cancellation, fallback };
        match job.dsl {
            Need::None => {
                self.perform(&Task { title: "Loading the application", ..task }, |host, _| host.warm_up(cancellation))
            }
            _ => self.perform(&task, |host, reporter| host.refresh(&changed, cancellation, reporter)),
        }
    }

    /// Returns whether the work succeeded. A cancelled one leaves the last problem standing.
    fn perform(&mut self, task: &Task, work: impl FnOnce(&mut WarmHost, &Messenger) -> Result<()>) -> bool {
        if task.cancellation.is_cancelled() {
            return false;
        }
        self.messenger.tell(News::Started { title: task.title, cancellation: task.cancellation.clone() });
        let outcome = panic::catch_unwind(AssertUnwindSafe(|| work(&mut self.host, &self.messenger)));
        let outcome = outcome.unwrap_or_else(|_| Err(Error::new(FAULT)));
        let before = self.problems.clone();
        match &outcome {
            Ok(()) => _ = self.problems.remove(task.command),
            Err(_) if task.cancellation.is_cancelled() => {}
            Err(error) => {
                self.problems.insert(task.command, Problem::new(self.host.root(), error.to_string(), &task.fallback));
            }
        }
        if self.problems != before {
            self.messenger.tell(News::Problems(self.problems.values().cloned().collect()));
        }
        self.messenger.tell(News::Ended);
        outcome.is_ok()
    }
}
