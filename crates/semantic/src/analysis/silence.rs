//! The reasons to keep quiet about a name that was not found. One false error costs more than ten missed ones.

use super::calls::Site;
use super::dispatch::{Target, objects};
use super::*;
use crate::Origin;
use crate::model::{DeclarationKind, Link};
use crate::types::Object;

/// What the top level's `self` answers, beyond Object's methods.
const MAIN_METHODS: [&str; 6] = ["define_method", "include", "private", "public", "ruby2_keywords", "using"];

/// Classes of Rails whose purpose is to answer names that nothing declares, each with the ending of those names.
const OPEN_CLASSES: [(&str, &str); 15] = [
    ("AbstractController::Collector", ""),
    ("ActionDispatch::Routing::RoutesProxy", ""),
    ("ActionMailer::Parameterized::Mailer", ""),
    ("ActionView::Helpers::TagHelper::TagBuilder", ""),
    ("ActiveRecord::Migration", ""),
    ("ActiveSupport::ArrayInquirer", "?"),
    ("ActiveSupport::BroadcastLogger", ""),
    ("ActiveSupport::EncryptedConfiguration", ""),
    ("ActiveSupport::OptionMerger", ""),
    ("ActiveSupport::OrderedOptions", ""),
    ("ActiveSupport::StringInquirer", "?"),
    ("Mime::Type", "?"),
    ("Rails::Application::Configuration::Custom", ""),
    ("Rails::Configuration::Generators", ""),
    ("Rails::Railtie::Configuration", ""),
];

impl Walker<'_> {
    pub(super) fn report_undefined(&mut self, receiver: &Type, site: &Site<'_>, trust: Trust) {
        let (name, objects) = (site.name, objects(receiver));
        let is_excused = objects.is_empty()
            || self.probes.contains(&name)
            || (receiver.is_nilable() && self.find(DeclarationId::from(Core::NilClass).instance(), name).is_some())
            || (trust == Trust::Likely && self.is_defined_anywhere(name))
            || objects.iter().any(|object| self.excuses_method(object, name));
        if !is_excused {
            self.report_unanswered(objects, site);
        }
    }

    pub(super) fn report_unanswered(&mut self, objects: impl IntoIterator<Item = Object>, site: &Site<'_>) {
        let describe = |Object { owner: Owner { declaration, side }, is_exact, .. }| Receiver {
            declaration,
            class_name: self.workspace.name(declaration),
            side,
            is_exact,
        };
        let kind =
            ProblemKind::UndefinedMethod { name: site.name, receivers: objects.into_iter().map(describe).collect() };
        self.found.problems.push(Problem { span: site.name_span, kind });
    }

    fn excuses_method(&mut self, object: &Object, name: Name) -> bool {
        let is_self = self.this.value.owners().contains(&object.owner);
        let key = (object.owner, name, object.is_exact, is_self);
        if let Some(known) = self.excuses.get(&key) {
            return *known;
        }
        let model = self.model_of(object).map(DeclarationId::singleton);
        let is_excused = [object.owner]
            .into_iter()
            .chain(model)
            .any(|it| self.may_answer(it, name) || self.is_dynamic_finder(it, name))
            || self.is_defined_on_unknown_receiver(name)
            || self.workspace.has_unlisted_method(object.owner, name)
            || (!object.is_exact && self.descendant_may_answer(object.owner, name, is_self));
        self.excuses.insert(key, is_excused);
        is_excused
    }

    /// Whether an unknown ancestor, a computed name or a `method_missing` may supply the method.
    pub(super) fn may_answer(&self, owner: Owner, name: Name) -> bool {
        let (workspace, method_missing) = (self.workspace, Name::from("method_missing"));
        workspace.has_unknown_ancestor(owner)
            || self.is_named_to_macro(owner, name)
            || workspace.ancestors(owner).iter().any(|&ancestor| {
                let table = workspace.model().table(&workspace.files, ancestor);
                let declaration = workspace.model().get(ancestor.declaration);
                let counts = |id: &MethodId| match workspace.origin(id.file) {
                    Origin::BuiltIn => {
                        !Core::NAMES.contains(&declaration.name.as_str()) && declaration.name != "Exception"
                    }
                    // Active Record declares one too, so a gem's would leave no model to check.
                    Origin::Gem => self.is_forwarded(ancestor, owner, name),
                    origin => origin.is_handwritten(),
                };
                // On what every object has, a wholly unknown name would leave nothing to check.
                let is_telling = |pattern: &NamePattern| !declaration.is_universal || pattern.has_letters();
                table.patterns.iter().any(|pattern| pattern.matches(&name) && is_telling(pattern))
                    || table.methods.get(&method_missing).is_some_and(|all| all.iter().any(counts))
            })
    }

    /// Whether the `method_missing` that a gem gives `holder` is known to answer this name for `receiver`.
    fn is_forwarded(&self, holder: Owner, receiver: Owner, name: Name) -> bool {
        let class = self.workspace.name(holder.declaration);
        if class == "Rails::Railtie" {
            return self.find(receiver.declaration.instance(), name).is_some();
        }
        OPEN_CLASSES.iter().any(|(open, ending)| class == *open && name.ends_with(ending))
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
    pub(super) fn is_defined_on_unknown_receiver(&self, name: Name) -> bool {
        let (workspace, detached) = (self.workspace, DeclarationId::DETACHED);
        let mut modules = workspace.model().get(detached).links.iter().map(|(_, module)| module.instance());
        let mut sides = [detached.instance(), detached.singleton()]
            .into_iter()
            .map(|it| workspace.model().table(&workspace.files, it));
        sides.any(|table| {
            table.methods.contains_key(&name) || table.patterns.iter().any(|it| it.has_letters() && it.matches(&name))
        }) || modules.any(|module| self.find(module, name).is_some())
    }

    fn descendant_may_answer(&self, owner: Owner, name: Name, is_self: bool) -> bool {
        let workspace = self.workspace;
        if Core::UNIVERSAL.into_iter().any(|it| owner.declaration.is(it)) {
            let has_mixin = self.facts.mixins.iter().any(|mixin| mixin.holder.scope == ScopeId::TOP);
            return has_mixin || self.is_defined_anywhere(name) || MAIN_METHODS.contains(&name.as_str());
        }
        if workspace.kind(owner.declaration) == DeclarationKind::Class {
            return self.is_defined_anywhere(name)
                && workspace.descendants(owner).into_iter().any(|it| self.find(it, name).is_some());
        }
        let is_host =
            |it: &Owner| it.side == Side::Singleton || workspace.kind(it.declaration) == DeclarationKind::Class;
        let descendants = workspace.descendants(owner);
        let mut hosts = descendants.iter().copied().filter(is_host).peekable();
        if !is_self && self.is_interface(owner.declaration) {
            return self.find(DeclarationId::ROOT.instance(), name).is_some()
                || hosts.any(|host| self.find(host, name).is_some() || self.may_answer(host, name));
        }
        // A module has hosts that no file shows, so any class that has the method could be one.
        self.is_defined_anywhere(name)
            || match hosts.peek() {
                Some(_) => hosts.all(|host| self.may_answer(host, name)),
                None => !self.needs_nothing_of_hosts(owner.declaration),
            }
    }

    /// A module of the project with signatures is a type that says all that its callers may rely on.
    fn is_interface(&self, module: DeclarationId) -> bool {
        self.workspace.model().get(module).bodies.iter().any(|&(file, scope)| {
            let mut methods = self.workspace.facts(file).methods.iter();
            self.workspace.origin(file) == Origin::Source
                && methods.any(|it| it.holder.scope == scope && !it.signatures.is_empty())
        })
    }

    /// It names its required ancestors, or has module functions, which run on the module itself.
    fn needs_nothing_of_hosts(&self, module: DeclarationId) -> bool {
        let (workspace, declaration) = (self.workspace, self.workspace.model().get(module));
        let has_functions = |&(file, scope): &(FileId, ScopeId)| {
            let mut pairs = workspace.facts(file).methods.windows(2);
            pairs.any(|it| {
                it[0].holder.scope == scope
                    && it[0].span == it[1].span
                    && it[0].holder != it[1].holder
                    && matches!(it[0].kind, MethodKind::Def { .. })
            })
        };
        declaration.linked(Link::Required).next().is_some() || declaration.bodies.iter().any(has_functions)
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
        // In `class << self`, the constants of what the class extends are in reach.
        let mut extended = workspace.ancestors(namespace.singleton()).iter().filter(|it| it.side == Side::Instance);
        let is_extended = is_bare && extended.any(|it| model.member(it.declaration, name).is_some());
        self.probes.contains(&name)
            || is_extended
            || (segment == 0 && !has_built_ins)
            || is_inherited
            || model.constant_patterns.iter().any(is_set)
            || const_missing
                .is_some_and(|it| it.definitions.iter().any(|id| workspace.origin(id.file).is_handwritten()))
    }
}
