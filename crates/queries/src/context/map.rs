//! The map of a whole project: its stack, layout, entry points and central classes.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use tapioca_project::{Bundle, Lockfile};
use tapioca_semantic::{Origin, Sigil};

use super::{Compiler, Context, Entry, Fact, Section};
use crate::document::count;
use crate::usage::{Unit, sources};

const CENTRAL_CLASSES: usize = 15;
const CLASSES_IN_GRAPH: usize = 10;
const MAX_EDGES: usize = 30;
const GEMS_NAMED: usize = 50;

const ENTRY_POINTS: [(&str, &str); 10] = [
    ("config/routes.rb", "routes"),
    ("config/routes", "routes"),
    ("config/application.rb", "the Rails application"),
    ("config.ru", "the Rack application"),
    ("db/schema.rb", "the database schema"),
    ("db/structure.sql", "the database schema"),
    ("exe", "executables"),
    ("bin", "executables"),
    ("Rakefile", "Rake tasks"),
    ("lib/tasks", "Rake tasks"),
];

impl Compiler<'_> {
    pub(super) fn map(&self) -> Context {
        let mut central = self.own_classes();
        central.retain(|&id| self.dependants(id) > 0);
        central.truncate(CENTRAL_CLASSES);
        let entry = |&id| Entry {
            note: format!("used by {}", count(self.dependants(id), "file")),
            ..self.entry(Unit::Constant(id))
        };
        let section = |key, title, weight, entries| Section { key, title, weight, is_background: false, entries };
        let mut sections = vec![
            section("stack", "Stack", 16, self.stack()),
            section("layout", "Layout", 8, self.layout()),
            section("entry_points", "Entry points", 8, self.entry_points()),
            section("central_classes", "Most depended on", 8, central.iter().map(entry).collect()),
        ];
        sections.extend(self.vocabulary(&[], &[], false));

        central.truncate(CLASSES_IN_GRAPH);
        let is_central = |unit: Unit| unit.namespace(self.workspace).is_some_and(|it| central.contains(&it));
        let between = self.usage.uses.iter().filter(|(used, it)| is_central(*used) && is_central(it.user));
        Context { subjects: Vec::new(), sections, edges: self.edges(between, MAX_EDGES) }
    }

    fn stack(&self) -> Vec<Entry> {
        let lockfile = self.project.guardian.root().and_then(|root| Bundle::find(root).ok()?.read_lockfile().ok());
        lockfile.iter().flat_map(bundle).chain([self.typing()]).collect()
    }

    fn typing(&self) -> Entry {
        let workspace = self.workspace;
        let mut sigils: BTreeMap<Option<Sigil>, usize> = BTreeMap::new();
        sources(workspace).into_iter().for_each(|file| *sigils.entry(workspace.facts(file).sigil).or_default() += 1);
        let sigils = sigils.into_iter().rev().map(|(sigil, files)| {
            sigil.map_or_else(
                || format!("{files} without a sigil"),
                |it| format!("{files} typed: {it:?}").to_lowercase(),
            )
        });
        let kinds =
            [(Origin::Gem, "gem"), (Origin::Dsl, "DSL"), (Origin::Annotation, "annotation"), (Origin::Shim, "shim")];
        let rbis = kinds.into_iter().filter_map(|(origin, word)| {
            let files = workspace.files().filter(|&file| workspace.origin(file) == origin).count();
            (files > 0).then(|| format!("{files} {word}"))
        });
        let facts =
            [Fact::new("Ruby files", sigils.collect(), usize::MAX), Fact::new("RBIs", rbis.collect(), usize::MAX)];
        Entry { name: "Sorbet".into(), facts: facts.into_iter().flatten().collect(), ..Entry::default() }
    }

    /// The folders two levels deep, the fullest first.
    fn layout(&self) -> Vec<Entry> {
        let mut folders: BTreeMap<PathBuf, usize> = BTreeMap::new();
        for file in sources(self.workspace) {
            let folder = self.workspace.path(file).parent().unwrap_or(Path::new(""));
            *folders.entry(folder.iter().take(2).collect()).or_default() += 1;
        }
        let mut folders: Vec<_> = folders.into_iter().collect();
        folders.sort_by_key(|(_, files)| std::cmp::Reverse(*files));
        let entry = |(folder, files): (PathBuf, _)| {
            let name = if folder.as_os_str().is_empty() { "./".into() } else { format!("{}/", folder.display()) };
            Entry { name, note: count(files, "Ruby file"), ..Entry::default() }
        };
        folders.into_iter().map(entry).collect()
    }

    fn entry_points(&self) -> Vec<Entry> {
        let Some(root) = self.project.guardian.root() else { return Vec::new() };
        let entry = |(name, note): (&str, &str)| {
            let files = root.join(name).read_dir().into_iter().flatten().flatten();
            let mut files: Vec<_> = files.map(|it| it.file_name().to_string_lossy().into_owned()).collect();
            files.sort();
            let facts = Fact::new("files", files, 10).into_iter().collect();
            Entry { name: name.into(), note: note.into(), facts, ..Entry::default() }
        };
        // A gem starts in the one file at the top of `lib`.
        let paths = sources(self.workspace).into_iter().map(|file| self.workspace.path(file));
        let libraries = paths.filter(|path| path.parent() == Some(Path::new("lib"))).filter_map(Path::to_str);
        let known = ENTRY_POINTS.into_iter().filter(|(name, _)| root.join(name).exists());
        known.chain(libraries.map(|path| (path, "a library"))).map(entry).collect()
    }
}

fn bundle(lockfile: &Lockfile) -> Vec<Entry> {
    let version = |name: &str| lockfile.specs.iter().find(|it| it.name == name).map(|it| it.version.as_str());
    let named = |name: String| Entry { name, ..Entry::default() };
    let direct = lockfile.dependencies.iter().filter_map(|it| Some(format!("{} {}", it.name, version(&it.name)?)));
    let gems = Entry {
        note: format!("{} locked", count(lockfile.specs.len(), "gem")),
        facts: Fact::new("in the Gemfile", direct.collect(), GEMS_NAMED).into_iter().collect(),
        ..named("Bundler".into())
    };
    let rails = version("railties").map(|it| format!("Rails {it}"));
    lockfile.ruby_version.clone().into_iter().chain(rails).map(named).chain([gems]).collect()
}
