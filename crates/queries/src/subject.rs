//! What `context` and `impact` are asked about: files, folders and symbols, as units.

use std::path::Path;

use tapioca_guardian::in_project;
use tapioca_semantic::facts::ScopeKind;
use tapioca_semantic::{DeclarationId, FileId, Origin, Workspace};

use crate::usage::{Unit, is_generated};
use crate::{Error, Project, Result, Symbol};

#[derive(Clone, Debug)]
pub struct Subject {
    pub(crate) name: String,
    /// A class comes with its members.
    pub(crate) units: Vec<Unit>,
    pub(crate) files: Vec<FileId>,
}

impl Project {
    /// `word` is a file, a folder, or a name that [`Project::symbols_named`] reads.
    pub fn subjects_named(&self, word: &str) -> Result<Vec<Subject>> {
        let workspace = self.workspace();
        let path = in_project(self.guardian.root().unwrap_or(Path::new(".")), Path::new(word));
        let is_within = |file: &FileId| match workspace.origin(*file) {
            Origin::Source => workspace.path(*file).starts_with(&path),
            _ => workspace.path(*file) == path,
        };
        let files: Vec<_> = workspace.files().filter(is_within).collect();
        if !files.is_empty() && !word.is_empty() {
            let units = files.iter().flat_map(|&file| own_units(workspace, file)).collect();
            let name = if path.as_os_str().is_empty() { ".".into() } else { path.to_string_lossy().into_owned() };
            return Ok(vec![Subject { name, units, files }]);
        }
        if word.contains('/') && !word.contains('#') || word.ends_with(".rb") {
            return Err(Error::new(format!(
                "{word} is no Ruby file of this project. Check the path, and sorbet/config."
            )));
        }
        Ok(self.find_named(word)?.iter().filter_map(|symbol| self.subject_of(symbol).ok()).collect())
    }

    pub fn subject_of(&self, symbol: &Symbol) -> Result<Subject> {
        let workspace = self.workspace();
        let units = match symbol {
            Symbol::Constant(id) => with_members(workspace, *id),
            Symbol::Method(ids) => ids.iter().map(|&id| Unit::of_method(workspace, id)).collect(),
            Symbol::UnknownMethod(_) | Symbol::Variable(_) => Vec::new(),
        };
        let name = units.first().map(|unit| unit.name(workspace)).ok_or_else(|| {
            Error::new(format!(
                "`{}` is no known class, constant or method. Name one, as in `Post#title`.",
                self.full_name(symbol)
            ))
        })?;
        Ok(Subject { name, units, files: Vec::new() })
    }
}

/// A class with its constants and its methods, those that DSLs give it included.
pub(crate) fn with_members(workspace: &Workspace, id: DeclarationId) -> Vec<Unit> {
    let mut units = vec![Unit::Constant(id)];
    if workspace.kind(id).is_namespace() {
        let values = workspace.constants_in(id).iter().filter(|&&it| !workspace.kind(it).is_namespace());
        units.extend(values.map(|&it| Unit::Constant(it)));
        for owner in [id.instance(), id.singleton()] {
            let methods = workspace.members(owner).into_iter().filter_map(|it| it.definitions.first().copied());
            units.extend(
                methods.map(|it| Unit::of_method(workspace, it)).filter(|it| it.namespace(workspace) == Some(id)),
            );
        }
    }
    units
}

/// The classes, constants and methods that a file defines, and where.
pub(crate) fn units_in(workspace: &Workspace, file: FileId) -> Vec<(Unit, u32)> {
    let facts = workspace.facts(file);
    let scopes =
        facts.scopes_with_ids().filter(|(_, it)| matches!(it.kind, ScopeKind::Class(_) | ScopeKind::Module(_)));
    let scopes = scopes.map(|(id, scope)| (workspace.scope_declaration(file, id), scope.span.start));
    let constants = facts
        .constants
        .iter()
        .filter_map(|it| Some((workspace.resolve(file, it.scope, &it.path).ok()?, it.span.start)));
    let methods =
        workspace.methods_in(file).map(|id| (Unit::of_method(workspace, id), workspace.method(id).span.start));
    let units = scopes.chain(constants).map(|(id, offset)| (Unit::Constant(id), offset)).chain(methods);
    units.filter(|(unit, _)| !unit.namespace(workspace).is_some_and(|id| is_scaffolding(workspace, id))).collect()
}

/// `Post::PrivateRelation` and its kin exist in RBIs alone, and change only along with `Post`'s own methods.
pub(crate) fn is_scaffolding(workspace: &Workspace, id: DeclarationId) -> bool {
    workspace.parent(id) != DeclarationId::ROOT && is_generated(workspace, id)
}

/// Without the modules that the file merely stands in, and the classes that it merely reopens.
fn own_units(workspace: &Workspace, file: FileId) -> Vec<Unit> {
    let mut units = units_in(workspace, file);
    units.sort_by_key(|(_, offset)| *offset);
    let is_own = |unit: &Unit| match *unit {
        Unit::Constant(id) => {
            unit.definition(workspace).is_some_and(|(home, _)| home == file) && !is_wrapper(workspace, id)
        }
        _ => true,
    };
    units.into_iter().map(|(unit, _)| unit).filter(is_own).collect()
}

/// A module that is only there to hold others.
pub(crate) fn is_wrapper(workspace: &Workspace, id: DeclarationId) -> bool {
    let has_methods = || {
        let mut methods = workspace.definitions(id).into_iter().flat_map(|it| workspace.methods_in(it.file));
        methods.any(|it| workspace.method_owner(it).declaration == id)
    };
    let holds_others = workspace.constants_in(id).iter().any(|&it| workspace.kind(it).is_namespace());
    workspace.kind(id) != tapioca_semantic::DeclarationKind::Class && holds_others && !has_methods()
}
