//! Decides which files to check when, and publishes what is found.
//!
//! The edited file comes first, then the other open ones, and after a pause the closed ones.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use serde_json::{Value, json};
use tapioca_guardian::{Diagnostic, Selection};
use tapioca_queries::Project;

use super::client::Client;
use super::server::Server;
use super::view::View;

const PAUSE: Duration = Duration::from_millis(400);
/// How much source is checked between two looks at the client's messages.
const BATCH_BYTES: usize = 48 << 10;

/// One project's diagnostics: what is to be checked, and what the client has been told.
#[derive(Default)]
pub(super) struct Board {
    urgent: VecDeque<PathBuf>,
    /// When the closed files are next to be checked.
    sweep_at: Option<Instant>,
    /// What is left of that check, the next batch last.
    sweep: Vec<BTreeSet<PathBuf>>,
    /// Whether a client that pulls should ask again.
    is_pull_stale: bool,
    /// By the key of the service that gave them.
    extra: BTreeMap<&'static str, Vec<Diagnostic>>,
    /// The URI and the diagnostics of each file that has some on screen.
    published: BTreeMap<PathBuf, (String, Vec<Value>)>,
}

impl Board {
    pub fn check_first(&mut self, path: &Path) {
        self.urgent.retain(|queued| queued != path);
        self.urgent.push_front(path.to_owned());
        self.sweep_at = self.sweep_at.map(|_| Instant::now() + PAUSE);
    }

    pub fn check_all<'a>(&mut self, open: impl Iterator<Item = &'a Path>) {
        open.for_each(|path| self.check_soon(path));
        self.sweep.clear();
        self.sweep_at = Some(Instant::now() + PAUSE);
    }

    fn check_soon(&mut self, path: &Path) {
        if !self.urgent.iter().any(|queued| queued == path) {
            self.urgent.push_back(path.to_owned());
        }
        self.is_pull_stale = true;
    }

    pub fn set_extra(&mut self, key: &'static str, diagnostics: Vec<Diagnostic>) {
        let old = self.extra.remove(key).unwrap_or_default();
        old.iter().chain(&diagnostics).for_each(|it| self.check_soon(&it.place.path));
        self.extra.insert(key, diagnostics);
    }

    pub fn drop_extras(&mut self) {
        self.extra.keys().copied().collect::<Vec<_>>().into_iter().for_each(|key| self.set_extra(key, Vec::new()));
    }

    /// Takes all of them off the screen.
    pub fn clear(&mut self, client: &Client) {
        for (uri, _) in std::mem::take(&mut self.published).into_values() {
            client.notify("textDocument/publishDiagnostics", json!({ "uri": uri, "diagnostics": [] }));
        }
    }

    /// When it next has work, which may be now.
    pub fn due(&self) -> Option<Instant> {
        if self.has_urgent_work() || !self.sweep.is_empty() { Some(Instant::now()) } else { self.sweep_at }
    }

    pub fn has_urgent_work(&self) -> bool {
        !self.urgent.is_empty()
    }

    /// The guardian's and the services'.
    pub fn diagnostics(&self, project: &Project, mut paths: BTreeSet<PathBuf>) -> Vec<Diagnostic> {
        let mut extra: Vec<_> =
            self.extra.values().flatten().filter(|it| paths.contains(&it.place.path)).cloned().collect();
        paths.retain(|path| project.guardian().file(path).is_some() || project.lockfile() == Some(path));
        let mut found = if paths.is_empty() { Vec::new() } else { project.guardian().check(&Selection::Paths(paths)) };
        found.append(&mut extra);
        found
    }

    fn plan_sweep(&mut self, project: &Project, is_wanted: bool) {
        let files = || project.guardian().files().filter(|_| is_wanted);
        // The rules on RBIs look at all of them at once. The same batch clears the files that are gone.
        let rbis = files().filter(|file| file.is_rbi()).map(|file| file.path()).chain(project.lockfile());
        self.sweep = vec![rbis.map(Path::to_owned).chain(self.published.keys().cloned()).collect()];
        let mut room = 0;
        for file in files().filter(|file| !file.is_rbi()) {
            if room == 0 {
                self.sweep.push(BTreeSet::new());
                room = BATCH_BYTES;
            }
            room = room.saturating_sub(file.bytes().len());
            self.sweep[0].remove(file.path());
            self.sweep.last_mut().into_iter().for_each(|batch| _ = batch.insert(file.path().to_owned()));
        }
        self.sweep[1..].reverse();
    }
}

impl Server {
    /// Checks one file or one batch of a project.
    pub fn check_some(&mut self, root: &Path) {
        let Self { folders, documents, abilities, preferences, client, .. } = self;
        let Some(folder) = folders.get_mut(root) else { return };
        let (board, is_open) = (&mut folder.board, |path: &Path| documents.find(root, path).is_some());
        let Some(project) = &folder.project else {
            board.clear(client);
            *board = Board::default();
            return;
        };
        if std::mem::take(&mut board.is_pull_stale) && abilities.pulls && abilities.refreshes_diagnostics {
            client.request("workspace/diagnostic/refresh", Value::Null);
        }
        let paths = match board.urgent.pop_front() {
            Some(path) => BTreeSet::from([path]),
            None if board.sweep_at.take().is_some() => {
                return board.plan_sweep(project, preferences.check_closed_files);
            }
            None => board.sweep.pop().into_iter().flatten().filter(|path| !is_open(path)).collect(),
        };
        let has_extra = |path: &Path| board.extra.values().flatten().any(|it| it.place.path == path);
        let is_pushed = |path: &&PathBuf| {
            if is_open(path) { !abilities.pulls } else { preferences.check_closed_files || has_extra(path) }
        };
        let found = board.diagnostics(project, paths.iter().filter(is_pushed).cloned().collect());
        let view = View { project, root, documents, abilities };
        for path in paths {
            let shown: Vec<_> = found.iter().filter(|it| it.place.path == path).map(|it| view.diagnostic(it)).collect();
            let (document, before) =
                (documents.find(root, &path).filter(|_| !abilities.pulls), board.published.remove(&path));
            // An open file hears of every check, so that its client can tell when a version is done.
            if document.is_some() || before.as_ref().map_or(!shown.is_empty(), |(_, before)| *before != shown) {
                let mut params = json!({ "uri": view.uri(&path), "diagnostics": shown });
                document.inspect(|document| params["version"] = document.version.into());
                client.notify("textDocument/publishDiagnostics", params);
            }
            if !shown.is_empty() {
                board.published.insert(path.clone(), (view.uri(&path), shown));
            }
        }
    }
}
