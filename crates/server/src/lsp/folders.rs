//! The projects that are open, and which of them a file belongs to.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use lsp_types::MessageType;
use tapioca_guardian::in_project;
use tapioca_project::{project_root, sorbet_config};
use tapioca_queries::{Project, Setup};

use super::background::{Handle, Service};
use super::diagnostics::Board;
use super::documents::Documents;
use super::server::Server;

/// How long after an edit the disk is looked at, when the client does not watch it.
const POLL_DELAY: Duration = Duration::from_secs(1);

#[derive(Default)]
pub(super) struct Folder {
    /// `None` while a mistake in its configuration keeps it from being read.
    pub project: Option<Project>,
    pub services: Vec<Box<dyn Service>>,
    pub board: Board,
    pub refresh_at: Option<Instant>,
    /// What the client said was saved or changed since the last refresh.
    named: BTreeSet<PathBuf>,
    last_failure: Option<String>,
}

impl Folder {
    pub fn refresh_soon(&mut self, named: impl IntoIterator<Item = PathBuf>) {
        self.named.extend(named);
        self.refresh_at = Some(Instant::now());
    }

    pub fn poll_later(&mut self) {
        let now = Instant::now();
        self.refresh_at = self.refresh_at.filter(|at| *at <= now).or(Some(now + POLL_DELAY));
    }

    /// Lays an open file's text over the project, or with `None` takes it away.
    pub fn show(&mut self, root: &Path, path: &Path, documents: &Documents) {
        let Some(project) = &mut self.project else { return };
        let concerns_others = match documents.find(root, path) {
            Some(document) => project.set_unsaved(path, document.text.bytes().clone()),
            None => project.drop_unsaved(path),
        };
        if concerns_others {
            self.board.check_all(documents.within(root).map(|(path, _)| path));
        }
        self.board.check_first(path);
    }
}

/// `path` relative to `root`, if it lies in it.
pub(super) fn within(root: &Path, path: &Path) -> Option<PathBuf> {
    Some(in_project(root, path)).filter(|inside| inside.is_relative() && !inside.starts_with(".."))
}

impl Server {
    /// The project of a workspace folder, or one within it that has its own `sorbet/config`.
    /// Without any workspace folder, the nearest project above the file.
    pub fn root_for(&self, path: &Path) -> Option<PathBuf> {
        let holders = self.workspace_folders.iter().filter_map(|folder| Some((folder, within(folder, path)?)));
        let Some((folder, inside)) = holders.min_by_key(|(_, inside)| inside.as_os_str().len()) else {
            let open = self.folders.keys().rfind(|root| within(root, path).is_some()).cloned();
            return open.or_else(|| {
                project_root(path.parent()?).filter(|_| self.workspace_folders.is_empty()).map(Path::to_owned)
            });
        };
        let (whole, outer) = (folder.join(&inside), project_root(folder));
        let nested = match outer {
            _ if inside.iter().any(|name| name == "vendor" || name == "node_modules") => None,
            Some(_) => whole.ancestors().skip(1).find(|above| above.join(sorbet_config::PATH).is_file()),
            None => whole.parent().and_then(project_root),
        };
        Some(nested.filter(|root| root.starts_with(folder)).or(outer).unwrap_or(folder).to_owned())
    }

    /// Opens the projects that the workspace folders and the open files call for, and closes the others.
    /// A folder that shows no sign of Ruby is read only once a Ruby file in it is opened.
    pub fn arrange_folders(&mut self) {
        let open = std::mem::take(&mut self.folders);
        let paths: Vec<_> = self.documents.0.keys().cloned().collect();
        let mut wanted: BTreeSet<_> =
            self.workspace_folders.iter().filter_map(|it| project_root(it)).map(Path::to_owned).collect();
        wanted
            .extend(paths.iter().filter(|path| self.documents.0[*path].is_ruby).filter_map(|path| self.root_for(path)));
        for (root, mut folder) in open {
            if wanted.contains(&root) {
                self.folders.insert(root, folder);
            } else {
                folder.board.clear(&self.client);
            }
        }
        wanted.iter().for_each(|root| self.open_folder(root));
        paths.iter().for_each(|path| self.place_document(path));
    }

    /// Gives an open file to the project that it belongs to.
    pub fn place_document(&mut self, path: &Path) {
        let home = self.root_for(path).and_then(|root| Some((root.clone(), within(&root, path)?)));
        let Some(document) = self.documents.0.get_mut(path) else { return };
        let home = home.filter(|(root, _)| document.is_ruby || self.folders.contains_key(root));
        let former = std::mem::replace(&mut document.home, home.clone());
        home.iter().for_each(|(root, _)| self.open_folder(root));
        for (root, inside) in former.iter().chain(&home) {
            self.folders.get_mut(root).into_iter().for_each(|folder| folder.show(root, inside, &self.documents));
        }
    }

    pub fn open_folder(&mut self, root: &Path) {
        if !self.folders.contains_key(root) {
            self.folders.insert(root.to_owned(), Folder::default());
            self.refresh(root);
        }
    }

    /// Brings a project in line with the disk and with the client's settings.
    pub fn refresh(&mut self, root: &Path) {
        let handle = Handle {
            root: root.to_owned(),
            setup: Setup { may_run_code: self.preferences.run_project_code, ..self.setup.clone() },
            client: self.client.clone(),
            events: self.events.clone(),
            shows_progress: self.abilities.shows_progress,
        };
        let Some(folder) = self.folders.get_mut(root) else { return };
        folder.refresh_at = None;
        let mut changed = std::mem::take(&mut folder.named);
        if folder.project.as_ref().is_some_and(|it| it.setup().may_run_code != handle.setup.may_run_code) {
            folder.services.clear();
            folder.board.drop_extras();
            folder.project = None;
        }
        let outcome = match &mut folder.project {
            Some(project) => project.refresh().map(|found| {
                // A saved file's text is known already, and its dependants were checked as it was typed.
                let is_news = found.iter().any(|path| !project.is_unsaved(path) || !project.covers(path));
                changed.extend(found);
                is_news
            }),
            None => Project::open(root, handle.setup.clone()).map(|mut project| {
                project.guardian().notices().iter().for_each(|notice| self.client.log(MessageType::INFO, notice));
                self.documents
                    .within(root)
                    .for_each(|(path, it)| _ = project.set_unsaved(path, it.text.bytes().clone()));
                folder.project = Some(project);
                folder.services = self.services.iter().map(|start| start(handle.clone())).collect();
                true
            }),
        };
        if !matches!(outcome, Ok(false)) {
            folder.board.check_all(self.documents.within(root).map(|(path, _)| path));
        }
        if let Some(project) = folder.project.as_ref().filter(|_| !changed.is_empty()) {
            folder.services.iter_mut().for_each(|service| service.files_changed(project, &changed));
        }
        let failure = outcome.err().map(|error| error.to_string());
        if let Some(message) = failure.as_ref().filter(|_| failure != folder.last_failure) {
            self.client.show(MessageType::ERROR, message);
        }
        folder.last_failure = failure;
    }

    pub fn refresh_due_folders(&mut self) {
        let is_due = |folder: &Folder| folder.refresh_at.is_some_and(|at| at <= Instant::now());
        let due: Vec<_> = self.folders.iter().filter(|(_, it)| is_due(it)).map(|(root, _)| root.clone()).collect();
        due.iter().for_each(|root| self.refresh(root));
    }
}
