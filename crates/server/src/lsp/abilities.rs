//! What the client can do, and what we offer it.

use serde_json::{Value, json};
use tapioca_guardian::lsp::Encoding;

use super::requests::REGENERATE_COMMAND;

/// Read key by key, so that one capability of an unexpected shape does not spoil the rest.
pub(super) struct Abilities {
    pub encoding: Encoding,
    /// Whether it asks for the diagnostics of open files. One that cannot be told to ask again gets them pushed, since
    /// it would miss what an edit does to other files.
    pub pulls: bool,
    pub refreshes_diagnostics: bool,
    pub watches_files: bool,
    pub has_configuration: bool,
    pub shows_progress: bool,
    pub hovers_in_markdown: bool,
    pub completes_in_markdown: bool,
    pub nests_symbols: bool,
    pub takes_label_offsets: bool,
    pub takes_document_changes: bool,
    pub moves_files: bool,
    pub resolves_edits: bool,
}

impl Abilities {
    pub fn read(capabilities: &Value) -> Self {
        let at = |path: &str| capabilities.pointer(path).unwrap_or(&Value::Null);
        let lists = |path: &str, word: &str| at(path).as_array().is_some_and(|words| words.iter().any(|it| it == word));
        let refreshes_diagnostics = ["/workspace/diagnostics/refreshSupport", "/workspace/diagnostic/refreshSupport"]
            .iter()
            .any(|path| at(path) == true);
        let takes_pushes = at("/textDocument/publishDiagnostics").is_object();
        Self {
            encoding: if lists("/general/positionEncodings", "utf-8") { Encoding::Utf8 } else { Encoding::Utf16 },
            pulls: at("/textDocument/diagnostic").is_object() && (refreshes_diagnostics || !takes_pushes),
            refreshes_diagnostics,
            watches_files: at("/workspace/didChangeWatchedFiles/dynamicRegistration") == true,
            has_configuration: at("/workspace/configuration") == true,
            shows_progress: at("/window/workDoneProgress") == true,
            hovers_in_markdown: lists("/textDocument/hover/contentFormat", "markdown"),
            completes_in_markdown: lists("/textDocument/completion/completionItem/documentationFormat", "markdown"),
            nests_symbols: at("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport") == true,
            takes_label_offsets: at(
                "/textDocument/signatureHelp/signatureInformation/parameterInformation/labelOffsetSupport",
            ) == true,
            takes_document_changes: at("/workspace/workspaceEdit/documentChanges") == true,
            moves_files: lists("/workspace/workspaceEdit/resourceOperations", "rename"),
            resolves_edits: lists("/textDocument/codeAction/resolveSupport/properties", "edit"),
        }
    }

    /// The result of `initialize`.
    pub fn offer(&self) -> Value {
        let mut capabilities = json!({
            "positionEncoding": if self.encoding == Encoding::Utf8 { "utf-8" } else { "utf-16" },
            "textDocumentSync": { "openClose": true, "change": 2, "save": { "includeText": false } },
            "definitionProvider": true,
            "typeDefinitionProvider": true,
            "implementationProvider": true,
            "referencesProvider": true,
            "hoverProvider": true,
            "documentHighlightProvider": true,
            "documentSymbolProvider": true,
            "workspaceSymbolProvider": true,
            "callHierarchyProvider": true,
            "typeHierarchyProvider": true,
            "completionProvider": { "triggerCharacters": [".", ":", "@"], "resolveProvider": true },
            "signatureHelpProvider": { "triggerCharacters": ["(", ","] },
            "renameProvider": { "prepareProvider": true },
            "codeActionProvider": { "codeActionKinds": ["quickfix", "source.fixAll"], "resolveProvider": true },
            "executeCommandProvider": { "commands": [REGENERATE_COMMAND] },
            "workspace": { "workspaceFolders": { "supported": true, "changeNotifications": true } },
        });
        if self.pulls {
            capabilities["diagnosticProvider"] =
                json!({ "identifier": "tapioca-rs", "interFileDependencies": true, "workspaceDiagnostics": false });
        }
        json!({ "capabilities": capabilities, "serverInfo": { "name": "tapioca-rs", "version": env!("CARGO_PKG_VERSION") } })
    }
}
