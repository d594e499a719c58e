//! What the client tells us: edits, saves, and changes on disk, to the folders and to the settings.

use std::path::{Path, PathBuf};

use lsp_types::TextDocumentContentChangeEvent;
use serde::Deserialize;
use serde_json::{Value, from_value};
use tapioca_guardian::SourceFile;
use tapioca_guardian::lsp::uri;

use super::documents::Document;
use super::folders::within;
use super::preferences::SECTION;
use super::server::{Server, folder_paths};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Opened {
    uri: String,
    #[serde(default)]
    language_id: String,
    #[serde(default)]
    version: i32,
    text: String,
}

impl Server {
    /// One that is unknown is ignored, as the protocol asks.
    pub fn notified(&mut self, method: &str, mut params: Value) -> serde_json::Result<()> {
        let mut take = |key: &str| params.get_mut(key).map(Value::take).unwrap_or_default();
        let document = take("textDocument");
        match (method, document["uri"].as_str().and_then(uri::to_path)) {
            ("textDocument/didOpen", Some(path)) => self.opened(path, from_value(document)?),
            ("textDocument/didChange", Some(path)) => {
                self.edited(&path, from_value(document["version"].clone())?, from_value(take("contentChanges"))?);
            }
            ("textDocument/didClose", Some(path)) => {
                if let Some((root, inside)) = self.documents.0.remove(&path).and_then(|document| document.home) {
                    self.folders
                        .get_mut(&root)
                        .into_iter()
                        .for_each(|folder| folder.show(&root, &inside, &self.documents));
                }
            }
            ("textDocument/didSave", Some(path)) => self.changed_on_disk(&path),
            ("workspace/didChangeWatchedFiles", _) => {
                let changes = take("changes");
                let paths = changes.as_array().into_iter().flatten().filter_map(|it| uri::to_path(it["uri"].as_str()?));
                paths.for_each(|path| self.changed_on_disk(&path));
            }
            ("workspace/didChangeWorkspaceFolders", _) => {
                let event = take("event");
                let removed = folder_paths(&event["removed"]);
                self.workspace_folders.retain(|folder| !removed.contains(folder));
                self.workspace_folders.extend(folder_paths(&event["added"]));
                self.arrange_folders();
            }
            ("workspace/didChangeConfiguration", _) => match take("settings") {
                // Settings without our section may be those of another server alone.
                settings if settings.get(SECTION).is_some() || !self.abilities.has_configuration => {
                    self.configure(&settings);
                }
                _ => self.ask_for_settings(),
            },
            _ => {}
        }
        Ok(())
    }

    fn opened(&mut self, path: PathBuf, Opened { uri, language_id, version, text }: Opened) {
        let is_ruby = matches!(language_id.as_str(), "ruby" | "rbi") || has_ruby_extension(&path);
        let text = SourceFile::new(&path, text.into_bytes());
        self.documents.0.insert(path.clone(), Document { uri, version, is_ruby, text, home: None });
        self.place_document(&path);
        if !self.abilities.watches_files {
            self.folders.values_mut().for_each(|folder| folder.poll_later());
        }
    }

    fn edited(&mut self, path: &Path, version: Option<i32>, changes: Vec<TextDocumentContentChangeEvent>) {
        let Some(document) = self.documents.0.get_mut(path) else { return };
        changes.into_iter().for_each(|change| document.edit(change, self.abilities.encoding));
        document.version = version.unwrap_or(document.version);
        let Some((root, inside)) = document.home.clone() else { return };
        let Some(folder) = self.folders.get_mut(&root) else { return };
        folder.show(&root, &inside, &self.documents);
        if !self.abilities.watches_files {
            folder.poll_later();
        }
    }

    fn changed_on_disk(&mut self, path: &Path) {
        for (root, folder) in &mut self.folders {
            within(root, path).into_iter().for_each(|inside| folder.refresh_soon([inside]));
        }
    }
}

pub(super) fn has_ruby_extension(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "rb" || extension == "rbi")
}
