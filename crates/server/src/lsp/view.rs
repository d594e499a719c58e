//! Puts a project's places, edits and diagnostics in the protocol's terms.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::{Path, PathBuf};

use lsp_types::{DiagnosticSeverity, Position, SymbolKind};
use serde_json::{Value, json};
use tapioca_guardian::lsp::uri;
use tapioca_guardian::{Diagnostic, Edit, Place};
use tapioca_queries::{Item, Kind, Project};

use super::abilities::Abilities;
use super::documents::Documents;

#[derive(Clone, Copy)]
pub(super) struct View<'a> {
    pub project: &'a Project,
    pub root: &'a Path,
    pub documents: &'a Documents,
    pub abilities: &'a Abilities,
}

impl View<'_> {
    pub fn uri(&self, path: &Path) -> String {
        match self.documents.find(self.root, path) {
            Some(document) => document.uri.clone(),
            None => {
                let ups = path.iter().take_while(|name| *name == "..").count();
                let base = self.root.ancestors().nth(ups).unwrap_or(Path::new("/"));
                uri::of_path(&base.join(path.iter().skip(ups).collect::<PathBuf>()))
            }
        }
    }

    pub fn offset(&self, path: &Path, position: Position) -> Option<usize> {
        let encoding = self.abilities.encoding;
        match self.documents.find(self.root, path) {
            Some(document) => Some(document.offset(position, encoding)),
            None => Some(encoding.offset(&*self.project.source(path)?, position)),
        }
    }

    pub fn range(&self, path: &Path, span: &Range<usize>) -> lsp_types::Range {
        let (encoding, Some(source)) = (self.abilities.encoding, self.project.source(path)) else {
            return Default::default();
        };
        let position = |offset| {
            let mut position = encoding.position(&source, offset);
            if position.line == 0 && offset > 0 {
                position.character += self.documents.find(self.root, path).map_or(0, |it| it.mark_width(encoding));
            }
            position
        };
        lsp_types::Range { start: position(span.start), end: position(span.end) }
    }

    pub fn location(&self, place: &Place) -> Value {
        json!({ "uri": self.uri(&place.path), "range": self.range(&place.path, &place.span) })
    }

    pub fn locations<'p>(&self, places: impl IntoIterator<Item = &'p Place>) -> Value {
        places.into_iter().map(|place| self.location(place)).collect()
    }

    /// For flat lists of symbols.
    pub fn symbol_information(&self, item: &Item) -> Value {
        let container = item.full_name.strip_suffix(&item.name).unwrap_or_default().trim_end_matches([':', '#', '.']);
        json!({ "name": item.name, "kind": symbol_kind(item.kind), "containerName": container, "location": self.location(&item.place) })
    }

    pub fn diagnostic(&self, diagnostic: &Diagnostic) -> Value {
        let Diagnostic { place, code, source, message, help, notes, .. } = diagnostic;
        let severity = if diagnostic.is_error() { DiagnosticSeverity::ERROR } else { DiagnosticSeverity::WARNING };
        let message = help.as_ref().map_or(message.clone(), |help| format!("{message}\nhelp: {help}"));
        let range = self.range(&place.path, &place.span);
        let mut shown =
            json!({ "range": range, "severity": severity, "code": code, "source": source, "message": message });
        if !notes.is_empty() {
            let related =
                notes.iter().map(|note| json!({ "location": self.location(&note.place), "message": note.message }));
            shown["relatedInformation"] = related.collect();
        }
        shown
    }

    /// `moves` are for a client that can make them.
    pub fn workspace_edit(&self, edits: &[Edit], moves: &[(PathBuf, PathBuf)]) -> Value {
        let mut by_file: BTreeMap<&Path, Vec<Value>> = BTreeMap::new();
        for Edit { path, span, text } in edits {
            by_file.entry(path).or_default().push(json!({ "range": self.range(path, span), "newText": text }));
        }
        if !self.abilities.takes_document_changes && moves.is_empty() {
            return json!({ "changes": by_file.into_iter().map(|(path, edits)| (self.uri(path), edits)).collect::<Value>() });
        }
        let edited = by_file.into_iter().map(|(path, edits)| {
            let version = self.documents.find(self.root, path).map(|document| document.version);
            json!({ "textDocument": { "uri": self.uri(path), "version": version }, "edits": edits })
        });
        let moved = moves
            .iter()
            .map(|(from, to)| json!({ "kind": "rename", "oldUri": self.uri(from), "newUri": self.uri(to) }));
        json!({ "documentChanges": edited.chain(moved).collect::<Value>() })
    }
}

pub(super) fn symbol_kind(kind: Kind) -> SymbolKind {
    match kind {
        Kind::Class => SymbolKind::CLASS,
        Kind::Module => SymbolKind::MODULE,
        Kind::Constant | Kind::Type => SymbolKind::CONSTANT,
        Kind::Method => SymbolKind::METHOD,
        Kind::Constructor => SymbolKind::CONSTRUCTOR,
        Kind::Attribute => SymbolKind::PROPERTY,
        Kind::Variable | Kind::Keyword => SymbolKind::VARIABLE,
        Kind::File => SymbolKind::FILE,
    }
}
