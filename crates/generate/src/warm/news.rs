//! What background work has to say.

use std::path::{self, Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use super::{Cancellation, Problem};
use crate::{FileStatus, Reporter};

/// What a [`Keeper`](super::Keeper) tells, from its own thread. Each `Started` is followed by one `Ended`.
#[derive(Debug, PartialEq)]
pub enum News {
    /// The work stops when that is cancelled, and the next change makes up for it.
    Started {
        title: &'static str,
        cancellation: Cancellation,
    },
    Progress {
        label: String,
        percent: Option<u32>,
    },
    /// An RBI was written or removed. Its path starts with the root as it was given.
    Changed(PathBuf),
    Warning(String),
    /// These replace all earlier problems.
    Problems(Vec<Problem>),
    Ended,
}

/// Turns a command's words into news.
pub(super) struct Messenger {
    /// Without links, and as it was given.
    roots: (PathBuf, PathBuf),
    tell: Box<dyn Fn(News) + Send + Sync>,
    /// Those that are done, and all.
    steps: Mutex<(usize, Option<usize>)>,
}

impl Messenger {
    pub(super) fn new(real_root: &Path, given_root: &Path, tell: impl Fn(News) + Send + Sync + 'static) -> Self {
        Self { roots: (real_root.into(), given_root.into()), tell: Box::new(tell), steps: Mutex::default() }
    }

    pub(super) fn tell(&self, news: News) {
        (self.tell)(news);
    }
}

impl Reporter for Messenger {
    fn say(&self, _: &str) {}

    fn warn(&self, text: &str) {
        self.tell(News::Warning(text.to_owned()));
    }

    fn file_status(&self, status: FileStatus, path: &Path) {
        if let (FileStatus::Create | FileStatus::Force | FileStatus::Remove, Ok(path)) = (status, path::absolute(path))
        {
            let (real, given) = &self.roots;
            self.tell(News::Changed(path.strip_prefix(real).map_or_else(|_| path.clone(), |rest| given.join(rest))));
        }
    }

    fn start_progress(&self, steps: Option<usize>) {
        *self.steps.lock().unwrap_or_else(PoisonError::into_inner) = (0, steps);
    }

    fn advance_progress(&self, label: &str) {
        let (done, all) = &mut *self.steps.lock().unwrap_or_else(PoisonError::into_inner);
        let percent_at = |done: usize| all.map(|all| (done * 100 / all.max(1)) as u32);
        *done += 1;
        if all.is_none() || percent_at(*done) != percent_at(*done - 1) {
            self.tell(News::Progress { label: label.to_owned(), percent: percent_at(*done) });
        }
    }
}
