//! The names that can stand at the cursor.

use std::ops::Range;
use std::path::Path;

use rustc_hash::FxHashSet;
use tapioca_semantic::facts::{ScopeId, Visibility};
use tapioca_semantic::{Analysis, ConstantPath, DeclarationId, FileId, MethodId, Name, Owner, Type, VariableHome};

use crate::signature_help::open_call;
use crate::words::{Fit, fit, is_word, is_word_byte};
use crate::{Kind, Project};

#[derive(Clone, Debug, Default)]
pub struct Completions {
    /// The part of the name that is typed already.
    pub replaces: Range<usize>,
    /// The best first.
    pub items: Vec<Completion>,
    /// Whether the limit left some out.
    pub is_cut: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Completion {
    pub label: String,
    pub kind: Kind,
    /// The signature, the declaration or the type.
    pub detail: String,
    /// For [`Project::symbols_named`], which leads to the documentation.
    pub full_name: Option<String>,
}

enum Candidate {
    Constant(DeclarationId),
    Method(Vec<MethodId>),
    Variable(Type),
    Keyword(String),
}

/// What is before the name.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Lead {
    Dot,
    Colons,
    Nothing,
}

impl Project {
    /// The project is edited for the length of the call, and is then as it was.
    pub fn completions(&mut self, path: &Path, offset: usize, limit: usize) -> Option<Completions> {
        let text = self.guardian.content(path)?;
        let before = text.get(..offset)?;
        let mark = usize::from(matches!(before, [.., letter, b'?' | b'!'] if is_word_byte(*letter)));
        let letters = mark + before[..offset - mark].iter().rev().take_while(|byte| is_word_byte(**byte)).count();
        let start = offset - letters - before[..offset - letters].iter().rev().take_while(|it| **it == b'@').count();
        let end = offset + text[offset..].iter().take_while(|byte| is_word_byte(**byte)).count();
        let typed = str::from_utf8(&text[start..offset]).ok()?;
        let lead = match &text[..start] {
            [.., b'.', b'.'] => Lead::Nothing,
            [.., b'.'] => Lead::Dot,
            [.., b':', b':'] => Lead::Colons,
            _ => Lead::Nothing,
        };
        let ask = |project: &Self| {
            let candidates = project.candidates(project.workspace().file(path)?, start, typed, lead)?;
            Some(project.ranked(candidates, typed, start..offset, limit))
        };
        let (name, is_constant) = (typed.trim_start_matches('@'), typed.starts_with(char::is_uppercase));
        if !name.is_empty()
            && self.parses(path)
            && let Some(found) = ask(self)
        {
            return Some(found);
        }
        let is_constant = lead != Lead::Dot && (is_constant || (lead == Lead::Colons && typed.is_empty()));
        let placeholder =
            format!("{}{}", &typed[..typed.len() - name.len()], if is_constant { "Cursor__" } else { "cursor__" });
        self.with_placeholder(path, start..end, &placeholder, ask)
    }

    /// `None` unless an expression starts or goes on at `start`: a comment and a string get nothing.
    fn candidates(&self, file: FileId, start: usize, typed: &str, lead: Lead) -> Option<Vec<(Name, Candidate)>> {
        let (workspace, at) = (self.workspace(), start as u32);
        let mut references = workspace.facts(file).references.iter();
        if let Some(reference) = references.find(|it| it.span.range().contains(&start)) {
            let segments = &reference.path.segments;
            let count = (0..segments.len()).take_while(|index| reference.segment_span(*index).start < at).count();
            let ids = match (count, reference.path.rooted) {
                (0, false) => workspace.visible_constants(file, reference.scope),
                (0, true) => workspace.constants_in(DeclarationId::ROOT).to_vec(),
                (_, rooted) => {
                    let prefix = ConstantPath { rooted, segments: segments[..count].into() };
                    let namespace =
                        workspace.follow_aliases(workspace.resolve(file, reference.scope, &prefix).ok()?)?;
                    let ancestors = workspace.ancestors(namespace.instance()).iter().map(|it| it.declaration);
                    let holders = ancestors.take_while(|it| *it != DeclarationId::ROOT || namespace == *it);
                    holders.flat_map(|holder| workspace.constants_in(holder)).copied().collect()
                }
            };
            return Some(self.constants(ids).collect());
        }
        let analysis = workspace.analyse(file);
        let call = analysis.calls.iter().find(|call| call.name_span.start == at && is_word(&call.name));
        if lead != Lead::Nothing {
            let (call, text) = (call?, workspace.text(file)?);
            let is_on_self = text[call.span.start as usize..start] == *b"self.";
            return Some(self.methods(&call.receiver.owners(), is_on_self));
        }
        let variable = analysis.variables.iter().find(|used| used.span.start == at);
        if typed.starts_with('@') {
            let home = variable?.home;
            let is_near = |other: VariableHome| match (home, other) {
                (VariableHome::Object(ours), VariableHome::Object(theirs)) => {
                    workspace.ancestors(ours).contains(&theirs)
                }
                _ => true,
            };
            let others = analysis
                .variables
                .iter()
                .filter(|it| it.name.starts_with('@') && it.span.start != at && is_near(it.home));
            return Some(others.map(|it| (it.name, Candidate::Variable(it.value.clone()))).collect());
        }
        if call.is_none() && variable.is_none() {
            return None;
        }
        let scope = workspace.scope_at(file, at);
        let mut owners = call.map(|call| call.receiver.owners()).unwrap_or_default();
        if owners.is_empty() {
            owners.push(self.likely_self(file, start, scope));
        }
        let mut found = self.keywords(file, &analysis, start);
        found.extend(self.locals(file, &analysis, start));
        found.extend(self.methods(&owners, true));
        if typed.is_empty() {
            found.extend(self.constants(workspace.visible_constants(file, scope)));
        }
        Some(found)
    }

    fn likely_self(&self, file: FileId, offset: usize, scope: ScopeId) -> Owner {
        let workspace = self.workspace();
        match self.method_around(file, offset) {
            Some(method) => workspace.method_owner(method),
            None if scope == ScopeId::TOP => DeclarationId::ROOT.instance(),
            None => workspace.scope_declaration(file, scope).singleton(),
        }
    }

    fn constants(&self, ids: Vec<DeclarationId>) -> impl Iterator<Item = (Name, Candidate)> {
        ids.into_iter().map(|id| (self.workspace().short_name(id), Candidate::Constant(id)))
    }

    fn methods(&self, owners: &[Owner], is_on_self: bool) -> Vec<(Name, Candidate)> {
        let workspace = self.workspace();
        let is_public = |id: &MethodId| workspace.method(*id).visibility == Visibility::Public;
        let members = owners.iter().flat_map(|owner| workspace.members(*owner));
        let callable = members.filter(|it| {
            is_word(&it.name) && it.name != "initialize" && (is_on_self || it.definitions.iter().all(is_public))
        });
        callable.map(|member| (member.name, Candidate::Method(member.definitions.to_vec()))).collect()
    }

    /// The latest first, so that each has the type that it was last given.
    fn locals(&self, file: FileId, analysis: &Analysis, offset: usize) -> Vec<(Name, Candidate)> {
        let body_of =
            |offset: usize| (self.method_around(file, offset), self.workspace().scope_at(file, offset as u32));
        let (body, blocks) = (body_of(offset), self.workspace().text(file).map(|text| closed_blocks(text, offset)));
        let is_live =
            |home| matches!(home, VariableHome::Local(start) if !blocks.iter().flatten().any(|it| *it == start));
        let earlier = analysis.variables.iter().rev().filter(|it| it.is_write && (it.span.end as usize) < offset);
        let visible = earlier.filter(|it| is_live(it.home) && body_of(it.span.start as usize) == body);
        visible.map(|it| (it.name, Candidate::Variable(it.value.clone()))).collect()
    }

    /// Those of the call whose arguments are being typed.
    fn keywords(&self, file: FileId, analysis: &Analysis, offset: usize) -> Vec<(Name, Candidate)> {
        let workspace = self.workspace();
        let open = workspace.text(file).and_then(|text| open_call(text, offset)).filter(|it| it.keyword.is_none());
        let call = open.and_then(|open| analysis.calls.iter().find(|call| call.name_span.range() == open.name));
        let Some(call) = call else { return Vec::new() };
        let mut found = Vec::new();
        for id in self.best_typed(&call.targets) {
            let method = workspace.method(id);
            for parameter in method.parameters.iter().filter(|it| it.kind.is_keyword()) {
                if !call.arguments.iter().any(|it| it.kind == tapioca_semantic::ArgumentKind::Keyword(parameter.name)) {
                    let shown = workspace.display_parameter(id.file, parameter, method.signatures.first());
                    found.push((Name::from(&format!("{}:", parameter.name)), Candidate::Keyword(shown)));
                }
            }
        }
        found
    }

    /// Candidates come nearest first, and keep that order among equally good matches.
    fn ranked(
        &self,
        candidates: Vec<(Name, Candidate)>,
        typed: &str,
        replaces: Range<usize>,
        limit: usize,
    ) -> Completions {
        let mut seen = FxHashSet::default();
        let fresh = candidates.into_iter().filter(|(name, _)| seen.insert(*name));
        let mut fitting: Vec<_> = fresh.filter_map(|(name, it)| Some((fit(&name, typed)?, name, it))).collect();
        fitting.sort_by_key(|(fit, name, _)| (*fit, *fit == Fit::Prefix && name.starts_with('_')));
        let is_cut = fitting.len() > limit;
        let items = fitting.into_iter().take(limit).filter_map(|(_, name, it)| self.completion(name, it)).collect();
        Completions { replaces, items, is_cut }
    }

    fn completion(&self, name: Name, candidate: Candidate) -> Option<Completion> {
        let workspace = self.workspace();
        let (kind, detail, full_name) = match candidate {
            Candidate::Constant(id) => (self.constant_kind(id), self.declaration(id), Some(workspace.name(id))),
            Candidate::Method(ids) => {
                let id = *self.best_typed(&ids).first()?;
                (
                    self.method_kind(id),
                    workspace.display_signatures(id).into_iter().next()?,
                    Some(workspace.method_name(id)),
                )
            }
            Candidate::Variable(value) => (Kind::Variable, workspace.display_type(&value), None),
            Candidate::Keyword(shown) => (Kind::Keyword, shown, None),
        };
        Some(Completion { label: name.to_string(), kind, detail, full_name })
    }
}

/// Where the blocks start that have ended before `offset`.
fn closed_blocks(text: &[u8], offset: usize) -> Vec<u32> {
    struct Finder(usize, Vec<u32>);
    impl<'pr> ruby_prism::Visit<'pr> for Finder {
        fn visit_branch_node_enter(&mut self, node: ruby_prism::Node<'pr>) {
            let is_block = node.as_block_node().is_some() || node.as_lambda_node().is_some();
            if is_block && node.location().end() as usize <= self.0 {
                self.1.push(node.location().start());
            }
        }
    }
    let mut finder = Finder(offset, Vec::new());
    tapioca_index::parse(text, |parsed| ruby_prism::Visit::visit(&mut finder, &parsed.node()));
    finder.1
}
