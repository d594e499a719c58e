//! The context of some files or symbols: what they define, what they use, who uses them, and their tests.

use rustc_hash::FxHashSet;
use tapioca_semantic::facts::Visibility;
use tapioca_semantic::{DeclarationId, FileId, Origin};

use super::vocabulary::FACTS;
use super::{Compiler, Context, Entry, Fact, Section, by_frequency};
use crate::Subject;
use crate::subject::is_scaffolding;
use crate::usage::{Certainty, Unit, Use, is_test, namesake_tests};

/// Each list about the subject's own class gets one item for so many tokens of the budget.
const TOKENS_PER_OWN_FACT: usize = 70;
const USES_NAMED: usize = 3;
const MAX_EDGES: usize = 30;

impl Compiler<'_> {
    pub(super) fn surroundings(&self, subjects: &[Subject], budget: usize) -> Context {
        let own_facts = (budget / TOKENS_PER_OWN_FACT).max(FACTS + 1);
        let workspace = self.workspace;
        let units = by_frequency(subjects.iter().flat_map(|it| &it.units).copied());
        let files: FxHashSet<_> = subjects.iter().flat_map(|it| &it.files).copied().collect();
        let own: FxHashSet<_> = units.iter().copied().collect();
        let is_inside = |it: &Use| files.contains(&it.file) || own.contains(&it.user);
        let outgoing: Vec<_> =
            self.usage.uses.iter().filter(|(used, it)| is_inside(it) && !own.contains(used)).collect();
        let incoming = self.usage.uses.iter().filter(|(used, it)| own.contains(used) && !is_inside(it));
        let (in_tests, incoming): (Vec<_>, Vec<_>) = incoming.partition(|(_, it)| is_test(workspace.path(it.file)));

        let classes = by_frequency(units.iter().filter_map(|it| it.namespace(workspace)));
        let classes: Vec<_> = classes.into_iter().filter(|&it| it != DeclarationId::ROOT).collect();
        let used =
            by_frequency(outgoing.iter().map(|(used, _)| *used)).into_iter().filter(|&it| self.is_worth_listing(it));
        let (from_gems, from_project): (Vec<_>, Vec<_>) = used.partition(|&it| self.is_framework(it));
        let dependency = |&unit: &Unit| {
            let surest = outgoing.iter().filter(|(used, _)| *used == unit).map(|(_, it)| it.certainty).min();
            Entry { certainty: surest.filter(|it| *it != Certainty::Resolved), ..self.entry(unit) }
        };
        let homes = units.iter().filter_map(|&it| Some(self.usage.definition(workspace, it)?.0));
        let section = |key, title, weight, entries| Section { key, title, weight, is_background: false, entries };
        let mut sections = vec![
            section("classes", "Classes", 16, classes.iter().map(|&it| self.class_entry(it, own_facts)).collect()),
            section("definitions", "Defined here", 8, self.definitions(&units)),
            section("interfaces", "Interfaces it uses", 12, from_project.iter().map(dependency).collect()),
            section("gem_interfaces", "From gems and the framework", 4, from_gems.iter().map(dependency).collect()),
            section("callers", "Callers", 6, self.callers(&incoming, units.len() > 1)),
            section("tests", "Tests", 4, self.tests(by_frequency(homes), &in_tests)),
        ];

        let class_of = |unit: Unit| unit.namespace(workspace).filter(|it| !classes.contains(it));
        let dependencies = outgoing.iter().filter(|(used, _)| from_project.contains(used));
        let related = dependencies.clone().map(|(used, _)| *used).chain(incoming.iter().map(|(_, it)| it.user));
        sections.extend(self.vocabulary(&by_frequency(related.filter_map(class_of)), &classes, true));
        let mut edges = self.edges(dependencies.copied(), MAX_EDGES / 2).into_iter();
        let mut callers = self.edges(incoming.into_iter(), MAX_EDGES / 2).into_iter();
        let edges = (0..MAX_EDGES / 2).flat_map(|_| [edges.next(), callers.next()]).flatten().collect();
        Context { subjects: subjects.iter().map(|it| it.name.clone()).collect(), sections, edges }
    }

    /// Between classes, the strongest first.
    pub(super) fn edges<'u>(&self, uses: impl Iterator<Item = &'u (Unit, Use)>, limit: usize) -> Vec<(String, String)> {
        let node = |unit: Unit| unit.namespace(self.workspace).map_or(unit, Unit::Constant);
        let pairs = by_frequency(uses.map(|(used, it)| (node(it.user), node(*used))).filter(|(from, to)| from != to));
        pairs.into_iter().take(limit).map(|(from, to)| (from.name(self.workspace), to.name(self.workspace))).collect()
    }

    /// Everyone knows Ruby's own methods and Sorbet's.
    fn is_worth_listing(&self, unit: Unit) -> bool {
        let is_sorbet = |id| self.workspace.name(id).split("::").next() == Some("T");
        let is_noise =
            unit.namespace(self.workspace).is_some_and(|id| is_sorbet(id) || is_scaffolding(self.workspace, id));
        !is_noise && self.origin(unit).is_some_and(|origin| origin != Origin::BuiltIn)
    }

    fn is_framework(&self, unit: Unit) -> bool {
        match (self.origin(unit), unit) {
            (Some(Origin::Dsl), Unit::Method(owner, name)) => {
                owner == owner.declaration.singleton() && self.is_query_method(name)
            }
            (origin, _) => matches!(origin, Some(Origin::Gem | Origin::Annotation)),
        }
    }

    /// The most used first. What DSLs add to a model is told with its class.
    fn definitions(&self, units: &[Unit]) -> Vec<Entry> {
        let workspace = self.workspace;
        let is_listed = |unit: &Unit| match *unit {
            Unit::Constant(id) => !workspace.kind(id).is_namespace(),
            _ => units.len() == 1 || self.origin(*unit) != Some(Origin::Dsl),
        };
        let visibility =
            |unit: Unit| unit.best_method(workspace).map_or(Visibility::Public, |id| workspace.method(id).visibility);
        let mut units: Vec<_> = units.iter().copied().filter(is_listed).collect();
        units.sort_by_cached_key(|&it| std::cmp::Reverse(self.usage.uses_of(it).len()));
        let entry = |unit| {
            let note = match visibility(unit) {
                Visibility::Public => "",
                Visibility::Protected => "protected",
                Visibility::Private => "private",
            };
            Entry { note: note.into(), ..self.entry(unit) }
        };
        units.into_iter().map(entry).collect()
    }

    fn callers(&self, uses: &[&(Unit, Use)], says_what: bool) -> Vec<Entry> {
        let entry = |user: Unit| {
            let its = || uses.iter().filter(move |(_, it)| it.user == user);
            let surest = its().map(|(_, it)| it).min_by_key(|it| it.certainty)?;
            Some(Entry {
                name: user.name(self.workspace),
                site: self.site((surest.file, surest.offset)),
                certainty: Some(surest.certainty).filter(|it| *it != Certainty::Resolved),
                facts: self.names_used(its().filter(|_| says_what).map(|(used, _)| *used)),
                ..Entry::default()
            })
        };
        by_frequency(uses.iter().map(|(_, it)| it.user)).into_iter().filter_map(entry).collect()
    }

    fn tests(&self, homes: Vec<FileId>, uses: &[&(Unit, Use)]) -> Vec<Entry> {
        let namesakes = homes.into_iter().flat_map(|file| namesake_tests(self.workspace, file));
        let mut seen = FxHashSet::default();
        let files = namesakes.chain(by_frequency(uses.iter().map(|(_, it)| it.file))).filter(|&file| seen.insert(file));
        let entry = |file| {
            let its = || uses.iter().filter(move |(_, it)| it.file == file);
            Entry {
                name: Unit::File(file).name(self.workspace),
                site: self.site((file, its().next().map_or(0, |(_, it)| it.offset))),
                facts: self.names_used(its().map(|(used, _)| *used)),
                ..Entry::default()
            }
        };
        files.map(entry).collect()
    }

    fn names_used(&self, units: impl Iterator<Item = Unit>) -> Vec<Fact> {
        let methods = by_frequency(units.filter(|it| matches!(it, Unit::Method(..))));
        Fact::new("uses", methods.into_iter().map(|it| it.name(self.workspace)).collect(), USES_NAMED)
            .into_iter()
            .collect()
    }
}
