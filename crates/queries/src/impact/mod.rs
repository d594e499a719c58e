//! What may be affected when something changes: its callers, theirs in turn, and the tests that reach any of them.

mod changed;
mod render;

use rustc_hash::FxHashSet;
use serde::Serialize;
use tapioca_semantic::{FileId, Name};

use crate::usage::{Certainty, Site, Unit, Usage, Use, is_test, namesake_tests};
use crate::words::spelling;
use crate::{Project, Subject};

#[derive(Debug, Default, Serialize)]
pub struct Impact {
    /// With `--changed`.
    revision: Option<String>,
    subjects: Vec<Named>,
    direct: Vec<Caller>,
    /// The nearest first.
    transitive: Vec<Caller>,
    /// Calls that have the name, on a receiver that is unknown. They are not followed.
    same_name: Vec<Caller>,
    /// Files that are not analysed, such as templates, and that have the name of a subject.
    mentions: Vec<Mention>,
    tests: Vec<Test>,
    /// Whether the depth limit left callers out.
    is_cut_by_depth: bool,
}

#[derive(Debug, Serialize)]
struct Named {
    name: String,
    #[serde(flatten)]
    site: Option<Site>,
    is_removed: bool,
}

#[derive(Debug, Serialize)]
struct Caller {
    name: String,
    #[serde(flatten)]
    site: Site,
    /// The next step towards the subject.
    uses: String,
    depth: usize,
    /// That of the weakest step.
    certainty: Certainty,
}

#[derive(Debug, Serialize)]
struct Mention {
    #[serde(flatten)]
    site: Site,
    name: String,
}

#[derive(Debug, Serialize)]
struct Test {
    #[serde(flatten)]
    site: Site,
    /// What it uses, or the file that it is named after.
    covers: String,
    by_file_name: bool,
    depth: usize,
    certainty: Certainty,
}

/// A method or a constant that is gone.
struct Removed {
    name: String,
    short_name: Name,
    /// What its callers are now taken to use.
    units: Vec<Unit>,
}

struct Walk<'p> {
    project: &'p Project,
    usage: Usage,
    seen: FxHashSet<Unit>,
    /// The files whose namesake tests are listed.
    files: FxHashSet<FileId>,
    impact: Impact,
}

impl Project {
    /// Callers are followed for at most `max_depth` steps.
    pub fn impact(&self, subjects: &[Subject], max_depth: usize) -> Impact {
        Walk::new(self).run(subjects, &[], max_depth)
    }
}

impl<'p> Walk<'p> {
    fn new(project: &'p Project) -> Self {
        let usage = Usage::of(project.workspace());
        Self { project, usage, seen: FxHashSet::default(), files: FxHashSet::default(), impact: Impact::default() }
    }

    fn run(mut self, subjects: &[Subject], removed: &[Removed], max_depth: usize) -> Impact {
        let workspace = self.project.workspace();
        let units = subjects.iter().flat_map(|it| &it.units).chain(removed.iter().flat_map(|it| &it.units)).copied();
        let mut layer: Vec<_> = units.filter(|&it| self.seen.insert(it)).map(|it| (it, Certainty::Resolved)).collect();
        let mut names = removed.iter().map(|it| (it.name.clone(), it.short_name)).collect::<Vec<_>>();
        for Subject { name, units, files } in subjects {
            let first = units.first().filter(|_| files.is_empty());
            let place = first.and_then(|&it| self.usage.definition(workspace, it));
            let site = place.and_then(|it| Site::at(&self.project.guardian, it));
            self.impact.subjects.push(Named { name: name.clone(), site, is_removed: false });
            files
                .iter()
                .copied()
                .chain(place.map(|(file, _)| file))
                .for_each(|file| self.add_namesakes(file, 0, Certainty::Resolved));
            match first {
                Some(Unit::Method(_, short)) => names.push((name.clone(), *short)),
                Some(&Unit::Constant(id)) => names.push((name.clone(), workspace.short_name(id))),
                _ => {}
            }
        }
        let gone = removed.iter().map(|it| Named { name: it.name.clone(), site: None, is_removed: true });
        self.impact.subjects.extend(gone);

        for depth in 1..=max_depth {
            layer = self.next_layer(&layer, depth);
            if layer.is_empty() {
                break;
            }
        }
        let is_new = |it: &Use| !self.seen.contains(&it.user);
        self.impact.is_cut_by_depth = layer.iter().any(|&(unit, _)| self.usage.uses_of(unit).iter().any(is_new));
        self.add_by_name(&names);

        let mut listed = FxHashSet::default();
        self.impact
            .tests
            .sort_by_key(|it| (it.certainty == Certainty::Possible, it.depth, it.certainty, it.by_file_name));
        self.impact.tests.retain(|it| listed.insert(it.site.file.clone()));
        self.impact
    }

    /// Lists the users of `layer`, and returns those that can be called in turn.
    fn next_layer(&mut self, layer: &[(Unit, Certainty)], depth: usize) -> Vec<(Unit, Certainty)> {
        let workspace = self.project.workspace();
        let steps = layer.iter().flat_map(|&(used, so_far)| {
            self.usage.uses_of(used).iter().map(move |it| (used, Use { certainty: it.certainty.max(so_far), ..*it }))
        });
        let mut steps: Vec<_> = steps.collect();
        steps.sort_by_key(|(_, it)| (it.certainty, workspace.path(it.file), it.offset));
        let mut next = Vec::new();
        for (used, it) in steps {
            if !self.seen.insert(it.user) {
                continue;
            }
            if let Some(caller) = self.caller(it, used.name(workspace), depth) {
                if depth == 1 { &mut self.impact.direct } else { &mut self.impact.transitive }.push(caller);
                self.add_namesakes(it.file, depth, it.certainty);
            }
            next.extend(matches!(it.user, Unit::Method(..)).then_some((it.user, it.certainty)));
        }
        next
    }

    /// None for a use in a test, which is listed as one.
    fn caller(&mut self, it: Use, uses: String, depth: usize) -> Option<Caller> {
        let (workspace, certainty) = (self.project.workspace(), it.certainty);
        let site = Site::at(&self.project.guardian, (it.file, it.offset))?;
        if is_test(workspace.path(it.file)) {
            self.impact.tests.push(Test { site, covers: uses, by_file_name: false, depth, certainty });
            return None;
        }
        Some(Caller { name: it.user.name(workspace), site, uses, depth, certainty })
    }

    /// A test of a controller, above all, calls none of its methods by name.
    fn add_namesakes(&mut self, file: FileId, depth: usize, certainty: Certainty) {
        let workspace = self.project.workspace();
        if !self.files.insert(file) {
            return;
        }
        for site in
            namesake_tests(workspace, file).into_iter().filter_map(|it| Site::at(&self.project.guardian, (it, 0)))
        {
            let covers = Unit::File(file).name(workspace);
            self.impact.tests.push(Test { site, covers, by_file_name: true, depth: depth + 1, certainty });
        }
    }

    fn add_by_name(&mut self, names: &[(String, Name)]) {
        for (full_name, name) in names {
            for it in self.usage.unresolved_uses(*name).to_vec() {
                let is_listed =
                    self.impact.direct.iter().any(|known| known.name == it.user.name(self.project.workspace()));
                let caller = self.caller(it, full_name.clone(), 1).filter(|_| !is_listed);
                self.impact.same_name.extend(caller);
            }
        }
        self.impact.same_name.dedup_by(|a, b| a.name == b.name && a.uses == b.uses);
        let words: Vec<_> =
            names.iter().map(|(_, name)| spelling(name)).filter(|it| crate::words::is_word(it)).collect();
        for (name, place) in self.project.unindexed_uses(&words) {
            let site = Site { file: place.path.to_string_lossy().into_owned(), line: place.start.line };
            self.impact.mentions.push(Mention { site, name: name.to_owned() });
        }
    }
}
