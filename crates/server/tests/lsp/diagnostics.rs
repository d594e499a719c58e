use std::fs;

use serde_json::{Value, json};

use crate::editor::{Editor, TILL, column, range};

const MISSPELT: &str = "# typed: true\n'é🍮' && Till.new.subtotol\n";
const RIGHT: &str = "# typed: true\nTill.new.subtotal\n";

#[test]
fn unsaved_text_is_checked_and_mended_in_either_encoding() {
    for (encoding, start) in [("utf-16", 18), ("utf-8", 21)] {
        let mut editor = Editor::connect(Vec::new);
        let offer = editor.initialize(json!({ "capabilities": { "general": { "positionEncodings": [encoding] } } }));
        assert_eq!(offer["positionEncoding"], encoding);
        editor.open("main.rb", MISSPELT);
        let published = editor.shown("main.rb", &["undefined-method"]);
        assert_eq!(
            (&published["version"], &published["diagnostics"][0]["range"]),
            (&json!(1), &range(1, start, start + 8))
        );

        let mut params = editor.document("main.rb");
        params["range"] = range(0, 0, 0);
        assert_eq!(editor.ask("textDocument/codeAction", params.clone()), json!([]));
        params["range"] = range(1, start + 2, start + 2);
        let actions = editor.ask("textDocument/codeAction", params);
        let edit = &actions[0]["edit"]["changes"][editor.uri("main.rb")][0];
        assert_eq!((&actions[0]["kind"], &edit["newText"]), (&json!("quickfix"), &json!("subtotal")));
        editor.edit("main.rb", 2, json!({ "range": edit["range"], "text": edit["newText"] }));
        assert_eq!(editor.shown("main.rb", &[])["version"], 2);
    }
}

#[test]
fn an_edit_reaches_open_and_closed_dependants_until_it_is_discarded() {
    let mut editor = Editor::connect(Vec::new);
    editor.write("closed.rb", RIGHT);
    editor.initialize(json!({}));
    editor.open("open.rb", RIGHT);
    editor.open("lib/till.rb", TILL);
    editor.shown("open.rb", &[]);
    editor.edit("lib/till.rb", 2, json!({ "text": TILL.replace("subtotal", "sum") }));
    editor.shown("open.rb", &["undefined-method"]);
    editor.shown("closed.rb", &["undefined-method"]);
    editor.edit("lib/till.rb", 3, json!({ "text": TILL.replace("subtotal", "subtotal(tax)") }));
    editor.shown("closed.rb", &["wrong-argument-count"]);
    editor.notify("textDocument/didClose", editor.document("lib/till.rb"));
    editor.shown("open.rb", &[]);
    editor.shown("closed.rb", &[]);
}

#[test]
fn a_client_that_pulls_is_told_when_to_ask_again() {
    let mut editor = Editor::connect(Vec::new);
    let capabilities =
        json!({ "textDocument": { "diagnostic": {} }, "workspace": { "diagnostics": { "refreshSupport": true } } });
    assert_eq!(
        editor.initialize(json!({ "capabilities": capabilities }))["diagnosticProvider"]["interFileDependencies"],
        true
    );
    editor.open("main.rb", MISSPELT);
    editor.told("workspace/diagnostic/refresh");
    let mut params = editor.document("main.rb");
    let report = editor.ask("textDocument/diagnostic", params.clone());
    assert_eq!(column(&report["items"], "/code"), ["undefined-method"]);
    params["previousResultId"] = report["resultId"].clone();
    assert_eq!(editor.ask("textDocument/diagnostic", params.clone())["kind"], "unchanged");
    editor.open("lib/till.rb", &TILL.replace("subtotal", "subtotol"));
    editor.told("workspace/diagnostic/refresh");
    assert_eq!(editor.ask("textDocument/diagnostic", params)["items"], json!([]));
}

#[test]
fn fix_all_gives_the_loops_edits_and_changes_nothing_itself() {
    let mut editor = Editor::start(json!({
        "workspace": { "workspaceEdit": { "documentChanges": true } },
        "textDocument": { "codeAction": { "resolveSupport": { "properties": ["edit"] } } },
    }));
    editor.open("main.rb", "# typed: true\nclass Drawer\n  sig { void }\n  def open; end\nend\n");
    let mut params = editor.document("main.rb");
    params["range"] = range(0, 0, 0);
    let lazy = editor.ask("textDocument/codeAction", params.clone())[0].clone();
    params["context"] = json!({ "only": ["source.fixAll"], "diagnostics": [] });
    let actions = editor.ask("textDocument/codeAction", params);
    assert_eq!(column(&actions, "/kind"), ["source.fixAll"]);
    let change = &actions[0]["edit"]["documentChanges"][0];
    assert_eq!(change["textDocument"]["version"], 1);
    assert_eq!(change["edits"], json!([{ "range": range(2, 0, 0), "newText": "  extend T::Sig\n\n" }]));
    assert_eq!(editor.ask("codeAction/resolve", lazy)["edit"], actions[0]["edit"]);
    assert_eq!(
        column(&editor.ask("textDocument/diagnostic", editor.document("main.rb"))["items"], "/code"),
        ["missing-extend-t-sig"]
    );
}

#[test]
fn watched_files_bring_rbis_removals_and_configuration() {
    let mut editor =
        Editor::start(json!({ "workspace": { "didChangeWatchedFiles": { "dynamicRegistration": true } } }));
    assert_eq!(
        editor.told("client/registerCapability")["registrations"][0]["method"],
        "workspace/didChangeWatchedFiles"
    );
    editor.open("main.rb", MISSPELT);
    editor.shown("main.rb", &["undefined-method"]);
    editor.write("sorbet/rbi/dsl/till.rbi", "# typed: true\nclass Till\n  def subtotol; end\nend\n");
    editor.changed_on_disk("sorbet/rbi/dsl/till.rbi");
    editor.shown("main.rb", &[]);
    fs::remove_dir_all(editor.path("sorbet/rbi/dsl")).unwrap();
    editor.changed_on_disk("sorbet/rbi/dsl");
    editor.shown("main.rb", &["undefined-method"]);

    editor.write("sorbet/tapioca/tapioca-rs.yml", "guard:\n  disable: [undefined-method]\n");
    editor.changed_on_disk("sorbet/tapioca/tapioca-rs.yml");
    editor.shown("main.rb", &[]);

    editor.write("sorbet/rbi/dsl/broken.rbi", "class\n");
    editor.changed_on_disk("sorbet/rbi/dsl/broken.rbi");
    editor.shown("sorbet/rbi/dsl/broken.rbi", &["unparsable-generated-rbi"]);
    fs::remove_file(editor.path("sorbet/rbi/dsl/broken.rbi")).unwrap();
    editor.changed_on_disk("sorbet/rbi/dsl/broken.rbi");
    editor.shown("sorbet/rbi/dsl/broken.rbi", &[]);
}

#[test]
fn a_mistake_in_the_configuration_is_shown_and_outlived_without_a_watcher() {
    let mut editor = Editor::connect(Vec::new);
    editor.write("sorbet/tapioca/config.yml", "guard:\n  disable: [no-such-rule]\n");
    editor.initialize(json!({}));
    assert!(editor.told("window/showMessage")["message"].as_str().unwrap().contains("no-such-rule"));
    assert_eq!(editor.ask("textDocument/hover", editor.at("lib/till.rb", 3, 7)), Value::Null);
    fs::remove_file(editor.path("sorbet/tapioca/config.yml")).unwrap();
    editor.open("main.rb", MISSPELT);
    editor.shown("main.rb", &["undefined-method"]);
}

#[test]
fn each_workspace_folder_and_nested_project_stands_alone() {
    let mut editor = Editor::start(json!({}));
    for folder in ["../other/", "engine/"] {
        editor.make_project(folder);
    }
    let other = json!([{ "uri": editor.uri("../other"), "name": "other" }]);
    editor.write("../other/closed.rb", RIGHT);
    editor.notify("workspace/didChangeWorkspaceFolders", json!({ "event": { "added": other, "removed": [] } }));
    editor.open("main.rb", RIGHT);
    editor.open("engine/main.rb", RIGHT);
    editor.shown("main.rb", &[]);
    editor.shown("engine/main.rb", &["unresolved-constant"]);
    editor.shown("../other/closed.rb", &["unresolved-constant"]);
    editor.notify("workspace/didChangeWorkspaceFolders", json!({ "event": { "added": [], "removed": other } }));
    editor.shown("../other/closed.rb", &[]);
}

#[test]
fn closed_files_can_be_left_unchecked() {
    let mut editor = Editor::connect(Vec::new);
    editor.write("closed.rb", MISSPELT);
    editor.initialize(json!({}));
    editor.shown("closed.rb", &["undefined-method"]);
    editor.notify(
        "workspace/didChangeConfiguration",
        json!({ "settings": { "tapioca-rs": { "checkClosedFiles": false } } }),
    );
    editor.shown("closed.rb", &[]);
}

#[test]
fn after_any_edits_the_answers_are_those_of_a_fresh_server() {
    const PIECES: [&str; 9] =
        ["\n", "\r\n", "🍮", "é", "end\n", "def extra; end\n", "Till.new.extra\n", "class Till\n", ""];
    let position = |letters: &[char]| {
        let line = letters.split(|it| *it == '\n').next_back().unwrap();
        json!({ "line": letters.iter().filter(|it| **it == '\n').count(), "character": line.iter().map(|it| it.len_utf16()).sum::<usize>() })
    };
    let answers = |editor: &mut Editor| {
        let outline = editor.ask("textDocument/documentSymbol", editor.document("lib/till.rb"));
        let found = ["lib/till.rb", "main.rb"]
            .map(|path| editor.ask("textDocument/diagnostic", editor.document(path))["items"].clone());
        json!([outline, found]).to_string().replace(&editor.uri(""), "")
    };
    for seed in 0..4 {
        let (mut random, mut edited, mut fresh) =
            (fastrand::Rng::with_seed(seed), Editor::start(json!({})), Editor::start(json!({})));
        let mut letters: Vec<char> = format!("{}{TILL}", if seed == 0 { "\u{feff}" } else { "" }).chars().collect();
        edited.open("lib/till.rb", &String::from_iter(&letters));
        [&edited, &fresh]
            .iter()
            .for_each(|editor| editor.open("main.rb", "# typed: true\nTill.new.subtotal\nTill.new.extra\n"));
        for version in 2..40 {
            let start = random.usize(..=letters.len());
            let (end, piece) = (letters.len().min(start + random.usize(..3)), random.choice(PIECES).unwrap());
            // No position lies between the two halves of a line ending.
            if [start, end].iter().all(|&at| at == 0 || letters[at - 1] != '\r') {
                let range = json!({ "start": position(&letters[..start]), "end": position(&letters[..end]) });
                edited.edit("lib/till.rb", version, json!({ "range": range, "text": piece }));
                letters.splice(start..end, piece.chars());
            }
            fresh.notify("textDocument/didClose", fresh.document("lib/till.rb"));
            fresh.open("lib/till.rb", &String::from_iter(&letters));
            assert_eq!(answers(&mut edited), answers(&mut fresh), "seed {seed}, version {version}");
        }
        let mut fresh = Editor::start(json!({}));
        fresh.open("lib/till.rb", &String::from_iter(&letters));
        fresh.open("main.rb", "# typed: true\nTill.new.subtotal\nTill.new.extra\n");
        assert_eq!(answers(&mut edited), answers(&mut fresh), "seed {seed}");
    }
}
