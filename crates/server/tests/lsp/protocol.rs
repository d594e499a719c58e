use serde_json::{Value, json};

use crate::editor::{Editor, range};

#[test]
fn the_life_cycle_is_kept() {
    let mut editor = Editor::connect(Vec::new);
    assert_eq!(editor.refusal("workspace/symbol", json!({ "query": "" }))["code"], -32002);
    editor.initialize(json!({ "capabilities": { "workspace": 7, "general": { "positionEncodings": "utf-8" } } }));
    assert_eq!(editor.refusal("initialize", json!({}))["code"], -32600);
    assert_eq!(editor.ask("shutdown", Value::Null), Value::Null);
    assert_eq!(editor.refusal("workspace/symbol", json!({ "query": "" }))["code"], -32600);
    editor.notify("exit", Value::Null);
    assert!(editor.wait_for_exit());

    assert!(!Editor::start(json!({})).hang_up());
}

#[test]
fn a_bad_message_gets_an_error_and_the_server_lives() {
    let mut editor = Editor::start(json!({}));
    let deep = format!("{}{}", "[".repeat(9999), "]".repeat(9999));
    for (body, code) in [("{", -32700), ("", -32700), (&deep, -32700), ("[]", -32600), ("7", -32600), ("{}", -32600)] {
        editor.send(body);
        assert_eq!(editor.reply(Value::Null)["error"]["code"], code, "{body}");
    }
    editor.send(json!({ "id": "x", "method": 5 }));
    assert_eq!(editor.reply("x")["error"]["code"], -32600);
    for length in ["99999999999", "-1", "many"] {
        editor.send_bytes(format!("Content-Length: {length}\r\n\r\n{{\"text\":\"{}\"}}", "a".repeat(200_000)));
        assert_eq!(editor.reply(Value::Null)["error"]["code"], -32600, "{length}");
    }
    editor.send_bytes(b"stray \xff bytes\r\n\r\n");
    assert_eq!(editor.refusal("no/such/request", json!({}))["code"], -32601);
    for params in [Value::Null, json!([1]), editor.document("lib/till.rb")] {
        assert_eq!(editor.refusal("textDocument/hover", params)["code"], -32602);
    }
    editor.notify("textDocument/didOpen", editor.document("a.rb"));
    assert!(editor.told("window/logMessage")["message"].as_str().unwrap().contains("didOpen"));
    editor.edit("never-opened.rb", 2, json!({ "text": "" }));
    let elsewhere = json!({ "textDocument": { "uri": "untitled:1" }, "position": { "line": 0, "character": 0 } });
    assert_eq!(editor.ask("textDocument/hover", elsewhere), Value::Null);
    assert_eq!(editor.ask("textDocument/hover", editor.at("lib/till.rb", 3, 7))["range"], range(3, 6, 10));
}

#[test]
fn half_a_character_moves_no_position() {
    let mut editor = Editor::start(json!({}));
    let document = json!({ "uri": editor.uri("main.rb"), "version": 1, "text": "'HALF\\ud83c WHOLE' + Till" });
    let message = json!({ "method": "textDocument/didOpen", "params": { "textDocument": document } });
    editor.send(message.to_string().replace("HALF", "\\ud83c").replace("WHOLE", "\\ud83c\\udf6e"));
    assert_eq!(editor.ask("textDocument/hover", editor.at("main.rb", 0, 16))["range"], range(0, 15, 19));
}
