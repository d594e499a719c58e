//! The reasons to keep quiet about a name that was not found. One false error costs more than ten missed ones.

use super::calls::Site;
use super::dispatch::{Target, objects};
use super::*;
use crate::Origin;
use crate::model::DeclarationKind;
use crate::types::Object;

/// What the top level's `self` answers, beyond Object's methods.
const MAIN_METHODS: [&str; 6] = ["define_method", "include", "private", "public", "ruby2_keywords", "using"];

impl Walker<'_> {
    pub(super) fn report_undefined(&mut self, receiver: &Type, site: &Site<'_>, trust: Trust) {
        let (name, objects) = (site.name, objects(receiver));
        let is_excused = objects.is_empty()
            || self.probes.contains(&name)
            || (receiver.is_nilable() && self.find(DeclarationId::from(Core::NilClass).instance(), name).is_some())
            || (trust == Trust::Likely && self.is_defined_anywhere(name))
            || objects.iter().any(|object| self.excuses_method(object, name));
        if is_excused {
            return;
        }
        let describe = |Object { owner: Owner { declaration, side }, is_exact, .. }| Receiver {
            declaration,
            class_name: self.workspace.name(declaration),
            side,
            is_exact,
        };
        let kind = ProblemKind::UndefinedMethod { name, receivers: objects.into_iter().map(describe).collect() };
        self.found.problems.push(Problem { span: site.name_span, kind });
    }

    fn excuses_method(&mut self, object: &Object, name: Name) -> bool {
        let key = (object.owner, name, object.is_exact);
        if let Some(known) = self.excuses.get(&key) {
            return *known;
        }
        let model = self.model_of(object).map(DeclarationId::singleton);
        let is_excused = [object.owner]
            .into_iter()
            .chain(model)
            .any(|it| self.may_answer(it, name) || self.is_dynamic_finder(it, name))
            || self.is_defined_on_unknown_receiver(name)
            || (!object.is_exact && self.descendant_may_answer(object.owner, name));
        self.excuses.insert(key, is_excused);
        is_excused
    }

    /// Whether an unknown ancestor, a computed name or a `method_missing` may supply the method.
    fn may_answer(&self, owner: Owner, name: Name) -> bool {
        let (workspace, method_missing) = (self.workspace, Name::from("method_missing"));
        workspace.has_unknown_ancestor(owner)
            || workspace.ancestors(owner).iter().any(|&ancestor| {
                let table = workspace.model().table(&workspace.files, ancestor);
                // Active Record declares one too, so a gem's would leave no model to check.
                let counts = |id: &MethodId| match workspace.origin(id.file) {
                    Origin::BuiltIn => {
                        !Core::NAMES.contains(&workspace.short_name(ancestor.declaration).as_str())
                            && workspace.short_name(ancestor.declaration) != "Exception"
                    }
                    origin => origin.is_handwritten(),
                };
                table.patterns.iter().any(|pattern| pattern.matches(&name))
                    || table.methods.get(&method_missing).is_some_and(|all| all.iter().any(counts))
            })
    }

    /// `find_by_title_and_author` on a model that has those attributes, or whose attributes are not declared.
    fn is_dynamic_finder(&self, owner: Owner, name: Name) -> bool {
        let Some(attributes) = name.strip_prefix("find_by_").filter(|_| owner.side == Side::Singleton) else {
            return false;
        };
        let model = owner.declaration;
        let is_attribute = |name| self.workspace.find_method(model.instance(), name).is_some();
        let has_columns = self
            .workspace
            .ancestors(model.instance())
            .iter()
            .any(|it| self.workspace.short_name(it.declaration) == "GeneratedAttributeMethods");
        self.descends_from(model, "ActiveRecord::Base")
            && (!has_columns || attributes.trim_end_matches('!').split("_and_").all(is_attribute))
    }

    fn is_defined_anywhere(&self, name: Name) -> bool {
        self.workspace.model().is_method_name(&self.workspace.files, name)
    }

    /// Whether the source defines it, or mixes it in, on some object that cannot be told.
    fn is_defined_on_unknown_receiver(&self, name: Name) -> bool {
        let (workspace, detached) = (self.workspace, DeclarationId::DETACHED);
        let mut modules = workspace.model().get(detached).links.iter().map(|(_, module)| module.instance());
        let mut sides = [detached.instance(), detached.singleton()]
            .into_iter()
            .map(|it| workspace.model().table(&workspace.files, it));
        sides.any(|table| {
            table.methods.contains_key(&name) || table.patterns.iter().any(|it| it.has_letters() && it.matches(&name))
        }) || modules.any(|module| self.find(module, name).is_some())
    }

    fn descendant_may_answer(&self, owner: Owner, name: Name) -> bool {
        let workspace = self.workspace;
        let is_universal = [Core::Object, Core::BasicObject, Core::Kernel, Core::Module, Core::Class]
            .into_iter()
            .any(|it| owner.declaration.is(it));
        if is_universal {
            let has_mixin = self.facts.mixins.iter().any(|mixin| mixin.holder.scope == ScopeId::TOP);
            return has_mixin || self.is_defined_anywhere(name) || MAIN_METHODS.contains(&name.as_str());
        }
        if workspace.kind(owner.declaration) == DeclarationKind::Class {
            return self.is_defined_anywhere(name)
                && workspace.descendants(owner).into_iter().any(|it| self.find(it, name).is_some());
        }
        // A module has hosts that no file shows, so any class that has the method could be one.
        let is_host =
            |it: &Owner| it.side == Side::Singleton || workspace.kind(it.declaration) == DeclarationKind::Class;
        self.is_defined_anywhere(name)
            || workspace.descendants(owner).into_iter().filter(is_host).all(|host| self.may_answer(host, name))
    }

    /// Whether a subclass has a method of this name that takes the call's arguments.
    pub(super) fn may_be_overridden(&self, target: &Target<'_>, name: Name, site: &Site<'_>) -> bool {
        let Type::Object(Object { owner, is_exact: false, .. }) = target.receiver else { return false };
        let takes = |id: &MethodId| {
            self.workspace.origin(id.file) == Origin::Source && self.misfit(*id, &site.arguments).is_none()
        };
        self.workspace
            .descendants(owner)
            .into_iter()
            .filter_map(|it| self.find(it, name))
            .any(|it| it.definitions.iter().any(takes))
    }

    pub(super) fn excuses_constant(
        &self,
        reference: &Reference,
        Unresolved { segment, namespace }: Unresolved,
    ) -> bool {
        let (workspace, model, name) = (self.workspace, self.workspace.model(), reference.path.segments[segment]);
        // An alias of something unresolved is reported where it is defined, and a value may be any module.
        let Some(namespace) = workspace.follow_aliases(namespace).filter(|&it| workspace.kind(it).is_namespace())
        else {
            return true;
        };
        let ancestors = || workspace.ancestors(namespace.instance()).iter().map(|owner| owner.declaration);
        let is_bare = segment == 0 && !reference.path.rooted;
        let is_searched = |id: DeclarationId| match id {
            DeclarationId::ROOT => segment == 0,
            _ => {
                ancestors().any(|it| it == id)
                    || (is_bare
                        && model.lexical_scopes(&workspace.files, self.file, reference.scope).any(|it| it == id))
            }
        };
        let is_set = |(id, pattern): &(DeclarationId, NamePattern)| {
            pattern.matches(&name) && (is_searched(*id) || (*id == DeclarationId::DETACHED && pattern.has_letters()))
        };
        let const_missing = workspace.find_method(namespace.singleton(), "const_missing");
        let is_inherited = matches!(reference.role, Role::Value)
            && ancestors().any(|it| it != DeclarationId::ROOT && model.get(it).has_unresolved_ancestor);
        // Without built-in definitions, any first segment may be one of Ruby's own.
        let has_built_ins = workspace.files().next().is_some_and(|file| workspace.origin(file) == Origin::BuiltIn);
        self.probes.contains(&name)
            || (segment == 0 && !has_built_ins)
            || is_inherited
            || model.constant_patterns.iter().any(is_set)
            || const_missing
                .is_some_and(|it| it.definitions.iter().any(|id| workspace.origin(id.file).is_handwritten()))
    }
}
