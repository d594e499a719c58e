//! What an error says of the program, in terms that the running application can answer.

use std::iter::successors;

use rayon::prelude::*;
use serde::Serialize;
use tapioca_semantic::facts::ScopeId;
use tapioca_semantic::{Analysis, ArgumentKind, FileId, Owner, Problem, ProblemKind, Side, Type, Workspace};

use crate::servers::SORBET_SOURCE;
use crate::{Diagnostic, Guardian, OWN_SOURCE, SourceFile};

const RULES: [&str; 5] =
    ["unresolved-constant", "undefined-method", "wrong-argument-count", "unknown-keyword", "missing-keyword"];
const TEST_RULES: [&str; 3] = ["invented-rspec-target", "invented-mocha-target", "invented-minitest-target"];
const SORBETS_CODES: [&str; 3] = ["5002", "7003", "7004"];

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub(super) enum Claim {
    /// `path` names nothing where it is written. `nesting` has the innermost class first.
    Constant { nesting: Vec<String>, path: Vec<String> },
    /// None of `receivers` has the method, or none takes the `arguments`.
    Call { receivers: Vec<Receiver>, name: String, on_self: bool, arguments: Option<Arguments> },
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
pub(super) struct Receiver {
    /// The class and then its superclasses, which answer for it if it is not loaded.
    names: Vec<String>,
    singleton: bool,
    exact: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
pub(super) struct Arguments {
    positional: usize,
    keywords: Vec<String>,
    /// Whether a splat may add more.
    open: bool,
}

/// Each with the index of its diagnostic. Those of one file are together in `found`.
pub(super) fn of_all(guardian: &Guardian, found: &[Diagnostic]) -> Vec<(usize, Claim)> {
    let errors: Vec<_> = found.iter().enumerate().filter(|(_, it)| can_be_asked(it)).collect();
    let of_file = |errors: &[(usize, &Diagnostic)]| {
        let (path, workspace) = (&errors.first()?.1.place.path, guardian.workspace());
        let (file, id) = (guardian.file(path).filter(|file| !file.is_rbi())?, workspace.file(path)?);
        let reader = Reader { workspace, file, id, analysis: workspace.analyse(id) };
        Some(errors.iter().filter_map(|&(index, error)| Some((index, reader.claim(error)?))).collect::<Vec<_>>())
    };
    errors.par_chunk_by(|a, b| a.1.place.path == b.1.place.path).filter_map(of_file).flatten().collect()
}

pub(super) fn can_be_asked(diagnostic: &Diagnostic) -> bool {
    let code = &&*diagnostic.code;
    diagnostic.is_error()
        && ((diagnostic.source == OWN_SOURCE && (RULES.contains(code) || TEST_RULES.contains(code)))
            || (diagnostic.source == SORBET_SOURCE && SORBETS_CODES.contains(code)))
}

struct Reader<'a> {
    workspace: &'a Workspace,
    file: &'a SourceFile,
    id: FileId,
    analysis: Analysis,
}

impl Reader<'_> {
    fn claim(&self, error: &Diagnostic) -> Option<Claim> {
        if TEST_RULES.contains(&&*error.code) {
            return self.of_test_target(error);
        }
        let is_there = |problem: &&Problem| match error.code.as_ref() {
            "7004" => self.is_about_arguments_at(problem, error.place.span.start),
            _ => problem.span.end as usize == error.place.span.end,
        };
        match self.analysis.problems.iter().find(is_there) {
            Some(problem) => self.of_problem(problem),
            None => self.of_sorbets_message(error),
        }
    }

    fn is_about_arguments_at(&self, problem: &Problem, offset: usize) -> bool {
        !matches!(problem.kind, ProblemKind::UnresolvedConstant { .. } | ProblemKind::UndefinedMethod { .. })
            && self.file.line_of(problem.span.start as usize) == self.file.line_of(offset)
    }

    fn of_problem(&self, problem: &Problem) -> Option<Claim> {
        match &problem.kind {
            ProblemKind::UnresolvedConstant { reference, .. } => {
                let facts = self.workspace.facts(self.id);
                let reference = facts.reference(*reference);
                let outward = |&scope: &_| (scope != ScopeId::TOP).then(|| facts.scope(scope).parent);
                let scopes = successors(Some(reference.scope).filter(|_| !reference.path.rooted), outward);
                let nesting = scopes.map(|scope| self.workspace.name(self.workspace.scope_declaration(self.id, scope)));
                let path = reference.path.segments.iter().map(|name| name.as_str().to_owned());
                Some(Claim::Constant { nesting: nesting.collect(), path: path.collect() })
            }
            ProblemKind::UndefinedMethod { name, receivers } => {
                let receiver = |it: &tapioca_semantic::Receiver| {
                    self.receiver(Owner { declaration: it.declaration, side: it.side }, it.is_exact)
                };
                let (receivers, name) = (receivers.iter().map(receiver).collect(), name.as_str().to_owned());
                Some(Claim::Call {
                    receivers,
                    name,
                    on_self: self.is_on_self(problem.span.start as usize),
                    arguments: None,
                })
            }
            _ => self.of_arguments(problem),
        }
    }

    fn of_arguments(&self, problem: &Problem) -> Option<Claim> {
        let call = self.analysis.calls.iter().find(|call| {
            let is_keyword = |it: &tapioca_semantic::Argument| {
                matches!(it.kind, ArgumentKind::Keyword(_)) && it.span == problem.span
            };
            call.name_span == problem.span || call.arguments.iter().any(is_keyword)
        })?;
        let mut arguments = Arguments { positional: 0, keywords: Vec::new(), open: false };
        for argument in &call.arguments {
            match argument.kind {
                ArgumentKind::Positional => arguments.positional += 1,
                ArgumentKind::Keyword(name) => arguments.keywords.push(name.as_str().to_owned()),
                ArgumentKind::Splat | ArgumentKind::KeywordSplat => arguments.open = true,
                ArgumentKind::Pair => return None,
            }
        }
        let receiver = |member: &Type| match member {
            Type::Object(object) => Some(self.receiver(object.owner, object.is_exact)),
            _ => None,
        };
        Some(Claim::Call {
            receivers: call.receiver.members().iter().filter_map(receiver).collect(),
            name: call.name.as_str().to_owned(),
            on_self: self.is_on_self(call.name_span.start as usize),
            arguments: Some(arguments),
        })
    }

    /// The message ends in "names `Lock#fill`, which does not exist", or has a class in that place.
    fn of_test_target(&self, error: &Diagnostic) -> Option<Claim> {
        let target = error.message.split_once("` names `")?.1.rsplit_once('`')?.0;
        let Some((class, name)) = target.split_once(['#', '.']) else {
            return Some(Claim::Constant { nesting: Vec::new(), path: target.split("::").map(String::from).collect() });
        };
        let side = if target[class.len()..].starts_with('#') { Side::Instance } else { Side::Singleton };
        let receiver = self.receiver(Owner { declaration: self.workspace.find_constant(class)?, side }, true);
        // A private method may be stubbed.
        Some(Claim::Call { receivers: vec![receiver], name: name.to_owned(), on_self: true, arguments: None })
    }

    /// Sorbet reports many calls on which our rules are silent.
    fn of_sorbets_message(&self, error: &Diagnostic) -> Option<Claim> {
        let (name, class, side) = missing_method(&error.message).filter(|_| error.code == "7003")?;
        let receiver = self.receiver(Owner { declaration: self.workspace.find_constant(class)?, side }, false);
        let on_self = self.is_on_self(error.place.span.start);
        Some(Claim::Call { receivers: vec![receiver], name: name.to_owned(), on_self, arguments: None })
    }

    fn receiver(&self, owner: Owner, exact: bool) -> Receiver {
        // The bound ends a cycle of superclasses.
        let classes = successors(Some(owner.declaration), |&class| self.workspace.superclass(class)).take(32);
        let names = classes.map(|class| self.workspace.name(class)).collect();
        Receiver { names, singleton: owner.side == Side::Singleton, exact }
    }

    /// Whether the call whose name starts at `offset` may reach a private method.
    fn is_on_self(&self, offset: usize) -> bool {
        let call = self.analysis.calls.iter().find(|call| call.name_span.start as usize == offset);
        call.is_some_and(|call| matches!(self.file.text(call.span.start as usize..offset).trim(), "" | "self."))
    }
}

/// A message about one component of a union, such as `NilClass`, says something else, and gives `None`.
fn missing_method(message: &str) -> Option<(&str, &str, Side)> {
    let (name, receiver) = message.strip_prefix("Method `")?.strip_suffix('`')?.split_once("` does not exist on `")?;
    let (class, side) = match receiver.strip_prefix("T.class_of(").and_then(|rest| rest.strip_suffix(')')) {
        Some(class) => (class, Side::Singleton),
        None => (receiver, Side::Instance),
    };
    (!class.contains('`')).then_some((name, class, side))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_the_receiver_from_sorbets_message() {
        let of_class = missing_method("Method `sig` does not exist on `T.class_of(Buoy)`");
        assert_eq!(of_class, Some(("sig", "Buoy", Side::Singleton)));
        assert_eq!(
            missing_method("Method `nmae` does not exist on `Harbour`"),
            Some(("nmae", "Harbour", Side::Instance))
        );
        assert_eq!(
            missing_method("Method `length` does not exist on `NilClass` component of `T.nilable(String)`"),
            None
        );
    }

    #[test]
    fn each_rule_that_is_asked_about_exists() {
        assert!(RULES.iter().chain(&TEST_RULES).all(|name| crate::options::find_rule(name).is_ok()));
    }
}
