//! Picks the signatures that fit a call, and finds the values of their type parameters.

use smallvec::{SmallVec, smallvec};

use super::arguments::Misfit;
use super::calls::Site;
use super::dispatch::{Target, objects};
use super::*;

/// A way for a call to go.
pub(super) struct Choice<'t> {
    pub target: &'t Target<'t>,
    /// None for a method without one.
    pub signature: Option<(FileId, &'t Signature)>,
    pub variables: Vec<(Name, Type)>,
}

impl Choice<'_> {
    pub fn evaluate(&self, workspace: &Workspace, written: &TypeExpr) -> Type {
        let evaluator = Evaluator::new(workspace, &self.target.receiver, &self.variables);
        self.signature.map(|(file, _)| evaluator.evaluate(file, written)).unwrap_or_default()
    }

    pub fn returns(&self, workspace: &Workspace) -> Type {
        let Some((file, signature)) = self.signature else { return Type::Untyped };
        // Sorbet says `T.self_type` of some class methods that return an instance, such as `IO.for_fd`.
        let is_class_method = |id: &MethodId| workspace.method(*id).holder.side == Side::Singleton;
        let is_doubtful = matches!(signature.returns, TypeExpr::SelfType)
            && workspace.origin(file) == crate::Origin::BuiltIn
            && self.target.bodies.iter().any(is_class_method);
        if is_doubtful { Type::Untyped } else { self.evaluate(workspace, &signature.returns) }
    }

    /// Learns type parameters from a value. One in a place that is not understood becomes untyped.
    pub fn unify(&mut self, written: &TypeExpr, value: &Type) {
        match (written, value) {
            (TypeExpr::Variable(name), _) => self.variables.push((*name, value.clone())),
            (TypeExpr::Core(Core::Array | Core::Enumerable, inner), _) if inner.len() == 1 => {
                let element = match &objects(value)[..] {
                    [list] if list.owner.declaration.is(Core::Array) => list.arguments.first().cloned(),
                    _ => None,
                };
                self.unify(&inner[0], &element.unwrap_or_default());
            }
            (TypeExpr::Core(_, inner) | TypeExpr::Named(_, inner), _)
            | (TypeExpr::Any(inner) | TypeExpr::All(inner) | TypeExpr::Tuple(inner), _) => {
                inner.iter().for_each(|written| self.unify(written, &Type::Untyped));
            }
            (TypeExpr::Proc(proc), _) => self.unify(&proc.returns, &Type::Untyped),
            _ => {}
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    No,
    Maybe,
    Yes,
}

/// The written type of each argument. Pairing stops at the first splat.
fn typed_arguments<'a>(
    method: &'a Method,
    signature: &'a Signature,
    arguments: &'a [Argument],
) -> impl Iterator<Item = (&'a TypeExpr, Type)> {
    let mut positional = method.parameters_of(Some(signature)).filter(|it| it.kind.is_positional());
    let mut rest = None;
    let mut is_after_splat = false;
    arguments.iter().filter_map(move |argument| {
        is_after_splat |= argument.kind == ArgumentKind::Splat;
        if let ArgumentKind::Keyword(name) = argument.kind
            && method.parameters.iter().any(|it| it.kind.is_keyword() && it.name == name)
        {
            return Some((signature.parameter(name)?, argument.value.clone()));
        }
        let parameter: &Parameter = rest.or_else(|| positional.next())?;
        rest = Some(parameter).filter(|it| it.kind == ParameterKind::Rest);
        let is_known = argument.kind == ArgumentKind::Positional && !is_after_splat;
        Some((signature.parameter(parameter.name)?, if is_known { argument.value.clone() } else { Type::Untyped }))
    })
}

impl Walker<'_> {
    /// Never empty. When untyped arguments leave several overloads open, all of them are given.
    pub(super) fn choose_overloads<'t>(&self, target: &'t Target<'t>, site: &Site<'_>) -> SmallVec<[Choice<'t>; 1]>
    where
        Self: 't,
    {
        let workspace: &'t Workspace = self.workspace;
        let untyped = || smallvec![Choice { target, signature: None, variables: Vec::new() }];
        let Some(id) = target.bodies.iter().rfind(|id| !workspace.method(**id).signatures.is_empty()) else {
            return untyped();
        };
        let (method, mut choices) = (workspace.method(*id), SmallVec::new());
        // An overload that has no parameter to spare says more than an earlier one that has.
        let mut signatures: SmallVec<[&Signature; 8]> = method.signatures.iter().collect();
        if site.arguments.is_empty() {
            signatures.sort_by_key(|it| method.parameters_of(Some(it)).any(|it| it.kind == ParameterKind::Optional));
        }
        for signature in signatures {
            let mut choice = Choice { target, signature: Some((id.file, signature)), variables: Vec::new() };
            let fit = if method.signatures.len() == 1 {
                Fit::Yes
            } else {
                self.overload_fit(method, signature, &choice, site)
            };
            if fit != Fit::No {
                typed_arguments(method, signature, &site.arguments)
                    .for_each(|(written, value)| choice.unify(written, &value));
                choices.push(choice);
            }
            if fit == Fit::Yes {
                break;
            }
        }
        if choices.is_empty() { untyped() } else { choices }
    }

    fn overload_fit(&self, method: &Method, signature: &Signature, choice: &Choice<'_>, site: &Site<'_>) -> Fit {
        let takes_block = signature.block.as_ref().filter(|block| !matches!(block, TypeExpr::Named(..)));
        let block_fits = match (&site.block, takes_block) {
            (Some(_), block) => block.is_some(),
            (None, block) => block.is_none_or(|block| !matches!(block, TypeExpr::Proc(_))),
        };
        if !block_fits || !Misfit::of(method.parameters_of(Some(signature)), &site.arguments, false).is_none() {
            return Fit::No;
        }
        let has_splat = site.arguments.iter().any(|argument| argument.kind == ArgumentKind::Splat);
        typed_arguments(method, signature, &site.arguments)
            .map(|(written, value)| self.fit(&choice.evaluate(self.workspace, written), &value))
            .fold(if has_splat { Fit::Maybe } else { Fit::Yes }, Fit::min)
    }

    fn fit(&self, wanted: &Type, value: &Type) -> Fit {
        match (wanted, value) {
            (Type::Untyped, _) => Fit::Yes,
            (_, Type::Any(members)) => {
                let fits = members.iter().filter(|it| !it.is(Core::NilClass)).map(|member| self.fit(wanted, member));
                fits.reduce(|a, b| if a == b { a } else { Fit::Maybe }).unwrap_or(Fit::Maybe)
            }
            (Type::Any(members), _) => members.iter().map(|member| self.fit(member, value)).max().unwrap_or(Fit::No),
            (_, Type::Tuple(_)) => self.fit(wanted, &Type::literal(Core::Array)),
            (Type::Object(wanted), Type::Object(value)) => {
                let descends = |heir: Owner, ancestor| self.workspace.ancestors(heir).contains(&ancestor);
                if descends(value.owner, wanted.owner) {
                    Fit::Yes
                } else if self.workspace.has_unknown_ancestor(value.owner)
                    || (!value.is_exact && descends(wanted.owner, value.owner))
                {
                    Fit::Maybe
                } else {
                    Fit::No
                }
            }
            _ => Fit::Maybe,
        }
    }
}
