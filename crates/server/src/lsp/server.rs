//! The loop, and the life cycle from `initialize` to `exit`.

use std::collections::{BTreeMap, VecDeque};
use std::panic::{self, AssertUnwindSafe};
use std::path::PathBuf;
use std::sync::mpsc::{Receiver, Sender};
use std::time::{Duration, Instant};

use lsp_server::{ErrorCode, Notification, Request, RequestId, Response};
use lsp_types::MessageType;
use serde_json::{Value, json};
use tapioca_guardian::lsp::uri;
use tapioca_queries::{Cancellation, Setup};

use super::abilities::Abilities;
use super::background::StartService;
use super::client::Client;
use super::documents::Documents;
use super::folders::Folder;
use super::preferences::{Preferences, SECTION};
use super::requests::{Answer, Failure};

/// How long the first projects wait for the client's settings, which may forbid running their code.
const SETTINGS_PATIENCE: Duration = Duration::from_secs(2);
const WATCHED: [&str; 4] = [
    "**/*.{rb,rbi}",
    "**/{Gemfile.lock,gems.locked}",
    "**/sorbet/{config,tapioca/*}",
    "**/{db/*.sql,config/*.yml,fixtures/**/*.yml}",
];
const FAULT: &str = "tapioca-rs hit an internal fault; please report it. Its standard error has the details.";

pub(super) enum Event {
    Request(Cancellation, Request),
    Notification(Notification),
    Response(Response),
    /// From a service, for the project with this root.
    Task(PathBuf, Box<dyn FnOnce(&mut Folder) + Send>),
    InputEnded,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    New,
    Running,
    ShutDown,
}

pub(super) struct Server {
    pub client: Client,
    pub events: Sender<Event>,
    pub setup: Setup,
    pub services: Vec<StartService>,
    pub abilities: Abilities,
    pub preferences: Preferences,
    /// From the command line and `initialize`. Later settings are laid over them.
    first_preferences: Preferences,
    pub workspace_folders: Vec<PathBuf>,
    /// By root.
    pub folders: BTreeMap<PathBuf, Folder>,
    pub documents: Documents,
    phase: Phase,
    settings_request: Option<RequestId>,
    /// What came while the settings were awaited.
    backlog: VecDeque<Event>,
}

impl Server {
    pub fn new(client: Client, events: Sender<Event>, setup: Setup, services: Vec<StartService>) -> Self {
        let preferences = Preferences::new(setup.may_run_code);
        Self {
            client,
            events,
            setup,
            services,
            abilities: Abilities::read(&Value::Null),
            first_preferences: preferences.clone(),
            preferences,
            workspace_folders: Vec::new(),
            folders: BTreeMap::new(),
            documents: Documents::default(),
            phase: Phase::New,
            settings_request: None,
            backlog: VecDeque::new(),
        }
    }

    /// Returns whether the client asked for a shutdown.
    pub fn run(mut self, inbox: &Receiver<Event>) -> bool {
        loop {
            let due = self.folders.values().flat_map(|folder| [folder.refresh_at, folder.board.due()]).flatten().min();
            let event = self.backlog.pop_front().or_else(|| match due {
                Some(due) => inbox.recv_timeout(due.saturating_duration_since(Instant::now())).ok(),
                None => Some(inbox.recv().unwrap_or(Event::InputEnded)),
            });
            match event {
                Some(Event::InputEnded) => break,
                Some(Event::Notification(it)) if it.method == "exit" => break,
                Some(Event::Request(cancellation, request)) => self.answer(request, cancellation),
                other => {
                    if panic::catch_unwind(AssertUnwindSafe(|| self.take(other, inbox))).is_err() {
                        self.client.log(MessageType::ERROR, FAULT);
                    }
                }
            }
        }
        self.phase == Phase::ShutDown
    }

    /// With no event, does one step of what is due.
    fn take(&mut self, event: Option<Event>, inbox: &Receiver<Event>) {
        match event {
            _ if self.phase != Phase::Running => {}
            Some(Event::Notification(it)) if it.method == "initialized" => self.begin(inbox),
            Some(Event::Notification(Notification { method, params })) => {
                if let Err(cause) = self.notified(&method, params) {
                    self.client.log(MessageType::ERROR, &format!("The parameters of {method} are malformed: {cause}."));
                }
            }
            Some(Event::Response(Response { id, response_result })) => {
                if let (Some(_), Ok(sections)) = (self.settings_request.take_if(|asked| *asked == id), response_result)
                {
                    self.configure(&sections[0]);
                }
            }
            Some(Event::Task(root, task)) => self.folders.get_mut(&root).map_or((), task),
            Some(Event::Request(..) | Event::InputEnded) => {}
            None => {
                self.refresh_due_folders();
                let due = self.folders.iter().filter(|(_, it)| it.board.due().is_some_and(|at| at <= Instant::now()));
                if let Some(root) = due.min_by_key(|(_, it)| !it.board.has_urgent_work()).map(|(root, _)| root.clone())
                {
                    self.check_some(&root);
                }
            }
        }
    }

    fn answer(&mut self, Request { id, method, params }: Request, cancellation: Cancellation) {
        let work = || (!cancellation.is_cancelled()).then(|| self.respond(&method, params, &cancellation));
        let answer = match panic::catch_unwind(AssertUnwindSafe(work)) {
            Ok(Some(answer)) if !cancellation.is_cancelled() => answer,
            Ok(_) => Err(Failure(ErrorCode::RequestCanceled, "The request was cancelled.".into())),
            Err(_) => Err(Failure(ErrorCode::InternalError, FAULT.into())),
        };
        self.client.finished(&id.to_string());
        match answer {
            Ok(result) => self.client.reply(&id, result),
            Err(Failure(code, message)) => self.client.refuse(json!(id), code, &message),
        }
    }

    fn respond(&mut self, method: &str, params: Value, cancellation: &Cancellation) -> Answer {
        match (self.phase, method) {
            (Phase::New, "initialize") => Ok(self.initialize(&params)),
            (Phase::New, _) => Err(Failure(ErrorCode::ServerNotInitialized, "`initialize` comes first.".into())),
            (Phase::Running, "initialize") => {
                Err(Failure(ErrorCode::InvalidRequest, "`initialize` comes only once.".into()))
            }
            (Phase::Running, "shutdown") => {
                self.phase = Phase::ShutDown;
                self.folders.clear();
                Ok(Value::Null)
            }
            (Phase::Running, _) => {
                self.refresh_due_folders();
                self.requested(method, params, cancellation)
            }
            (Phase::ShutDown, _) => Err(Failure(ErrorCode::InvalidRequest, "The server has shut down.".into())),
        }
    }

    fn initialize(&mut self, params: &Value) -> Value {
        self.phase = Phase::Running;
        self.abilities = Abilities::read(&params["capabilities"]);
        self.first_preferences = self.first_preferences.overlaid(&params["initializationOptions"]);
        self.preferences = self.first_preferences.clone();
        self.workspace_folders = folder_paths(&params["workspaceFolders"]);
        if self.workspace_folders.is_empty() {
            let by_path = || params["rootPath"].as_str().map(PathBuf::from).filter(|path| path.is_absolute());
            self.workspace_folders.extend(params["rootUri"].as_str().and_then(uri::to_path).or_else(by_path));
        }
        self.abilities.offer()
    }

    fn begin(&mut self, inbox: &Receiver<Event>) {
        if self.abilities.watches_files {
            // The removal of a folder is reported under the folder's name alone.
            let removals = json!({ "globPattern": "**", "kind": 4 });
            let watchers: Value = WATCHED.iter().map(|glob| json!({ "globPattern": glob })).chain([removals]).collect();
            let watching = json!({ "id": "files", "method": "workspace/didChangeWatchedFiles", "registerOptions": { "watchers": watchers } });
            self.client.request("client/registerCapability", json!({ "registrations": [watching] }));
        }
        self.ask_for_settings();
        let deadline = Instant::now() + SETTINGS_PATIENCE;
        while self.settings_request.is_some() {
            match inbox.recv_timeout(deadline.saturating_duration_since(Instant::now())) {
                Ok(response @ Event::Response(_)) => self.take(Some(response), inbox),
                Ok(other) => self.backlog.push_back(other),
                Err(_) => break,
            }
        }
        self.arrange_folders();
    }

    pub fn ask_for_settings(&mut self) {
        let ask = || self.client.request("workspace/configuration", json!({ "items": [{ "section": SECTION }] }));
        self.settings_request = self.abilities.has_configuration.then(ask);
    }

    pub fn configure(&mut self, settings: &Value) {
        let before = std::mem::replace(&mut self.preferences, self.first_preferences.overlaid(settings));
        for (root, folder) in self.folders.iter_mut().filter(|_| before != self.preferences) {
            folder.refresh_soon([]);
            folder.board.check_all(self.documents.within(root).map(|(path, _)| path));
        }
    }
}

/// Of a list of workspace folders, those on this machine.
pub(super) fn folder_paths(folders: &Value) -> Vec<PathBuf> {
    let paths = folders.as_array().into_iter().flatten().filter_map(|folder| uri::to_path(folder["uri"].as_str()?));
    paths.map(|path| path.components().collect()).collect()
}
