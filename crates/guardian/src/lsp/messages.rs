//! The parts of a server's messages that are used. Those of `lsp-types` that hold a URI are too strict about it.

use std::collections::BTreeMap;

use lsp_types::{Range, TextEdit};
use serde::Deserialize;
use serde_json::Value;

/// A diagnostic.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Report {
    pub range: Range,
    pub message: String,
    /// 1 for an error, 2 a warning, 3 information and 4 a hint.
    pub severity: Option<u8>,
    #[serde(default)]
    pub code: Value,
    pub code_description: Option<CodeDescription>,
    pub related_information: Option<Vec<Related>>,
}

#[derive(Deserialize)]
pub(crate) struct CodeDescription {
    pub href: String,
}

#[derive(Deserialize)]
pub(crate) struct Related {
    pub location: Location,
    pub message: String,
}

#[derive(Deserialize)]
pub(crate) struct Location {
    pub uri: String,
    pub range: Range,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct CodeAction {
    pub title: String,
    pub is_preferred: Option<bool>,
    edit: WorkspaceEdit,
}

/// One that creates, renames or deletes a file cannot be read.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct WorkspaceEdit {
    changes: Option<BTreeMap<String, Vec<TextEdit>>>,
    document_changes: Option<Vec<DocumentEdit>>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct DocumentEdit {
    text_document: Document,
    edits: Vec<TextEdit>,
}

#[derive(Deserialize)]
struct Document {
    uri: String,
}

impl CodeAction {
    /// Each with the URI of its file.
    pub fn edits(&self) -> Vec<(&str, &TextEdit)> {
        let by_file: Vec<_> = match &self.edit.document_changes {
            Some(changes) => changes.iter().map(|change| (&change.text_document.uri, &change.edits)).collect(),
            None => self.edit.changes.iter().flatten().collect(),
        };
        by_file.into_iter().flat_map(|(uri, edits)| edits.iter().map(move |edit| (uri.as_str(), edit))).collect()
    }
}
