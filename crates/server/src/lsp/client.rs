//! The way to the client. Any thread may have a copy.

use std::collections::BTreeMap;
use std::io::Write;
use std::sync::atomic::{AtomicI32, Ordering};
use std::sync::mpsc::{self, Sender};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};

use lsp_server::{ErrorCode, RequestId};
use lsp_types::MessageType;
use serde_json::{Value, json};
use tapioca_queries::Cancellation;

#[derive(Clone)]
pub(super) struct Client {
    /// `None` ends the writer.
    outbox: Sender<Option<Value>>,
    last_number: Arc<AtomicI32>,
    /// By a request's id or a progress token, as JSON.
    running: Arc<Mutex<BTreeMap<String, Cancellation>>>,
}

impl Client {
    /// A thread does the writing, so that a client that is busy writing to us cannot block us.
    pub fn start(mut output: impl Write + Send + 'static) -> (Self, JoinHandle<()>) {
        let (outbox, messages) = mpsc::channel::<Option<Value>>();
        let writer = thread::spawn(move || {
            for message in messages.iter().map_while(|message| message) {
                let body = message.to_string();
                let framed = format!("Content-Length: {}\r\n\r\n{body}", body.len());
                if output.write_all(framed.as_bytes()).and_then(|()| output.flush()).is_err() {
                    return;
                }
            }
        });
        (Self { outbox, last_number: Arc::default(), running: Arc::default() }, writer)
    }

    pub fn close(&self) {
        _ = self.outbox.send(None);
    }

    pub fn notify(&self, method: &str, params: Value) {
        self.send(json!({ "method": method }), "params", params);
    }

    pub fn request(&self, method: &str, params: Value) -> RequestId {
        let id = self.fresh_number();
        self.send(json!({ "id": id, "method": method }), "params", params);
        id.into()
    }

    pub fn reply(&self, id: &RequestId, result: Value) {
        self.send(json!({ "id": id }), "result", result);
    }

    /// `id` is null for a message whose own could not be read.
    pub fn refuse(&self, id: Value, code: ErrorCode, message: &str) {
        self.send(json!({ "id": id }), "error", json!({ "code": code as i32, "message": message }));
    }

    pub fn show(&self, level: MessageType, text: &str) {
        self.notify("window/showMessage", json!({ "type": level, "message": format!("tapioca-rs: {text}") }));
    }

    pub fn log(&self, level: MessageType, text: &str) {
        self.notify("window/logMessage", json!({ "type": level, "message": text }));
    }

    pub fn fresh_number(&self) -> i32 {
        self.last_number.fetch_add(1, Ordering::Relaxed) + 1
    }

    /// It can be cancelled by this key until [`Client::finished`].
    pub fn cancellable(&self, key: &str) -> Cancellation {
        self.running().entry(key.to_owned()).or_default().clone()
    }

    /// Like [`Client::cancellable`], for work that has its own cancellation.
    pub fn cancels(&self, key: &str, cancellation: Cancellation) {
        self.running().insert(key.to_owned(), cancellation);
    }

    pub fn cancel(&self, key: &str) {
        self.running().get(key).inspect(|work| work.cancel());
    }

    pub fn finished(&self, key: &str) {
        self.running().remove(key);
    }

    fn running(&self) -> MutexGuard<'_, BTreeMap<String, Cancellation>> {
        self.running.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn send(&self, mut message: Value, key: &str, payload: Value) {
        message["jsonrpc"] = "2.0".into();
        if key != "params" || !payload.is_null() {
            message[key] = payload;
        }
        _ = self.outbox.send(Some(message));
    }
}
