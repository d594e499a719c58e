//! Tells which methods, constants and class bodies differ between two states of some files.

use std::collections::BTreeMap;
use std::ops::Range;

use tapioca_guardian::FileChange;
use tapioca_semantic::facts::MethodKind;
use tapioca_semantic::{DeclarationId, FileId, Origin, Owner, Workspace};

use super::{Impact, Removed, Test, Walk};
use crate::subject::{is_wrapper, with_members};
use crate::usage::{Certainty, Site, Unit, is_test};
use crate::{Project, Subject};

/// By name, each unit with its lines. The unit holds only in the state that it was read in.
type Texts = BTreeMap<String, (Unit, Vec<Vec<u8>>)>;

impl Project {
    /// `files` lead from `revision` to the present texts.
    pub fn impact_of_changes(&mut self, revision: &str, files: &[FileChange], max_depth: usize) -> Impact {
        let is_source = |it: &&FileChange| self.guardian.options().folders.origin_of(&it.path) == Origin::Source;
        let (tests, code): (Vec<_>, Vec<_>) = files.iter().filter(is_source).cloned().partition(|it| is_test(&it.path));
        self.guardian.undo(&code);
        let old = texts(self.workspace(), &code);
        self.guardian.apply(&code);
        let (workspace, new) = (self.workspace(), texts(self.workspace(), &code));

        let differs = |name, lines: &Vec<_>| old.get(name).is_none_or(|(_, old)| old != lines);
        let subject = |(name, &(unit, _)): (&String, &(Unit, _))| match unit {
            Unit::Constant(id) => Subject { name: name.clone(), units: with_members(workspace, id), files: Vec::new() },
            Unit::File(file) => Subject { name: name.clone(), units: vec![unit], files: vec![file] },
            Unit::Method(..) => Subject { name: name.clone(), units: vec![unit], files: Vec::new() },
        };
        let is_wrapping = |unit| matches!(unit, Unit::Constant(id) if is_wrapper(workspace, id));
        let changed = new.iter().filter(|(name, (unit, lines))| differs(*name, lines) && !is_wrapping(*unit));
        let subjects: Vec<_> = changed.map(subject).collect();
        let gone = old.iter().filter(|(name, _)| !new.contains_key(*name) && self.symbols_named(name).is_empty());
        let removed = gone.filter_map(|(name, (unit, _))| match *unit {
            Unit::Method(Owner { side, .. }, short_name) => {
                let class = workspace.find_constant(&name[..name.len() - short_name.len() - 1]);
                let owner = class.map(|declaration| Owner { declaration, side });
                let receivers = owner.into_iter().flat_map(|it| [it].into_iter().chain(workspace.descendants(it)));
                let lacking = receivers.filter(|&it| workspace.find_method(it, &short_name).is_none());
                Some(Removed {
                    name: name.clone(),
                    short_name,
                    units: lacking.map(|it| Unit::Method(it, short_name)).collect(),
                })
            }
            Unit::Constant(_) => {
                Some(Removed { name: name.clone(), short_name: name.rsplit("::").next()?.into(), units: Vec::new() })
            }
            Unit::File(_) => None,
        });

        let mut walk = Walk::new(self);
        for file in tests.iter().filter(|it| it.after.is_some()).map(|it| it.path.to_string_lossy().into_owned()) {
            let (site, certainty) = (Site { file: file.clone(), line: 1 }, Certainty::Resolved);
            walk.impact.tests.push(Test { site, covers: file, by_file_name: false, depth: 0, certainty });
        }
        Impact { revision: Some(revision.to_owned()), ..walk.run(&subjects, &removed.collect::<Vec<_>>(), max_depth) }
    }
}

/// Comments, indentation and blank lines make no difference. An RBS comment does.
fn texts(workspace: &Workspace, files: &[FileChange]) -> Texts {
    let mut texts = Texts::new();
    for file in files.iter().filter_map(|it| workspace.file(&it.path)) {
        let (members, mut offset) = (members(workspace, file), 0);
        for line in workspace.text(file).unwrap_or_default().split_inclusive(|&byte| byte == b'\n') {
            let (code, span) = (line.trim_ascii(), offset..offset + line.len());
            offset = span.end;
            if code.is_empty()
                || (code.starts_with(b"#") && ![b"#:", b"#|", b"#{"].iter().any(|it| code.starts_with(*it)))
            {
                continue;
            }
            let on_line = members.iter().filter(|(it, _)| it.start < span.end && span.start < it.end);
            let mut units: Vec<_> = on_line.map(|(_, unit)| *unit).collect();
            if units.is_empty() {
                let last = span.start + line.trim_ascii_end().len() - 1;
                units.push(body_at(workspace, file, last as u32));
            }
            for unit in units {
                texts.entry(unit.name(workspace)).or_insert_with(|| (unit, Vec::new())).1.push(code.to_vec());
            }
        }
    }
    texts
}

fn body_at(workspace: &Workspace, file: FileId, offset: u32) -> Unit {
    let around =
        workspace.facts(file).scopes_with_ids().filter(|(_, it)| (it.name_span.start..it.span.end).contains(&offset));
    let classes = around.map(|(id, _)| workspace.scope_declaration(file, id));
    let classes = classes.filter(|&id| id != DeclarationId::ROOT && workspace.kind(id).is_namespace());
    classes.last().map_or(Unit::File(file), Unit::Constant)
}

/// The methods with their sigs, and the constants.
fn members(workspace: &Workspace, file: FileId) -> Vec<(Range<usize>, Unit)> {
    let methods =
        workspace.methods_in(file).filter(|&id| workspace.method(id).kind != MethodKind::Generated).flat_map(|id| {
            let method = workspace.method(id);
            let spans = method.signatures.iter().map(|it| it.span).chain([method.span]);
            spans.map(move |span| (span.range(), Unit::of_method(workspace, id)))
        });
    let constants =
        workspace.facts(file).constants.iter().filter_map(|it| {
            Some((it.span.range(), Unit::Constant(workspace.resolve(file, it.scope, &it.path).ok()?)))
        });
    methods.chain(constants).collect()
}
