//! Every name in a file's constant paths, each with what it means there.

use tapioca_semantic::facts::{Reference, Role, ScopeId, ScopeKind};
use tapioca_semantic::{ConstantPath, DeclarationId, FileId, Name, Span, Workspace};

pub(crate) struct ConstantSite {
    pub span: Span,
    pub scope: ScopeId,
    /// Whether no `::` comes before it.
    pub is_bare: bool,
    pub is_definition: bool,
    pub declaration: Option<DeclarationId>,
}

/// Only the names that `is_wanted` picks are resolved.
pub(crate) fn constant_sites(
    workspace: &Workspace,
    file: FileId,
    is_wanted: impl Fn(Name, Span) -> bool,
) -> Vec<ConstantSite> {
    let facts = workspace.facts(file);
    let mut sites = Vec::new();
    let mut add = |written: &Reference, defines: bool, known: Option<DeclarationId>| {
        let Reference { scope, path, .. } = written;
        for (index, &name) in path.segments.iter().enumerate() {
            let span = written.segment_span(index);
            if is_wanted(name, span) {
                let is_last = index + 1 == path.segments.len();
                let prefix = ConstantPath { rooted: path.rooted, segments: path.segments[..=index].into() };
                let declaration = known.filter(|_| is_last).or_else(|| workspace.resolve(file, *scope, &prefix).ok());
                let (is_bare, is_definition) = (index == 0 && !path.rooted, defines && is_last);
                sites.push(ConstantSite { span, scope: *scope, is_bare, is_definition, declaration });
            }
        }
    };
    let written = |scope, path: &ConstantPath, span| Reference { scope, path: path.clone(), role: Role::Value, span };
    for (id, scope) in facts.scopes_with_ids().filter(|(_, scope)| !scope.name_span.range().is_empty()) {
        if let ScopeKind::Class(path) | ScopeKind::Module(path) = &scope.kind {
            add(&written(scope.parent, path, scope.name_span), true, Some(workspace.scope_declaration(file, id)));
        }
    }
    facts.constants.iter().for_each(|it| add(&written(it.scope, &it.path, it.name_span), true, None));
    for reference in &facts.references {
        // In `class Admin::Post` nested in `module Admin`, `< Post` cannot mean the class that is being defined.
        let heir = || {
            facts
                .scopes_with_ids()
                .filter(|(_, it)| it.name_span.end <= reference.span.start && it.span.touches(reference.span.end))
                .last()
        };
        let superclass = (reference.role == Role::Superclass).then(heir).flatten();
        let superclass = superclass.and_then(|(id, _)| workspace.superclass(workspace.scope_declaration(file, id)));
        add(reference, false, superclass.filter(|&class| workspace.short_name(class) == reference.path.last()));
    }
    sites
}
