//! What a service is given, and what the server does while its loop is held up or a request panics.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver, SyncSender};

use serde_json::{Value, json};
use tapioca_guardian::{Diagnostic, Generator, SourceFile};
use tapioca_queries::Project;
use tapioca_server::lsp::{Handle, Service, StartService};

use crate::editor::{Editor, PATIENCE};

/// It holds the loop up until the test takes each report.
struct Spy(SyncSender<BTreeSet<PathBuf>>);

impl Service for Spy {
    fn files_changed(&mut self, _: &Project, paths: &BTreeSet<PathBuf>) {
        _ = self.0.send(paths.clone());
    }

    fn can_regenerate(&self) -> bool {
        true
    }

    fn regenerate(&mut self, generator: Generator) {
        assert!(generator == Generator::Gem, "a fault, on purpose");
        _ = self.0.send(BTreeSet::new());
    }
}

fn spied() -> (Editor, Receiver<Handle>, Receiver<BTreeSet<PathBuf>>) {
    let ((started, handles), (report, reports)) = (mpsc::channel(), mpsc::sync_channel(0));
    let start = move |handle| -> Box<dyn Service> {
        _ = started.send(handle);
        Box::new(Spy(report.clone()))
    };
    (Editor::connect(move || vec![Box::new(start) as StartService]), handles, reports)
}

fn regenerate(editor: &Editor, generator: &str) -> Value {
    json!({ "command": "tapioca-rs.regenerate", "arguments": [editor.uri(""), generator] })
}

#[test]
fn a_service_hears_of_saves_and_answers_with_progress_diagnostics_and_files() {
    let (mut editor, handles, reports) = spied();
    editor.initialize(json!({ "capabilities": { "window": { "workDoneProgress": true } } }));
    let handle = handles.recv_timeout(PATIENCE).unwrap();
    editor.notify("textDocument/didSave", editor.document("db/structure.sql"));
    assert_eq!(reports.recv_timeout(PATIENCE).unwrap(), ["db/structure.sql".into()].into());
    drop(reports);

    let progress = handle.progress("Regenerating", Default::default());
    let token = editor.told("window/workDoneProgress/create")["token"].clone();
    assert_eq!(editor.told("$/progress")["value"]["title"], "Regenerating");
    editor.notify("window/workDoneProgress/cancel", json!({ "token": token }));
    editor.open("main.rb", "# typed: true\nTill.new.serial\n");
    assert!(progress.cancellation().is_cancelled());
    drop(progress);
    assert_eq!(editor.told("$/progress"), json!({ "token": token, "value": { "kind": "end" } }));

    let place = SourceFile::new("main.rb", &b"#"[..]).place(0..1);
    handle.publish("boot", vec![Diagnostic { code: "no-boot".into(), ..Diagnostic::new(place, "it does not boot") }]);
    editor.shown("main.rb", &["undefined-method", "no-boot"]);
    editor.write("sorbet/rbi/dsl/till.rbi", "class Till; def serial; end; end\n");
    handle.files_written();
    handle.publish("boot", Vec::new());
    editor.shown("main.rb", &[]);
}

#[test]
fn a_fix_that_regenerates_is_a_command_for_the_service() {
    let (mut editor, _, reports) = spied();
    editor.write("sorbet/rbi/gems/cup@1.0.rbi", "class\n");
    editor.initialize(json!({}));
    let mut params = editor.document("sorbet/rbi/gems/cup@1.0.rbi");
    params["range"] =
        editor.shown("sorbet/rbi/gems/cup@1.0.rbi", &["unparsable-generated-rbi"])["diagnostics"][0]["range"].clone();
    let command = editor.ask("textDocument/codeAction", params)[0]["command"].clone();
    let id = editor.post("workspace/executeCommand", command);
    assert!(reports.recv_timeout(PATIENCE).unwrap().is_empty());
    assert_eq!(editor.reply(id).get("result"), Some(&Value::Null));
}

#[test]
fn a_waiting_request_can_be_cancelled_and_a_panic_is_only_an_error() {
    let (mut editor, _, reports) = spied();
    editor.initialize(json!({}));
    editor.post("workspace/executeCommand", regenerate(&editor, "gem"));
    let cancelled = editor.post("workspace/symbol", json!({ "query": "Till" }));
    editor.notify("$/cancelRequest", json!({ "id": cancelled }));
    let kept = editor.post("workspace/symbol", json!({ "query": "Till" }));
    reports.recv_timeout(PATIENCE).unwrap();
    assert_eq!(editor.reply(cancelled)["error"]["code"], -32800);
    assert_eq!(editor.reply(kept)["result"][0]["name"], "Till");

    assert_eq!(editor.refusal("workspace/executeCommand", regenerate(&editor, "dsl"))["code"], -32603);
    assert_eq!(editor.ask("workspace/symbol", json!({ "query": "Till" }))[0]["name"], "Till");
}

#[test]
fn the_clients_settings_decide_whether_project_code_runs() {
    let configuration = json!({ "workspace": { "configuration": true } });
    for (at_start, later, allowed) in [(None, None, true), (None, Some(false), false), (Some(false), Some(true), false)]
    {
        let (mut editor, handles, _) = spied();
        editor.settings = json!({ "runProjectCode": later });
        editor.initialize(
            json!({ "capabilities": configuration, "initializationOptions": { "runProjectCode": at_start } }),
        );
        editor.told("workspace/configuration");
        assert_eq!(handles.recv_timeout(PATIENCE).unwrap().may_run_project_code(), allowed);
        if allowed {
            editor.notify(
                "workspace/didChangeConfiguration",
                json!({ "settings": { "tapioca-rs": { "runProjectCode": false } } }),
            );
            assert!(!handles.recv_timeout(PATIENCE).unwrap().may_run_project_code());
        }
    }
}
