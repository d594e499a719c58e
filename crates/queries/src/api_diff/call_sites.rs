//! Finds the places in today's source that a change breaks.

use std::collections::{BTreeMap, BTreeSet};

use rayon::prelude::*;
use tapioca_guardian::{Guardian, Place};
use tapioca_semantic::facts::{ScopeId, Visibility};
use tapioca_semantic::{Call, ConstantUse, FileId, Name, Type, Workspace};

use super::surface::Key;
use super::{Break, Change, ChangeKind, Level};
use crate::Project;
use crate::usage::{Certainty, MethodsByName, Site, Unit, class_named_by_receiver, sources};
use crate::words::is_word;

/// The calls whose receiver is known and lacks the method.
pub(super) fn unanswered(workspace: &Workspace) -> BTreeSet<Key> {
    let of_file = |file| {
        let calls = workspace.analyse(file).calls.into_iter().filter(|call| call.targets.is_empty());
        calls.flat_map(|call| receivers(workspace, &call))
    };
    sources(workspace).into_par_iter().flat_map_iter(of_file).collect()
}

fn receivers(workspace: &Workspace, call: &Call) -> Vec<Key> {
    call.receiver.owners().into_iter().map(|owner| Key::of_method(workspace, owner, call.name)).collect()
}

/// The templates that have the name of a removed constant, or of a method that no class has any more.
pub(super) fn in_templates(project: &Project, removed: &[&Change]) -> Vec<Break> {
    let by_name = MethodsByName::of(project.workspace());
    let mut symbols = BTreeMap::new();
    for Change { key, name, .. } in removed {
        let word = match key.method {
            Some((_, method)) => Some(method.as_str()).filter(|it| is_word(it) && by_name.all(method).is_empty()),
            None => Some(key.constant.as_str()),
        };
        symbols.extend(word.map(|word| (word, name)));
    }
    let place = |(word, place): (&str, Place)| Break {
        site: Site { file: place.path.to_string_lossy().into_owned(), line: place.start.line },
        symbol: symbols[word].clone(),
        problem: "is gone, and this file has its name",
        certainty: Certainty::Possible,
    };
    project.unindexed_uses(&symbols.keys().copied().collect::<Vec<_>>()).into_iter().map(place).collect()
}

pub(super) struct Search<'a> {
    guardian: &'a Guardian,
    by_name: MethodsByName,
    breaking: BTreeMap<&'a Key, &'a Change>,
    /// Of [`unanswered`], those that were answered before, with the method that did.
    lost: &'a BTreeMap<Key, Key>,
    /// The public methods that were removed, by name.
    removed: BTreeMap<Name, &'a Key>,
    removed_constants: BTreeSet<&'a str>,
}

impl<'a> Search<'a> {
    /// `changes` still hold the members of a removed class.
    pub fn new(guardian: &'a Guardian, changes: &'a [Change], lost: &'a BTreeMap<Key, Key>) -> Self {
        let removed = || changes.iter().filter(|it| it.kind == ChangeKind::Removed).map(|it| &it.key);
        Self {
            guardian,
            by_name: MethodsByName::of(guardian.workspace()),
            breaking: changes.iter().filter(|it| it.level == Level::Major).map(|it| (&it.key, it)).collect(),
            lost,
            removed: removed().filter_map(|key| Some((key.method?.1, key))).collect(),
            removed_constants: removed().filter(|key| key.method.is_none()).map(|key| key.constant.as_str()).collect(),
        }
    }

    /// The surest first.
    pub fn run(&self) -> Vec<Break> {
        let files = sources(self.guardian.workspace());
        let mut breaks: Vec<_> = files.into_par_iter().flat_map_iter(|file| self.in_file(file)).collect();
        breaks.sort_by(|a, b| (a.certainty, &a.site, &a.symbol).cmp(&(b.certainty, &b.site, &b.symbol)));
        breaks.dedup_by(|a, b| a.site == b.site && a.symbol == b.symbol);
        breaks
    }

    fn in_file(&self, file: FileId) -> Vec<Break> {
        let analysis = self.guardian.workspace().analyse(file);
        let calls = analysis.calls.iter().filter_map(|it| Some((it.name_span.start, self.call(file, it)?)));
        let constants = analysis.constants.iter().filter_map(|it| Some((it.span.start, self.constant(file, it)?)));
        let place = |(offset, (symbol, problem, certainty))| {
            Some(Break { site: Site::at(self.guardian, (file, offset))?, symbol, problem, certainty })
        };
        calls.chain(constants).filter_map(place).collect()
    }

    fn call(&self, file: FileId, call: &Call) -> Option<(String, &'static str, Certainty)> {
        let workspace = self.guardian.workspace();
        let (id, certainty) = match call.targets.first() {
            Some(&id) => (id, if call.receiver == Type::Untyped { Certainty::Likely } else { Certainty::Resolved }),
            None if call.receiver != Type::Untyped => {
                let key = receivers(workspace, call).iter().find_map(|it| self.lost.get(it))?;
                return Some((key.name(), "is gone", Certainty::Resolved));
            }
            None => match self.by_name.guess(workspace, workspace.text(file)?, call) {
                Some(id) => (id, Certainty::Likely),
                None => return self.call_by_name(file, call),
            },
        };
        // The change may be listed under the receiver, which now inherits a method that it used to have.
        let keys = [Key::of(workspace, Unit::of_method(workspace, id))].into_iter().chain(receivers(workspace, call));
        let change = keys.into_iter().find_map(|key| self.breaking.get(&key).copied())?;
        let is_on_self =
            call.name_span.start == call.span.start || workspace.text(file)?[call.span.range()].starts_with(b"self.");
        let method = workspace.method(id);
        if method.visibility == Visibility::Private && !is_on_self && method.name != "initialize" {
            Some((change.name.clone(), "is now private", certainty))
        } else if !call.targets.iter().chain([&id]).any(|&it| workspace.accepts(it, &call.arguments))
            && call.name != "super"
        {
            Some((change.name.clone(), "no longer takes these arguments", certainty))
        } else {
            let is_of_types = change.reasons.iter().any(|it| it.is_of_types && it.level == Level::Major);
            is_of_types.then(|| (change.name.clone(), "has other types", Certainty::Possible))
        }
    }

    /// A name that many methods have says nothing, unless the receiver is named after the class that lost it.
    fn call_by_name(&self, file: FileId, call: &Call) -> Option<(String, &'static str, Certainty)> {
        let key = self.removed.get(&call.name)?;
        let workspace = self.guardian.workspace();
        let class = class_named_by_receiver(workspace, workspace.text(file)?, call);
        let named = class.map(|class| Key::of_method(workspace, class.instance(), call.name));
        match named.filter(|it| self.breaking.contains_key(it)) {
            Some(key) => Some((key.name(), "is gone", Certainty::Likely)),
            None => self.by_name.all(call.name).is_empty().then(|| (key.name(), "is gone", Certainty::Likely)),
        }
    }

    fn constant(&self, file: FileId, used: &ConstantUse) -> Option<(String, &'static str, Certainty)> {
        let (workspace, stop) = (self.guardian.workspace(), used.resolution.err()?);
        let facts = workspace.facts(file);
        let reference = facts.reference(used.reference);
        let mut namespaces: Vec<_> =
            workspace.ancestors(stop.namespace.instance()).iter().map(|it| it.declaration).collect();
        if stop.segment == 0 && !reference.path.rooted {
            let outwards = std::iter::successors(Some(reference.scope), |&it| {
                (it != ScopeId::TOP).then(|| facts.scope(it).parent)
            });
            namespaces.extend(outwards.map(|scope| workspace.scope_declaration(file, scope)));
        }
        let name = reference.path.segments[stop.segment];
        let mut names = namespaces.into_iter().map(|it| format!("{}::{name}", workspace.name(it)));
        let top_level = (stop.segment == 0).then(|| name.to_string());
        let is_removed = |name: &String| self.removed_constants.contains(name.as_str());
        Some((names.find(is_removed).or(top_level.filter(is_removed))?, "is gone", Certainty::Resolved))
    }
}
