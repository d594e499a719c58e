//! With `--confirm`, brings the RBIs in line with the methods that the running application has.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::{Fixed, Loop};
use crate::change::FileChange;
use crate::comparison::{Comparison, identity};
use crate::confirm::Confirmation;
use crate::confirm::shim::{self, Declaration};
use crate::{Diagnostic, Selection, SourceFile};

impl Loop<'_> {
    /// The generators come first, since a stale RBI is no reason for a shim. They need to see the errors that the
    /// application contradicts, which no edit to the source may.
    pub(super) fn update_rbis(&mut self) {
        let Some(confirmation) = self.guardian.confirmation.take() else { return self.regenerate() };
        self.check_again();
        self.regenerate();
        self.declare(&confirmation);
        self.guardian.confirmation = Some(confirmation);
        self.check_again();
    }

    fn check_again(&mut self) {
        self.everything = None;
        self.repair.diagnostics = self.guardian.check(self.selection);
    }

    fn declare(&mut self, confirmation: &Confirmation) {
        let mut wanted: BTreeMap<Declaration, Diagnostic> = BTreeMap::new();
        for contradiction in confirmation.contradictions(self.guardian, &self.repair.diagnostics) {
            let diagnostic = &self.repair.diagnostics[contradiction.index];
            let is_stale = self.caused_by_stale_rbis.iter().any(|it| identity(it) == identity(diagnostic));
            if let Some(declaration) = contradiction.declaration.filter(|it| it.can_be_written() && !is_stale) {
                wanted.entry(declaration).or_insert_with(|| diagnostic.clone());
            }
        }
        while !wanted.is_empty() && !self.try_declaring(confirmation, &mut wanted) {}
    }

    /// Returns whether the shim was kept. If not, `wanted` loses the declarations at fault, or else all of them.
    fn try_declaring(&mut self, confirmation: &Confirmation, wanted: &mut BTreeMap<Declaration, Diagnostic>) -> bool {
        let path = self.guardian.options().folders.shims.join(shim::FILE_NAME);
        let before = self.guardian.source(&path).map(|file| file.bytes().clone());
        let text = shim::extended(self.guardian.workspace(), before.as_deref(), &wanted.keys().collect::<Vec<_>>());
        let file = SourceFile::new(&path, text);
        let changes = vec![FileChange { path: path.clone(), before, after: Some(Arc::clone(file.bytes())) }];

        let earlier = self.everything();
        self.guardian.apply(&changes);
        let later = self.guardian.findings(&Selection::All);
        let Comparison { mut introduced, resolved } = Comparison::between(&earlier, &later);
        introduced.retain(Diagnostic::is_error);
        confirmation.sift(self.guardian, &mut introduced);
        let is_resolved = |error: &Diagnostic| resolved.iter().any(|it| identity(it) == identity(error));
        if introduced.is_empty() && wanted.values().all(is_resolved) {
            self.repair.fixed.extend(wanted.iter().map(|(declaration, diagnostic)| Fixed {
                round: self.repair.rounds,
                title: format!("Declare `{}` in {}", declaration.title(), path.display()),
                diagnostic: diagnostic.clone(),
                changed: vec![path.clone()],
            }));
            self.keep(changes, later);
            return true;
        }

        self.guardian.undo(&changes);
        let blamed = introduced.iter().flat_map(|it| it.notes.iter().map(|note| &note.place).chain([&it.place]));
        let lines: Vec<_> =
            blamed.filter(|it| it.path == path).map(|it| file.text(file.line_span(it.start.line))).collect();
        let is_sound = |declaration: &Declaration, error: &Diagnostic| {
            is_resolved(error) && !lines.iter().any(|line| line.trim() == declaration.line())
        };
        let is_pinned = !wanted.iter().all(|(declaration, error)| is_sound(declaration, error));
        wanted.retain(|declaration, error| {
            let stays = is_pinned && is_sound(declaration, error);
            let notice = || {
                format!(
                    "`{}` is not declared in a shim, which would not mend its error or cause another.",
                    declaration.title()
                )
            };
            self.repair.notices.extend((!stays).then(notice));
            stays
        });
        false
    }
}
