//! Regenerates the RBIs that explain an error, before any source is edited.

use std::collections::BTreeSet;
use std::path::PathBuf;

use memchr::memmem;

use super::{Fixed, Loop, Refused, would_cause};
use crate::change::FileChange;
use crate::comparison::{Comparison, identity};
use crate::rules::may_follow_from_stale_rbi;
use crate::{Action, Diagnostic, Fix, Generator, Selection};

impl Loop<'_> {
    pub(super) fn regenerate(&mut self) {
        self.caused_by_stale_rbis.clear();
        for generator in [Generator::Gem, Generator::Dsl] {
            let Some(discard) = self.reason_to_run(generator) else { continue };
            let fix = Fix::regenerate(generator);
            match self.surroundings.regenerate(generator, &discard) {
                Ok(changes) if changes.is_empty() => {}
                Ok(changes) => {
                    let few = if generator == Generator::Dsl { self.explaining(&changes, &discard) } else { vec![] };
                    let refusals = self.repair.refused.len();
                    if few.is_empty() || few.len() == changes.len() || !self.try_regenerated(&fix, few) {
                        self.repair.refused.truncate(refusals);
                        self.try_regenerated(&fix, changes);
                    }
                }
                Err(error) => {
                    self.repair.notices.push(format!("The fix \"{}\" failed:\n{error}", fix.title));
                    // A near match in an RBI that is known to be stale may be the very name that is gone.
                    let suspects: Vec<_> = self.unexplained().filter(|_| !discard.is_empty()).cloned().collect();
                    self.caused_by_stale_rbis.extend(suspects);
                }
            }
        }
    }

    /// The files at fault, if running `generator` may mend a remaining diagnostic.
    fn reason_to_run(&mut self, generator: Generator) -> Option<Vec<PathBuf>> {
        let asks = |it: &&Diagnostic| it.fixes.iter().any(|fix| fix.action == Action::Regenerate(generator));
        let is_asked_for = self.repair.diagnostics.iter().any(|it| asks(&it));
        if !is_asked_for && self.unexplained().next().is_none() {
            return None;
        }
        let at_fault: Vec<_> = self.everything().iter().filter(asks).map(|it| it.place.path.clone()).collect();
        // The lockfile tells when a gem RBI is stale. Only the running application tells that of a DSL RBI.
        let may_be_stale = !at_fault.is_empty() || (generator == Generator::Dsl && self.guardian.has_dsl_rbis());
        may_be_stale.then_some(at_fault)
    }

    fn unexplained(&self) -> impl Iterator<Item = &Diagnostic> {
        self.repair.diagnostics.iter().filter(|it| it.is_error() && may_follow_from_stale_rbi(it))
    }

    /// The changes to files at fault, and those with a new line that holds a name at which an error points.
    fn explaining(&self, changes: &[FileChange], at_fault: &[PathBuf]) -> Vec<FileChange> {
        let name = |it: &Diagnostic| {
            let text = self.guardian.file(&it.place.path)?.text(it.place.span.clone());
            text.split(|c: char| !c.is_alphanumeric() && c != '_').rfind(|word| !word.is_empty()).map(String::from)
        };
        let names: BTreeSet<String> = self.unexplained().filter_map(name).collect();
        let explains = |change: &&FileChange| {
            let [old, new] = [&change.before, &change.after].map(|it| it.as_deref().unwrap_or_default());
            let old: BTreeSet<_> = old.split(|&byte| byte == b'\n').collect();
            let mut added = new.split(|&byte| byte == b'\n').filter(|line| !old.contains(line));
            at_fault.contains(&change.path)
                || added.any(|line| names.iter().any(|name| memmem::find(line, name.as_bytes()).is_some()))
        };
        changes.iter().filter(explains).cloned().collect()
    }

    /// Returns whether the changes were kept.
    fn try_regenerated(&mut self, fix: &Fix, changes: Vec<FileChange>) -> bool {
        let before = self.everything();
        self.guardian.apply(&changes);
        let after = self.guardian.findings(&Selection::All);
        let Comparison { introduced, mut resolved } = Comparison::between(&before, &after);
        resolved.retain(|gone| self.repair.diagnostics.iter().any(|shown| identity(shown) == identity(gone)));
        let diagnostic = resolved.iter().find(|it| it.fixes.contains(fix)).or(resolved.first()).cloned();
        let title = fix.title.clone();
        match (diagnostic, introduced.iter().find(|it| it.is_error())) {
            (Some(diagnostic), None) => {
                let changed = changes.iter().map(|change| change.path.clone()).collect();
                self.repair.fixed.push(Fixed { round: self.repair.rounds, title, diagnostic, changed });
                self.keep(changes, after);
                return true;
            }
            (Some(diagnostic), Some(new)) => {
                self.repair.refused.push(Refused { title, diagnostic, reason: would_cause(new) });
                self.caused_by_stale_rbis.extend(resolved);
            }
            (None, _) => {}
        }
        self.guardian.undo(&changes);
        false
    }
}
