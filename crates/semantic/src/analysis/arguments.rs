//! Checks a call's arguments against a method's parameters.

use super::calls::Site;
use super::dispatch::Target;
use super::*;
use crate::Origin;

/// How a list of arguments misses a list of parameters.
#[derive(Default)]
pub(super) struct Misfit {
    /// The number given, and the least and the most that are taken.
    count: Option<(usize, usize, Option<usize>)>,
    unknown: Vec<(Name, Span)>,
    missing: Vec<Name>,
}

impl Misfit {
    pub fn is_none(&self) -> bool {
        self.count.is_none() && self.unknown.is_empty() && self.missing.is_empty()
    }

    /// With `is_native`, a hash and keywords may stand for each other, as they do for many methods written in C.
    pub fn of<'p>(
        parameters: impl Iterator<Item = &'p Parameter> + Clone,
        arguments: &[Argument],
        is_native: bool,
    ) -> Misfit {
        let taken = |kind| parameters.clone().filter(|parameter| parameter.kind == kind).count();
        let given = |kind| arguments.iter().filter(|argument| argument.kind == kind).count();
        let least = taken(ParameterKind::Required);
        let most = (taken(ParameterKind::Rest) == 0).then(|| least + taken(ParameterKind::Optional));
        let takes_any_keyword = taken(ParameterKind::KeywordRest) > 0;
        let takes_keywords = takes_any_keyword || parameters.clone().any(|parameter| parameter.kind.is_keyword());
        let (positional, has_splat) = (given(ArgumentKind::Positional), given(ArgumentKind::Splat) > 0);
        let has_computed = given(ArgumentKind::KeywordSplat) + given(ArgumentKind::Pair) > 0;
        let has_pairs = keywords(arguments).next().is_some() || given(ArgumentKind::Pair) > 0;

        let is_hash = !takes_keywords || (is_native && positional < least);
        let fewest = positional + usize::from(is_hash && has_pairs);
        let utmost = positional + usize::from(is_hash && (has_pairs || has_computed));
        let is_hash_for_keywords = is_native && takes_keywords && !has_pairs && most == positional.checked_sub(1);
        let is_too_many = most.is_some_and(|most| fewest > most) && !is_hash_for_keywords;
        let mut misfit = Misfit::default();
        if is_too_many || (utmost < least && !has_splat) {
            misfit.count = Some((fewest, least, most));
        }
        let has_room_for_hash = is_native && most.is_none_or(|most| positional < most);
        if takes_keywords && !takes_any_keyword {
            let taken = || parameters.clone().filter(|it| it.kind.is_keyword()).map(|it| it.name);
            let is_typo = |name: Name| taken().any(|it| strsim::osa_distance(&it, &name) == 1);
            let is_unknown = |name| taken().all(|it| it != name) && (!has_room_for_hash || is_typo(name));
            misfit.unknown = keywords(arguments).filter(|(name, _)| is_unknown(*name)).collect();
        }
        if !has_computed && !has_splat && !is_hash_for_keywords {
            let required = parameters.filter(|it| it.kind == ParameterKind::RequiredKeyword).map(|it| it.name);
            misfit.missing = required.filter(|name| keywords(arguments).all(|(given, _)| given != *name)).collect();
        }
        misfit
    }
}

fn is_made_initializer(method: &Method) -> bool {
    method.kind == MethodKind::Attribute && method.name == "initialize"
}

fn keywords(arguments: &[Argument]) -> impl Iterator<Item = (Name, Span)> {
    arguments
        .iter()
        .filter_map(|it| if let ArgumentKind::Keyword(name) = it.kind { Some((name, it.span)) } else { None })
}

impl Workspace {
    /// False only if the number or the keywords of the arguments are sure to be wrong.
    pub fn accepts(&self, id: MethodId, arguments: &[Argument]) -> bool {
        self.misfit(id, arguments).is_none()
    }

    fn misfit(&self, id: MethodId, arguments: &[Argument]) -> Option<Misfit> {
        let (method, is_native) = (self.method(id), self.origin(id.file) == Origin::BuiltIn);
        if matches!(method.kind, MethodKind::Generated | MethodKind::Alias(_)) {
            return None;
        }
        let misfit = Misfit::of(method.parameters.iter(), arguments, is_native);
        let fits = |signature| Misfit::of(method.parameters_of(Some(signature)), arguments, is_native).is_none();
        (!misfit.is_none() && !method.signatures.iter().any(fits)).then_some(misfit)
    }
}

impl Walker<'_> {
    /// Reports only when no definition and no overload of any target takes the arguments.
    pub(super) fn check_arguments(&mut self, targets: &[Target<'_>], site: &Site<'_>) {
        let mut best: Option<(MethodId, Misfit)> = None;
        for target in targets {
            if target.bodies.is_empty() {
                return;
            }
            for &id in target.bodies.iter().filter(|id| !self.is_passed_over(**id, site)) {
                let Some(misfit) = self.misfit(id, &site.arguments) else { return };
                if best.as_ref().is_none_or(|(_, known)| known.count.is_some()) {
                    best = Some((id, misfit));
                }
            }
        }
        let Some((method, misfit)) = best else { return };
        let (workspace, name) = (self.workspace, self.workspace.method(method).name);
        // A generated `format` or `open` hides Kernel's.
        let is_universal = workspace.model().get(workspace.method_owner(method).declaration).is_universal;
        let may_be_hidden = |target: &Target<'_>| {
            is_universal && name != "initialize" && target.receiver.owners().iter().any(|it| self.may_answer(*it, name))
        };
        let is_excused = targets.iter().any(|it| self.may_be_overridden(it, name, site) || may_be_hidden(it))
            || workspace.is_understated(method, &site.arguments);
        if !is_excused {
            self.report_misfit(method, misfit, site);
        }
    }

    /// A `Data` reads keywords as its members, never as a hash for the first one.
    fn is_passed_over(&self, id: MethodId, site: &Site<'_>) -> bool {
        let method = self.workspace.method(id);
        is_made_initializer(method)
            && method.parameters.first().is_some_and(|it| it.kind == ParameterKind::Required)
            && site.arguments.first().is_some_and(|it| matches!(it.kind, ArgumentKind::Keyword(_)))
    }

    pub(super) fn misfit(&self, id: MethodId, arguments: &[Argument]) -> Option<Misfit> {
        // `T::Struct` and `keyword_init` take their keywords in a hash too.
        let method = self.workspace.method(id);
        if let [Argument { kind: ArgumentKind::Positional, value, .. }] = arguments
            && is_made_initializer(method)
            && method.parameters.iter().all(|it| it.kind.is_keyword())
            && value.owners().iter().all(|it| self.descends_from(it.declaration, "Hash"))
        {
            return None;
        }
        // `Data.new` passes its arguments on as keywords.
        let is_positional = |it: &Argument| matches!(it.kind, ArgumentKind::Positional | ArgumentKind::Splat);
        if method.name == "initialize"
            && !is_made_initializer(method)
            && arguments.first().is_some_and(is_positional)
            && self.descends_from(self.workspace.method_owner(id).declaration, "Data")
        {
            return None;
        }
        self.workspace.misfit(id, arguments)
    }

    fn report_misfit(&mut self, method: MethodId, Misfit { count, unknown, missing }: Misfit, site: &Site<'_>) {
        let problems = &mut self.found.problems;
        if let Some((given, least, most)) = count {
            problems.push(Problem {
                span: site.name_span,
                kind: ProblemKind::WrongArgumentCount { method, given, least, most },
            });
        }
        let taken = self.workspace.method(method).parameters.iter().filter(|it| it.kind.is_keyword()).map(|it| it.name);
        let unused: Vec<_> = taken.filter(|name| keywords(&site.arguments).all(|(given, _)| given != *name)).collect();
        for &(name, span) in &unknown {
            problems.push(Problem { span, kind: ProblemKind::UnknownKeyword { method, name, unused: unused.clone() } });
        }
        if !missing.is_empty() {
            let unknown = unknown.into_iter().map(|(name, _)| name).collect();
            problems.push(Problem {
                span: site.name_span,
                kind: ProblemKind::MissingKeywords { method, names: missing, unknown },
            });
        }
    }
}
