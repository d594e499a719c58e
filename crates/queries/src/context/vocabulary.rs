//! The project's classes, by the part that they play in a Rails application.

use std::cmp::Reverse;

use tapioca_semantic::facts::{MethodKind, Visibility};
use tapioca_semantic::{DeclarationId, DeclarationKind, Origin, Owner, Side};

use super::{Compiler, Entry, Fact, Section};
use crate::subject::{is_scaffolding, is_wrapper, with_members};
use crate::usage::{Unit, is_api, signatures};

/// How many items of each list about a class are shown.
pub(super) const FACTS: usize = 10;

struct Role {
    key: &'static str,
    title: &'static str,
    weight: usize,
    /// Any of these tells the role: an ancestor, a folder under `app`, or the end of the name.
    ancestors: &'static [&'static str],
    folders: &'static [&'static str],
    suffix: Option<&'static str>,
}

const fn role(key: &'static str, title: &'static str, weight: usize) -> Role {
    Role { key, title, weight, ancestors: &[], folders: &[], suffix: None }
}

const CONCERNS: Role =
    Role { ancestors: &["ActiveSupport::Concern"], folders: &["concerns"], ..role("concerns", "Concerns", 1) };

/// The first that fits counts, but for concerns, which lie in the others' folders.
const ROLES: [Role; 6] = [
    Role { ancestors: &["ActiveRecord::Base"], folders: &["models"], ..role("models", "Models", 6) },
    Role {
        folders: &["services", "interactors", "operations"],
        suffix: Some("Service"),
        ..role("services", "Services", 2)
    },
    Role {
        ancestors: &["ActionController::Metal"],
        suffix: Some("Controller"),
        ..role("controllers", "Controllers", 2)
    },
    CONCERNS,
    Role {
        ancestors: &["ActiveJob::Base", "Sidekiq::Job", "Sidekiq::Worker"],
        folders: &["jobs", "workers", "sidekiq"],
        ..role("jobs", "Jobs", 1)
    },
    Role { ancestors: &["ActionMailer::Base"], folders: &["mailers"], ..role("mailers", "Mailers", 1) },
];

impl Compiler<'_> {
    /// The classes and modules that the project's code defines, the most depended on first.
    pub(super) fn own_classes(&self) -> Vec<DeclarationId> {
        let workspace = self.workspace;
        let is_own = |&id: &DeclarationId| {
            let is_in_source = |(file, _)| workspace.origin(file) == Origin::Source && is_api(workspace.path(file));
            let is_foreign = || workspace.definitions(id).iter().any(|it| workspace.origin(it.file) == Origin::Gem);
            workspace.kind(id).is_namespace()
                && Unit::Constant(id).definition(workspace).is_some_and(is_in_source)
                && !is_foreign()
        };
        let mut classes: Vec<_> =
            workspace.declarations().filter(is_own).filter(|&id| !is_wrapper(workspace, id)).collect();
        classes.sort_by_cached_key(|&id| (Reverse(self.dependants(id)), workspace.name(id)));
        classes
    }

    /// `first` come first in their sections, and `told` are left out.
    pub(super) fn vocabulary(
        &self,
        first: &[DeclarationId],
        told: &[DeclarationId],
        is_background: bool,
    ) -> Vec<Section> {
        let mut classes = self.own_classes();
        classes.retain(|it| !told.contains(it));
        classes.sort_by_cached_key(|id| first.iter().position(|it| it == id).unwrap_or(usize::MAX));
        let roles: Vec<_> = classes.into_iter().filter_map(|id| Some((self.role_of(id)?, id))).collect();
        let section = |Role { key, title, weight, .. }| {
            let entries = roles.iter().filter(|(role, _)| *role == key).map(|&(_, id)| self.class_entry(id, FACTS));
            Section {
                key,
                title,
                weight: if is_background { weight } else { weight * 3 },
                is_background,
                entries: entries.collect(),
            }
        };
        ROLES.into_iter().map(section).collect()
    }

    fn role_of(&self, id: DeclarationId) -> Option<&'static str> {
        let workspace = self.workspace;
        let path = workspace.path(Unit::Constant(id).definition(workspace)?.0);
        let is_namesake = path.file_stem()?.to_str()?.replace('_', "").eq_ignore_ascii_case(&workspace.short_name(id));
        let folders: Vec<_> = path.iter().skip_while(|it| *it != "app").filter_map(|it| it.to_str()).collect();
        let inherits = |role: &Role| role.ancestors.iter().any(|name| self.descends_from(id, name));
        let is_placed = |role: &Role| {
            let is_named = role.suffix.is_some_and(|it| workspace.short_name(id).ends_with(it));
            is_named || (is_namesake && role.folders.iter().any(|it| folders.contains(it)))
        };
        if workspace.kind(id) == DeclarationKind::Module {
            let is_included = || workspace.descendants(id.instance()).iter().any(|it| it.side == Side::Instance);
            if inherits(&CONCERNS) || is_placed(&CONCERNS) || (folders.is_empty() && is_included()) {
                return Some(CONCERNS.key);
            }
            // Of the other parts, only a service is ever a module.
            return ROLES.into_iter().find(|it| it.key == "services" && is_placed(it)).map(|it| it.key);
        }
        ROLES.into_iter().find(inherits).or_else(|| ROLES.into_iter().find(is_placed)).map(|it| it.key)
    }

    /// On either side.
    pub(super) fn descends_from(&self, id: DeclarationId, ancestor: &str) -> bool {
        let has = |ancestor: DeclarationId| {
            [id.instance(), id.singleton()]
                .iter()
                .any(|&it| self.workspace.ancestors(it).contains(&ancestor.instance()))
        };
        self.workspace.find_constant(ancestor).is_some_and(has)
    }

    /// A class with at most `limit` items in each of its lists. Beyond the usual limit, it tells more kinds of thing.
    pub(super) fn class_entry(&self, id: DeclarationId, limit: usize) -> Entry {
        let is_subject = limit > FACTS;
        let lists = match self.role_of(id) {
            Some("models") if self.is_record(id) => {
                let columns = if is_subject { self.columns(id) } else { Vec::new() };
                vec![("columns", columns), ("associations", self.associations(id)), ("scopes", self.scopes(id))]
            }
            _ if is_subject => vec![("from DSLs", self.methods(id, Origin::Dsl, true))],
            Some("controllers") => vec![("actions", self.methods(id, Origin::Source, false))],
            role => vec![("methods", self.methods(id, Origin::Source, role != Some("concerns")))],
        };
        let mixins = is_subject.then(|| ("includes", self.mixins(id)));
        let facts = mixins.into_iter().chain(lists).filter_map(|(label, items)| Fact::new(label, items, limit));
        Entry { facts: facts.collect(), ..self.entry(Unit::Constant(id)) }
    }

    fn mixins(&self, id: DeclarationId) -> Vec<String> {
        let workspace = self.workspace;
        let inherited = workspace.superclass(id).map_or(&[][..], |it| workspace.ancestors(it.instance()));
        let own =
            workspace.ancestors(id.instance()).iter().filter(|it| !inherited.contains(it)).map(|it| it.declaration);
        let is_mixin = |&it: &DeclarationId| {
            it != id && workspace.kind(it) == DeclarationKind::Module && !is_scaffolding(workspace, it)
        };
        own.filter(is_mixin).map(|it| workspace.name(it)).collect()
    }

    /// The public ones, in the order of their file.
    fn methods(&self, id: DeclarationId, origin: Origin, with_signatures: bool) -> Vec<String> {
        let workspace = self.workspace;
        let describe = |unit: Unit| {
            let (Unit::Method(Owner { side, .. }, name), Some(id)) = (unit, unit.best_method(workspace)) else {
                return None;
            };
            let method = workspace.method(id);
            let is_shown = method.visibility == Visibility::Public && method.kind != MethodKind::Generated;
            let mark = if side == Side::Singleton { "self." } else { "" };
            let signature = signatures(workspace, id).into_iter().next().filter(|it| with_signatures && it != "()");
            is_shown.then(|| (method.span.start, format!("{mark}{name}{}", signature.unwrap_or_default())))
        };
        let units = with_members(workspace, id).into_iter().filter(|&it| self.origin(it) == Some(origin));
        let mut methods: Vec<_> = units.filter_map(describe).collect();
        methods.sort();
        methods.into_iter().map(|(_, text)| text).collect()
    }
}
