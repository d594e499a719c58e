//! Takes in what another program changed.

use super::edits::concealment;
use super::{Fixed, Loop};
use crate::change::FileChange;
use crate::comparison::Comparison;
use crate::{Result, Selection};

impl Loop<'_> {
    /// Returns whether a diagnostic went away.
    ///
    /// The program's edits stay even if they bring new errors, since it may be halfway through, and gets those
    /// errors in the next round. Only an edit that hides errors is dropped.
    pub(super) fn hand_over(&mut self) -> Result<bool> {
        let Some(mut changes) = self.surroundings.hand_over(self.guardian, &self.repair)? else { return Ok(false) };
        changes.retain(|change| {
            let concealment = self.concealment_in(change);
            let path = change.path.display();
            let notice = concealment.map(|it| format!("The fix command's edit to {path} is undone: it would {it}."));
            self.repair.notices.extend(notice);
            concealment.is_none()
        });
        let before = self.repair.diagnostics.clone();
        let changed: Vec<_> = changes.iter().map(|change| change.path.clone()).collect();
        self.guardian.apply(&changes);
        let everything = self.guardian.findings(&Selection::All);
        self.keep(changes, everything);
        let resolved = Comparison::between(&before, &self.repair.diagnostics).resolved;
        self.repair.fixed.extend(resolved.iter().map(|diagnostic| Fixed {
            round: self.repair.rounds,
            title: "Mended by the fix command".into(),
            diagnostic: diagnostic.clone(),
            changed: changed.clone(),
        }));
        Ok(!resolved.is_empty())
    }

    /// `gem` lowers the sigils of generated files for good reasons.
    fn concealment_in(&self, change: &FileChange) -> Option<&'static str> {
        let (before, after) = change.before.as_ref().zip(change.after.as_ref())?;
        concealment(before, after).filter(|_| !self.guardian.options().folders.is_generated(&change.path))
    }
}
