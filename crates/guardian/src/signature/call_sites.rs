//! What the project's calls pass to a method.

use ruby_prism::DefNode;
use tapioca_index::ParameterKind;
use tapioca_semantic::{self as semantic, Argument, ArgumentKind, MethodId, Side};

use super::types::Type;
use super::yard::Classes;
use crate::context::FileContext;
use crate::source_file::span_of;
use crate::survey::Parameter;

/// A name that more files mention is too common to learn from, and too slow to follow while someone types.
const MAX_FILES: usize = 20;

/// For each parameter, the type of all that is passed to it; `None` if nothing is.
pub(super) fn argument_types(
    context: &FileContext<'_>,
    def: &DefNode<'_>,
    parameters: &[Parameter<'_>],
    classes: Classes<'_>,
) -> Vec<Option<Type>> {
    let mut passed: Vec<Vec<Type>> = vec![Vec::new(); parameters.len()];
    let method = context.method_at(&span_of(&def.name_loc())).filter(|_| !parameters.is_empty());
    for arguments in method.and_then(|method| calls_of(context, method)).unwrap_or_default() {
        match bind(parameters, &arguments) {
            Some(bound) => bound.into_iter().for_each(|(at, value)| passed[at].push(written(context, value, classes))),
            None => passed.iter_mut().for_each(|types| types.push(Type::Untyped)),
        }
    }
    passed.into_iter().map(|types| (!types.is_empty()).then(|| Type::any(types))).collect()
}

/// The arguments of each call that reaches `method`, or may. `None` if no call surely does.
fn calls_of(context: &FileContext<'_>, method: MethodId) -> Option<Vec<Vec<Argument>>> {
    let workspace = context.project.workspace;
    let own = workspace.method(method).name;
    let is_constructor = own == "initialize";
    let class = workspace.short_name(workspace.method_owner(method).declaration);
    let files = context.project.mentions.of(workspace, if is_constructor { &class } else { &own }, MAX_FILES + 1);
    if files.len() > MAX_FILES {
        return None;
    }
    let (mut found, mut is_reached) = (Vec::new(), false);
    for analysis in files.into_iter().map(|file| context.project.analysis(file)) {
        for call in &analysis.calls {
            let reaches = call.targets.contains(&method);
            // sorbet-runtime would raise for such a call too, if the signature left out what it passes.
            let may_reach = !is_constructor && call.name == own && call.targets.is_empty();
            is_reached |= reaches;
            found.extend((reaches || may_reach).then(|| call.arguments.clone()));
        }
    }
    is_reached.then_some(found)
}

/// Each argument with the position of its parameter, unless a splat hides that.
fn bind<'a>(parameters: &[Parameter<'_>], arguments: &'a [Argument]) -> Option<Vec<(usize, &'a semantic::Type)>> {
    use ParameterKind::{Optional, OptionalKeyword, Required, RequiredKeyword};
    let is_leading = |at: &usize| matches!(parameters[*at].kind, Required | Optional);
    let mut positions = (0..parameters.len()).take_while(is_leading);
    // What follows an optional parameter or a splat is filled from the end.
    let has_trailing = parameters.iter().skip_while(|it| it.kind == Required).any(|it| it.kind == Required);
    let mut bound = Vec::new();
    for Argument { kind, value, .. } in arguments {
        match kind {
            ArgumentKind::Positional if !has_trailing => bound.extend(positions.next().map(|at| (at, value))),
            ArgumentKind::Keyword(name) => {
                let takes = |it: &Parameter<'_>| {
                    matches!(it.kind, RequiredKeyword | OptionalKeyword) && it.name.as_deref() == Some(name)
                };
                bound.push((parameters.iter().position(takes)?, value));
            }
            _ => return None,
        }
    }
    Some(bound)
}

fn written(context: &FileContext<'_>, inferred: &semantic::Type, classes: Classes<'_>) -> Type {
    let all = |types: &[semantic::Type]| Type::any(types.iter().map(|it| written(context, it, classes)));
    match inferred {
        semantic::Type::Any(members) => all(members),
        semantic::Type::Tuple(elements) => Type::Generic("Array", vec![all(elements)]),
        semantic::Type::Object(object) if object.owner.side == Side::Instance => {
            let argument = |at: usize| all(object.arguments.get(at..=at).unwrap_or_default());
            match context.project.workspace.name(object.owner.declaration).as_str() {
                "NilClass" => Type::Nil,
                "TrueClass" | "FalseClass" => Type::Boolean,
                "Array" => Type::Generic("Array", vec![argument(0)]),
                "Set" => Type::Generic("Set", vec![argument(0)]),
                "Range" => Type::Generic("Range", vec![argument(0)]),
                "Hash" => Type::Generic("Hash", vec![argument(0), argument(1)]),
                name if object.arguments.is_empty() => classes(&format!("::{name}")),
                _ => Type::Untyped,
            }
        }
        _ => Type::Untyped,
    }
}
