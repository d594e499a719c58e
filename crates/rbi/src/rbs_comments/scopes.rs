//! Translates the comments above a class or module.

use ruby_rbs::node::{Node, TypeParamVariance};

use super::comments::Run;
use super::types::{Variables, type_code};
use super::{Scope, Shift, Translation, TypeMember, rbs};

const HELPERS: [&str; 4] = ["abstract", "interface", "sealed", "final"];

/// Where a scope opens.
pub struct Opening {
    pub line: u32,
    pub depth: usize,
    pub has_body: bool,
}

pub fn add(translation: &mut Translation, run: &Run, opening: &Opening) {
    let mut scope = Scope { line: opening.line, depth: opening.depth, ..Scope::default() };
    for annotation in &run.annotations {
        if HELPERS.contains(&annotation.text.as_str()) {
            scope.helpers.push(annotation.text.clone());
        } else if let Some(ancestor) = required_ancestor(&annotation.text) {
            scope.requires_ancestors.push(ancestor);
        } else {
            continue;
        }
        translation.remove_lines([annotation.line]);
    }
    for comment in run.signatures.iter().filter(|comment| comment.text.starts_with('[')) {
        if let Some(members) = type_members(&comment.text) {
            scope.type_members.extend(members);
            translation.remove_lines(comment.lines.clone());
        }
    }

    // The rewritten body starts with an `extend` and a blank line for each group, then the group's statements.
    let lines_each = if opening.has_body { 2 } else { 1 };
    let groups = [scope.helpers.len() + scope.requires_ancestors.len(), scope.type_members.len()];
    let added: i64 = groups.into_iter().filter(|&size| size > 0).map(|size| 2 + size as i64 * lines_each).sum();
    if added > 0 {
        translation.shifts.push(Shift { after: opening.line, by: added });
        translation.scopes.push(scope);
    }
}

fn required_ancestor(annotation: &str) -> Option<String> {
    rbs::with_type(annotation.strip_prefix("requires_ancestor:")?, |node| type_code(node, Variables::Scope))
}

fn type_members(text: &str) -> Option<Vec<TypeMember>> {
    rbs::with_type_parameters(text, |parameters| parameters.iter().map(|node| type_member(&node)).collect())
}

fn type_member(node: &Node<'_>) -> Option<TypeMember> {
    let Node::TypeParam(parameter) = node else { return None };
    let mut code = String::from(match parameter.variance() {
        TypeParamVariance::Invariant => "type_member",
        TypeParamVariance::Covariant => "type_member(:out)",
        TypeParamVariance::Contravariant => "type_member(:in)",
    });
    let bounds =
        [("fixed", parameter.default_type()), ("lower", parameter.lower_bound()), ("upper", parameter.upper_bound())]
            .into_iter()
            .filter_map(|(bound, node)| Some((bound, node?)))
            .map(|(bound, node)| Some(format!("{bound}: {}", type_code(&node, Variables::Scope)?)))
            .collect::<Option<Vec<_>>>()?;
    if !bounds.is_empty() {
        code = format!("{code} {{ {{ {} }} }}", bounds.join(", "));
    }
    Some(TypeMember { name: parameter.name().to_string(), code })
}
