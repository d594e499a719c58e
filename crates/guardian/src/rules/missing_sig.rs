use tapioca_index::Sigil;

use crate::context::FileContext;
use crate::rule::{Check, Rule};
use crate::signature::add_signature;
use crate::source_file::span_of;
use crate::survey::{Declaration, Method, arguments, literal, span};
use crate::{Diagnostic, Span};

pub(super) static RULE: Rule = Rule {
    name: "missing-sig",
    summary: "A method or an attribute has no signature.",
    explanation: "\
Its callers' arguments, and all that they do with its result, go unchecked. With `strict_mode`, the rule applies to \
every file but those under `typed: ignore`.

```ruby
# typed: strict
def ring(times = 2) = :rung
```

A `sig`, an RBS comment, or a signature for the same method in an RBI will do.

The safe fix writes one in the style that most of the file's methods have. A parameter's type comes from its YARD tag, \
else from its default and from what the project's calls pass. The result's comes from `@return`, else from the literals \
that the method ends in. Anything else is `T.untyped`; where that is not allowed, there is no fix. sorbet-runtime \
enforces a `sig`, so read the new ones, or give `--test-command`.",
    check: Check::Ruby(Sigil::Strict, check),
};

fn check(context: &FileContext<'_>) -> Vec<Diagnostic> {
    let bare = context.survey.methods.iter().filter(|method| !method.has_signature());
    let reported = bare.filter_map(|method| {
        let (name, span) = name_of(method).filter(|(_, span)| !is_signed_elsewhere(context, span))?;
        let error = context.error(span, format!("`{name}` has no signature"));
        let fix = if context.project.may_fix(context.file) { add_signature(context, method) } else { None };
        Some(error.with_help("write a `sig` or a `#:` comment above it").with_fix(fix))
    });
    reported.collect()
}

fn name_of(method: &Method<'_>) -> Option<(String, Span)> {
    match &method.declaration {
        Declaration::Def(def) => {
            Some((String::from_utf8_lossy(def.name().as_slice()).into(), span_of(&def.name_loc())))
        }
        Declaration::Attribute(call) => arguments(call).first().and_then(|name| Some((literal(name)?, span(name)))),
    }
}

fn is_signed_elsewhere(context: &FileContext<'_>, name: &Span) -> bool {
    let workspace = context.project.workspace;
    let member = context.method_at(name).and_then(|id| {
        let owner = workspace.method_owner(id);
        workspace.find_method(owner, &workspace.method(id).name).filter(|member| member.owner == owner)
    });
    member.is_some_and(|it| {
        it.definitions.iter().any(|id| id.file != context.id && !workspace.method(*id).signatures.is_empty())
    })
}

#[cfg(test)]
mod tests;
