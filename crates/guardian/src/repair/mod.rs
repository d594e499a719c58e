//! The loop: check, fix in memory, check again, and keep a fix only if its diagnostic is gone and none is new.

mod declaration;
mod edits;
mod hand_over;
#[cfg(test)]
mod property;
mod regeneration;
#[cfg(test)]
mod tests;

use std::path::PathBuf;

use crate::change::{self, FileChange};
use crate::{Diagnostic, Generator, Guardian, Result, Safety, Selection};

#[derive(Clone, Copy, Debug)]
pub struct RepairOptions {
    /// The riskiest kind of fix to apply.
    pub limit: Safety,
    pub max_rounds: usize,
}

impl Default for RepairOptions {
    fn default() -> Self {
        Self { limit: Safety::Safe, max_rounds: 3 }
    }
}

/// What the loop cannot do in memory. Each default does nothing.
pub trait Surroundings {
    /// How a run of `generator` would change the project, if the files in `discard` were not there.
    /// A failure becomes a notice, and the loop goes on.
    fn regenerate(&mut self, _generator: Generator, _discard: &[PathBuf]) -> Result<Vec<FileChange>> {
        Ok(Vec::new())
    }

    /// Lets another program try what remains, and returns what it changed; `None` if there is no such program.
    /// `guardian` already holds the changes of `repair`.
    fn hand_over(&mut self, _guardian: &Guardian, _repair: &Repair) -> Result<Option<Vec<FileChange>>> {
        Ok(None)
    }

    fn round_ended(&mut self, _repair: &Repair) -> Result<()> {
        Ok(())
    }
}

/// Surroundings in which only edits can be made.
pub struct InMemory;

impl Surroundings for InMemory {}

/// What the loop has come to.
#[derive(Clone, Debug, Default)]
pub struct Repair {
    pub rounds: usize,
    /// The net effect on each file.
    pub changes: Vec<FileChange>,
    pub fixed: Vec<Fixed>,
    /// The fixes that did not hold when they were last tried.
    pub refused: Vec<Refused>,
    /// What is left, placed in the changed texts.
    pub diagnostics: Vec<Diagnostic>,
    /// What the user should know of how it went.
    pub notices: Vec<String>,
}

#[derive(Clone, Debug)]
pub struct Fixed {
    pub round: usize,
    pub title: String,
    /// Placed in the text as it was before the fix.
    pub diagnostic: Diagnostic,
    pub changed: Vec<PathBuf>,
}

#[derive(Clone, Debug)]
pub struct Refused {
    pub title: String,
    pub diagnostic: Diagnostic,
    /// Completes "it would".
    pub reason: String,
}

impl Repair {
    pub fn passed(&self) -> bool {
        !self.diagnostics.iter().any(Diagnostic::is_error)
    }
}

impl Guardian {
    /// Runs the loop, and leaves the fixed texts in this guardian. No file is written.
    pub fn repair(
        &mut self,
        selection: &Selection,
        options: RepairOptions,
        surroundings: &mut dyn Surroundings,
    ) -> Result<Repair> {
        let repair = Repair { diagnostics: self.check(selection), ..Repair::default() };
        self.fixable = selection.clone();
        let mut work = Loop {
            guardian: self,
            surroundings,
            selection,
            options,
            repair,
            everything: None,
            caused_by_stale_rbis: Vec::new(),
            earlier_states: vec![Vec::new()],
        };
        let outcome = work.run().map(|()| work.repair);
        self.fixable = Selection::All;
        outcome
    }

    /// Like [`Guardian::repair`], but this guardian keeps its texts.
    pub fn preview_repair(&mut self, selection: &Selection, options: RepairOptions) -> Result<Repair> {
        let repair = self.repair(selection, options, &mut InMemory)?;
        self.undo(&repair.changes);
        Ok(repair)
    }
}

struct Loop<'a> {
    guardian: &'a mut Guardian,
    surroundings: &'a mut dyn Surroundings,
    selection: &'a Selection,
    options: RepairOptions,
    repair: Repair,
    /// The findings of the whole project, once they are known: a fix must break no file, selected or not.
    everything: Option<Vec<Diagnostic>>,
    /// Errors that a refused or failed regeneration may explain, and which no edit to the source may cover up.
    caused_by_stale_rbis: Vec<Diagnostic>,
    earlier_states: Vec<Vec<FileChange>>,
}

impl Loop<'_> {
    fn run(&mut self) -> Result<()> {
        // Generators read the disk, so they have nothing new to say until another program has changed it.
        let mut is_disk_new = true;
        loop {
            self.repair.rounds += 1;
            let is_last = self.repair.rounds >= self.options.max_rounds;
            if is_disk_new {
                self.repair.refused.clear();
                self.update_rbis();
            }
            let may_fix_more = self.edit() && self.fixable().next().is_some();
            let is_stuck = is_last || !may_fix_more;
            is_disk_new = is_stuck && !self.repair.passed() && self.hand_over()?;
            self.surroundings.round_ended(&self.repair)?;

            let has_news = may_fix_more || (is_disk_new && !self.repair.passed());
            if is_last || !has_news || self.earlier_states.contains(&self.repair.changes) {
                return Ok(());
            }
            self.earlier_states.push(self.repair.changes.clone());
        }
    }

    fn everything(&mut self) -> Vec<Diagnostic> {
        self.everything.get_or_insert_with(|| self.guardian.findings(&Selection::All)).clone()
    }

    /// Records `changes`, which the guardian already holds, and the findings that they led to.
    fn keep(&mut self, changes: Vec<FileChange>, everything: Vec<Diagnostic>) {
        self.repair.changes = change::combine(self.repair.changes.drain(..).chain(changes));
        let selected = everything.iter().filter(|it| self.selection.contains(&it.place.path));
        self.repair.diagnostics = self.guardian.without_baseline(selected.cloned().collect());
        self.everything = Some(everything);
    }
}

/// Why a fix is refused that brings `diagnostic`.
fn would_cause(diagnostic: &Diagnostic) -> String {
    format!("cause an error in {}: {}", diagnostic.place.path.display(), diagnostic.message)
}
