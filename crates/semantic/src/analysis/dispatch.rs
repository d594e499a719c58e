//! Finds the methods that a call may run.

use smallvec::SmallVec;

use super::Walker;
use super::calls::Site;
use crate::Origin;
use crate::facts::*;
use crate::model::{DeclarationId, DeclarationKind, Member, MethodId, Owner};
use crate::syntax::Name;
use crate::types::{Evaluator, Object, Type};

const MAX_ALIASES: usize = 8;

/// Kernel's private functions that are also common names of generated methods.
const KERNEL_FUNCTIONS: [&str; 8] = ["fail", "format", "load", "open", "print", "select", "system", "test"];

/// What a call runs for one member of its receiver's type.
pub(super) struct Target<'w> {
    pub receiver: Type,
    /// What the call names. They may be aliases.
    pub definitions: &'w [MethodId],
    /// The definitions whose parameters and signatures apply; none if that is in doubt.
    pub bodies: &'w [MethodId],
    /// The result, where it does not come from a signature.
    pub result: Option<Type>,
}

/// The receivers to look a method up on. `nil` is looked through.
pub(super) fn objects(receiver: &Type) -> SmallVec<[Object; 1]> {
    match receiver {
        Type::Object(object) if !receiver.is(Core::NilClass) => smallvec::smallvec![object.clone()],
        Type::Any(members) | Type::All(members) => members.iter().flat_map(objects).collect(),
        Type::Tuple(elements) => objects(&Type::generic(Core::Array, vec![Type::union(elements.iter().cloned())])),
        _ => SmallVec::new(),
    }
}

impl<'w> Walker<'w> {
    pub(super) fn dispatch(&self, receiver: &Type, site: &Site<'_>) -> SmallVec<[Target<'w>; 1]> {
        objects(receiver).into_iter().filter_map(|object| self.target(object, site)).collect()
    }

    pub(super) fn find(&self, owner: Owner, name: Name) -> Option<Member<'w>> {
        self.workspace.model().find_method(&self.workspace.files, owner, name)
    }

    fn target(&self, object: Object, site: &Site<'_>) -> Option<Target<'w>> {
        let owner = object.owner;
        let is_module = self.workspace.kind(owner.declaration) != DeclarationKind::Class;
        let mut member = self.find(owner, site.name).or_else(|| {
            let fallback = if is_module && owner.side == Side::Instance {
                DeclarationId::ROOT.instance()
            } else {
                self.model_of(&object)?.singleton()
            };
            Some(Member { is_certain: false, ..self.find(fallback, site.name)? })
        })?;
        // Sorbet declares Kernel's private functions, such as `open` and `select`, as public.
        let kernel = DeclarationId::from(Core::Kernel);
        if member.owner == kernel.instance() && !site.is_on_self {
            member.is_certain &=
                self.find(kernel.singleton(), site.name).is_none_or(|it| it.owner != kernel.singleton())
                    && !KERNEL_FUNCTIONS.contains(&site.name.as_str());
        }
        // A `def` at the top level is private too.
        let is_top_level = |id: &MethodId| {
            self.workspace.origin(id.file) == Origin::Source && self.workspace.method(*id).holder.scope == ScopeId::TOP
        };
        member.is_certain &= site.is_on_self || !member.definitions.iter().all(is_top_level);
        let instance =
            object.arguments.first().filter(|_| owner == DeclarationId::from(Core::Class).instance()).cloned();
        let receiver = Type::Object(object);
        let mut result = None;
        match site.name.as_str() {
            "class" if member.owner == kernel.instance() && owner.side == Side::Instance => {
                result = Some(if is_module { Type::Untyped } else { Type::of(owner.declaration.singleton()) });
            }
            "define" if owner.declaration.is(Core::Data) => result = Some(Type::Untyped),
            "new" if owner.side == Side::Singleton && self.workspace.has_plain_new(owner.declaration) => {
                return Some(self.constructor(receiver.attached(), owner.declaration, member));
            }
            "new"
                if member.owner == DeclarationId::from(Core::Class).instance() || owner.declaration.is(Core::Class) =>
            {
                result = Some(instance.unwrap_or_default());
            }
            _ => {}
        }
        Some(Target { receiver, definitions: member.definitions, bodies: self.bodies(member), result })
    }

    fn constructor(&self, instance: Type, class: DeclarationId, new: Member<'w>) -> Target<'w> {
        let mut initialize =
            self.find(class.instance(), Name::from("initialize")).unwrap_or(Member { is_certain: false, ..new });
        // A class that is written in C may have an `initialize` that its RBI does not list.
        let nearer = self.workspace.ancestors(class.instance()).iter().take_while(|it| **it != initialize.owner);
        let mut nearer = nearer.filter(|it| {
            it.declaration != DeclarationId::ROOT && self.workspace.kind(it.declaration) == DeclarationKind::Class
        });
        let is_built_in = |owner: &Owner| self.has_body_from(owner.declaration, Origin::BuiltIn);
        let is_from_gem = |owner: &Owner| self.has_body_from(owner.declaration, Origin::Gem);
        let is_default = initialize.owner.declaration.is(Core::BasicObject);
        initialize.is_certain &= !nearer.any(|it| is_built_in(it) || (is_default && is_from_gem(it)));
        Target {
            receiver: instance.clone(),
            definitions: initialize.definitions,
            bodies: self.bodies(initialize),
            result: Some(instance),
        }
    }

    fn has_body_from(&self, id: DeclarationId, origin: Origin) -> bool {
        self.workspace.model().get(id).bodies.iter().any(|(file, _)| self.workspace.origin(*file) == origin)
    }

    /// Follows aliases. One whose original is redefined after it names a method that is no longer to be seen.
    fn bodies(&self, mut member: Member<'w>) -> &'w [MethodId] {
        for _ in 0..MAX_ALIASES {
            let (&[alias], true) = (member.definitions, member.is_certain) else { break };
            let MethodKind::Alias(original) = self.workspace.method(alias).kind else { break };
            let is_later = |it: &MethodId| {
                it.file == alias.file && it.index > alias.index && self.workspace.text(it.file).is_some()
            };
            match self.find(member.owner, original) {
                Some(found) if !found.definitions.iter().any(is_later) => member = found,
                _ => return &[],
            }
        }
        if member.is_certain { member.definitions } else { &[] }
    }

    pub(super) fn descends_from(&self, class: DeclarationId, ancestor: &str) -> bool {
        let ancestor = self.workspace.find_constant(ancestor);
        ancestor.is_some_and(|ancestor| self.workspace.ancestors(class.instance()).contains(&ancestor.instance()))
    }

    /// The model of an Active Record relation, whose class methods the relation answers too.
    pub(super) fn model_of(&self, relation: &Object) -> Option<DeclarationId> {
        let (workspace, class) = (self.workspace, relation.owner.declaration);
        if relation.owner.side == Side::Singleton
            || workspace.model().get(class).type_members.is_empty()
            || !self.descends_from(class, "ActiveRecord::Relation")
        {
            return None;
        }
        let (file, index) =
            *workspace.model().get(*workspace.model().get(class).type_members.first()?).assignments.first()?;
        let ConstantValue::TypeMember { fixed: Some(model), .. } =
            &workspace.facts(file).constants[index as usize].value
        else {
            return None;
        };
        Evaluator::new(workspace, &Type::Untyped, &[])
            .evaluate(file, model)
            .owners()
            .first()
            .map(|owner| owner.declaration)
    }
}
