//! Calls of the source's private methods from outside.

use super::calls::Site;
use super::dispatch::{Target, objects};
use super::*;
use crate::Origin;
use crate::model::DeclarationKind;
use crate::types::Object;

impl Walker<'_> {
    /// True if it reported the call.
    pub(super) fn check_privacy(&mut self, receiver: &Type, targets: &[Target<'_>], site: &Site<'_>) -> bool {
        let is_private = |id: &MethodId| {
            let method = self.workspace.method(*id);
            method.visibility == Visibility::Private
                && matches!(method.kind, MethodKind::Def { .. })
                && method.name == site.name
                && self.workspace.origin(id.file) == Origin::Source
        };
        if site.is_on_self || !targets.iter().all(|it| !it.bodies.is_empty() && it.definitions.iter().all(is_private)) {
            return false;
        }
        let is_hidden = |&Object { owner, is_exact, .. }: &Object| {
            let hides = |it| self.find(it, site.name).is_some_and(|it| it.definitions.iter().all(is_private));
            // A module's hosts may have a public method of that name.
            (owner.side == Side::Singleton || self.workspace.kind(owner.declaration) == DeclarationKind::Class)
                && hides(owner)
                && !self.may_answer(owner, site.name)
                && (is_exact || self.workspace.descendants(owner).into_iter().all(hides))
        };
        let objects = objects(receiver);
        let is_refused = objects.iter().all(is_hidden)
            && !self.probes.contains(&site.name)
            && !self.is_defined_on_unknown_receiver(site.name)
            && !self.workspace.files().any(|file| self.workspace.facts(file).published.contains(&site.name));
        if is_refused {
            self.report_unanswered(objects, site);
        }
        is_refused
    }
}
