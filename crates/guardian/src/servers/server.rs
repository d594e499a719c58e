//! One server over the length of a run. Its failure ends its own part, and nothing else.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::thread::{self, JoinHandle};

use serde_json::Value;

use super::SORBET_SOURCE;
use super::translate::{Translator, announces_fix};
use crate::lsp::{Client, Dialect, Failure, Launch};
use crate::output::text::count;
use crate::{Content, Diagnostic, Guardian, Selection, SourceFile, in_project};

pub(super) struct Server {
    name: String,
    /// The project's, without links.
    root: PathBuf,
    starting: Option<JoinHandle<Option<Result<Client, Failure>>>>,
    client: Option<Client>,
    failure: Option<Failure>,
    files: BTreeMap<PathBuf, Translated>,
}

/// A file's diagnostics, which hold while `reports` and `texts` stay the same.
struct Translated {
    reports: Vec<Value>,
    texts: BTreeMap<PathBuf, Content>,
    diagnostics: Vec<Diagnostic>,
}

impl Server {
    /// `launch` gives `None` if the project has no such server.
    pub fn start(name: &str, root: &Path, launch: impl FnOnce() -> Option<Launch> + Send + 'static) -> Self {
        let starting = Some(thread::spawn(|| launch().map(Client::start)));
        Self { name: name.into(), root: root.into(), starting, client: None, failure: None, files: BTreeMap::new() }
    }

    pub fn diagnostics(&self) -> impl Iterator<Item = &Diagnostic> {
        self.files.values().flat_map(|file| &file.diagnostics)
    }

    pub fn notice(&self) -> Option<String> {
        let who = if self.name == SORBET_SOURCE { "Sorbet".into() } else { format!("the server \"{}\"", self.name) };
        if let Some(failure) = &self.failure {
            let loss = if self.diagnostics().next().is_some() { "may be out of date" } else { "are missing" };
            return Some(format!("Warning: the diagnostics of {who} {loss}. It {failure}"));
        }
        let silent = self.client.as_ref().map(|client| client.unanswered.len()).filter(|&files| files > 0)?;
        Some(format!("Note: {who} published nothing for {}, which is taken as no findings.", count(silent, "file")))
    }

    pub fn check(&mut self, guardian: &Guardian, scope: &Selection, wants_edits: bool) {
        let started = self.starting.take().and_then(|thread| thread.join().ok()?);
        let Some(client) = started.or_else(|| self.client.take().map(Ok)) else { return };
        match client.and_then(|mut client| self.ask(&mut client, guardian, scope, wants_edits).map(|()| client)) {
            Ok(client) => self.client = Some(client),
            Err(failure) => {
                // Its last word stands. Otherwise the edit that crashed it would seem to have fixed everything.
                self.files.values_mut().flat_map(|file| &mut file.diagnostics).for_each(|it| it.fixes.clear());
                self.failure = Some(failure);
            }
        }
    }

    fn ask(
        &mut self,
        client: &mut Client,
        guardian: &Guardian,
        scope: &Selection,
        wants_edits: bool,
    ) -> Result<(), Failure> {
        self.show_texts(client, guardian, scope);
        client.settle()?;
        if wants_edits && client.dialect == Dialect::Sorbet {
            // Fixes are asked for as an editor would: in a file that is open.
            for (path, file, reports) in self.reported(client, guardian) {
                if scope.contains(file.path()) && reports.iter().any(announces_fix) {
                    client.show(&path, &file);
                }
            }
            client.settle()?;
        }

        let reported = self.reported(client, guardian);
        let mut fresh = Vec::new();
        for (path, file, reports) in &reported {
            let holds = |known: &Translated| {
                known.reports == *reports && known.texts.iter().all(|(path, text)| guardian.content(path) == *text)
            };
            if !self.files.get(file.path()).is_some_and(holds) {
                let wants_edits = wants_edits && scope.contains(file.path());
                let mut translator = Translator { client, guardian, root: &self.root, source: &self.name, wants_edits };
                let diagnostics = translator.diagnostics(path, file, reports)?;
                let texts = texts_behind(guardian, file, &diagnostics);
                fresh.push((file.path().to_owned(), Translated { reports: reports.clone(), texts, diagnostics }));
            }
        }
        let mut known = std::mem::take(&mut self.files);
        self.files.extend(reported.iter().filter_map(|(_, file, _)| known.remove_entry(file.path())).chain(fresh));
        Ok(())
    }

    /// Sorbet has read the disk, so it needs only what has changed since. For it, a removed file is an empty one.
    fn show_texts(&self, client: &mut Client, guardian: &Guardian, scope: &Selection) {
        let files = match client.dialect {
            Dialect::Sorbet => {
                let text = |path| SourceFile::new(path, guardian.content(path).unwrap_or_default());
                guardian.edited_paths().map(text).collect::<Vec<_>>()
            }
            Dialect::Standard => guardian.selected(scope).into_iter().filter(|it| !it.is_rbi()).cloned().collect(),
        };
        let absolute = |file: &SourceFile| crate::paths::normalize(&self.root.join(file.path()));
        files.iter().for_each(|file| client.show(&absolute(file), file));
        if let Some(file) = files.first().or_else(|| guardian.files().find(|file| !file.is_rbi())) {
            client.landmark = absolute(file);
        }
    }

    /// Each file that has diagnostics, by its path for the server.
    fn reported(&self, client: &Client, guardian: &Guardian) -> Vec<(PathBuf, SourceFile, Vec<Value>)> {
        let reported = client.reports.iter().filter(|(_, reports)| !reports.is_empty());
        let with_text = |(path, reports): (&PathBuf, &Vec<Value>)| {
            Some((path.clone(), guardian.source(&in_project(&self.root, path))?, reports.clone()))
        };
        reported.filter_map(with_text).collect()
    }
}

/// The texts in which `diagnostics` have places.
fn texts_behind(guardian: &Guardian, file: &SourceFile, diagnostics: &[Diagnostic]) -> BTreeMap<PathBuf, Content> {
    let notes = diagnostics.iter().flat_map(|it| &it.notes).map(|note| note.place.path.as_path());
    let edits = diagnostics.iter().flat_map(|it| &it.fixes).flat_map(|fix| fix.edits()).map(|edit| edit.path.as_path());
    notes.chain(edits).chain([file.path()]).map(|path| (path.to_owned(), guardian.content(path))).collect()
}
