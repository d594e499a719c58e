//! Decides which changes call for work, and when it starts.

use std::collections::{BTreeMap, BTreeSet};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::mem;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use tapioca_project::{Bundle, files};

use super::news::{Messenger, News};
use super::worker::Worker;
use super::{Cancellation, WarmHost, relevance};
use crate::{Error, Result};

/// Work starts once no change has come for this long, so that "save all" is one run.
const QUIET: Duration = Duration::from_millis(50);
/// The first boot leaves the processors to whoever is starting up too.
const FIRST_BOOT_DELAY: Duration = Duration::from_secs(1);
/// A watcher may take this long to tell of a file that our own work has touched.
const ECHO: Duration = Duration::from_secs(2);

/// Drives a [`WarmHost`] in the background. Unasked, it fills only the RBI folders that exist.
/// Dropping it stops all of its work.
pub struct Keeper {
    root: PathBuf,
    lockfile: Option<PathBuf>,
    /// A save is told twice, by the editor and by its watcher. And Bundler touches the lockfile at every boot.
    contents: BTreeMap<PathBuf, Option<u64>>,
    desk: Arc<Desk>,
    worker: Option<JoinHandle<()>>,
}

/// Where jobs wait for the worker.
#[derive(Default)]
pub(super) struct Desk {
    state: Mutex<State>,
    bell: Condvar,
}

#[derive(Default)]
struct State {
    waiting: Job,
    due: Option<Instant>,
    running: Cancellations,
    /// When the last job ended, if it left something undone.
    failed_at: Option<Instant>,
    is_closed: bool,
}

/// With nothing to do, a job only boots.
#[derive(Default)]
pub(super) struct Job {
    /// From the root.
    pub changed: BTreeSet<PathBuf>,
    pub gems: Need,
    pub dsl: Need,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Need {
    #[default]
    None,
    IfInUse,
    Asked,
}

/// A new save overtakes the DSL RBIs, but is no reason to start the gems again.
#[derive(Clone, Default)]
pub(super) struct Cancellations {
    pub gems: Cancellation,
    pub dsl: Cancellation,
}

impl Keeper {
    /// `config` is Tapioca's config file, from the root. From now on, what any application prints goes to standard error.
    pub fn start(root: &Path, config: &Path, tell: impl Fn(News) + Send + Sync + 'static) -> Result<Self> {
        tapioca_host::reserve_stdout();
        let desk = Arc::<Desk>::default();
        desk.state().due = Some(Instant::now() + FIRST_BOOT_DELAY);
        let lockfile = Bundle::find(root).ok().map(|bundle| bundle.lockfile);
        let contents = lockfile.iter().map(|path| (path.clone(), content_of(path))).collect();
        let host = WarmHost::new(root, config)?;
        let messenger = Messenger::new(host.root(), root, tell);
        let shown_lockfile = lockfile.as_deref().map(|path| path.strip_prefix(root).unwrap_or(path).to_owned());
        let (worker, jobs) = (Worker::new(host, messenger, shown_lockfile.unwrap_or_default()), desk.clone());
        let worker = thread::Builder::new().name("rbi-keeper".into()).spawn(move || worker.run(&jobs));
        let worker = worker.map_err(|cause| Error::new(format!("Cannot start a thread: {cause}")))?;
        Ok(Self { root: root.to_owned(), lockfile, contents, desk, worker: Some(worker) })
    }

    /// Takes any path, absolute or from the root, that was written, created or deleted.
    /// The same text counts again only after a failure, since saving it is how a user asks for another try.
    pub fn changed(&mut self, path: &Path) {
        let path = &self.root.join(path);
        let (is_lockfile, relative) = (self.lockfile.as_ref() == Some(path), path.strip_prefix(&self.root).ok());
        if !is_lockfile && !relative.is_some_and(relevance::may_affect_dsl_rbis) {
            return;
        }
        let content = content_of(path);
        let is_new = self.contents.insert(path.clone(), content) != Some(content);
        if is_new || self.desk.state().failed_at.is_some_and(|at| at.elapsed() > ECHO) {
            self.order(relative, if is_lockfile { Need::IfInUse } else { Need::None }, Need::IfInUse);
        }
    }

    pub fn regenerate_gems(&self) {
        self.order(None, Need::Asked, Need::IfInUse);
    }

    pub fn regenerate_dsl(&self) {
        self.order(None, Need::None, Need::Asked);
    }

    fn order(&self, changed: Option<&Path>, gems: Need, dsl: Need) {
        let State { waiting, due, running, .. } = &mut *self.desk.state();
        waiting.changed.extend(changed.map(Path::to_owned));
        (waiting.gems, waiting.dsl) = (waiting.gems.max(gems), waiting.dsl.max(dsl));
        *due = Some(Instant::now() + QUIET);
        running.dsl.cancel();
        if gems != Need::None {
            running.gems.cancel();
        }
        self.desk.bell.notify_one();
    }
}

impl Drop for Keeper {
    fn drop(&mut self) {
        let mut state = self.desk.state();
        state.is_closed = true;
        state.running.gems.cancel();
        state.running.dsl.cancel();
        drop(state);
        self.desk.bell.notify_one();
        _ = self.worker.take().map(JoinHandle::join);
    }
}

fn content_of(path: &Path) -> Option<u64> {
    let mut hasher = DefaultHasher::new();
    path.is_file().then(|| files::read(path).ok())??.hash(&mut hasher);
    Some(hasher.finish())
}

impl Desk {
    /// Sleeps until a job is due. `None` once the desk is closed.
    pub(super) fn next(&self) -> Option<(Job, Cancellations)> {
        let mut state = self.state();
        while !state.is_closed {
            state = match state.due.map(|due| due.saturating_duration_since(Instant::now())) {
                Some(Duration::ZERO) => return Some((mem::take(&mut *state).waiting, state.running.clone())),
                Some(wait) => self.bell.wait_timeout(state, wait).unwrap_or_else(PoisonError::into_inner).0,
                None => self.bell.wait(state).unwrap_or_else(PoisonError::into_inner),
            };
        }
        None
    }

    pub(super) fn note_failure(&self) {
        self.state().failed_at = Some(Instant::now());
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
