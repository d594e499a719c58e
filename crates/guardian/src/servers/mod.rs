//! Sorbet and the other language servers, as a source of diagnostics.

mod launch;
mod merge;
mod server;
mod translate;

use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;

use tapioca_project::Settings;

use crate::{Adviser, Diagnostic, Guardian, Result, Selection};
use server::Server;

/// The `source` of Sorbet's diagnostics. That of another server is its name in the config.
pub const SORBET_SOURCE: &str = "sorbet";

/// They stop when this and the guardian are dropped.
pub struct Servers {
    servers: Mutex<Vec<Server>>,
    /// The files that a server is asked about. The loop checks the whole project, which may be far more.
    scope: Selection,
    /// Whether to ask for each diagnostic's fixes, which costs a request apiece.
    wants_edits: bool,
}

impl Servers {
    /// Returns at once, and the servers start meanwhile. `settings` are those of `guard`.
    pub fn start(root: &Path, settings: &Settings) -> Result<Self> {
        let servers = Mutex::new(launch::all(root, settings)?);
        Ok(Self { servers, scope: Selection::All, wants_edits: settings.flag("unsafe-fixes") })
    }

    /// From now on, each check of `guardian` has the servers' diagnostics too.
    pub fn join(self, guardian: &mut Guardian, scope: &Selection) -> Arc<Self> {
        let servers = Arc::new(Self { scope: scope.clone(), ..self });
        guardian.add_adviser(servers.clone());
        servers
    }

    /// Names each server that failed, or left files unchecked.
    pub fn notices(&self) -> Vec<String> {
        self.servers().iter().filter_map(Server::notice).collect()
    }

    fn servers(&self) -> MutexGuard<'_, Vec<Server>> {
        self.servers.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Adviser for Servers {
    fn advise(&self, guardian: &Guardian, found: &mut Vec<Diagnostic>) {
        let mut servers = self.servers();
        thread::scope(|threads| {
            for server in servers.iter_mut() {
                threads.spawn(move || server.check(guardian, &self.scope, self.wants_edits));
            }
        });
        merge::merge(found, servers.iter().flat_map(Server::diagnostics).cloned().collect());
    }
}
