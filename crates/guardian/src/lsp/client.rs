//! A conversation with one server: keeps its documents in step with ours, and knows when a check has finished.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Arc;
use std::time::{Duration, Instant};

use lsp_server::{ErrorCode, Notification, Request, Response};
use serde_json::{Value, json};

use super::process::Process;
use super::{CodeAction, Encoding, uri};
use crate::SourceFile;

/// How long a server may be quiet before a file that it has published nothing for counts as clean.
const PATIENCE: Duration = Duration::from_secs(5);
/// Some servers clear a file first, and publish its diagnostics right after.
const AFTERTHOUGHT: Duration = Duration::from_millis(100);
const FAREWELL: Duration = Duration::from_millis(500);

/// Why a server is of no more use. It completes "it".
pub(crate) type Failure = String;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Dialect {
    /// It checks the documents that are open.
    Standard,
    /// It checks the whole project, announces its operations, and counts columns in bytes.
    Sorbet,
}

pub(crate) struct Launch {
    pub command: Command,
    pub dialect: Dialect,
    /// Absolute, like every path here.
    pub root: PathBuf,
    /// For any one answer.
    pub timeout: Duration,
}

struct Document {
    version: i64,
    bytes: Arc<[u8]>,
}

pub(crate) struct Client {
    pub dialect: Dialect,
    pub encoding: Encoding,
    /// The latest diagnostics of each file, as they were sent.
    pub reports: BTreeMap<PathBuf, Vec<Value>>,
    /// The files that count as clean only because the server published nothing for them.
    pub unanswered: BTreeSet<PathBuf>,
    /// Any file that the server knows, for [`Client::ping`] to ask about.
    pub landmark: PathBuf,
    process: Process,
    root: PathBuf,
    timeout: Duration,
    capabilities: Value,
    documents: BTreeMap<PathBuf, Document>,
    /// The documents whose present text has no diagnostics yet.
    awaited: BTreeSet<PathBuf>,
    is_settled: bool,
    /// The operations that the server has begun and not ended.
    operations: Vec<Value>,
    last_id: i32,
    is_broken: bool,
}

impl Client {
    pub fn start(Launch { command, dialect, root, timeout }: Launch) -> Result<Self, Failure> {
        let program = command.get_program().display().to_string();
        let process = Process::start(command).map_err(|cause| format!("cannot be started: {program}: {cause}"))?;
        let mut client = Self {
            dialect,
            encoding: Encoding::Bytes,
            reports: BTreeMap::new(),
            unanswered: BTreeSet::new(),
            landmark: root.clone(),
            process,
            root,
            timeout,
            capabilities: Value::Null,
            documents: BTreeMap::new(),
            awaited: BTreeSet::new(),
            is_settled: false,
            operations: Vec::new(),
            last_id: 0,
            is_broken: false,
        };
        let greeting = client.request("initialize", client.introduction())?;
        client.capabilities = greeting.map_err(|why| format!("refused to start: {why}"))?["capabilities"].clone();
        if dialect == Dialect::Standard {
            client.encoding = Encoding::named(client.capabilities["positionEncoding"].as_str());
        }
        client.notify("initialized", json!({}));
        Ok(client)
    }

    /// Opens or changes a document, unless the server has this text already.
    pub fn show(&mut self, path: &Path, file: &SourceFile) {
        let known = self.documents.get(path);
        if known.is_some_and(|document| document.bytes == *file.bytes()) {
            return;
        }
        let (uri, text, version) = (uri::of_path(path), self.encoding.text(file), known.map_or(1, |it| it.version + 1));
        if known.is_some() {
            let document = json!({ "uri": uri, "version": version });
            let change = json!({ "textDocument": document, "contentChanges": [{ "text": text }] });
            self.notify("textDocument/didChange", change);
        } else {
            let document = json!({ "uri": uri, "languageId": "ruby", "version": version, "text": text });
            self.notify("textDocument/didOpen", json!({ "textDocument": document }));
        }
        self.documents.insert(path.to_owned(), Document { version, bytes: file.bytes().clone() });
        self.awaited.insert(path.to_owned());
        self.is_settled = false;
    }

    /// Waits until `reports` holds for the texts that were shown.
    pub fn settle(&mut self) -> Result<(), Failure> {
        match self.dialect {
            _ if self.is_settled => {}
            Dialect::Sorbet => self.await_operations()?,
            Dialect::Standard if self.offers("diagnosticProvider") => self.pull()?,
            Dialect::Standard => self.await_pushes()?,
        }
        self.is_settled = true;
        Ok(())
    }

    /// The quick fixes for one of `reports` that consist of edits to text.
    pub fn quick_fixes(&mut self, path: &Path, report: &Value) -> Result<Vec<CodeAction>, Failure> {
        if !self.offers("codeActionProvider") {
            return Ok(Vec::new());
        }
        let context = json!({ "diagnostics": [report], "only": ["quickfix"] });
        let question = json!({ "textDocument": identify(path), "range": report["range"], "context": context });
        let Ok(Value::Array(actions)) = self.request("textDocument/codeAction", question)? else { return Ok(vec![]) };
        let mut fixes = Vec::new();
        for mut action in actions {
            let is_quick_fix = action["kind"].as_str().is_none_or(|kind| kind.starts_with("quickfix"));
            // Sorbet offers its fixes for the whole file as a quick fix too.
            let is_for_all = action["title"].as_str().is_some_and(|title| title.starts_with("Apply all"));
            if !is_quick_fix || is_for_all || !action["disabled"].is_null() {
                continue;
            }
            if action["edit"].is_null() && self.capabilities["codeActionProvider"]["resolveProvider"] == true {
                action = self.request("codeAction/resolve", action)?.unwrap_or_default();
            }
            fixes.extend(serde_json::from_value::<CodeAction>(action).ok());
        }
        Ok(fixes)
    }

    /// Sorbet publishes nothing for a clean file, and answers requests while it checks in the background. But by the
    /// time it answers, it has either finished or announced that operation.
    fn await_operations(&mut self) -> Result<(), Failure> {
        self.ping()?;
        let deadline = Instant::now() + self.timeout;
        while !self.operations.is_empty() {
            self.next_in_time(deadline)?;
        }
        Ok(())
    }

    fn pull(&mut self) -> Result<(), Failure> {
        let provider = self.capabilities["diagnosticProvider"].clone();
        if provider["interFileDependencies"] == true {
            self.awaited.extend(self.documents.keys().cloned());
        }
        for path in std::mem::take(&mut self.awaited) {
            let mut question = json!({ "textDocument": identify(&path) });
            if provider["identifier"].is_string() {
                question["identifier"] = provider["identifier"].clone();
            }
            let answer = self.request("textDocument/diagnostic", question)?;
            let answer = answer.map_err(|why| format!("refused to check {}: {why}", path.display()))?;
            if let Some(items) = answer["items"].as_array() {
                self.reports.insert(path, items.clone());
            }
        }
        Ok(())
    }

    /// The protocol has no way to say that a check is over, so this waits for each document's diagnostics.
    fn await_pushes(&mut self) -> Result<(), Failure> {
        let mut deadline = Instant::now() + self.timeout;
        let mut is_quiet = false;
        while !self.awaited.is_empty() && !is_quiet {
            let awaited = self.awaited.len();
            if self.next(deadline.min(Instant::now() + PATIENCE))?.is_none() {
                // One that is stuck fails here. One that was merely slow has published meanwhile.
                self.ping()?;
                is_quiet = self.operations.is_empty() && self.awaited.len() == awaited;
            }
            if self.awaited.len() < awaited {
                deadline = Instant::now() + self.timeout;
            } else if !is_quiet && Instant::now() >= deadline {
                return Err(self.stalled());
            }
        }
        let deadline = Instant::now() + AFTERTHOUGHT;
        while self.next(deadline)?.is_some() {}
        for path in std::mem::take(&mut self.awaited) {
            // What it said of an earlier text stands, since a server need not repeat itself.
            self.unanswered.extend((!self.reports.contains_key(&path)).then_some(path));
        }
        Ok(())
    }

    /// A cheap request, whose answer shows that the server has read all before it. A refusal serves as well.
    fn ping(&mut self) -> Result<(), Failure> {
        let question = json!({ "textDocument": identify(&self.landmark), "position": { "line": 0, "character": 0 } });
        self.request("textDocument/hover", question).map(drop)
    }

    /// The inner error is the server's refusal, after which it lives on.
    fn request(&mut self, method: &str, params: Value) -> Result<Result<Value, String>, Failure> {
        self.last_id += 1;
        self.process.send(Request::new(self.last_id.into(), method.into(), params));
        let deadline = Instant::now() + self.timeout;
        loop {
            let message = self.next_in_time(deadline)?;
            if message["id"] == self.last_id && message["method"].is_null() {
                let refusal = message["error"]["message"].as_str();
                return Ok(refusal.map_or_else(|| Ok(message["result"].clone()), |why| Err(why.to_owned())));
            }
        }
    }

    fn notify(&self, method: &str, params: Value) {
        self.process.send(Notification::new(method.into(), params));
    }

    fn next_in_time(&mut self, deadline: Instant) -> Result<Value, Failure> {
        self.next(deadline)?.ok_or_else(|| self.stalled())
    }

    fn stalled(&mut self) -> Failure {
        self.is_broken = true;
        format!("did not answer within {} s (`--language-server-timeout`)", self.timeout.as_secs_f64())
    }

    /// Deals with the messages that may come at any time.
    fn next(&mut self, deadline: Instant) -> Result<Option<Value>, Failure> {
        let message = self.process.receive(deadline).inspect_err(|_| self.is_broken = true)?;
        let Some(message) = message else { return Ok(None) };
        let params = &message["params"];
        match message["method"].as_str() {
            Some("textDocument/publishDiagnostics") => self.publish(params),
            Some("sorbet/showOperation") => self.track(&params["operationName"], &params["status"]),
            Some("$/progress") => self.track(&params["token"], &params["value"]["kind"]),
            Some(method) => self.reply(&message["id"], method, params),
            None => {}
        }
        Ok(Some(message))
    }

    fn publish(&mut self, params: &Value) {
        let Some(path) = params["uri"].as_str().and_then(uri::to_path) else { return };
        let versions = params["version"].as_i64().zip(self.documents.get(&path));
        // A server that does not count versions may send 0 for all of them.
        if versions.is_some_and(|(version, document)| (1..document.version).contains(&version)) {
            return;
        }
        self.awaited.remove(&path);
        self.unanswered.remove(&path);
        self.reports.insert(path, params["diagnostics"].as_array().cloned().unwrap_or_default());
    }

    fn track(&mut self, operation: &Value, status: &Value) {
        match (status.as_str(), self.operations.iter().position(|known| known == operation)) {
            (Some("start" | "begin"), _) => self.operations.push(operation.clone()),
            (Some("end"), Some(index)) => _ = self.operations.remove(index),
            _ => {}
        }
    }

    /// A server may wait for ever on a request of its own. A notification has no `id`.
    fn reply(&self, id: &Value, method: &str, params: &Value) {
        let Ok(id) = serde_json::from_value(id.clone()) else { return };
        self.process.send(match method {
            "workspace/configuration" => {
                Response::new_ok(id, vec![Value::Null; params["items"].as_array().map_or(0, Vec::len)])
            }
            "workspace/workspaceFolders" => Response::new_ok(id, self.folders()),
            _ if method.starts_with("window/") || method.starts_with("client/") => Response::new_ok(id, Value::Null),
            _ => Response::new_err(id, ErrorCode::MethodNotFound as i32, format!("{method} is not supported")),
        });
    }

    fn offers(&self, capability: &str) -> bool {
        !matches!(self.capabilities[capability], Value::Null | Value::Bool(false))
    }

    fn folders(&self) -> Value {
        json!([{ "uri": uri::of_path(&self.root), "name": self.root.file_name().unwrap_or_default().to_string_lossy() }])
    }

    fn introduction(&self) -> Value {
        let mut introduction = json!({
            "processId": std::process::id(),
            "clientInfo": { "name": "tapioca-rs", "version": env!("CARGO_PKG_VERSION") },
            "rootUri": uri::of_path(&self.root),
            "workspaceFolders": self.folders(),
            "capabilities": {
                "general": { "positionEncodings": ["utf-8", "utf-16"] },
                "window": { "workDoneProgress": true },
                "workspace": { "workspaceEdit": { "documentChanges": true } },
                "textDocument": {
                    "publishDiagnostics": {
                        "relatedInformation": true,
                        "versionSupport": true,
                        "codeDescriptionSupport": true,
                        "dataSupport": true,
                    },
                    "diagnostic": { "dynamicRegistration": false },
                    "codeAction": {
                        "codeActionLiteralSupport": { "codeActionKind": { "valueSet": ["quickfix"] } },
                        "isPreferredSupport": true,
                        "dataSupport": true,
                        "resolveSupport": { "properties": ["edit"] },
                    },
                },
            },
        });
        if self.dialect == Dialect::Sorbet {
            introduction["initializationOptions"] = json!({ "supportsOperationNotifications": true });
        }
        introduction
    }
}

impl Drop for Client {
    /// A server gets a moment to remove its temporary files, before it is killed.
    fn drop(&mut self) {
        self.timeout = FAREWELL;
        if !self.is_broken && self.request("shutdown", Value::Null).is_ok() {
            self.notify("exit", Value::Null);
            self.process.wait(Instant::now() + FAREWELL);
        }
    }
}

fn identify(path: &Path) -> Value {
    json!({ "uri": uri::of_path(path) })
}
