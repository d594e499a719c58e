//! What there is to say about a symbol.

use tapioca_semantic::facts::{ConstantValue, Visibility};
use tapioca_semantic::{DeclarationId, DeclarationKind, MethodId, Origin, Type};

use crate::{Occurrence, Project, Symbol};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Hover {
    /// Code: a line for each signature, or the declaration.
    pub headings: Vec<String>,
    pub documentation: String,
    /// For what the project's source does not define: which kind of RBI does.
    pub provenance: Option<String>,
}

impl Hover {
    pub fn markdown(&self) -> String {
        let is_empty = self.headings.is_empty();
        self.below(if is_empty { String::new() } else { format!("```ruby\n{}\n```", self.headings.join("\n")) })
    }

    pub fn plain_text(&self) -> String {
        self.below(self.headings.join("\n"))
    }

    fn below(&self, heading: String) -> String {
        let parts = [heading.as_str(), &self.documentation, self.provenance.as_deref().unwrap_or_default()];
        parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join("\n\n")
    }
}

impl Project {
    pub fn hover(&self, occurrence: &Occurrence) -> Option<Hover> {
        let Symbol::Variable(variable) = &occurrence.symbol else { return self.describe(&occurrence.symbol) };
        let heading = format!("{}: {}", variable.name, self.workspace().display_type(&occurrence.value));
        Some(Hover { headings: vec![heading], ..Hover::default() })
    }

    /// For a constant or a known method.
    pub fn describe(&self, symbol: &Symbol) -> Option<Hover> {
        let workspace = self.workspace();
        let (headings, documentation) = match symbol {
            Symbol::Constant(id) => {
                let mut definitions = workspace.definitions(*id);
                definitions.sort_by_key(|it| !workspace.origin(it.file).is_handwritten());
                definitions.retain(|it| !matches!(workspace.origin(it.file), Origin::Dsl | Origin::Todo));
                let mut comments = definitions.into_iter().map(|it| self.constant_comment(it).documentation);
                (vec![self.declaration(*id)], comments.find(|text| !text.is_empty()).unwrap_or_default())
            }
            Symbol::Method(ids) => {
                let lines = |id: MethodId| {
                    let visibility = match workspace.method(id).visibility {
                        Visibility::Public => "",
                        Visibility::Protected => "protected ",
                        Visibility::Private => "private ",
                    };
                    workspace.display_signatures(id).into_iter().map(move |line| format!("{visibility}{line}"))
                };
                (self.best_typed(ids).into_iter().flat_map(lines).collect(), self.method_documentation(ids))
            }
            Symbol::UnknownMethod(_) | Symbol::Variable(_) => return None,
        };
        Some(Hover { headings, documentation, provenance: self.provenance(symbol) })
    }

    /// For each owner among these, the definition that says most: one with a signature, and of those the project's.
    pub(crate) fn best_typed(&self, ids: &[MethodId]) -> Vec<MethodId> {
        let workspace = self.workspace();
        let rank =
            |id: &MethodId| (workspace.method(*id).signatures.is_empty(), !workspace.origin(id.file).is_handwritten());
        let by_owner = ids.chunk_by(|a, b| workspace.method_owner(*a) == workspace.method_owner(*b));
        by_owner.filter_map(|twins| twins.iter().copied().min_by_key(rank)).collect()
    }

    pub(crate) fn method_documentation(&self, ids: &[MethodId]) -> String {
        let mut ids = ids.to_vec();
        ids.sort_by_key(|id| !self.workspace().origin(id.file).is_handwritten());
        ids.into_iter()
            .map(|id| self.method_comment(id).documentation)
            .find(|text| !text.is_empty())
            .unwrap_or_default()
    }

    pub(crate) fn declaration(&self, id: DeclarationId) -> String {
        let (workspace, name) = (self.workspace(), self.workspace().name(id));
        match workspace.kind(id) {
            DeclarationKind::Class => match workspace.superclass(id).filter(|it| *it != DeclarationId::ROOT) {
                Some(superclass) => format!("class {name} < {}", workspace.name(superclass)),
                None => format!("class {name}"),
            },
            DeclarationKind::Module | DeclarationKind::Namespace | DeclarationKind::Template => {
                format!("module {name}")
            }
            DeclarationKind::Alias => match workspace.follow_aliases(id) {
                Some(target) => format!("{name} = {}", workspace.name(target)),
                None => name,
            },
            DeclarationKind::TypeAlias => {
                let aliased = workspace.definitions(id).into_iter().find_map(|definition| {
                    let mut constants = workspace.facts(definition.file).constants.iter();
                    match &constants.find(|it| it.name_span == definition.name_span)?.value {
                        ConstantValue::TypeAlias(written) => Some(workspace.display_written(definition.file, written)),
                        _ => None,
                    }
                });
                format!("{name} = T.type_alias {{ {} }}", aliased.unwrap_or_default())
            }
            DeclarationKind::TypeMember => format!("{name} = type_member"),
            DeclarationKind::Value => match workspace.constant_type(id) {
                Type::Untyped => name,
                value => format!("{name}: {}", workspace.display_type(&value)),
            },
        }
    }

    fn provenance(&self, symbol: &Symbol) -> Option<String> {
        let item = self.item(symbol)?;
        let path = item.place.path.display();
        Some(match item.origin {
            Origin::Source => return None,
            Origin::BuiltIn => "Built in.".into(),
            Origin::Gem => {
                format!("From the gem `{}`.", item.place.path.file_stem()?.to_string_lossy().replace('@', " "))
            }
            Origin::Dsl => format!("Made by a DSL, and declared in `{path}`."),
            Origin::Annotation | Origin::Shim | Origin::Todo => format!("Declared in `{path}`."),
        })
    }
}
