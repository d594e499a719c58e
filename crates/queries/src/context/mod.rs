//! What someone needs to know before writing code in a place, or in the project at all, within a budget.

mod budget;
mod map;
mod models;
mod render;
mod surroundings;
mod vocabulary;

use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;
use tapioca_semantic::{DeclarationId, FileId, Origin, Workspace};

use crate::document::Format;
use crate::usage::{Certainty, Site, Unit, Usage, is_test, signatures};
use crate::{Project, Result, Subject, Symbol};

pub use budget::BYTES_PER_TOKEN;

const SUMMARY_CHARACTERS: usize = 120;
const SIGNATURE_CHARACTERS: usize = 240;

#[derive(Clone, Copy, Debug)]
pub struct ContextOptions {
    /// In tokens.
    pub budget: usize,
    pub graph: bool,
    pub format: Format,
}

struct Context {
    subjects: Vec<String>,
    sections: Vec<Section>,
    /// From a user to what it uses, the strongest first.
    edges: Vec<(String, String)>,
}

struct Section {
    key: &'static str,
    title: &'static str,
    /// Its share of the budget, against the other sections'.
    weight: usize,
    /// Whether it waits until the other sections have had their first entries.
    is_background: bool,
    /// The most useful first.
    entries: Vec<Entry>,
}

#[derive(Debug, Default, Serialize)]
struct Entry {
    name: String,
    /// What follows the name in code: parameters and result, a superclass, or a type.
    #[serde(skip_serializing_if = "String::is_empty")]
    signature: String,
    #[serde(flatten)]
    site: Option<Site>,
    /// The start of its documentation.
    #[serde(skip_serializing_if = "String::is_empty")]
    summary: String,
    /// In our own words.
    #[serde(skip_serializing_if = "String::is_empty")]
    note: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    certainty: Option<Certainty>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    facts: Vec<Fact>,
}

/// A list about a class, such as its scopes.
#[derive(Debug, Serialize)]
struct Fact {
    label: &'static str,
    items: Vec<String>,
    cut: usize,
}

struct Compiler<'p> {
    project: &'p Project,
    workspace: &'p Workspace,
    usage: Usage,
    /// For each class, how many files use it, other than tests and its own.
    dependants: FxHashMap<DeclarationId, usize>,
}

impl Project {
    /// With no subject, a map of the project. It fails only if the budget cannot hold even the heading.
    pub fn context(&self, subjects: &[Subject], options: ContextOptions) -> Result<String> {
        let compiler = Compiler::new(self);
        let mut context =
            if subjects.is_empty() { compiler.map() } else { compiler.surroundings(subjects, options.budget) };
        context.sections.retain(|it| !it.entries.is_empty());
        if !options.graph {
            context.edges.clear();
        }
        budget::fit(&context, options)
    }
}

impl<'p> Compiler<'p> {
    fn new(project: &'p Project) -> Self {
        let (workspace, usage) = (project.workspace(), Usage::of(project.workspace()));
        let (mut dependants, mut seen) = (FxHashMap::default(), FxHashSet::default());
        for (used, it) in usage.uses.iter().filter(|(_, it)| !is_test(workspace.path(it.file))) {
            let class = used.namespace(workspace).filter(|&class| it.user.namespace(workspace) != Some(class));
            if let Some(class) = class.filter(|&class| seen.insert((class, it.file))) {
                *dependants.entry(class).or_default() += 1;
            }
        }
        Self { project, workspace, usage, dependants }
    }

    fn dependants(&self, class: DeclarationId) -> usize {
        self.dependants.get(&class).copied().unwrap_or_default()
    }

    fn site(&self, place: (FileId, u32)) -> Option<Site> {
        Site::at(&self.project.guardian, place)
    }

    fn origin(&self, unit: Unit) -> Option<Origin> {
        unit.definition(self.workspace).map(|(file, _)| self.workspace.origin(file))
    }

    /// A place in a generated file is left out, since nobody reads or edits there.
    fn entry(&self, unit: Unit) -> Entry {
        let (workspace, name) = (self.workspace, unit.name(self.workspace));
        let (signature, symbol) = match unit {
            Unit::Constant(id) => {
                let declaration = self.project.declaration(id);
                let rest = declaration.trim_start_matches("class ").trim_start_matches("module ").strip_prefix(&name);
                (rest.unwrap_or_default().to_owned(), Symbol::Constant(id))
            }
            _ => {
                let overloads = unit.best_method(workspace).map(|id| signatures(workspace, id)).unwrap_or_default();
                (overloads.join(" | "), Symbol::Method(unit.methods(workspace).to_vec()))
            }
        };
        let place = self.usage.definition(workspace, unit).filter(|(file, _)| workspace.origin(*file).is_handwritten());
        let is_documented = self.origin(unit) != Some(Origin::Dsl);
        let hover = is_documented.then(|| self.project.describe(&symbol)).flatten();
        Entry {
            name,
            signature: shortened(&signature, SIGNATURE_CHARACTERS),
            site: place.and_then(|it| self.site(it)),
            summary: hover.map(|it| summary(&it.documentation)).unwrap_or_default(),
            ..Entry::default()
        }
    }
}

impl Fact {
    fn new(label: &'static str, mut items: Vec<String>, limit: usize) -> Option<Self> {
        let cut = items.len().saturating_sub(limit);
        items.truncate(limit);
        (!items.is_empty()).then_some(Self { label, items, cut })
    }
}

/// The first sentence. A licence that happens to stand above a class says nothing about it.
fn summary(documentation: &str) -> String {
    let lines =
        documentation.lines().map(str::trim).skip_while(|line| line.is_empty() || line.starts_with(['=', '\\']));
    let paragraph = lines.take_while(|line| !line.is_empty() && !line.starts_with('@')).collect::<Vec<_>>().join(" ");
    let sentence = paragraph.find(". ").map_or(paragraph.as_str(), |end| &paragraph[..=end]);
    if documentation.contains("Copyright") { String::new() } else { shortened(sentence, SUMMARY_CHARACTERS) }
}

fn shortened(text: &str, characters: usize) -> String {
    text.char_indices().nth(characters).map_or_else(|| text.to_owned(), |(end, _)| format!("{}…", &text[..end]))
}

/// The different keys, the most frequent first, and else in the order in which they came.
fn by_frequency<K: Copy + Eq + std::hash::Hash>(keys: impl IntoIterator<Item = K>) -> Vec<K> {
    let (mut counts, mut order) = (FxHashMap::<K, usize>::default(), Vec::new());
    for key in keys {
        let count = counts.entry(key).or_default();
        order.extend((*count == 0).then_some(key));
        *count += 1;
    }
    order.sort_by_key(|key| std::cmp::Reverse(counts[key]));
    order
}
