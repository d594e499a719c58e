//! Where a symbol is defined, where its type is, and what implements it.

use tapioca_guardian::Place;
use tapioca_semantic::facts::{Method, TypeExpr};
use tapioca_semantic::{DeclarationId, FileId, MethodId, Origin, Type};

use crate::comments::Comment;
use crate::{Access, Item, Occurrence, Project, Symbol};

/// A call on an unknown receiver may mean any method of its name. A longer list than this helps nobody.
const MAX_GUESSES: usize = 20;

impl Project {
    /// A gem's RBI gives way to the gem's source, where that is installed, and any RBI to the project's source.
    /// For [`Symbol::UnknownMethod`] these are guesses: the methods of that name, the project's own if it has any.
    pub fn definitions(&self, symbol: &Symbol) -> Vec<Place> {
        let workspace = self.workspace();
        let found: Vec<(Item, Option<Comment>)> = match symbol {
            Symbol::Constant(id) => {
                let read = |it: tapioca_semantic::Definition| {
                    let is_gem = workspace.origin(it.file) == Origin::Gem;
                    Some((self.constant_item(*id, it)?, is_gem.then(|| self.constant_comment(it))))
                };
                workspace.definitions(*id).into_iter().filter_map(read).collect()
            }
            Symbol::Method(ids) => {
                let is_gem = |id: &MethodId| workspace.origin(id.file) == Origin::Gem;
                let read = |id: &MethodId| Some((self.method_item(*id)?, is_gem(id).then(|| self.method_comment(*id))));
                ids.iter().filter_map(read).collect()
            }
            Symbol::UnknownMethod(name) => {
                let mut guesses = self.methods_named(name);
                if guesses.first().is_some_and(|first| self.is_own(first)) {
                    guesses.retain(|guess| self.is_own(guess));
                }
                return guesses.iter().take(MAX_GUESSES).flat_map(|guess| self.definitions(guess)).collect();
            }
            Symbol::Variable(variable) => {
                let writes = self.references(symbol).resolved.into_iter().filter(|it| it.access == Access::Write);
                let count = if variable.name.starts_with('@') { usize::MAX } else { 1 };
                return writes.take(count).map(|it| it.place).collect();
            }
        };
        let is_real = |item: &Item| matches!(item.origin, Origin::Source | Origin::Gem | Origin::BuiltIn);
        let has_real = found.iter().any(|(item, _)| is_real(item));
        let mut found: Vec<_> = found.into_iter().filter(|(item, _)| is_real(item) || !has_real).collect();
        found.sort_by_key(|(item, _)| item.origin != Origin::Source);
        let mut places = Vec::new();
        for (item, comment) in found {
            let in_gem = comment.and_then(|it| self.place_in_gem(&it.location?, &item.place.path, &item.name));
            let place = in_gem.unwrap_or(item.place);
            if !places.contains(&place) {
                places.push(place);
            }
        }
        places
    }

    /// The classes of the value there, and then those of its elements. On a `def`, those that it returns.
    pub fn type_definitions(&self, occurrence: &Occurrence) -> Vec<Place> {
        let mut classes = Vec::new();
        match (&occurrence.symbol, &occurrence.value) {
            (Symbol::Method(ids), Type::Untyped) => {
                for id in ids {
                    let signatures = self.workspace().method(*id).signatures.iter();
                    signatures.for_each(|it| self.add_written_classes(id.file, &it.returns, &mut classes));
                }
            }
            (_, value) => add_classes(value, &mut classes),
        }
        let first_times = classes.iter().enumerate().filter(|(index, class)| !classes[..*index].contains(class));
        first_times.flat_map(|(_, class)| self.definitions(&Symbol::Constant(*class))).collect()
    }

    fn add_written_classes(&self, file: FileId, written: &TypeExpr, classes: &mut Vec<DeclarationId>) {
        let workspace = self.workspace();
        if let TypeExpr::Named(id, _) | TypeExpr::ClassOf(id) = written {
            let reference = workspace.facts(file).reference(*id);
            classes.extend(workspace.resolve(file, reference.scope, &reference.path));
        }
        if let TypeExpr::Named(_, inner) | TypeExpr::Core(_, inner) | TypeExpr::Any(inner) | TypeExpr::All(inner) =
            written
        {
            inner.iter().for_each(|part| self.add_written_classes(file, part, classes));
        }
    }

    /// A method's overrides, or all that inherit from a class or mix a module in. The project's own come first.
    pub fn implementations(&self, symbol: &Symbol) -> Vec<Item> {
        let workspace = self.workspace();
        let symbols: Vec<_> = match symbol {
            Symbol::Constant(id) => {
                let heirs = workspace.descendants(workspace.follow_aliases(*id).unwrap_or(*id).instance());
                heirs
                    .iter()
                    .filter(|heir| heir.declaration != *id)
                    .map(|heir| Symbol::Constant(heir.declaration))
                    .collect()
            }
            Symbol::Method(ids) => self.overrides(ids).into_iter().map(Symbol::Method).collect(),
            Symbol::UnknownMethod(_) | Symbol::Variable(_) => Vec::new(),
        };
        self.sorted_items(&symbols)
    }

    /// The definitions of each method that takes the place of these in some descendant.
    pub(crate) fn overrides(&self, ids: &[MethodId]) -> Vec<Vec<MethodId>> {
        let workspace = self.workspace();
        let mut found: Vec<Vec<MethodId>> = Vec::new();
        for id in ids {
            let Method { name, .. } = workspace.method(*id);
            for heir in workspace.descendants(workspace.method_owner(*id)) {
                let Some(member) = workspace.find_method(heir, name) else { continue };
                if !member.definitions.contains(id) && !found.iter().any(|known| known == member.definitions) {
                    found.push(member.definitions.to_vec());
                }
            }
        }
        found
    }

    pub(crate) fn sorted_items(&self, symbols: &[Symbol]) -> Vec<Item> {
        let mut items: Vec<_> = symbols.iter().filter_map(|symbol| self.item(symbol)).collect();
        items.sort_by(|a, b| {
            (!a.origin.is_handwritten(), &a.full_name).cmp(&(!b.origin.is_handwritten(), &b.full_name))
        });
        items.dedup();
        items
    }
}

fn add_classes(value: &Type, classes: &mut Vec<DeclarationId>) {
    classes.extend(value.owners().iter().map(|owner| owner.declaration));
    for member in value.members() {
        match member {
            Type::Object(object) => object.arguments.iter().for_each(|inner| add_classes(inner, classes)),
            Type::Tuple(elements) => elements.iter().for_each(|inner| add_classes(inner, classes)),
            _ => {}
        }
    }
}
