//! One definition, as lists and trees show it.

use std::ops::Range;

use tapioca_guardian::Place;
use tapioca_semantic::facts::MethodKind;
use tapioca_semantic::{DeclarationId, DeclarationKind, Definition, MethodId, Origin};

use crate::{Project, Symbol};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Item {
    /// `Post` or `title`.
    pub name: String,
    /// `Admin::Post` or `Post#title`.
    pub full_name: String,
    pub kind: Kind,
    pub origin: Origin,
    /// Of the name.
    pub place: Place,
    /// The whole definition. It holds the name.
    pub extent: Range<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Class,
    Module,
    Constant,
    Type,
    Method,
    Constructor,
    Attribute,
    Variable,
    /// A keyword parameter.
    Keyword,
    /// The code of a file that is in no class and no method.
    File,
}

impl Project {
    /// Every definition of a constant or a method, the source's before those of RBIs.
    pub fn items(&self, symbol: &Symbol) -> Vec<Item> {
        let mut items: Vec<_> = match symbol {
            Symbol::Constant(id) => {
                self.workspace().definitions(*id).into_iter().filter_map(|it| self.constant_item(*id, it)).collect()
            }
            Symbol::Method(ids) => ids.iter().filter_map(|id| self.method_item(*id)).collect(),
            Symbol::UnknownMethod(_) | Symbol::Variable(_) => Vec::new(),
        };
        items.sort_by_key(|item| item.origin != Origin::Source);
        items.dedup_by(|a, b| a.place == b.place);
        items
    }

    /// The first of [`Project::items`].
    pub fn item(&self, symbol: &Symbol) -> Option<Item> {
        let Symbol::Constant(id) = symbol else { return self.items(symbol).into_iter().next() };
        let definitions = self.workspace().definitions(*id).into_iter();
        self.constant_item(*id, definitions.min_by_key(|it| self.workspace().origin(it.file) != Origin::Source)?)
    }

    pub fn method_item(&self, id: MethodId) -> Option<Item> {
        let (workspace, method) = (self.workspace(), self.workspace().method(id));
        let definition = Definition { file: id.file, name_span: method.name_span, span: method.span };
        self.item_at(definition, method.name.to_string(), workspace.method_name(id), self.method_kind(id))
    }

    pub fn constant_item(&self, id: DeclarationId, definition: Definition) -> Option<Item> {
        let workspace = self.workspace();
        self.item_at(definition, workspace.short_name(id).to_string(), workspace.name(id), self.constant_kind(id))
    }

    fn item_at(&self, definition: Definition, name: String, full_name: String, kind: Kind) -> Option<Item> {
        let Definition { file, name_span, span } = definition;
        let extent = span.start.min(name_span.start) as usize..span.end.max(name_span.end) as usize;
        Some(Item {
            name,
            full_name,
            kind,
            origin: self.workspace().origin(file),
            place: self.place(file, name_span)?,
            extent,
        })
    }

    pub(crate) fn method_kind(&self, id: MethodId) -> Kind {
        let method = self.workspace().method(id);
        match method.kind {
            _ if method.name == "initialize" => Kind::Constructor,
            MethodKind::Attribute => Kind::Attribute,
            _ => Kind::Method,
        }
    }

    pub(crate) fn constant_kind(&self, id: DeclarationId) -> Kind {
        match self.workspace().kind(id) {
            DeclarationKind::Class => Kind::Class,
            DeclarationKind::Module | DeclarationKind::Namespace | DeclarationKind::Template => Kind::Module,
            DeclarationKind::Value | DeclarationKind::Alias => Kind::Constant,
            DeclarationKind::TypeAlias | DeclarationKind::TypeMember => Kind::Type,
        }
    }
}
