//! What the API looks like in one state of the project, in terms that outlast that state.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use tapioca_guardian::Guardian;
use tapioca_semantic::facts::{MethodKind, ParameterKind, TypeExpr, Visibility};
use tapioca_semantic::{DeclarationId, DeclarationKind, FileId, MethodId, Name, Origin, Owner, Side, Workspace};

use crate::subject::{is_scaffolding, units_in};
use crate::usage::{Site, Unit, is_api, method_name, signatures};

/// A constant, or a method of it. A class sorts before its methods.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Key {
    pub constant: String,
    pub method: Option<(Side, Name)>,
}

impl Key {
    pub fn of(workspace: &Workspace, unit: Unit) -> Self {
        match unit {
            Unit::Method(owner, name) => Self::of_method(workspace, owner, name),
            _ => Self { constant: unit.name(workspace), method: None },
        }
    }

    pub fn of_method(workspace: &Workspace, owner: Owner, name: Name) -> Self {
        Self { constant: workspace.name(owner.declaration), method: Some((owner.side, name)) }
    }

    pub fn name(&self) -> String {
        self.method.map_or_else(|| self.constant.clone(), |(side, name)| method_name(&self.constant, side, &name))
    }

    /// The method may be inherited.
    pub fn unit(&self, workspace: &Workspace) -> Option<Unit> {
        let declaration = workspace.find_constant(&self.constant)?;
        let Some((side, name)) = self.method else { return Some(Unit::Constant(declaration)) };
        Some(Unit::Method(Owner { declaration: workspace.follow_aliases(declaration)?, side }, name))
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Shape {
    Constant(ConstantShape),
    Method(MethodShape),
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct ConstantShape {
    pub kind: DeclarationKind,
    /// The superclass and the mixins of the class itself, on either side.
    pub own_ancestors: BTreeSet<String>,
    pub ancestors: BTreeSet<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct MethodShape {
    pub visibility: Visibility,
    /// Empty when the parameters are unknown.
    pub overloads: Vec<Overload>,
    pub text: String,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Overload {
    pub parameters: Vec<(ParameterKind, Name, Union)>,
    pub returns: Union,
}

/// The members of a type, as written. It is empty when the type is not declared.
pub(super) type Union = BTreeSet<String>;

/// What these files declare, and where.
pub(super) fn declared_in(guardian: &Guardian, paths: &[PathBuf]) -> BTreeMap<Key, Site> {
    let workspace = guardian.workspace();
    let mut files: Vec<_> = paths.iter().filter(|it| is_api(it)).filter_map(|it| workspace.file(it)).collect();
    // What both the source and an RBI declare belongs to the source.
    files.sort_by_key(|&file| (workspace.origin(file) != Origin::Source, workspace.origin(file)));
    let mut declared = BTreeMap::new();
    for file in files.into_iter().filter(|&file| workspace.origin(file) != Origin::Todo) {
        let is_type_member =
            |unit| matches!(unit, Unit::Constant(id) if workspace.kind(id) == DeclarationKind::TypeMember);
        for (unit, offset) in units_in(workspace, file).into_iter().filter(|(unit, _)| !is_type_member(*unit)) {
            if let Some(site) = Site::at(guardian, (file, offset)) {
                declared.entry(Key::of(workspace, unit)).or_insert(site);
            }
        }
    }
    declared
}

pub(super) fn shape(workspace: &Workspace, key: &Key) -> Option<Shape> {
    match key.unit(workspace)? {
        Unit::Constant(id) => {
            Some(Shape::Constant(constant_shape(workspace, workspace.follow_aliases(id).unwrap_or(id))))
        }
        unit => Some(Shape::Method(method_shape(workspace, unit)?)),
    }
}

fn constant_shape(workspace: &Workspace, id: DeclarationId) -> ConstantShape {
    let kind = workspace.kind(id);
    let ancestors_of = |id: DeclarationId| -> BTreeSet<_> {
        let all = [id.instance(), id.singleton()].into_iter().flat_map(|it| workspace.ancestors(it));
        let all = all.map(|it| it.declaration).filter(|&it| it != id && !is_scaffolding(workspace, it));
        all.filter(|&it| workspace.kind(it) != DeclarationKind::Template).map(|it| workspace.name(it)).collect()
    };
    let ancestors = if kind.is_namespace() { ancestors_of(id) } else { BTreeSet::new() };
    let above = workspace.superclass(id).unwrap_or(DeclarationId::ROOT);
    ConstantShape { kind, own_ancestors: &ancestors - &ancestors_of(above), ancestors }
}

fn method_shape(workspace: &Workspace, unit: Unit) -> Option<MethodShape> {
    let mut id = unit.best_method(workspace)?;
    let written = unit.methods(workspace).iter().rfind(|it| workspace.origin(it.file) == Origin::Source).unwrap_or(&id);
    let method = workspace.method(*written);
    let visibility = if method.name == "initialize" { Visibility::Public } else { method.visibility };
    if let (MethodKind::Alias(original), Unit::Method(owner, _)) = (workspace.method(id).kind, unit) {
        id = Unit::Method(owner, original).best_method(workspace).unwrap_or(id);
    }
    Some(MethodShape { visibility, overloads: overloads(workspace, id), text: signatures(workspace, id).join(" | ") })
}

fn overloads(workspace: &Workspace, id: MethodId) -> Vec<Overload> {
    let method = workspace.method(id);
    if matches!(method.kind, MethodKind::Generated | MethodKind::Alias(_)) {
        return Vec::new();
    }
    let unsigned = method.signatures.is_empty().then_some(None);
    let overloads = method.signatures.iter().map(Some).chain(unsigned).map(|signature| {
        let parameters = method.parameters_of(signature).filter(|it| it.kind != ParameterKind::Block);
        let declared = |name| union(workspace, id.file, signature.and_then(|it| it.parameter(name)));
        Overload {
            parameters: parameters.map(|it| (it.kind, it.name, declared(it.name))).collect(),
            returns: union(workspace, id.file, signature.map(|it| &it.returns)),
        }
    });
    overloads.collect()
}

fn union(workspace: &Workspace, file: FileId, written: Option<&TypeExpr>) -> Union {
    match written {
        None | Some(TypeExpr::Untyped) => Union::new(),
        Some(TypeExpr::Boolean) => ["TrueClass", "FalseClass"].map(String::from).into(),
        Some(TypeExpr::Any(members)) => {
            let members: Vec<_> = members.iter().map(|it| union(workspace, file, Some(it))).collect();
            if members.iter().any(Union::is_empty) { Union::new() } else { members.into_iter().flatten().collect() }
        }
        Some(written) => [workspace.display_written(file, written)].into(),
    }
}
