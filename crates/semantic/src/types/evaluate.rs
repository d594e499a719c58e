//! Turns a written type into a resolved one, for a given receiver.

use std::cell::Cell;

use super::{Object, Type};
use crate::facts::*;
use crate::model::{DeclarationId, DeclarationKind};
use crate::syntax::Name;
use crate::workspace::{FileId, Workspace};

/// How many constants one type may resolve. It ends cycles of aliases.
const MAX_LOOKUPS: u32 = 100;

pub(crate) struct Evaluator<'a> {
    workspace: &'a Workspace,
    receiver: &'a Type,
    /// The values of the method's type parameters.
    variables: &'a [(Name, Type)],
    lookups: Cell<u32>,
}

impl<'a> Evaluator<'a> {
    pub fn new(workspace: &'a Workspace, receiver: &'a Type, variables: &'a [(Name, Type)]) -> Self {
        Evaluator { workspace, receiver, variables, lookups: Cell::new(0) }
    }

    pub fn evaluate(&self, file: FileId, written: &TypeExpr) -> Type {
        self.lookups.set(0);
        self.resolve(file, written).bounded()
    }

    fn resolve(&self, file: FileId, written: &TypeExpr) -> Type {
        let all = |list: &[TypeExpr]| list.iter().map(|it| self.resolve(file, it)).collect::<Vec<_>>();
        match written {
            TypeExpr::Untyped | TypeExpr::Enclosing => Type::Untyped,
            TypeExpr::Void => Type::Void,
            TypeExpr::Never => Type::Never,
            TypeExpr::Boolean => Type::boolean(),
            TypeExpr::SelfType => self.receiver.clone(),
            TypeExpr::AttachedClass => self.attached_class(),
            TypeExpr::Core(Core::NilClass, _) => Type::nil(),
            TypeExpr::Core(class, arguments) => Type::generic(*class, all(arguments)),
            TypeExpr::Named(reference, arguments) => match self.declaration(file, *reference) {
                Some(id) if self.workspace.kind(id).is_namespace() => Type::generic(id, all(arguments)),
                Some(id) if self.workspace.kind(id) == DeclarationKind::TypeMember => self.type_member(id),
                Some(id) => self.assigned(id),
                None => Type::Untyped,
            },
            TypeExpr::ClassOf(class) => {
                self.namespace(file, *class).map(|id| Type::of(id.singleton())).unwrap_or_default()
            }
            TypeExpr::New(class) => (self.namespace(file, *class))
                .filter(|&id| self.workspace.has_plain_new(id))
                .map(|id| Type::exactly(id.instance()))
                .unwrap_or_default(),
            TypeExpr::Any(members) => Type::union(members.iter().map(|it| self.resolve(file, it))),
            TypeExpr::All(members) => {
                Some(all(members)).filter(|it| !it.contains(&Type::Untyped)).map(Type::All).unwrap_or_default()
            }
            TypeExpr::Tuple(elements) => Type::Tuple(all(elements)),
            TypeExpr::Proc(_) => Type::generic(Core::Proc, Vec::new()),
            TypeExpr::Variable(name) => {
                let mut values = self.variables.iter().filter(|(bound, _)| bound == name).map(|(_, it)| it.clone());
                values.next().map(|first| values.fold(first, Type::or)).unwrap_or_default()
            }
        }
    }

    fn attached_class(&self) -> Type {
        match self.receiver {
            Type::Object(object) if self.workspace.kind(object.owner.declaration) == DeclarationKind::Class => {
                self.receiver.attached()
            }
            _ => Type::Untyped,
        }
    }

    fn declaration(&self, file: FileId, reference: ReferenceId) -> Option<DeclarationId> {
        if self.lookups.replace(self.lookups.get() + 1) >= MAX_LOOKUPS {
            return None;
        }
        let Reference { scope, path, .. } = self.workspace.facts(file).reference(reference);
        self.workspace.follow_aliases(self.workspace.resolve(file, *scope, path).ok()?)
    }

    fn namespace(&self, file: FileId, reference: ReferenceId) -> Option<DeclarationId> {
        self.declaration(file, reference).filter(|&id| self.workspace.kind(id).is_namespace())
    }

    fn values(&self, id: DeclarationId) -> impl Iterator<Item = (FileId, &'a Constant)> + use<'a> {
        let workspace = self.workspace;
        let assignments = workspace.model().get(id).assignments.iter();
        assignments.map(move |&(file, index)| (file, &workspace.facts(file).constants[index as usize]))
    }

    /// The type of a constant's value, or the type that a type alias names.
    pub fn assigned(&self, id: DeclarationId) -> Type {
        Type::union(self.values(id).map(|(file, constant)| match &constant.value {
            ConstantValue::Value(TypeExpr::Enclosing) => {
                let class = self.workspace.scope_declaration(file, constant.scope);
                if self.workspace.kind(class) == DeclarationKind::Class {
                    Type::of(class.instance())
                } else {
                    Type::Untyped
                }
            }
            ConstantValue::Value(written) | ConstantValue::TypeAlias(written) => self.resolve(file, written),
            _ => Type::Untyped,
        }))
    }

    /// A class declares its ancestors' type members again, so they are matched by name.
    fn type_member(&self, member: DeclarationId) -> Type {
        let Type::Object(Object { owner, arguments, .. }) = self.receiver else { return Type::Untyped };
        let (model, name) = (self.workspace.model(), self.workspace.short_name(member));
        let mut ancestors = self.workspace.ancestors(owner.declaration.instance()).iter();
        let Some(own) = ancestors.find_map(|it| model.member(it.declaration, name)) else { return Type::Untyped };
        let fixed = |id| {
            self.values(id).find_map(|(file, constant)| match &constant.value {
                ConstantValue::TypeMember { side, fixed } if fixed.is_some() || *side == Side::Singleton => {
                    Some((file, fixed.as_ref()))
                }
                _ => None,
            })
        };
        if let Some((file, written)) = fixed(own) {
            return written.map(|written| self.resolve(file, written)).unwrap_or_default();
        }
        let mut open = model.get(owner.declaration).type_members.iter().filter(|&&id| fixed(id).is_none());
        match open.position(|&id| id == own) {
            Some(2) if owner.declaration.is(Core::Hash) && arguments.len() == 2 => Type::Tuple(arguments.clone()),
            position => position.and_then(|index| arguments.get(index)).cloned().unwrap_or_default(),
        }
    }
}

impl Workspace {
    /// The type of the expression that names this declaration.
    pub fn constant_type(&self, id: DeclarationId) -> Type {
        match self.follow_aliases(id) {
            Some(id) if self.kind(id).is_namespace() => Type::exactly(id.singleton()),
            Some(id) if self.kind(id) == DeclarationKind::Value => {
                Evaluator::new(self, &Type::Untyped, &[]).assigned(id).bounded()
            }
            _ => Type::Untyped,
        }
    }

    /// Whether `new` on this class gives an instance of it. `Class.new` and `Struct.new` give classes.
    pub(crate) fn has_plain_new(&self, class: DeclarationId) -> bool {
        let new = self.find_method(class.singleton(), "new");
        self.kind(class) == DeclarationKind::Class
            && ![Core::Class, Core::Module, Core::Struct, Core::Data].into_iter().any(|core| class.is(core))
            && new.is_none_or(|new| new.owner == DeclarationId::from(Core::Class).instance())
    }
}
