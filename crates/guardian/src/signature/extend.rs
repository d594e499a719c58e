//! Whether a class can call `sig`, and the edit that lets it.

use tapioca_semantic::facts::Core;
use tapioca_semantic::{DeclarationId, Owner};

use crate::context::FileContext;
use crate::survey::Scope;
use crate::{Edit, SourceFile};

/// `None` when that cannot be told.
pub(crate) fn lacks_sig_method(context: &FileContext<'_>, scope: &Scope<'_>) -> Option<bool> {
    let workspace = context.project.workspace;
    let lacks = |owner: Owner| match workspace.find_method(owner, "sig") {
        Some(_) => Some(false),
        None => (!workspace.has_unknown_ancestor(owner)).then_some(true),
    };
    // Built-in definitions without it say nothing about who has it.
    workspace.find_method(workspace.find_constant("T::Sig")?.instance(), "sig")?;
    let class = workspace.scope_declaration(context.id, workspace.scope_at(context.id, scope.first_statement? as u32));
    if scope.header_end.is_some() && !scope.is_singleton {
        return lacks(class.singleton());
    }

    // The index does not follow what is mixed into `main` or into a singleton class's own singleton.
    if scope.extends {
        return Some(false);
    }
    let lineage = std::iter::successors(Some(class), |&class| workspace.superclass(class)).take(MAX_DEPTH);
    let may_inherit = scope.is_singleton
        && lineage.flat_map(|class| workspace.definitions(class)).any(|body| {
            let text = workspace.text(body.file).and_then(|text| text.get(body.span.range())).unwrap_or_default();
            let is_this_body = body.file == context.id && body.span.range().contains(&scope.name.start);
            !is_this_body
                && ["class << self", "T::Sig"]
                    .iter()
                    .all(|words| memchr::memmem::find(text, words.as_bytes()).is_some())
        });
    let this = DeclarationId::from(if scope.is_singleton { Core::Class } else { Core::Object });
    lacks(this.instance()).filter(|_| !may_inherit)
}

/// Superclasses may form a cycle.
const MAX_DEPTH: usize = 100;

pub(crate) fn extend_t_sig(file: &SourceFile, scope: &Scope<'_>) -> Option<Edit> {
    let first = scope.first_statement?;
    let indentation = file.indentation(first);
    Some(match scope.header_end.map(|end| file.line_of(end)) {
        _ if !file.starts_line(first) => file.insert(first, "extend T::Sig; "),
        Some(header) => {
            let is_spaced = file.text(file.line_span(header + 1)).trim().is_empty();
            let gap = if is_spaced { "" } else { "\n" };
            file.insert(file.line_span(header).end, &format!("\n{indentation}extend T::Sig{gap}"))
        }
        // At the top level, `T` may not be loaded before the file's `require`s have run.
        None => return None,
    })
}
