use serde_json::{Value, json};

use crate::editor::{Editor, column, range};

const MAIN: &str = "# typed: true
class FastTill < Till
  def subtotal = 1
end
paper = Till.new.ring(1)
paper.print
def sell(any) = any.ring(2)
";

fn editor(capabilities: Value) -> Editor {
    let editor = Editor::start(capabilities);
    editor.open("main.rb", MAIN);
    editor
}

fn places(editor: &mut Editor, method: &str, path: &str, line: u32, character: u32) -> Vec<String> {
    let found = editor.ask(&format!("textDocument/{method}"), editor.at(path, line, character));
    editor.places(&found)
}

#[test]
fn definitions_of_names_types_and_overrides() {
    let editor = &mut editor(json!({}));
    assert_eq!(places(editor, "definition", "main.rb", 4, 18), ["lib/till.rb:6:6"]);
    assert_eq!(places(editor, "typeDefinition", "main.rb", 5, 0), ["lib/receipt.rb:1:6"]);
    assert_eq!(places(editor, "implementation", "lib/till.rb", 8, 7), ["main.rb:2:6"]);
    assert_eq!(editor.ask("textDocument/definition", editor.at("main.rb", 999, 999)), Value::Null);
}

#[test]
fn a_file_that_the_project_leaves_out_can_ask_but_leaves_no_trace() {
    let editor = &mut editor(json!({}));
    for path in ["script/try", "../elsewhere/gem.rb"] {
        editor.open(path, "class Visitor; end\nTill.new.subtotal\n");
        assert_eq!(places(editor, "definition", path, 1, 10), ["lib/till.rb:8:6"]);
        assert!(
            editor.refusal("textDocument/prepareRename", editor.at(path, 0, 7))["message"]
                .as_str()
                .unwrap()
                .contains("no part")
        );
    }
    assert_eq!(editor.ask("workspace/symbol", json!({ "query": "Visitor" })), json!([]));
}

#[test]
fn references_mark_their_guesses_and_can_do_without() {
    let editor = &mut editor(json!({}));
    let mut params = editor.at("main.rb", 4, 18);
    params["context"] = json!({ "includeDeclaration": true });
    let found = editor.ask("textDocument/references", params);
    assert_eq!(editor.places(&found), ["lib/till.rb:6:6", "main.rb:4:17", "main.rb:6:20"]);
    assert_eq!([&found[1]["guess"], &found[2]["guess"]], [&Value::Null, &json!(true)]);
    editor.notify("workspace/didChangeConfiguration", json!({ "settings": { "referenceGuesses": false } }));
    assert_eq!(places(editor, "references", "main.rb", 4, 18), ["main.rb:4:17"]);

    let highlights = editor.ask("textDocument/documentHighlight", editor.at("main.rb", 5, 0));
    assert_eq!(highlights, json!([{ "range": range(4, 0, 5), "kind": 3 }, { "range": range(5, 0, 5), "kind": 2 }]));
}

#[test]
fn hover_is_in_the_clients_format() {
    let signature = "Till#ring(Integer price, [T::Boolean taxed:]) -> Receipt";
    for (kind, heading) in [("plaintext", signature.to_owned()), ("markdown", format!("```ruby\n{signature}\n```"))] {
        let mut editor = editor(json!({ "textDocument": { "hover": { "contentFormat": [kind] } } }));
        let contents = json!({ "kind": kind, "value": format!("{heading}\n\nRings one item up.") });
        assert_eq!(
            editor.ask("textDocument/hover", editor.at("main.rb", 4, 18)),
            json!({ "contents": contents, "range": range(4, 17, 21) })
        );
    }
}

#[test]
fn symbols_come_nested_or_flat() {
    let mut nesting =
        editor(json!({ "textDocument": { "documentSymbol": { "hierarchicalDocumentSymbolSupport": true } } }));
    let tree = nesting.ask("textDocument/documentSymbol", nesting.document("main.rb"));
    assert_eq!(
        (column(&tree, "/name"), column(&tree[0]["children"], "/name")),
        (vec!["FastTill", "sell"], vec!["subtotal"])
    );
    assert_eq!(tree[0]["selectionRange"], range(1, 6, 14));

    let mut plain = editor(json!({}));
    assert_eq!(
        column(&plain.ask("textDocument/documentSymbol", plain.document("main.rb")), "/name"),
        ["FastTill", "subtotal", "sell"]
    );
    assert_eq!(
        column(&plain.ask("workspace/symbol", json!({ "query": "subt" })), "/containerName"),
        ["Till", "FastTill"]
    );
}

#[test]
fn half_typed_code_gets_completions_and_signatures() {
    let parameters = json!({ "parameterInformation": { "labelOffsetSupport": true } });
    let mut editor = editor(json!({ "textDocument": { "signatureHelp": { "signatureInformation": parameters } } }));
    editor.edit("main.rb", 2, json!({ "text": "def sell\n  Till.new.\nend\n" }));
    let list = editor.ask("textDocument/completion", editor.at("main.rb", 1, 11));
    assert_eq!(column(&list["items"], "/label")[..2], ["ring", "subtotal"]);
    assert_eq!(list["items"][0]["textEdit"], json!({ "range": range(1, 11, 11), "newText": "ring" }));
    assert_eq!(
        editor.ask("completionItem/resolve", list["items"][0].clone())["documentation"]["value"],
        "Rings one item up."
    );

    editor.edit("main.rb", 3, json!({ "range": range(1, 11, 11), "text": "ring(1, taxed:" }));
    assert_eq!(editor.ask("textDocument/completion", editor.at("main.rb", 1, 25)), Value::Null);
    let help = editor.ask("textDocument/signatureHelp", editor.at("main.rb", 1, 25));
    assert_eq!(help["activeParameter"], 1);
    assert_eq!(help["signatures"][0]["parameters"], json!([{ "label": [10, 23] }, { "label": [25, 44] }]));
}

#[test]
fn hierarchies_are_walked_from_their_items() {
    let mut editor = editor(json!({}));
    let ring = json!({ "item": editor.ask("textDocument/prepareCallHierarchy", editor.at("main.rb", 4, 18))[0] });
    let callers = editor.ask("callHierarchy/incomingCalls", ring.clone());
    assert_eq!(column(&callers, "/from/detail"), ["main.rb", "Object#sell (a guess, by name)"]);
    assert_eq!(callers[0]["fromRanges"], json!([range(4, 17, 21)]));
    assert_eq!(editor.ask("callHierarchy/incomingCalls", json!({ "item": callers[0]["from"] })), json!([]));
    assert_eq!(column(&editor.ask("callHierarchy/outgoingCalls", ring), "/to/detail"), ["BasicObject#initialize"]);

    let till = json!({ "item": editor.ask("textDocument/prepareTypeHierarchy", editor.at("main.rb", 4, 9))[0] });
    assert_eq!(column(&editor.ask("typeHierarchy/subtypes", till.clone()), "/name"), ["FastTill"]);
    let object = json!({ "item": editor.ask("typeHierarchy/supertypes", till)[0] });
    assert_eq!(column(&editor.ask("typeHierarchy/supertypes", object), "/name"), ["BasicObject", "Kernel"]);
}

#[test]
fn rename_edits_and_moves_files_or_says_why_not() {
    let rename = |editor: &Editor, line, character, name: &str| {
        let mut params = editor.at("lib/till.rb", line, character);
        params["newName"] = name.into();
        params
    };
    let mut plain = editor(json!({}));
    let prepared = plain.ask("textDocument/prepareRename", plain.at("lib/till.rb", 8, 7));
    assert_eq!(prepared, json!({ "range": range(8, 6, 14), "placeholder": "subtotal" }));
    let changes = json!({
        plain.uri("lib/till.rb"): [{ "range": range(8, 6, 14), "newText": "sum" }],
        plain.uri("main.rb"): [{ "range": range(2, 6, 14), "newText": "sum" }],
    });
    assert_eq!(plain.ask("textDocument/rename", rename(&plain, 8, 7, "sum")), json!({ "changes": changes }));
    for (params, reason) in
        [(rename(&plain, 6, 7, "sell"), "main.rb:7"), (rename(&plain, 3, 7, "Register"), "cannot move files")]
    {
        let refusal = plain.refusal("textDocument/rename", params);
        assert!(refusal["code"] == -32803 && refusal["message"].as_str().unwrap().contains(reason), "{refusal}");
    }

    let mut able = editor(
        json!({ "workspace": { "workspaceEdit": { "documentChanges": true, "resourceOperations": ["rename"] } } }),
    );
    let steps = able.ask("textDocument/rename", rename(&able, 3, 7, "Register"))["documentChanges"].clone();
    assert_eq!(
        steps[2],
        json!({ "kind": "rename", "oldUri": able.uri("lib/till.rb"), "newUri": able.uri("lib/register.rb") })
    );
}
