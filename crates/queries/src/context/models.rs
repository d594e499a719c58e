//! The columns, associations and scopes of an Active Record model.
//!
//! The source tells what the class itself declares. Its DSL RBI adds the types, and what concerns declare for it.

use tapioca_semantic::{DeclarationId, Name};

use super::Compiler;
use crate::usage::{Macro, Unit};

impl Compiler<'_> {
    pub(super) fn is_record(&self, id: DeclarationId) -> bool {
        self.descends_from(id, "ActiveRecord::Base")
            || self.macros(id).any(|it| it.is_association() || it.name == "scope")
    }

    /// Whether every relation has it, as `where`.
    pub(super) fn is_query_method(&self, name: Name) -> bool {
        let workspace = self.workspace;
        let relation = workspace.find_constant("ActiveRecord::Relation");
        let member = relation.and_then(|it| workspace.find_method(it.instance(), &name));
        ["all", "unscoped"].contains(&name.as_str())
            || member.is_some_and(|it| workspace.name(it.owner.declaration).starts_with("ActiveRecord::"))
    }

    /// `title: String`.
    pub(super) fn columns(&self, model: DeclarationId) -> Vec<String> {
        let generated = self.generated(model, "GeneratedAttributeMethods");
        let names = generated.iter().filter_map(|it| it.strip_suffix("_before_type_cast"));
        // Active Record makes `id_value` an alias of `id`.
        names.filter(|name| *name != "id_value").map(|name| self.typed(model, Name::from(name))).collect()
    }

    /// `belongs_to author: Author`.
    pub(super) fn associations(&self, model: DeclarationId) -> Vec<String> {
        let written: Vec<_> = self.macros(model).filter(|it| it.is_association()).collect();
        let generated = self.generated(model, "GeneratedAssociationMethods");
        let is_association = |name: &&Name| {
            let is_single = generated.contains(&Name::from(&format!("reload_{name}")));
            is_single || self.result(model, **name).is_some_and(|it| it.contains("CollectionProxy"))
        };
        let others =
            generated.iter().filter(is_association).filter(|name| written.iter().all(|it| it.subject != **name));
        let plain = |name| {
            let result = self.result(model, name).unwrap_or_default();
            let class = result.trim_start_matches("T.nilable(").trim_end_matches(')');
            match class.strip_suffix("::PrivateCollectionProxy") {
                Some(element) => format!("{name}: [{element}]"),
                None if class.is_empty() || class == "T.untyped" => name.to_string(),
                None => format!("{name}: {class}"),
            }
        };
        written
            .iter()
            .map(|it| format!("{} {}", it.name, plain(it.subject)))
            .chain(others.map(|name| plain(*name)))
            .collect()
    }

    pub(super) fn scopes(&self, model: DeclarationId) -> Vec<String> {
        let written: Vec<_> = self.macros(model).filter(|it| it.name == "scope").map(|it| it.subject).collect();
        // Without Active Record's RBI, a scope cannot be told from `where`.
        let can_tell = self.is_query_method(Name::from("where"));
        let generated = self.generated(model, "GeneratedRelationMethods").into_iter();
        let others = generated.filter(|name| can_tell && !self.is_query_method(*name) && !written.contains(name));
        written.iter().copied().chain(others).map(|name| name.to_string()).collect()
    }

    fn macros(&self, model: DeclarationId) -> impl Iterator<Item = &Macro> {
        self.usage.macros.iter().filter(move |it| it.class == model)
    }

    fn generated(&self, model: DeclarationId, module: &str) -> Vec<Name> {
        let workspace = self.workspace;
        let Some(&module) = workspace.constants_in(model).iter().find(|&&it| workspace.short_name(it) == module) else {
            return Vec::new();
        };
        workspace
            .members(module.instance())
            .into_iter()
            .filter(|it| it.owner.declaration == module)
            .map(|it| it.name)
            .collect()
    }

    fn typed(&self, model: DeclarationId, name: Name) -> String {
        self.result(model, name).map_or_else(|| name.to_string(), |result| format!("{name}: {result}"))
    }

    /// The class may override the generated method without a sig.
    fn result(&self, model: DeclarationId, name: Name) -> Option<String> {
        self.workspace.ancestors(model.instance()).iter().find_map(|&owner| {
            let id = Unit::Method(owner, name).best_method(self.workspace)?;
            Some(self.workspace.display_written(id.file, &self.workspace.method(id).signatures.first()?.returns))
        })
    }
}
