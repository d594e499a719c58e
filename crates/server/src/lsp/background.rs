//! Work that goes on beside the server's loop.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::mpsc::Sender;

use lsp_types::MessageType;
use serde_json::{Value, json};
use tapioca_guardian::{Diagnostic, Generator};
use tapioca_project::Settings;
use tapioca_queries::{Cancellation, Project, Result, Setup};

use super::client::Client;
use super::folders::Folder;
use super::server::Event;

/// Called when a project is opened, and again when the permission to run its code changes.
pub type StartService = Box<dyn Fn(Handle) -> Box<dyn Service>>;

/// One kind of background work for one project. Its methods run on the server's loop, so they only hand work to the
/// service's own threads. It is dropped when the project is closed or the server shuts down.
pub trait Service {
    /// These files were saved, or came, went or changed on disk. `project` has taken them in already.
    /// The paths are relative to the project, and may be of any kind of file.
    fn files_changed(&mut self, project: &Project, paths: &BTreeSet<PathBuf>);

    /// Whether the quick fixes that regenerate RBIs can be offered.
    fn can_regenerate(&self) -> bool {
        false
    }

    /// The user chose such a fix.
    fn regenerate(&mut self, _generator: Generator) {}
}

/// A service's way back to the server, from any thread.
#[derive(Clone)]
pub struct Handle {
    pub(super) root: PathBuf,
    pub(super) setup: Setup,
    pub(super) client: Client,
    pub(super) events: Sender<Event>,
    pub(super) shows_progress: bool,
}

impl Handle {
    /// Absolute. The working directory may be any other.
    pub fn root(&self) -> &Path {
        &self.root
    }

    /// Whether the client's settings let the project's code run.
    pub fn may_run_project_code(&self) -> bool {
        self.setup.may_run_code
    }

    /// Those of a command such as `dsl`, from the project's config files as they are now.
    pub fn settings(&self, command: &str) -> Result<Settings> {
        self.setup.settings(&self.root, command)
    }

    /// Shows work in the editor until the result is dropped. The user can cancel it there.
    pub fn progress(&self, title: &str, cancellation: Cancellation) -> Progress {
        let token = json!(format!("tapioca-rs/{}", self.client.fresh_number()));
        self.client.cancels(&token.to_string(), cancellation.clone());
        let progress = Progress { client: self.client.clone(), token, cancellation, is_shown: self.shows_progress };
        if progress.is_shown {
            self.client.request("window/workDoneProgress/create", json!({ "token": progress.token }));
        }
        progress.send(json!({ "kind": "begin", "title": title, "cancellable": true }));
        progress
    }

    /// Replaces all that was published under `key`. They are shown with the guardian's own, in any file.
    pub fn publish(&self, key: &'static str, diagnostics: Vec<Diagnostic>) {
        self.on_loop(move |folder| folder.board.set_extra(key, diagnostics));
    }

    /// Has the server take in what the service wrote, and check the project again.
    pub fn files_written(&self) {
        self.on_loop(|folder| folder.refresh_soon([]));
    }

    pub fn warn(&self, text: &str) {
        self.client.show(MessageType::WARNING, text);
    }

    pub fn log(&self, text: &str) {
        self.client.log(MessageType::LOG, text);
    }

    fn on_loop(&self, task: impl FnOnce(&mut Folder) + Send + 'static) {
        _ = self.events.send(Event::Task(self.root.clone(), Box::new(task)));
    }
}

pub struct Progress {
    client: Client,
    token: Value,
    cancellation: Cancellation,
    is_shown: bool,
}

impl Progress {
    pub fn report(&self, message: &str, percentage: Option<u32>) {
        let mut value = json!({ "kind": "report", "message": message });
        percentage.inspect(|percentage| value["percentage"] = json!(percentage));
        self.send(value);
    }

    /// It is cancelled when the user cancels the work.
    pub fn cancellation(&self) -> &Cancellation {
        &self.cancellation
    }

    fn send(&self, value: Value) {
        if self.is_shown {
            self.client.notify("$/progress", json!({ "token": self.token, "value": value }));
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.send(json!({ "kind": "end" }));
        self.client.finished(&self.token.to_string());
    }
}
