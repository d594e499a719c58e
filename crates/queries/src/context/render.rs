//! Lays out the part of a context that the budget allows, and says what is left out.

use serde_json::json;

use super::{Context, ContextOptions, Entry, Fact};
use crate::document::{Document, Format, Line, code, flowchart, words};

const SUBJECTS_NAMED: usize = 3;

/// By section, how many entries are shown in full, and how many at least by name.
pub(super) struct Shown {
    pub entries: Vec<usize>,
    pub names: Vec<usize>,
    pub edges: usize,
}

impl Shown {
    pub fn nothing(context: &Context) -> Self {
        Self { entries: vec![0; context.sections.len()], names: vec![0; context.sections.len()], edges: 0 }
    }
}

pub(super) fn render(context: &Context, shown: &Shown, options: ContextOptions) -> String {
    let (mut document, mut sections, mut cuts) = (Document::default(), Vec::new(), Vec::new());
    document.heading(1, title(&context.subjects));
    for (index, section) in context.sections.iter().enumerate() {
        let (full, rest) = section.entries.split_at(shown.entries[index]);
        let (named, cut) = rest.split_at(shown.names[index].saturating_sub(full.len()));
        let names: Vec<_> = named.iter().map(|it| it.name.as_str()).collect();
        cuts.extend((!cut.is_empty()).then_some((section.key, cut.len())));
        if full.is_empty() && names.is_empty() {
            continue;
        }
        if options.format == Format::Json {
            sections.push(json!({ "key": section.key, "entries": full, "names": names }));
            continue;
        }
        document.heading(2, words(section.title));
        for entry in full {
            document.item(0, line(entry));
            entry.facts.iter().for_each(|it| document.item(1, fact(it)));
        }
        if !names.is_empty() {
            document.item(0, words("By name only, for the budget: ").code(names.join(", ")));
        }
    }
    let (edges, cut) = context.edges.split_at(shown.edges);
    let graph = (!edges.is_empty()).then(|| flowchart(edges.iter().map(|(from, to)| (from.as_str(), to.as_str()))));
    if let Some(graph) = &graph {
        document.heading(2, words("Graph"));
        document.mermaid(graph.clone());
    }
    cuts.extend((!cut.is_empty()).then_some(("edges", cut.len())));
    if !cuts.is_empty() {
        let counts: Vec<_> = cuts.iter().map(|(key, number)| format!("{} {number}", key.replace('_', " "))).collect();
        document.paragraph(words(format!("Cut to fit {} tokens: {}.", options.budget, counts.join(", "))));
    }
    let cut: serde_json::Map<_, _> = cuts.into_iter().map(|(key, number)| (key.to_owned(), number.into())).collect();
    let data = json!({ "subjects": context.subjects, "sections": sections, "graph": graph, "cut": cut });
    document.render(options.format, &data)
}

/// About how many bytes an entry takes.
pub(super) fn size(entry: &Entry) -> usize {
    let facts = entry.facts.iter().flat_map(|it| &it.items).map(|item| item.len() + 2).sum::<usize>();
    let place = entry.site.as_ref().map_or(0, |it| it.file.len());
    entry.name.len() + entry.signature.len() + entry.summary.len() + entry.note.len() + place + facts + 12
}

fn title(subjects: &[String]) -> Line {
    match subjects.split_at_checked(SUBJECTS_NAMED).filter(|(_, rest)| !rest.is_empty()) {
        _ if subjects.is_empty() => words("Map of the project"),
        Some((first, rest)) => words("Context of ").code(first.join(", ")).words(format!(" and {} more", rest.len())),
        None => words("Context of ").code(subjects.join(", ")),
    }
}

fn line(Entry { name, signature, site, summary, note, certainty, .. }: &Entry) -> Line {
    let mut line = match site {
        Some(site) if site.file == *name => code(site.to_string()),
        Some(site) => code(format!("{name}{signature}")).words(" at ").code(site.to_string()),
        None => code(format!("{name}{signature}")),
    };
    if !note.is_empty() {
        line = line.words(format!(", {note}"));
    }
    line = line.words(certainty.map_or("", |it| it.remark()));
    if summary.is_empty() { line } else { line.words(": ").code(summary) }
}

fn fact(Fact { label, items, cut }: &Fact) -> Line {
    let line = words(format!("{label}: ")).code(items.join(", "));
    if *cut > 0 { line.words(format!(" and {cut} more")) } else { line }
}
