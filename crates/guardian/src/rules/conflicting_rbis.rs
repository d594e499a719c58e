use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;
use tapioca_index::Sigil;
use tapioca_semantic::facts::{Ancestor, FileFacts, Method, MethodKind, ParameterKind, Scope, ScopeKind};
use tapioca_semantic::{DeclarationId, FileId, Span};

use crate::context::Project;
use crate::rule::{Check, Rule};
use crate::{Diagnostic, SourceFile};

pub(super) static RULE: Rule = Rule {
    name: "conflicting-rbis",
    summary: "Two RBIs of the project disagree about a method or a class.",
    explanation: "\
Sorbet rejects both, and calls are checked against whichever it read last.

```ruby
# sorbet/rbi/gems/money@6.19.0.rbi
class Money; def round(mode); end; end
# sorbet/rbi/shims/money.rbi
class Money; def round(mode, precision); end; end
```

The rule finds methods with another number or kind of parameters, classes with two superclasses, and names that are \
both a class and a module. As in Sorbet, a method conflicts only in an RBI that is `typed: true` or stricter, which is \
why `gem` and `dsl` lower the sigil of a gem RBI that clashes.",
    check: Check::Project(check),
};

#[derive(Clone, Copy)]
struct Rbi<'a> {
    file: &'a SourceFile,
    id: FileId,
    facts: &'a FileFacts,
}

fn check(project: &Project<'_>) -> Vec<Diagnostic> {
    let workspace = project.workspace;
    let rbi = |file| Some(Rbi { file, id: workspace.file(SourceFile::path(file))?, facts: project.facts(file)? });
    let mut rbis: Vec<_> = project.files().filter(|file| file.is_rbi()).filter_map(rbi).collect();
    rbis.retain(|rbi| rbi.facts.syntax_errors.is_empty());
    // Sorbet reads them in this order, and blames the later definition.
    rbis.sort_by_key(|rbi| rbi.file.path().as_os_str());
    let (mut found, classes) = rayon::join(|| methods(project, &rbis), || classes(project, &rbis));
    found.extend(classes);
    found
}

fn methods(project: &Project<'_>, rbis: &[Rbi<'_>]) -> Vec<Diagnostic> {
    let (workspace, mut found) = (project.workspace, Vec::new());
    let mut latest = FxHashMap::default();
    for rbi in rbis {
        for id in workspace.methods_in(rbi.id) {
            let method = workspace.method(id);
            let is_placed = !matches!(rbi.facts.scope(method.holder.scope).kind, ScopeKind::Detached);
            if is_placed
                && matches!(method.kind, MethodKind::Def { .. })
                && let Some((other, earlier)) = latest.insert((workspace.method_owner(id), method.name), (rbi, method))
                && other.id != rbi.id
                && rbi.facts.sigil >= Some(Sigil::True)
                && !shape(earlier).eq(shape(method))
            {
                let message = format!("`{}` has other parameters in another RBI", workspace.method_name(id));
                found.push(conflict(project, (rbi, method.name_span), (other, earlier.name_span), message));
            }
        }
    }
    found
}

/// What Sorbet compares of a parameter list: not the block, defaults, or the names of positional parameters.
fn shape(method: &Method) -> impl Iterator<Item = (ParameterKind, &str)> {
    method.parameters.iter().filter_map(|parameter| match parameter.kind {
        ParameterKind::Block => None,
        ParameterKind::Optional => Some((ParameterKind::Required, "")),
        kind if kind.is_keyword() => Some((ParameterKind::RequiredKeyword, parameter.name.as_str())),
        kind => Some((kind, "")),
    })
}

fn classes(project: &Project<'_>, rbis: &[Rbi<'_>]) -> Vec<Diagnostic> {
    let (workspace, mut found) = (project.workspace, Vec::new());
    let mut first: FxHashMap<DeclarationId, (&Rbi<'_>, &Scope, Option<DeclarationId>)> = FxHashMap::default();
    let is_class = |scope: &Scope| matches!(scope.kind, ScopeKind::Class(_));
    for rbi in rbis {
        let is_opening = |scope: &Scope| matches!(scope.kind, ScopeKind::Class(_) | ScopeKind::Module(_));
        for (scope_id, scope) in rbi.facts.scopes_with_ids().filter(|(_, scope)| is_opening(scope)) {
            let id = workspace.scope_declaration(rbi.id, scope_id);
            let superclass = superclass(project, rbi, scope).filter(|superclass| *superclass != id);
            let mut known = match first.entry(id) {
                Entry::Vacant(slot) => {
                    slot.insert((rbi, scope, superclass));
                    continue;
                }
                Entry::Occupied(known) => known,
            };
            let (other, earlier, expected) = *known.get();
            let problem = match (expected, superclass) {
                _ if is_class(earlier) != is_class(scope) => "is both a class and a module".to_owned(),
                (Some(expected), Some(actual)) if expected != actual => {
                    format!("inherits from both `{}` and `{}`", workspace.name(expected), workspace.name(actual))
                }
                (None, Some(_)) => {
                    known.insert((rbi, scope, superclass));
                    continue;
                }
                _ => continue,
            };
            let message = format!("`{}` {problem}", workspace.name(id));
            found.push(conflict(project, (rbi, scope.name_span), (other, earlier.name_span), message));
        }
    }
    found
}

fn superclass(project: &Project<'_>, rbi: &Rbi<'_>, scope: &Scope) -> Option<DeclarationId> {
    let Ancestor::Written(reference) = scope.superclass? else { return None };
    let reference = rbi.facts.reference(reference);
    project.workspace.follow_aliases(project.workspace.resolve(rbi.id, reference.scope, &reference.path).ok()?)
}

fn conflict(project: &Project<'_>, later: (&Rbi<'_>, Span), earlier: (&Rbi<'_>, Span), message: String) -> Diagnostic {
    let is_generated = |rbi: &Rbi<'_>| project.options.folders.is_generated(rbi.file.path());
    let help = match is_generated(later.0) && is_generated(earlier.0) {
        true => "run `tapioca-rs gem --all` and `tapioca-rs dsl`",
        false => "make the shim agree with the other RBI, or remove it",
    };
    Diagnostic::new(later.0.file.place(later.1.range()), message)
        .with_note(earlier.0.file.place(earlier.1.range()), "the other is here")
        .with_help(help)
}

#[cfg(test)]
mod tests {
    use crate::testing::check;

    #[test]
    fn methods_superclasses_and_kinds() {
        check(
            "
#- sorbet/rbi/gems/money@1.0.0.rbi
# typed: false
class Money < Numeric
  def round(mode); end
  def format(symbol: nil); end
  def split(parts); end
  def self.zero; end
end
module Bank; end
#- sorbet/rbi/gems/rates@1.0.0.rbi
# typed: false
class Money
  def self.zero(currency); end
end
#- sorbet/rbi/shims/money.rbi
# typed: true
class Money < String
#     ^^^^^ conflicting-rbis: inherits from both `Numeric` and `String`
  sig { params(mode: Symbol, precision: Integer).void }
  def round(mode, precision); end
  #   ^^^^^ conflicting-rbis: `Money#round` has other parameters
  sig { params(sign: String).void }
  def format(sign: nil); end
  #   ^^^^^^ conflicting-rbis
  sig { params(count: Integer, block: Proc).void }
  def split(count = 2, &block); end
  def zero(currency, bank); end
end
class Bank; def open; end; end
#     ^^^^ conflicting-rbis: both a class and a module
",
        );
    }
}
