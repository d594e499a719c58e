//! Renames a method, with all that it overrides and all that override it.

use tapioca_semantic::facts::{MethodKind, Visibility};
use tapioca_semantic::{MethodId, Name, Origin};

use super::{Plan, Refusal, Rename, is_identifier, listed, refuse};
use crate::words::{is_word, occurrences, spelling};
use crate::{Project, Symbol};

/// Ruby calls these by name, though no ancestor need define them.
const PROTOCOLS: &str = "initialize initialize_copy method_missing respond_to_missing? const_missing included extended \
    prepended inherited call each coerce succ deconstruct deconstruct_keys marshal_dump marshal_load \
    to_a to_ary to_h to_hash to_int to_io to_path to_proc to_s to_str";

impl Project {
    pub(super) fn renamable_method(&self, ids: &[MethodId]) -> Result<(Symbol, Name), Refusal> {
        let workspace = self.workspace();
        let Some(name) = ids.first().map(|id| workspace.method(*id).name) else {
            return refuse("There is no such method.");
        };
        if !is_word(&name) || PROTOCOLS.split(' ').any(|known| name == known) {
            return refuse(format!("Ruby itself calls `{name}` by that name."));
        }
        let mut family = ids.to_vec();
        let mut next = 0;
        while let Some(&id) = family.get(next) {
            let (method, owner, full_name) =
                (workspace.method(id), workspace.method_owner(id), workspace.method_name(id));
            self.require_editable(id.file, &full_name)?;
            if matches!(method.kind, MethodKind::Attribute | MethodKind::Generated) {
                return refuse(format!(
                    "`{full_name}` is made by a macro, which uses the name for more. Edit by hand."
                ));
            }
            if method.visibility == Visibility::Public
                && self.descends_from(owner.declaration, "AbstractController::Base")
            {
                return refuse(format!(
                    "`{full_name}` is an action, which routes and views find by name. Edit by hand."
                ));
            }
            if workspace.has_unknown_ancestor(owner) {
                return refuse(format!("`{full_name}` may override a method of an ancestor that is not known."));
            }
            let mut relatives: Vec<_> = self.relatives(owner, |_| true).into_iter().collect();
            relatives.sort();
            let members = relatives.into_iter().filter_map(|relative| workspace.find_method(relative, &name));
            let Symbol::Method(twins) = self.method_symbol(id) else { break };
            for other in members.flat_map(|member| member.definitions).chain(&twins) {
                if !family.contains(other) {
                    family.push(*other);
                }
            }
            next += 1;
        }
        if !family.iter().any(|id| workspace.origin(id.file) == Origin::Source) {
            return refuse(format!("The project's source does not define `{name}`."));
        }
        Ok((Symbol::Method(family), name))
    }

    /// Refuses a call that also means another method: `post.title ||= x`, or one on a union of types.
    pub(super) fn check_calls(&self, plan: &Plan) -> Result<(), Refusal> {
        let (workspace, Symbol::Method(family)) = (self.workspace(), &plan.symbol) else { return Ok(()) };
        for uses in plan.uses.chunk_by(|a, b| a.file == b.file) {
            for call in workspace.analyse(uses[0].file).calls {
                let is_shared = call.name != plan.name.as_str() || !call.targets.iter().all(|id| family.contains(id));
                if let Some(used) = uses.iter().find(|used| is_shared && used.place.span == call.name_span.range()) {
                    return refuse(format!("The call at {} runs another method too.", listed([&used.place])));
                }
            }
        }
        // Active Model assigns `title: value` through `title=`.
        let word = spelling(&plan.name);
        let has_word = |file: &_| workspace.text(*file).is_some_and(|text| occurrences(text, word).next().is_some());
        for file in workspace.files().filter(|file| word != plan.name && has_word(file)) {
            if let Some((span, source)) = self.labels(file, word).pop().zip(self.source_of(file)) {
                return refuse(format!(
                    "The key at {} may be assigned through `{}`.",
                    listed([&source.place(span)]),
                    plan.name
                ));
            }
        }
        Ok(())
    }

    pub(super) fn rename_method(&self, family: &[MethodId], plan: &Plan, new: &str) -> Result<Rename, Refusal> {
        let workspace = self.workspace();
        let is_writer = spelling(&plan.name) != plan.name;
        let stem = if is_writer { spelling(new) } else { new.strip_suffix(['?', '!']).unwrap_or(new) };
        if !is_identifier(stem) || new.starts_with(char::is_uppercase) {
            return refuse(format!("`{new}` cannot be this method's name."));
        }
        for owner in family.iter().map(|id| workspace.method_owner(*id)) {
            let mut holders = workspace.descendants(owner).into_iter().chain([owner]);
            if let Some(taken) = holders.find_map(|holder| workspace.find_method(holder, new)?.definitions.first()) {
                return refuse(format!("There is a `{}` already.", workspace.method_name(*taken)));
            }
        }
        for uses in plan.uses.chunk_by(|a, b| a.file == b.file) {
            let file = uses[0].file;
            for variable in workspace.analyse(file).variables.iter().filter(|it| it.name == new) {
                let around = self.method_around(file, variable.span.start as usize);
                let is_bare = |used: &&crate::Use| {
                    used.access == crate::Access::Read
                        && workspace.text(file).is_some_and(|text| !text[..used.place.span.start].ends_with(b"."))
                };
                if let Some(used) = uses.iter().filter(is_bare).find(|used| used.enclosing == around) {
                    return refuse(format!(
                        "A local variable `{new}` would hide the method at {}.",
                        listed([&used.place])
                    ));
                }
            }
        }
        Ok(Rename::default())
    }
}
