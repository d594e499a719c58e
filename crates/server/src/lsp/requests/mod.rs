//! Sends each request to its handler, with the project and the file that it is about.

mod code_actions;
mod editing;
mod hierarchy;
mod navigation;

use std::path::{Path, PathBuf};

use lsp_server::ErrorCode;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use tapioca_guardian::lsp::uri;
use tapioca_project::project_root;
use tapioca_queries::{Cancellation, Occurrence, Project};

use super::abilities::Abilities;
use super::diagnostics::Board;
use super::documents::Documents;
use super::folders::{Folder, within};
use super::notifications::has_ruby_extension;
use super::preferences::Preferences;
use super::server::Server;
use super::view::View;
pub(super) use code_actions::REGENERATE_COMMAND;

const MAX_SYMBOLS: usize = 200;

pub(super) struct Failure(pub ErrorCode, pub String);
pub(super) type Answer = Result<Value, Failure>;
type Handler = fn(&mut Asked<'_>) -> Answer;

/// These also answer in a Ruby file that the project leaves out, such as a script or a gem's source.
const QUERIES: &[(&str, Handler)] = &[
    ("textDocument/definition", navigation::definition),
    ("textDocument/typeDefinition", navigation::type_definition),
    ("textDocument/implementation", navigation::implementation),
    ("textDocument/references", navigation::references),
    ("textDocument/hover", navigation::hover),
    ("textDocument/documentHighlight", navigation::highlights),
    ("textDocument/documentSymbol", navigation::outline),
    ("textDocument/completion", editing::completion),
    ("completionItem/resolve", editing::resolve_completion),
    ("textDocument/signatureHelp", editing::signature_help),
    ("textDocument/prepareRename", editing::prepare_rename),
    ("textDocument/rename", editing::rename),
    ("textDocument/prepareCallHierarchy", hierarchy::prepare_calls),
    ("callHierarchy/incomingCalls", hierarchy::incoming_calls),
    ("callHierarchy/outgoingCalls", hierarchy::outgoing_calls),
    ("textDocument/prepareTypeHierarchy", hierarchy::prepare_types),
    ("typeHierarchy/supertypes", hierarchy::supertypes),
    ("typeHierarchy/subtypes", hierarchy::subtypes),
];

const CHECKS: &[(&str, Handler)] = &[
    ("textDocument/diagnostic", code_actions::diagnostics),
    ("textDocument/codeAction", code_actions::list),
    ("codeAction/resolve", code_actions::resolve),
];

/// A request about one file.
struct Asked<'a> {
    params: &'a Value,
    project: &'a mut Project,
    root: &'a Path,
    path: &'a Path,
    documents: &'a Documents,
    abilities: &'a Abilities,
    preferences: &'a Preferences,
    board: &'a Board,
    can_regenerate: bool,
}

impl Asked<'_> {
    fn view(&self) -> View<'_> {
        View { project: self.project, root: self.root, documents: self.documents, abilities: self.abilities }
    }

    /// `pointer` is such as `/context/only`.
    fn param<T: DeserializeOwned>(&self, pointer: &str) -> Result<T, Failure> {
        let value = self.params.pointer(pointer).cloned().unwrap_or_default();
        serde_json::from_value(value).map_err(|cause| {
            Failure(ErrorCode::InvalidParams, format!("The parameter {pointer} is malformed: {cause}."))
        })
    }

    fn offset(&self, pointer: &str) -> Result<usize, Failure> {
        Ok(self.view().offset(self.path, self.param(pointer)?).unwrap_or_default())
    }

    /// Null where there is no symbol.
    fn with_symbol(&self, answer: impl FnOnce(View<'_>, Occurrence) -> Option<Value>) -> Answer {
        let pointer = if self.params.get("item").is_some() { "/item/selectionRange/start" } else { "/position" };
        let found = self.project.symbol_at(self.path, self.offset(pointer)?);
        Ok(found.and_then(|found| answer(self.view(), found)).unwrap_or_default())
    }
}

impl Server {
    pub(super) fn requested(&mut self, method: &str, params: Value, cancellation: &Cancellation) -> Answer {
        let find =
            |table: &[(&str, Handler)]| table.iter().find(|(name, _)| *name == method).map(|(_, handler)| *handler);
        let (handler, is_query) = match (method, find(QUERIES), find(CHECKS)) {
            ("workspace/symbol", ..) => return self.workspace_symbols(&params),
            ("workspace/executeCommand", ..) => return self.execute(&params),
            (_, Some(handler), _) => (handler, true),
            (_, _, Some(handler)) => (handler, false),
            _ => return Err(Failure(ErrorCode::MethodNotFound, format!("There is no request `{method}`."))),
        };
        let is_resolve = method.ends_with("/resolve");
        let uri = ["textDocument", "item", "data"].iter().find_map(|key| params[key]["uri"].as_str());
        if uri.is_none() && !is_resolve {
            return Err(Failure(ErrorCode::InvalidParams, format!("{method} needs the URI of a document.")));
        }
        let located = uri.and_then(uri::to_path).and_then(|path| self.locate(&path));
        let Self { folders, documents, abilities, preferences, .. } = self;
        let folder = located.as_ref().and_then(|(root, _)| folders.get_mut(root));
        let (Some((root, path)), Some(Folder { project: Some(project), board, services, .. })) = (&located, folder)
        else {
            return Ok(match method {
                "textDocument/diagnostic" => json!({ "kind": "full", "items": [] }),
                _ if is_resolve => params,
                _ => Value::Null,
            });
        };
        project.set_cancellation(cancellation.clone());
        let can_regenerate = services.iter().any(|service| service.can_regenerate());
        let ask = |project: &mut Project| {
            handler(&mut Asked {
                params: &params,
                project,
                root,
                path,
                documents,
                abilities,
                preferences,
                board,
                can_regenerate,
            })
        };
        let document = documents.find(root, path);
        let is_visit = is_query
            && project.workspace().file(path).is_none()
            && document.map_or(has_ruby_extension(path), |it| it.is_ruby);
        let text =
            || document.map(|it| it.text.bytes().clone()).or_else(|| Some(project.source(path)?.bytes().clone()));
        let answer = match is_visit.then(text).flatten() {
            Some(text) => project.visiting(path, text, ask),
            None => ask(project),
        };
        project.set_cancellation(Cancellation::default());
        answer
    }

    /// The project that answers for a file, and the file's path for it. For a file outside all of them, that is one
    /// that has it among its built-in definitions, or else the first.
    fn locate(&mut self, path: &Path) -> Option<(PathBuf, PathBuf)> {
        if let Some(home) = self.documents.0.get(path).and_then(|document| document.home.clone()) {
            return Some(home);
        }
        let knows = |project: &Project| project.workspace().file(path).is_some();
        let knower = self.folders.iter().find(|(_, folder)| folder.project.as_ref().is_some_and(knows));
        if let Some((root, _)) = knower {
            return Some((root.clone(), path.to_owned()));
        }
        let Some(root) = self.root_for(path) else {
            return Some((self.folders.keys().next()?.clone(), path.to_owned()));
        };
        self.open_folder(&root);
        within(&root, path).map(|inside| (root, inside))
    }

    fn workspace_symbols(&mut self, params: &Value) -> Answer {
        let query =
            params["query"].as_str().ok_or_else(|| Failure(ErrorCode::InvalidParams, "There is no query.".into()))?;
        if self.folders.is_empty() {
            self.workspace_folders
                .clone()
                .iter()
                .for_each(|folder| self.open_folder(project_root(folder).unwrap_or(folder)));
        }
        let Self { folders, documents, abilities, .. } = &*self;
        let of_folder = |(root, project): (&PathBuf, &Project)| -> Vec<_> {
            let view = View { project, root, documents, abilities };
            project.search_symbols(query, MAX_SYMBOLS).iter().map(|item| view.symbol_information(item)).collect()
        };
        Ok(folders
            .iter()
            .filter_map(|(root, folder)| Some((root, folder.project.as_ref()?)))
            .flat_map(of_folder)
            .collect())
    }
}
