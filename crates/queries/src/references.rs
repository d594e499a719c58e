//! Where a symbol is used. What the index resolved is kept apart from what only bears the name.

use std::ops::Range;
use std::path::Path;

use rayon::prelude::*;
use rustc_hash::FxHashSet;
use tapioca_guardian::Place;
use tapioca_index::parse;
use tapioca_semantic::facts::MethodKind;
use tapioca_semantic::{Call, DeclarationId, FileId, MethodId, Name, Origin, Owner, Type, VariableHome, VariableUse};

use crate::constant_sites::constant_sites;
use crate::mentions::{Form, Mention, mentions};
use crate::symbol::is_written_out;
use crate::words::{is_word, occurrences, spelling};
use crate::{Project, Symbol, Variable};

/// Each list is sorted by file and position. Only the files that people write are searched.
#[derive(Clone, Debug, Default)]
pub struct References {
    pub resolved: Vec<Use>,
    /// Calls on a receiver that may or may not have this method, and symbols or strings that spell the name.
    pub guesses: Vec<Use>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Use {
    pub place: Place,
    pub access: Access,
    pub file: FileId,
    /// The method that it stands in.
    pub enclosing: Option<MethodId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Access {
    Definition,
    Write,
    /// Or a call.
    Read,
}

struct Hit {
    span: Range<usize>,
    access: Access,
    is_sure: bool,
}

impl Hit {
    fn read(span: Range<usize>, is_sure: bool) -> Self {
        Self { span, access: Access::Read, is_sure }
    }
}

impl Project {
    pub fn references(&self, symbol: &Symbol) -> References {
        let workspace = self.workspace();
        self.references_in(symbol, workspace.files().filter(|file| workspace.origin(*file).is_handwritten()).collect())
    }

    /// The uses in one file that surely are of this symbol; for an unknown method, all of that name.
    pub fn highlights(&self, path: &Path, symbol: &Symbol) -> Vec<Use> {
        let found = self.references_in(symbol, self.workspace().file(path).into_iter().collect());
        if matches!(symbol, Symbol::UnknownMethod(_)) { found.guesses } else { found.resolved }
    }

    fn references_in(&self, symbol: &Symbol, files: Vec<FileId>) -> References {
        let hits = match symbol {
            Symbol::Constant(id) => {
                let name = self.workspace().short_name(*id);
                self.search(files, &[&name], |file| self.constant_hits(file, *id))
            }
            Symbol::Method(ids) => {
                let Some(first) = ids.first() else { return References::default() };
                self.method_hits(files, &Callee::new(self, self.workspace().method(*first).name, ids))
            }
            Symbol::UnknownMethod(name) => self.method_hits(files, &Callee::new(self, *name, &[])),
            Symbol::Variable(variable) => self.variable_hits(files, variable),
        };
        let mut found = References::default();
        for (file, mut hits) in hits {
            let Some(source) = self.source_of(file) else { continue };
            hits.sort_by_key(|hit| (hit.span.start, !hit.is_sure, hit.access));
            hits.dedup_by_key(|hit| hit.span.start);
            for Hit { span, access, is_sure } in hits {
                let enclosing = self.method_around(file, span.start);
                let list = if is_sure { &mut found.resolved } else { &mut found.guesses };
                list.push(Use { place: source.place(span), access, file, enclosing });
            }
        }
        found
    }

    /// The innermost `def` around a byte.
    pub fn method_around(&self, file: FileId, offset: usize) -> Option<MethodId> {
        let workspace = self.workspace();
        let holds = |id: &MethodId| {
            let method = workspace.method(*id);
            matches!(method.kind, MethodKind::Def { .. }) && method.span.range().contains(&offset)
        };
        workspace.methods_in(file).filter(holds).min_by_key(|id| workspace.method(*id).span.range().len())
    }

    /// Reads those of the files that have one of the words.
    fn search<T: Send>(
        &self,
        files: Vec<FileId>,
        words: &[&str],
        read: impl Fn(FileId) -> T + Sync,
    ) -> Vec<(FileId, T)> {
        let has_word = |file: &FileId| {
            let has = |text: &[u8]| words.iter().any(|word| occurrences(text, word).next().is_some());
            !self.cancellation.is_cancelled() && self.source_of(*file).is_some_and(|source| has(source.bytes()))
        };
        files.into_par_iter().filter(has_word).map(|file| (file, read(file))).collect()
    }

    fn constant_hits(&self, file: FileId, id: DeclarationId) -> Vec<Hit> {
        let (workspace, name) = (self.workspace(), self.workspace().short_name(id));
        let sites = constant_sites(workspace, file, |written, _| written == name);
        let ours = sites.iter().filter(|site| site.declaration.is_none_or(|it| it == id)).map(|site| Hit {
            span: site.span.range(),
            access: if site.is_definition { Access::Definition } else { Access::Read },
            is_sure: site.declaration.is_some(),
        });
        let named = workspace.text(file).map(|text| parse(text, |parsed| mentions(&parsed.node(), &name)));
        let unresolved = named.into_iter().flatten().filter(|mention| {
            mention.form != Form::Call && !sites.iter().any(|site| site.span.range().contains(&mention.span.start))
        });
        ours.chain(unresolved.map(|mention| Hit::read(mention.span, false))).collect()
    }

    fn method_hits(&self, files: Vec<FileId>, callee: &Callee) -> Vec<(FileId, Vec<Hit>)> {
        let (workspace, name) = (self.workspace(), callee.name.as_str());
        let words = match name {
            "initialize" => vec![name, "new"],
            // An operator is not always written as its name: `list[0]`, `-total`.
            _ if !is_word(name) => vec![name.get(..1).unwrap_or(name)],
            _ => vec![spelling(name)],
        };
        self.search(files, &words, |file| {
            let defined = callee.ids.iter().filter(|id| id.file == file).map(|id| workspace.method(*id));
            let mut hits: Vec<_> = (defined.filter(|method| is_written_out(method)))
                .map(|method| Hit { span: method.name_span.range(), access: Access::Definition, is_sure: true })
                .collect();
            let Some(text) = workspace.text(file) else { return hits };
            let (analysis, named) = parse(text, |it| (workspace.analyse_parsed(file, it), mentions(&it.node(), name)));
            let calls = analysis.calls.iter();
            hits.extend(calls.filter_map(|call| Some(Hit::read(call.name_span.range(), callee.is_run_by(call)?))));
            let names = workspace.facts(file).methods.iter().map(|method| method.name_span);
            let known: FxHashSet<_> =
                analysis.calls.iter().map(|it| it.name_span).chain(names).map(|it| it.start as usize).collect();
            for mention in named.into_iter().filter(|mention| !known.contains(&mention.span.start)) {
                let own = (mention.form == Form::OwnMethod).then(|| self.own_method(file, mention.span.start, name));
                match (mention.form, own.flatten()) {
                    (_, Some(member)) if callee.is_among(member.definitions) => {
                        hits.push(Hit::read(mention.span, true))
                    }
                    (_, Some(member)) if !callee.receivers.contains(&member.owner) => {}
                    (Form::Constant | Form::Variable | Form::Label, _) => {}
                    _ => hits.push(Hit::read(mention.span, false)),
                }
            }
            hits
        })
    }

    fn variable_hits(&self, mut files: Vec<FileId>, variable: &Variable) -> Vec<(FileId, Vec<Hit>)> {
        let (workspace, name) = (self.workspace(), variable.name);
        let is_local = !name.starts_with('@');
        files.retain(|file| *file == variable.file || !is_local);
        let found = self.search(files, &[&name], |file| {
            let Some(text) = workspace.text(file) else { return Default::default() };
            let (analysis, named) = parse(text, |it| (workspace.analyse_parsed(file, it), mentions(&it.node(), &name)));
            (analysis.variables.into_iter().filter(|used| used.name == name).collect::<Vec<_>>(), named)
        });
        let homes = self.sharing_homes(variable.home, found.iter().flat_map(|(_, (uses, _))| uses).map(|it| it.home));
        let method = if let VariableHome::Local(start) = variable.home {
            self.method_around(variable.file, start as usize)
        } else {
            None
        };
        let hits_of = |(file, (uses, named)): (FileId, (Vec<VariableUse>, Vec<Mention>))| {
            let mut hits = Vec::new();
            for used in &uses {
                let is_unknown = used.home == VariableHome::Unknown;
                let is_sure = homes.contains(&used.home) && (!is_unknown || file == variable.file);
                if is_sure || (!is_local && (is_unknown || variable.home == VariableHome::Unknown)) {
                    // The span of `name:`, short for `name: name`, has the colon.
                    let span =
                        used.span.start as usize..(used.span.end as usize).min(used.span.start as usize + name.len());
                    hits.push(Hit { span, access: if used.is_write { Access::Write } else { Access::Read }, is_sure });
                }
            }
            let unread =
                named.into_iter().filter(|it| !uses.iter().any(|used| used.span.start as usize == it.span.start));
            let possible = unread.filter(|it| {
                !is_local || (it.form == Form::Variable && self.method_around(file, it.span.start) == method)
            });
            hits.extend(possible.map(|mention| Hit::read(mention.span, false)));
            (file, hits)
        };
        found.into_iter().map(hits_of).collect()
    }

    /// An instance variable is one and the same in all classes and modules that meet in some object.
    fn sharing_homes(&self, home: VariableHome, all: impl Iterator<Item = VariableHome>) -> Vec<VariableHome> {
        let mut homes = vec![home];
        let mut others: Vec<_> =
            all.filter_map(|it| if let VariableHome::Object(owner) = it { Some(owner) } else { None }).collect();
        others.sort();
        others.dedup();
        let mut next = 0;
        while let Some(&VariableHome::Object(owner)) = homes.get(next) {
            let relatives = self.relatives(owner, |_| true);
            homes.extend(others.extract_if(.., |other| relatives.contains(other)).map(VariableHome::Object));
            next += 1;
        }
        homes
    }

    /// The ancestors of an owner, and of those of its descendants that `is_wanted` picks.
    pub(crate) fn relatives(&self, owner: Owner, is_wanted: impl Fn(Owner) -> bool) -> FxHashSet<Owner> {
        let workspace = self.workspace();
        let heirs = workspace.descendants(owner).into_iter().filter(|heir| is_wanted(*heir));
        heirs.chain([owner]).flat_map(|heir| workspace.ancestors(heir)).copied().collect()
    }
}

/// The method that is searched for.
struct Callee {
    name: Name,
    ids: Vec<MethodId>,
    /// The static types of the receivers that may run it.
    receivers: FxHashSet<Owner>,
}

impl Callee {
    fn new(project: &Project, name: Name, ids: &[MethodId]) -> Self {
        let workspace = project.workspace();
        // A DSL's RBI declares a scope once for each kind of relation.
        let in_dsl = ids.iter().filter(|id| workspace.origin(id.file) == Origin::Dsl);
        let repeats =
            in_dsl.flat_map(|id| workspace.methods_in(id.file)).filter(|id| workspace.method(*id).name == name);
        let ids: Vec<_> = ids.iter().copied().chain(repeats).collect();
        let runs_it = |heir| {
            workspace.find_method(heir, &name).is_some_and(|it| it.definitions.iter().any(|id| ids.contains(id)))
        };
        let receivers = ids.iter().flat_map(|id| project.relatives(workspace.method_owner(*id), runs_it)).collect();
        Self { name, ids, receivers }
    }

    fn is_among(&self, definitions: &[MethodId]) -> bool {
        definitions.iter().any(|id| self.ids.contains(id))
    }

    /// True if it surely is, false if it may be.
    fn is_run_by(&self, call: &Call) -> Option<bool> {
        if self.is_among(&call.targets) {
            return Some(true);
        }
        let may_be = |member: &Type| match member {
            Type::Object(object) if object.is_exact => false,
            Type::Object(object) => self.receivers.contains(&object.owner),
            Type::Tuple(_) => false,
            _ => true,
        };
        let is_open = self.ids.is_empty() || call.targets.is_empty() || call.receiver.members().iter().any(may_be);
        (call.name == self.name && is_open).then_some(false)
    }
}
