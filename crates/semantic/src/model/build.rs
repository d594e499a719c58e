//! Builds the model: first every name is declared, then what refers to other names is linked.

use rustc_hash::FxHashMap;

use super::*;
use crate::Origin;
use crate::facts::*;
use crate::syntax::{ConstantPath, NESTING_LIMIT};
use crate::workspace::Files;

/// A link that waits for a constant to resolve, which may in turn wait for other links.
#[derive(Clone, Copy)]
enum Pending {
    Reopened(ScopeId),
    Alias(DeclarationId, ReferenceId),
    Superclass(ScopeId, ReferenceId),
    Mixin(usize, ReferenceId),
}

struct Builder<'w> {
    files: &'w Files,
    model: Model,
    pending: Vec<(FileId, Pending)>,
    macros: FxHashMap<Name, Vec<DeclarationId>>,
}

impl Model {
    pub fn build(files: &Files) -> Model {
        let mut builder = Builder { files, model: Model::default(), pending: Vec::new(), macros: FxHashMap::default() };
        builder.model.scopes.resize(files.capacity(), Vec::new());
        let most = files.ids().map(|file| files.facts(file)).map(|it| it.scopes.len() + it.constants.len()).sum();
        builder.model.declarations.reserve(most);
        builder.model.members.reserve(most);
        for name in Core::NAMES {
            builder.declare(DeclarationId::ROOT, Name::from(name));
        }
        builder.add(DeclarationId::ROOT, Name::default(), DeclarationKind::Template);
        files.ids().for_each(|file| builder.declare_names(file));
        files.ids().for_each(|file| builder.plan_links(file));
        builder.link();
        files.ids().for_each(|file| builder.apply_run_time_effects(file));
        builder.settle();
        builder.model.is_linked = true;
        builder.model
    }
}

impl Builder<'_> {
    fn at(&mut self, id: DeclarationId) -> &mut Declaration {
        &mut self.model.declarations[id.0 as usize]
    }

    fn add(&mut self, parent: DeclarationId, name: Name, kind: DeclarationKind) -> DeclarationId {
        self.model.declarations.push(Declaration {
            name,
            parent,
            kind,
            bodies: SmallVec::new(),
            assignments: SmallVec::new(),
            alias_of: None,
            superclass: None,
            links: Vec::new(),
            type_members: Vec::new(),
            is_partial: [false; 2],
            has_unresolved_ancestor: false,
            has_unknown_superclass: false,
            is_universal: false,
            has_members: false,
            constant_sources: OnceLock::new(),
            sides: Default::default(),
            ancestries: Default::default(),
        });
        DeclarationId(self.model.declarations.len() as u32 - 1)
    }

    fn declare(&mut self, parent: DeclarationId, name: Name) -> DeclarationId {
        self.model.member(parent, name).unwrap_or_else(|| {
            let id = self.add(parent, name, DeclarationKind::Namespace);
            self.model.members.insert((parent, name), id);
            self.model.nested_names.extend((parent != DeclarationId::ROOT).then_some(name));
            self.at(parent).has_members = true;
            id
        })
    }

    /// As in Sorbet, nothing is looked up: `class A::B` in `module M` is `M::A::B`.
    fn declare_path(&mut self, scope: DeclarationId, path: &ConstantPath, kind: DeclarationKind) -> DeclarationId {
        let start = if path.rooted { DeclarationId::ROOT } else { scope };
        let id = path.segments.iter().fold(start, |parent, name| self.declare(parent, *name));
        let known = self.at(id).kind;
        if known == DeclarationKind::Namespace || (kind.is_namespace() && !known.is_namespace()) {
            self.at(id).kind = kind;
        }
        id
    }

    fn declare_names(&mut self, file: FileId) {
        let facts = self.files.facts(file);
        let mut scopes: Vec<DeclarationId> = Vec::with_capacity(facts.scopes.len());
        for (index, scope) in facts.scopes.iter().enumerate() {
            let scope_id = ScopeId(index as u32);
            let parent = scopes.get(scope.parent.0 as usize).copied().unwrap_or(DeclarationId::ROOT);
            let id = match &scope.kind {
                ScopeKind::Top => DeclarationId::ROOT,
                ScopeKind::Class(path) => self.declare_path(parent, path, DeclarationKind::Class),
                ScopeKind::Module(path) => self.declare_path(parent, path, DeclarationKind::Module),
                ScopeKind::Template(trigger) => self.declare_template(parent, *trigger),
                ScopeKind::Detached => DeclarationId::DETACHED,
                ScopeKind::Reopened(_) => {
                    self.pending.push((file, Pending::Reopened(scope_id)));
                    scopes.push(DeclarationId::DETACHED);
                    continue;
                }
            };
            self.at(id).bodies.push((file, scope_id));
            scopes.push(id);
        }
        for (index, constant) in facts.constants.iter().enumerate() {
            let kind = match constant.value {
                ConstantValue::Value(_) => DeclarationKind::Value,
                ConstantValue::Alias(_) => DeclarationKind::Alias,
                ConstantValue::TypeAlias(_) => DeclarationKind::TypeAlias,
                ConstantValue::TypeMember { .. } => DeclarationKind::TypeMember,
            };
            let id = self.declare_path(scopes[constant.scope.0 as usize], &constant.path, kind);
            self.at(id).assignments.push((file, index as u32));
            let Declaration { parent, kind: settled, ref assignments, .. } = *self.model.get(id);
            match constant.value {
                ConstantValue::Alias(target) if settled == kind => {
                    self.pending.push((file, Pending::Alias(id, target)))
                }
                ConstantValue::TypeMember { .. } if assignments.len() == 1 => self.at(parent).type_members.push(id),
                _ => {}
            }
        }
        self.model.scopes[file.index()] = scopes;
    }

    fn declare_template(&mut self, module: DeclarationId, trigger: Trigger) -> DeclarationId {
        let template = self.add(module, Name::default(), DeclarationKind::Template);
        match trigger {
            Trigger::Included => self.at(module).links.push((Link::Template, template)),
            Trigger::Extended => self.at(module).links.push((Link::ExtendedTemplate, template)),
            Trigger::Called(name) => self.macros.entry(name).or_default().push(template),
        }
        template
    }

    fn plan_links(&mut self, file: FileId) {
        let facts = self.files.facts(file);
        for (index, scope) in facts.scopes.iter().enumerate() {
            let (Some(superclass), scope) = (scope.superclass, ScopeId(index as u32)) else { continue };
            let class = self.model.scope(file, scope);
            match superclass {
                Ancestor::Written(id) | Ancestor::Indexed(id) => {
                    self.pending.push((file, Pending::Superclass(scope, id)))
                }
                Ancestor::Core(core) => _ = self.at(class).superclass.get_or_insert(core.into()),
                Ancestor::Itself | Ancestor::Computed => {}
            }
            self.at(class).has_unknown_superclass |= matches!(superclass, Ancestor::Indexed(_) | Ancestor::Computed);
        }
        for (index, mixin) in facts.mixins.iter().enumerate() {
            if let Ancestor::Written(reference) = mixin.module {
                self.pending.push((file, Pending::Mixin(index, reference)));
            }
        }
    }

    fn link(&mut self) {
        let mut pending = std::mem::take(&mut self.pending);
        for _ in 0..NESTING_LIMIT {
            let before = pending.len();
            pending.retain(|&(file, link)| self.try_link(file, link, false).is_none());
            if pending.len() == before {
                break;
            }
        }
        for (file, link) in pending {
            if self.try_link(file, link, true).is_none() {
                self.give_up(file, link);
            }
        }
    }

    fn namespace(
        &self,
        file: FileId,
        scope: ScopeId,
        path: &ConstantPath,
        skipped: Option<DeclarationId>,
    ) -> Option<DeclarationId> {
        let found = self.model.resolve_skipping(self.files, (file, scope), path, Rules::Ruby, skipped).ok()?;
        self.model.follow_aliases(found).filter(|&id| self.model.get(id).kind.is_namespace())
    }

    fn try_link(&mut self, file: FileId, link: Pending, is_last_try: bool) -> Option<()> {
        let facts = self.files.facts(file);
        match link {
            Pending::Reopened(scope) => {
                let Scope { parent, kind: ScopeKind::Reopened(path), .. } = facts.scope(scope) else { return None };
                let id = self.namespace(file, *parent, path, None)?;
                self.model.scopes[file.index()][scope.0 as usize] = id;
                self.at(id).bodies.push((file, scope));
            }
            Pending::Alias(alias, target) => {
                let Reference { scope, path, .. } = facts.reference(target);
                let target =
                    self.model.resolve_skipping(self.files, (file, *scope), path, Rules::Ruby, Some(alias)).ok()?;
                let target = self.model.follow_aliases(target)?;
                self.at(alias).alias_of.get_or_insert(target);
            }
            Pending::Superclass(scope, reference) => {
                let (class, reference) = (self.model.scope(file, scope), facts.reference(reference));
                let superclass = self.namespace(file, reference.scope, &reference.path, Some(class))?;
                self.at(class).superclass.get_or_insert(superclass);
            }
            Pending::Mixin(index, reference) => {
                let (Mixin { holder, kind, .. }, reference) = (&facts.mixins[index], facts.reference(reference));
                let owner = self.model.scope(file, holder.scope);
                let waits = owner == DeclarationId::DETACHED && facts.scope(holder.scope).kind != ScopeKind::Detached;
                let module =
                    self.namespace(file, reference.scope, &reference.path, None).filter(|_| is_last_try || !waits)?;
                let link = match kind {
                    MixinKind::Include => Link::Include(holder.side),
                    MixinKind::Prepend => Link::Prepend(holder.side),
                    MixinKind::ClassMethods => Link::ClassMethods,
                    MixinKind::Required => Link::Required,
                };
                self.at(owner).links.push((link, module));
            }
        }
        Some(())
    }

    fn give_up(&mut self, file: FileId, link: Pending) {
        match link {
            Pending::Reopened(scope) => self.at(DeclarationId::DETACHED).bodies.push((file, scope)),
            Pending::Alias(..) => {}
            Pending::Superclass(scope, _) => {
                let class = self.at(self.model.scope(file, scope));
                (class.has_unknown_superclass, class.has_unresolved_ancestor) = (true, true);
            }
            Pending::Mixin(index, _) => {
                let Mixin { holder, kind, .. } = self.files.facts(file).mixins[index];
                let owner = self.at(self.model.scope(file, holder.scope));
                owner.is_partial[holder.side as usize] |= kind != MixinKind::ClassMethods;
                // An unknown module may bring class methods along.
                owner.is_partial[Side::Singleton as usize] = true;
                owner.has_unresolved_ancestor |= holder.side == Side::Instance;
            }
        }
    }

    fn apply_run_time_effects(&mut self, file: FileId) {
        let facts = self.files.facts(file);
        for Mixin { holder, module, .. } in &facts.mixins {
            let owner = self.model.scope(file, holder.scope);
            match module {
                Ancestor::Itself => self.at(owner).links.push((Link::Include(holder.side), owner)),
                Ancestor::Computed => self.at(owner).is_partial[holder.side as usize] = true,
                _ => {}
            }
        }
        for (holder, name) in &facts.macro_calls {
            let Some(templates) = self.macros.get(name) else { continue };
            let caller = self.model.scope(file, holder.scope);
            // In `class << self`, what a macro makes for instances goes to the class itself.
            let link = if holder.side == Side::Singleton { Link::Include(Side::Singleton) } else { Link::Template };
            let links = templates.iter().map(|template| (link, *template));
            self.model.declarations[caller.0 as usize].links.extend(links);
        }
        for (scope, pattern) in &facts.constant_patterns {
            self.model.constant_patterns.push((self.model.scope(file, *scope), pattern.clone()));
        }
    }

    fn settle(&mut self) {
        for id in self.model.ids() {
            let declaration = self.model.get(id);
            let extended = declaration.linked(Link::Include(Side::Singleton)).map(|module| self.model.get(module));
            let mut links: Vec<_> = extended
                .flat_map(|module| module.linked(Link::ExtendedTemplate))
                .map(|it| (Link::Template, it))
                .collect();
            if declaration.kind == DeclarationKind::Module && self.is_concern(id) {
                links.extend(self.model.member(id, Name::from("ClassMethods")).map(|it| (Link::ClassMethods, it)));
            }
            let is_unknown = self.is_declared_elsewhere(id);
            let declaration = self.at(id);
            declaration.links.extend(links);
            declaration.has_unknown_superclass |= is_unknown;
            if is_unknown {
                declaration.is_partial = [true; 2];
            }
        }
        self.close_universal_ancestors();
    }

    /// One script's `include` of something unknown into Object, Module or Kernel must not leave every class unchecked.
    fn close_universal_ancestors(&mut self) {
        let mut open: Vec<_> = Core::UNIVERSAL.map(DeclarationId::from).into();
        while let Some(id) = open.pop() {
            let declaration = self.at(id);
            if !std::mem::replace(&mut declaration.is_universal, true) {
                (declaration.is_partial, declaration.has_unresolved_ancestor) = ([false; 2], false);
                declaration.has_unknown_superclass = false;
                open.extend(declaration.links.iter().map(|(_, module)| *module));
            }
        }
    }

    fn is_concern(&self, module: DeclarationId) -> bool {
        let mut extended = self.model.get(module).linked(Link::Include(Side::Singleton));
        extended.any(|it| self.model.get(it).name.as_str() == "Concern")
    }

    /// Whether the real definition is in code that no file describes.
    fn is_declared_elsewhere(&self, id: DeclarationId) -> bool {
        let origins = |id: DeclarationId| {
            let bodies = self.model.get(id).bodies.iter();
            let defining = bodies.filter(|(file, scope)| {
                matches!(self.files.facts(*file).scope(*scope).kind, ScopeKind::Class(_) | ScopeKind::Module(_))
            });
            defining.map(|(file, _)| self.files.origin(*file))
        };
        let declaration = self.model.get(id);
        match declaration.kind {
            DeclarationKind::Namespace => true,
            DeclarationKind::Class | DeclarationKind::Module if origins(id).all(|it| it == Origin::Todo) => true,
            // `Client = Decorator.create(Base)`, and then `class Client`.
            DeclarationKind::Class if declaration.superclass.is_none() && self.is_assigned_in_source(id) => true,
            // The source reopens a class of a gem that the gem's RBI lacks, because it is loaded on demand.
            DeclarationKind::Class if declaration.superclass.is_none() && declaration.parent != DeclarationId::ROOT => {
                let is_library = |origin| matches!(origin, Origin::Gem | Origin::BuiltIn);
                !origins(id).any(is_library)
                    && (origins(declaration.parent).any(is_library) || self.has_foreign_namespace(id))
            }
            _ => false,
        }
    }

    fn is_assigned_in_source(&self, id: DeclarationId) -> bool {
        self.model.get(id).assignments.iter().any(|(file, _)| self.files.origin(*file) == Origin::Source)
    }

    /// Whether nothing defines the namespace, not even an autoloader, which does so for a folder of that name.
    fn has_foreign_namespace(&self, class: DeclarationId) -> bool {
        let (class, plain) = (self.model.get(class), |name: &str| name.replace('_', "").to_lowercase());
        let namespace = self.model.get(class.parent);
        let is_in_folder = |(file, _): &(FileId, ScopeId)| {
            self.files.path(*file).iter().any(|part| plain(&part.to_string_lossy()) == plain(&namespace.name))
        };
        namespace.kind == DeclarationKind::Namespace && !class.bodies.iter().any(is_in_folder)
    }
}
