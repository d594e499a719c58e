//! Local, instance and class variables.

use ruby_prism::{ConstantList, MultiWriteNode, Node};

use super::calls::Site;
use super::{Argument, ArgumentKind, Trust, VariableHome, VariableUse, Walker};
use crate::facts::Core;
use crate::model::Owner;
use crate::syntax::{Name, Span, name_of};
use crate::types::{Evaluator, Type};

#[derive(Clone)]
pub(super) struct Local {
    pub name: Name,
    pub value: Type,
    /// What `T.let` gave it, which holds in loops and blocks too.
    declared: Type,
    home: u32,
}

impl Walker<'_> {
    /// All of a body's variables exist from its start, so the branches of a condition have the same ones.
    pub(super) fn declare_locals(&mut self, home: u32, names: &ConstantList<'_>) {
        let local = |name| Local { name: name_of(&name), value: Type::nil(), declared: Type::Untyped, home };
        self.locals.extend(names.iter().map(local));
    }

    pub(super) fn declare_local(&mut self, home: u32, name: Name, value: Type) {
        self.locals.push(Local { name, value, declared: Type::Untyped, home });
    }

    pub(super) fn local(&mut self, name: Name) -> Option<&mut Local> {
        self.locals.iter_mut().rfind(|local| local.name == name)
    }

    /// Gives up on the variables that are assigned in code that may run any number of times, or stop half way.
    pub(super) fn forget_locals_within(&mut self, span: Span) {
        let writes = &self.facts.local_writes;
        let first = writes.partition_point(|(offset, _)| *offset < span.start);
        for (_, name) in writes[first..].iter().take_while(|(offset, _)| *offset < span.end) {
            if let Some(local) = self.local(*name) {
                local.value = local.declared.clone();
            }
        }
    }

    fn lookup(&mut self, name: Name) -> (Type, VariableHome) {
        if !name.starts_with('@') {
            return self
                .local(name)
                .map_or((Type::Untyped, VariableHome::Unknown), |it| (it.value.clone(), VariableHome::Local(it.home)));
        }
        let (Type::Object(this), Trust::Likely | Trust::Full) = (&self.this.value, self.this.trust) else {
            return (Type::Untyped, VariableHome::Unknown);
        };
        let (workspace, model) = (self.workspace, self.workspace.model());
        let home = if name.starts_with("@@") { this.owner.declaration.instance() } else { this.owner };
        let declared_in = |owner: &Owner| Some((*owner, *model.table(&workspace.files, *owner).variables.get(&name)?));
        let Some((owner, (file, index))) = workspace.ancestors(home).iter().find_map(declared_in) else {
            return (Type::Untyped, VariableHome::Object(home));
        };
        let written = &workspace.facts(file).variables[index as usize].declared;
        (Evaluator::new(workspace, &self.this.value, &[]).evaluate(file, written), VariableHome::Object(owner))
    }

    pub(super) fn read(&mut self, name: Name, span: Span) -> Type {
        let (value, home) = self.lookup(name);
        self.found.variables.push(VariableUse { name, span, value: value.clone(), is_write: false, home });
        value
    }

    pub(super) fn write(&mut self, name: Name, span: Span, value: Type) -> Type {
        // An array in a variable may be changed in place, so its literal says little about its elements.
        let stored =
            |member: &Type| if let Type::Tuple(_) = member { Type::literal(Core::Array) } else { member.clone() };
        let stored = Type::union(value.members().iter().map(stored));
        if let Some(local) = self.local(name) {
            local.value = stored.clone();
        }
        let home = self.lookup(name).1;
        self.found.variables.push(VariableUse { name, span, value: stored, is_write: true, home });
        value
    }

    pub(super) fn assign(&mut self, name: Name, span: Span, node: &Node<'_>) -> Type {
        let value = self.expression(node);
        if self.facts.assertions.contains_key(&Span::of(node))
            && let Some(local) = self.local(name)
        {
            local.declared = value.clone();
        }
        self.write(name, span, value)
    }

    pub(super) fn assign_unless_set(&mut self, name: Name, span: Span, node: &Node<'_>) -> Type {
        let old = self.lookup(name).0;
        let kept = if old.is(Core::NilClass) { Type::Never } else { old.truthy() };
        let value = self.maybe(|walker| walker.expression(node));
        self.write(name, span, kept.or(value))
    }

    /// `total += value`.
    pub(super) fn update(&mut self, (name, span): (Name, Span), operator: (Name, Span), node: &Node<'_>) -> Type {
        let receiver = self.lookup(name).0;
        let argument = Argument { kind: ArgumentKind::Positional, span: Span::of(node), value: self.expression(node) };
        let site = Site::new(operator, Span { end: argument.span.end, ..span }, vec![argument]);
        let value = self.send(receiver, site);
        self.write(name, span, value)
    }

    pub(super) fn multiple_assignment(&mut self, node: &MultiWriteNode<'_>) -> Type {
        let value = self.expression(&node.value());
        for (index, target) in node.lefts().iter().enumerate() {
            match (target.as_local_variable_target_node(), &value) {
                (Some(local), Type::Tuple(elements)) => self.write(
                    name_of(&local.name()),
                    Span::of(&target),
                    elements.get(index).cloned().unwrap_or_default(),
                ),
                _ => self.expression(&target),
            };
        }
        for target in node.rest().into_iter().chain(node.rights().iter()) {
            self.expression(&target);
        }
        value
    }
}
