//! What changed in the RBIs and in the project's public API, the semver level of that, and the calls that it breaks.

mod call_sites;
mod compatibility;
mod render;
mod surface;

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use serde::Serialize;
use tapioca_guardian::{FileChange, Guardian};
use tapioca_semantic::facts::Visibility;
use tapioca_semantic::{DeclarationKind, Origin, Workspace};

use crate::Project;
use crate::usage::{Certainty, Site, Unit, is_api};
use compatibility::Reason;
use surface::{Key, Shape};

#[derive(Debug, Serialize)]
pub struct ApiDiff {
    revision: String,
    level: Level,
    call_sites: Vec<Break>,
    /// The highest level first.
    sources: Vec<Source>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
enum Level {
    None,
    Patch,
    Minor,
    Major,
}

/// A gem, or one kind of the project's files.
#[derive(Debug, Serialize)]
struct Source {
    kind: SourceKind,
    gem: Option<String>,
    old_version: Option<String>,
    new_version: Option<String>,
    level: Level,
    changes: Vec<Change>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
enum SourceKind {
    Project,
    Dsl,
    Gem,
    Annotations,
    Shims,
}

#[derive(Debug, Serialize)]
struct Change {
    #[serde(skip)]
    key: Key,
    name: String,
    /// `class`, `module`, `constant` or `method`.
    what: &'static str,
    #[serde(rename = "change")]
    kind: ChangeKind,
    level: Level,
    /// Of a method, the parameters and the result.
    before: Option<String>,
    after: Option<String>,
    reasons: Vec<Reason>,
    /// How many methods and constants came or went with this class or module. They are not listed.
    members: usize,
    /// For a removal, in the old revision.
    #[serde(flatten)]
    site: Site,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
enum ChangeKind {
    Removed,
    Changed,
    Added,
}

#[derive(Debug, Serialize)]
struct Break {
    #[serde(flatten)]
    site: Site,
    symbol: String,
    problem: &'static str,
    certainty: Certainty,
}

impl ApiDiff {
    /// `files` lead from `revision` to the texts that `project` holds, and holds again afterwards.
    pub fn new(project: &mut Project, revision: &str, files: &[FileChange]) -> Self {
        let guardian = &mut project.guardian;
        let paths: Vec<PathBuf> = files.iter().map(|it| it.path.clone()).collect();
        let mut declared = surface::declared_in(guardian, &paths);
        let unanswered = if files.is_empty() { BTreeSet::new() } else { call_sites::unanswered(guardian.workspace()) };

        guardian.undo(files);
        for (key, site) in surface::declared_in(guardian, &paths) {
            declared.entry(key).or_insert(site);
        }
        let old = guardian.workspace();
        let shapes: Vec<_> = declared.keys().map(|key| surface::shape(old, key)).collect();
        let answerer = |key: &Key| Some(Key::of(old, Unit::of_method(old, key.unit(old)?.best_method(old)?)));
        let lost: BTreeMap<_, _> =
            unanswered.into_iter().filter_map(|key| answerer(&key).map(|it| (key, it))).collect();
        guardian.apply(files);

        let compare = |((key, site), old)| change(guardian.workspace(), key, site, old);
        let changes: Vec<_> = declared.into_iter().zip(shapes).filter_map(compare).collect();
        let may_break = !lost.is_empty() || changes.iter().any(|it| it.level == Level::Major);
        let mut call_sites =
            if may_break { call_sites::Search::new(guardian, &changes, &lost).run() } else { Vec::new() };
        let sources = by_source(guardian, files, folded(changes));
        let removed = sources.iter().flat_map(|it| &it.changes).filter(|it| it.kind == ChangeKind::Removed);
        call_sites.extend(call_sites::in_templates(project, &removed.collect::<Vec<_>>()));
        let level = sources.iter().map(|it| it.level).max().unwrap_or(Level::None);
        Self { revision: revision.to_owned(), level, call_sites, sources }
    }

    /// Whether some call site is sure to break.
    pub fn breaks_calls(&self) -> bool {
        self.call_sites.iter().any(|it| it.certainty == Certainty::Resolved)
    }
}

fn change(workspace: &Workspace, key: Key, site: Site, old: Option<Shape>) -> Option<Change> {
    let is_public = |shape: &Shape| !matches!(shape, Shape::Method(it) if it.visibility != Visibility::Public);
    let (old, new) = (old.filter(is_public), surface::shape(workspace, &key));
    let (kind, reasons) = match (&old, &new) {
        (Some(Shape::Method(old)), Some(Shape::Method(new))) => {
            (ChangeKind::Changed, compatibility::of_method(workspace, old, new))
        }
        (Some(Shape::Constant(old)), Some(Shape::Constant(new))) => {
            (ChangeKind::Changed, compatibility::of_constant(old, new))
        }
        (Some(_), _) => (ChangeKind::Removed, Vec::new()),
        (None, new) if new.as_ref().is_some_and(is_public) => (ChangeKind::Added, Vec::new()),
        (None, _) => return None,
    };
    let level = match kind {
        ChangeKind::Removed => Level::Major,
        ChangeKind::Changed => reasons.iter().map(|it| it.level).max()?,
        ChangeKind::Added => Level::Minor,
    };
    let what = match new.as_ref().or(old.as_ref())? {
        Shape::Method(_) => "method",
        Shape::Constant(it) if it.kind == DeclarationKind::Class => "class",
        Shape::Constant(it) if it.kind.is_namespace() => "module",
        Shape::Constant(_) => "constant",
    };
    let [before, after] = [old, new].map(|it| if let Some(Shape::Method(it)) = it { Some(it.text) } else { None });
    Some(Change { name: key.name(), key, what, kind, level, before, after, reasons, members: 0, site })
}

/// What came or went with its class is counted there. `changes` are sorted, so a class precedes its members.
fn folded(changes: Vec<Change>) -> Vec<Change> {
    let (mut kept, mut classes) = (Vec::<Change>::new(), BTreeMap::<String, usize>::new());
    for change in changes {
        let name = change.key.constant.clone();
        let outer = name.match_indices("::").map(|(end, _)| &name[..end]).chain([name.as_str()]);
        let class = outer.filter_map(|it| classes.get(it).copied()).find(|&index| kept[index].kind == change.kind);
        match class {
            Some(index) => kept[index].members += 1,
            None => {
                if change.key.method.is_none() && change.kind != ChangeKind::Changed {
                    classes.insert(name, kept.len());
                }
                kept.push(change);
            }
        }
    }
    kept
}

fn by_source(guardian: &Guardian, files: &[FileChange], changes: Vec<Change>) -> Vec<Source> {
    let identify = |path: &Path| match guardian.options().folders.origin_of(path) {
        Origin::Source => (SourceKind::Project, None),
        Origin::Dsl => (SourceKind::Dsl, None),
        Origin::Gem => (SourceKind::Gem, Some(gem_of(path).0)),
        Origin::Annotation => (SourceKind::Annotations, None),
        Origin::Shim | Origin::Todo | Origin::BuiltIn => (SourceKind::Shims, None),
    };
    let mut sources = BTreeMap::new();
    for file in files.iter().filter(|it| is_api(&it.path)) {
        let (kind, gem) = identify(&file.path);
        let version = gem.as_ref().and_then(|_| gem_of(&file.path).1);
        let source = sources.entry((kind, gem.clone())).or_insert_with(|| Source {
            kind,
            gem,
            old_version: None,
            new_version: None,
            level: Level::Patch,
            changes: Vec::new(),
        });
        for (content, known) in [(&file.before, &mut source.old_version), (&file.after, &mut source.new_version)] {
            if content.is_some() {
                known.clone_from(&version);
            }
        }
    }
    for change in changes {
        if let Some(source) = sources.get_mut(&identify(Path::new(&change.site.file))) {
            source.level = source.level.max(change.level);
            source.changes.push(change);
        }
    }
    let mut sources: Vec<_> = sources.into_values().collect();
    sources.sort_by_key(|it| std::cmp::Reverse(it.level));
    sources
}

/// The name and the version in `rack@3.1.0.rbi`.
fn gem_of(path: &Path) -> (String, Option<String>) {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    stem.split_once('@').map_or_else(|| (stem.to_string(), None), |(name, version)| (name.into(), Some(version.into())))
}
