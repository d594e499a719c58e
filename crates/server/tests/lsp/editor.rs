//! A client, with a project in a temporary folder.

use std::collections::VecDeque;
use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::path::{Path, PathBuf};
use std::sync::Once;
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::thread::{self, JoinHandle};
use std::time::Duration;
use std::{env, fs};

use serde_json::{Value, json};
use tapioca_guardian::lsp::uri;
use tapioca_queries::Setup;
use tapioca_server::lsp::{StartService, serve};
use tempfile::TempDir;

/// Only a test that has failed waits this long.
pub const PATIENCE: Duration = Duration::from_secs(120);

pub const TILL: &str = "# typed: true

# Adds prices up.
class Till
  # Rings one item up.
  #: (Integer price, ?taxed: bool) -> Receipt
  def ring(price, taxed: true) = Receipt.new

  def subtotal = 0
end
";
pub const RECEIPT: &str = "# typed: true\nclass Receipt\n  def print; end\nend\n";

pub struct Editor {
    pub root: PathBuf,
    /// It has no room, so a send ends only once the server has dealt out all the earlier messages.
    input: Option<SyncSender<Vec<u8>>>,
    output: Receiver<Value>,
    unread: VecDeque<Value>,
    server: Option<JoinHandle<bool>>,
    last_id: i32,
    /// The answer to `workspace/configuration`.
    pub settings: Value,
    _folder: TempDir,
}

struct Chunks(Receiver<Vec<u8>>, Cursor<Vec<u8>>);

impl Read for Chunks {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.1.fill_buf()?.is_empty() {
            self.1 = Cursor::new(self.0.recv().unwrap_or_default());
        }
        self.1.read(buffer)
    }
}

fn fixtures() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../fixtures")
}

impl Editor {
    /// A server that is not yet initialised.
    pub fn connect(services: impl FnOnce() -> Vec<StartService> + Send + 'static) -> Self {
        static PAYLOAD: Once = Once::new();
        // SAFETY: every test comes here first, so no other thread reads the environment yet.
        PAYLOAD.call_once(|| unsafe { env::set_var("TAPIOCA_RS_PAYLOAD_DIR", fixtures().join("payload")) });
        let ((input, chunks), (messages, output), (reader, writer)) =
            (mpsc::sync_channel(0), mpsc::channel(), io::pipe().unwrap());
        let server = thread::spawn(move || {
            serve(BufReader::new(Chunks(chunks, Cursor::default())), writer, Setup::default(), services())
        });
        thread::spawn(move || {
            let (mut reader, mut header) = (BufReader::new(reader), String::new());
            while reader.read_line(&mut header).unwrap() > 0 {
                let mut body =
                    vec![0; 2 + header.trim().strip_prefix("Content-Length: ").unwrap().parse::<usize>().unwrap()];
                reader.read_exact(&mut body).unwrap();
                _ = messages.send(serde_json::from_slice(&body).unwrap());
                header.clear();
            }
        });
        let folder = tempfile::tempdir().unwrap();
        let (root, input, server) = (folder.path().join("thé shop"), Some(input), Some(server));
        let editor = Self {
            root,
            input,
            output,
            unread: VecDeque::new(),
            server,
            last_id: 0,
            settings: Value::Null,
            _folder: folder,
        };
        editor.make_project("");
        editor.write("lib/till.rb", TILL);
        editor.write("lib/receipt.rb", RECEIPT);
        editor
    }

    pub fn start(capabilities: Value) -> Self {
        let mut editor = Self::connect(Vec::new);
        editor.initialize(json!({ "capabilities": capabilities }));
        editor
    }

    /// Returns the server's capabilities.
    pub fn initialize(&mut self, mut params: Value) -> Value {
        params["rootUri"] = self.uri("").into();
        let result = self.ask("initialize", params);
        self.notify("initialized", json!({}));
        result["capabilities"].clone()
    }

    pub fn make_project(&self, folder: &str) {
        let core = fs::read_to_string(fixtures().join("projects/guarded/sorbet/rbi/core.rbi")).unwrap();
        self.write(&format!("{folder}sorbet/rbi/gems/core@1.0.rbi"), &core);
        self.write(&format!("{folder}sorbet/config"), ".\n--ignore=/script\n--enable-experimental-rbs-comments\n");
    }

    pub fn path(&self, path: &str) -> PathBuf {
        path.strip_prefix("../").map_or_else(|| self.root.join(path), |rest| self.root.with_file_name(rest))
    }

    pub fn uri(&self, path: &str) -> String {
        uri::of_path(&self.path(path))
    }

    pub fn write(&self, path: &str, text: &str) {
        fs::create_dir_all(self.path(path).parent().unwrap()).unwrap();
        fs::write(self.path(path), text).unwrap();
    }

    pub fn send_bytes(&self, bytes: impl Into<Vec<u8>>) {
        self.input.as_ref().unwrap().send(bytes.into()).unwrap();
    }

    pub fn send(&self, body: impl ToString) {
        let body = body.to_string();
        self.send_bytes(format!("Content-Length: {}\r\n\r\n{body}", body.len()));
    }

    pub fn notify(&self, method: &str, params: Value) {
        self.send(json!({ "jsonrpc": "2.0", "method": method, "params": params }));
    }

    pub fn post(&mut self, method: &str, params: Value) -> i32 {
        self.last_id += 1;
        self.send(json!({ "jsonrpc": "2.0", "id": self.last_id, "method": method, "params": params }));
        self.last_id
    }

    #[track_caller]
    pub fn reply(&mut self, id: impl Into<Value>) -> Value {
        let id = id.into();
        self.wait_for(|it| it.get("id") == Some(&id) && it.get("method").is_none())
    }

    #[track_caller]
    pub fn ask(&mut self, method: &str, params: Value) -> Value {
        let id = self.post(method, params);
        let reply = self.reply(id);
        reply.get("result").unwrap_or_else(|| panic!("{method} failed: {reply}")).clone()
    }

    #[track_caller]
    pub fn refusal(&mut self, method: &str, params: Value) -> Value {
        let id = self.post(method, params);
        self.reply(id)["error"].clone()
    }

    /// Takes the first such message, and leaves the others to be waited for.
    #[track_caller]
    pub fn wait_for(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            if let Some(index) = self.unread.iter().position(&is_wanted) {
                return self.unread.remove(index).unwrap();
            }
            let Ok(message) = self.output.recv_timeout(PATIENCE) else {
                panic!("it never came; there was {:#?}", self.unread)
            };
            if message.get("id").is_some() && message.get("method").is_some() {
                self.send(json!({ "id": message["id"], "result": [self.settings] }));
            }
            self.unread.push_back(message);
        }
    }

    /// The parameters of the server's next message with this method.
    #[track_caller]
    pub fn told(&mut self, method: &str) -> Value {
        self.wait_for(|it| it["method"] == method)["params"].clone()
    }

    /// Waits until a file's diagnostics have these codes, and forgets what was published before.
    #[track_caller]
    pub fn shown(&mut self, path: &str, expected: &[&str]) -> Value {
        let uri = self.uri(path);
        loop {
            let params =
                self.wait_for(|it| it["params"]["uri"] == uri && it["params"]["diagnostics"].is_array())["params"]
                    .clone();
            if column(&params["diagnostics"], "/code") == expected {
                return params;
            }
        }
    }

    pub fn open(&self, path: &str, text: &str) {
        let document = json!({ "uri": self.uri(path), "languageId": "ruby", "version": 1, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    pub fn edit(&self, path: &str, version: i32, change: Value) {
        let document = json!({ "uri": self.uri(path), "version": version });
        self.notify("textDocument/didChange", json!({ "textDocument": document, "contentChanges": [change] }));
    }

    pub fn document(&self, path: &str) -> Value {
        json!({ "textDocument": { "uri": self.uri(path) } })
    }

    pub fn at(&self, path: &str, line: u32, character: u32) -> Value {
        json!({ "textDocument": { "uri": self.uri(path) }, "position": { "line": line, "character": character } })
    }

    pub fn changed_on_disk(&self, path: &str) {
        self.notify("workspace/didChangeWatchedFiles", json!({ "changes": [{ "uri": self.uri(path), "type": 2 }] }));
    }

    /// Each as `path:line:character`, counted from 0.
    pub fn places(&self, locations: &Value) -> Vec<String> {
        let show = |it: &Value| {
            let (path, start) = (it["uri"].as_str().unwrap().replace(&self.uri(""), ""), &it["range"]["start"]);
            format!("{path}:{}:{}", start["line"], start["character"])
        };
        locations.as_array().unwrap().iter().map(show).collect()
    }

    /// Closes the server's input, and returns whether it ended after a shutdown.
    pub fn hang_up(&mut self) -> bool {
        self.input = None;
        self.wait_for_exit()
    }

    pub fn wait_for_exit(&mut self) -> bool {
        self.server.take().unwrap().join().unwrap()
    }
}

pub fn range(line: u32, start: u32, end: u32) -> Value {
    json!({ "start": { "line": line, "character": start }, "end": { "line": line, "character": end } })
}

/// One text of each element of a list.
#[track_caller]
pub fn column<'a>(list: &'a Value, pointer: &str) -> Vec<&'a str> {
    list.as_array().unwrap().iter().map(|it| it.pointer(pointer).unwrap().as_str().unwrap()).collect()
}
