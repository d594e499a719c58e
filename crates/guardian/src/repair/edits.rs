//! Applies a round's edits together, and takes out those that do not hold.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use memchr::memmem;
use tapioca_index::{Sigil, parse};

use super::{Fixed, Loop, Refused, would_cause};
use crate::change::FileChange;
use crate::comparison::{identity, without};
use crate::{Diagnostic, Edit, Fix, Guardian, Selection, suppression};

#[derive(Clone, Copy)]
struct Candidate<'a> {
    diagnostic: &'a Diagnostic,
    fix: &'a Fix,
}

impl Loop<'_> {
    /// The remaining diagnostics that an edit may mend, each with that fix.
    pub(super) fn fixable(&self) -> impl Iterator<Item = (&Diagnostic, &Fix)> {
        let is_innocent =
            |it: &&Diagnostic| self.caused_by_stale_rbis.iter().any(|known| identity(known) == identity(it));
        let diagnostics = self.repair.diagnostics.iter().filter(move |it| !is_innocent(it));
        diagnostics
            .filter_map(|diagnostic| Some((diagnostic, diagnostic.fix_within(self.options.limit)?)))
            .filter(|(_, fix)| !fix.edits().is_empty())
    }

    /// Returns whether any fix was kept.
    pub(super) fn edit(&mut self) -> bool {
        let fixable: Vec<_> = self.fixable().map(|(diagnostic, fix)| (diagnostic.clone(), fix.clone())).collect();
        if fixable.is_empty() {
            return false;
        }
        self.repair.refused.retain(|refused| !fixable.iter().any(|(_, fix)| fix.title == refused.title));
        let before = self.everything();
        let mut candidates: Vec<_> = fixable.iter().map(|(diagnostic, fix)| Candidate { diagnostic, fix }).collect();
        candidates.sort_by_key(|candidate| candidate.fix.safety);

        let mut trial = Trial::new(self.guardian, &before, &candidates);
        let (kept, after) = trial.settle(candidates);
        let (changes, refused) = (trial.changes(), trial.refused);
        self.repair.refused.extend(refused);
        self.repair.fixed.extend(kept.iter().map(|Candidate { diagnostic, fix }| Fixed {
            round: self.repair.rounds,
            title: fix.title.clone(),
            diagnostic: (*diagnostic).clone(),
            changed: fix.edits().iter().map(|edit| edit.path.clone()).collect::<BTreeSet<_>>().into_iter().collect(),
        }));
        self.keep(changes, after);
        !kept.is_empty()
    }
}

struct Trial<'g, 'a> {
    guardian: &'g mut Guardian,
    before: &'a [Diagnostic],
    /// The text, before this round, of each file that a candidate edits.
    originals: BTreeMap<&'a Path, Arc<[u8]>>,
    refused: Vec<Refused>,
}

impl<'g, 'a> Trial<'g, 'a> {
    fn new(guardian: &'g mut Guardian, before: &'a [Diagnostic], candidates: &[Candidate<'a>]) -> Self {
        let paths = candidates.iter().flat_map(|candidate| candidate.fix.edits()).map(|edit| edit.path.as_path());
        let originals = paths.filter_map(|path| Some((path, guardian.content(path)?))).collect();
        Self { guardian, before, originals, refused: Vec::new() }
    }

    /// Leaves the guardian with the fixes that hold, and returns them with the findings of the whole project.
    fn settle(&mut self, mut candidates: Vec<Candidate<'a>>) -> (Vec<Candidate<'a>>, Vec<Diagnostic>) {
        loop {
            let batch = self.compatible(&candidates);
            self.stage(&batch);
            let after = self.guardian.findings(&Selection::All);
            let surplus = self.surplus(&batch, &after).into_iter().map(|it| it.place.path.as_path());
            let damaged = self.originals.keys().copied().filter(|path| self.damage(path).is_some());
            let troubled: BTreeSet<PathBuf> = surplus.chain(damaged).map(Path::to_owned).collect();
            if troubled.is_empty() || batch.is_empty() {
                return (batch, after);
            }

            let mut sound = batch.clone();
            troubled.iter().for_each(|path| self.remove_culprits(&mut sound, path));
            // Trouble that no single file shows again cannot be pinned on one fix, so none of them is kept.
            let is_pinned = sound.len() < batch.len();
            let has =
                |list: &[Candidate<'_>], it: &Candidate<'_>| list.iter().any(|other| std::ptr::eq(other.fix, it.fix));
            candidates.retain(|it| is_pinned && (has(&sound, it) || !has(&batch, it)));
        }
    }

    /// Bisects for the fixes that harm `path`. Those made in that file come last, since they are the likeliest, and
    /// trying them changes no other file.
    fn remove_culprits(&mut self, batch: &mut Vec<Candidate<'a>>, path: &Path) {
        let is_local = |it: &Candidate<'_>| it.diagnostic.place.path == path;
        let (mut ordered, local): (Vec<_>, Vec<_>) = batch.iter().copied().partition(|it| !is_local(it));
        ordered.extend(local);
        while let Some(mut reason) = self.objection(&ordered, path) {
            let (mut holding, mut failing) = (0, ordered.len());
            let mut probe = ordered.partition_point(|it| !is_local(it));
            while failing - holding > 1 {
                if probe <= holding || probe >= failing {
                    probe = holding.midpoint(failing);
                }
                match self.objection(&ordered[..probe], path) {
                    Some(found) => (failing, reason) = (probe, found),
                    None => holding = probe,
                }
            }
            let Some(last) = failing.checked_sub(1) else { return };
            let Candidate { diagnostic, fix } = ordered.remove(last);
            batch.retain(|it| !std::ptr::eq(it.fix, fix));
            self.refused.push(Refused { title: fix.title.clone(), diagnostic: diagnostic.clone(), reason });
        }
    }

    /// What is wrong with `path` once `batch` is applied.
    fn objection(&mut self, batch: &[Candidate<'a>], path: &Path) -> Option<String> {
        self.stage(batch);
        self.damage(path).map(String::from).or_else(|| {
            let after = self.guardian.findings(&Selection::file(path));
            let surplus = *self.surplus(batch, &after).first()?;
            let is_target = batch.iter().any(|it| identity(it.diagnostic) == identity(surplus));
            Some(if is_target { "leave the error in place".into() } else { would_cause(surplus) })
        })
    }

    /// The errors of `after` that are new, and the diagnostics that `batch` should have removed.
    fn surplus<'d>(&self, batch: &[Candidate<'a>], after: &'d [Diagnostic]) -> Vec<&'d Diagnostic>
    where
        'a: 'd,
    {
        let expected = without(self.before, batch.iter().map(|candidate| candidate.diagnostic));
        let matters = |it: &&Diagnostic| it.is_error() || batch.iter().any(|c| identity(c.diagnostic) == identity(it));
        without(after, expected).into_iter().filter(matters).collect()
    }

    /// This holds whatever the config and the baseline excuse.
    fn damage(&self, path: &Path) -> Option<&'static str> {
        let (before, after) = (self.originals.get(path)?, self.guardian.content(path)?);
        let parses = |text| parse(text, |parsed| parsed.is_success());
        if *before == after {
            None
        } else if !parses(&after) && parses(before) {
            Some("break the file's syntax")
        } else {
            concealment(before, &after)
        }
    }

    /// Of two fixes that overlap, the second waits for the next round.
    fn compatible(&self, candidates: &[Candidate<'a>]) -> Vec<Candidate<'a>> {
        let mut taken: BTreeMap<&Path, Vec<&Edit>> = BTreeMap::new();
        let mut batch = candidates.to_vec();
        batch.retain(|candidate| {
            let edits = candidate.fix.edits();
            let is_free =
                |edit: &Edit| taken.get(&*edit.path).is_none_or(|them| !them.iter().any(|it| overlap(it, edit)));
            let fits = edits.iter().all(|edit| self.can_make(edit) && is_free(edit));
            edits.iter().filter(|_| fits).for_each(|edit| taken.entry(&edit.path).or_default().push(edit));
            fits
        });
        batch
    }

    /// An edit's text is UTF-8, which a file in another encoding cannot take.
    fn can_make(&self, edit: &Edit) -> bool {
        self.originals.get(&*edit.path).is_some_and(|original| {
            original.get(edit.span.clone()).is_some() && (edit.text.is_ascii() || str::from_utf8(original).is_ok())
        })
    }

    /// Gives the guardian the original texts with the edits of `batch`, and no others.
    fn stage(&mut self, batch: &[Candidate<'a>]) {
        let mut by_file: BTreeMap<&Path, Vec<&Edit>> = BTreeMap::new();
        for edit in batch.iter().flat_map(|candidate| candidate.fix.edits()) {
            let edits = by_file.entry(&edit.path).or_default();
            if !edits.contains(&edit) {
                edits.push(edit);
            }
        }
        let texts = self.originals.iter().map(|(&path, original)| {
            let edited = |edits| Some(splice(original, edits)).filter(|text| !text.is_empty());
            (path.to_owned(), by_file.remove(path).map_or_else(|| Some(original.clone()), edited))
        });
        self.guardian.set_texts(texts.collect());
    }

    fn changes(&self) -> Vec<FileChange> {
        let change = |(&path, original): (&&Path, &Arc<[u8]>)| FileChange {
            path: path.to_owned(),
            before: Some(original.clone()),
            after: self.guardian.content(path),
        };
        self.originals.iter().map(change).collect()
    }
}

fn overlap(a: &Edit, b: &Edit) -> bool {
    a != b && a.span.start < b.span.end && b.span.start < a.span.end
}

impl Guardian {
    /// What `edits` would do to the present texts. None may overlap another.
    pub fn changes_of(&self, edits: &[Edit]) -> Vec<FileChange> {
        let change = |path: &PathBuf| {
            let before = self.content(path)?;
            let after = splice(&before, edits.iter().filter(|edit| edit.path == *path).collect());
            Some(FileChange { path: path.clone(), before: Some(before), after: Some(after) })
        };
        edits.iter().map(|edit| &edit.path).collect::<BTreeSet<_>>().into_iter().filter_map(change).collect()
    }
}

fn splice(original: &[u8], mut edits: Vec<&Edit>) -> Arc<[u8]> {
    edits.sort_by_key(|edit| (edit.span.start, edit.span.end));
    let mut text = Vec::with_capacity(original.len());
    let mut copied = 0;
    for edit in edits {
        text.extend(original.get(copied..edit.span.start).unwrap_or_default());
        text.extend(edit.text.as_bytes());
        copied = copied.max(edit.span.end);
    }
    text.extend(&original[copied..]);
    text.into()
}

/// How an edit hides errors rather than mends them, if it does. It completes "it would".
pub(super) fn concealment(before: &[u8], after: &[u8]) -> Option<&'static str> {
    let adds = |word: &str| memmem::find_iter(after, word).count() > memmem::find_iter(before, word).count();
    let strictness = |text| Sigil::find(text).unwrap_or(Sigil::False);
    if strictness(after) < strictness(before) {
        Some("lower the file's sigil")
    } else if adds("T.unsafe") {
        Some("add `T.unsafe`")
    } else {
        adds(suppression::MARKER).then_some("add a `guard:ignore` comment")
    }
}
