use std::collections::BTreeSet;

use rayon::prelude::*;
use tapioca_generate::check_shims::{self, Analysis, Duplicate, Rbi, Role, Site};
use tapioca_semantic::facts::ScopeKind;
use tapioca_semantic::{DeclarationId, FileId, Origin};

use crate::context::Project;
use crate::rule::{Check, Rule};
use crate::suppression::Suppressions;
use crate::{Diagnostic, Fix, Safety, SourceFile};

pub(super) static RULE: Rule = Rule {
    name: check_shims::CODE,
    summary: "A shim repeats what another RBI already declares.",
    explanation: "\
The shim adds nothing, and goes on declaring the method after the gem has dropped it. This is the check of \
`check-shims`.

```ruby
# sorbet/rbi/gems/money@6.19.0.rbi, and again in sorbet/rbi/shims/money.rbi
class Money; def cents; end; end
```

A shim that adds a signature is no duplicate. The safe fix removes a file's duplicates with their comments, and the \
classes or the file that this leaves empty.",
    check: Check::Project(check),
};

fn check(project: &Project<'_>) -> Vec<Diagnostic> {
    let files = related_files(project);
    // The analysis counts bytes of text, so a file in another encoding takes no part.
    let (files, rbis): (Vec<_>, Vec<_>) = (files.iter())
        .filter_map(|(file, role)| {
            let text = str::from_utf8(file.bytes()).ok()?.into();
            Some((file, Rbi { name: file.path().display().to_string(), text, role: *role }))
        })
        .unzip();
    let analysis = Analysis::new(&rbis);
    let place = |site: &Site| files[site.file].place(site.span.bytes());
    let report = |duplicate: &Duplicate, site: &Site| {
        let message = format!("`{}` is already declared by another RBI", duplicate.name.trim_start_matches("::"));
        let diagnostic = RULE.claim(vec![Diagnostic::new(place(site), message)]).next()?;
        let others = duplicate.sites.iter().filter(|other| *other != site);
        let diagnostic = others.fold(diagnostic, |it, other| it.with_note(place(other), "also declared here"));
        Some(diagnostic.with_help("delete the shim, or give it a signature that adds information"))
    };
    let repeats = |duplicate: &Duplicate| -> Vec<_> {
        let sites = duplicate.sites.iter().filter(|site| site.is_repeat);
        sites.filter_map(|site| Some((site.file, report(duplicate, site)?))).collect()
    };

    let comments: Vec<_> = files.iter().map(|file| Suppressions::of(file)).collect();
    let fixes = analysis.fixes(|it| !repeats(it).iter().any(|(file, diagnostic)| comments[*file].cover(diagnostic)));
    let removals: Vec<_> = fixes.iter().filter_map(|fix| Some((fix, removal(files[fix.file], fix)?))).collect();
    let with_fix = |(file, diagnostic): (usize, Diagnostic)| {
        let start = diagnostic.place.span.start;
        let removes = |fix: &check_shims::Fix| fix.file == file && fix.edits.iter().any(|it| it.range.contains(&start));
        diagnostic.with_fix(removals.iter().find(|(fix, _)| removes(fix)).map(|(_, removal)| removal.clone()))
    };
    analysis.duplicates().iter().flat_map(repeats).map(with_fix).collect()
}

/// All of a file's removals as one edit, since each decides which blank lines and classes the others leave.
fn removal(file: &SourceFile, fix: &check_shims::Fix) -> Option<Fix> {
    let text = str::from_utf8(file.bytes()).ok()?;
    if fix.empties_file {
        return Some(Fix::new(Safety::Safe, "Remove this file of duplicate shims", [file.replace(0..text.len(), "")]));
    }
    let span = fix.edits.first()?.range.start..fix.edits.last()?.range.end;
    let fixed = fix.apply(text);
    let middle = fixed.get(span.start..fixed.len() - (text.len() - span.end))?;
    let edit = crate::Edit { path: file.path().to_owned(), span, text: middle.to_owned() };
    Some(Fix::new(Safety::Safe, "Remove this file's duplicate shims", [edit]))
}

/// The shims, and only those other RBIs that open one of the same classes: reading all would double a check's time.
fn related_files(project: &Project<'_>) -> Vec<(SourceFile, Role)> {
    let (workspace, folders) = (project.workspace, &project.options.folders);
    let role = |file: FileId| match workspace.origin(file) {
        Origin::Todo => Some(Role::Todo),
        Origin::Shim => workspace.path(file).starts_with(&folders.shims).then_some(Role::Shim),
        Origin::Gem | Origin::Dsl | Origin::Annotation => Some(Role::Generated),
        // A shim often exists because Sorbet lacks what Ruby has.
        Origin::BuiltIn => project.has_sorbets_built_ins().then_some(Role::BuiltIn),
        Origin::Source => None,
    };
    let (shims, others): (Vec<_>, Vec<_>) =
        workspace.files().filter_map(|file| Some((file, role(file)?))).partition(|(_, role)| role.is_shim());
    let opened: BTreeSet<_> = shims.iter().flat_map(|(file, _)| touched(project, *file)).collect();
    let is_related =
        |(file, _): &(FileId, Role)| !opened.is_empty() && touched(project, *file).any(|it| opened.contains(&it));
    let chosen = shims.into_par_iter().chain(others.into_par_iter().filter(is_related));
    chosen.filter_map(|(file, role)| Some((project.source(workspace.path(file))?, role))).collect()
}

/// The classes that a file opens, with `Object` if it defines something at the top level.
fn touched<'a>(project: &'a Project<'_>, file: FileId) -> impl Iterator<Item = DeclarationId> + 'a {
    let (workspace, facts) = (project.workspace, project.workspace.facts(file));
    let opened = facts.scopes_with_ids().filter(|(_, scope)| scope.kind != ScopeKind::Top).map(|(id, _)| id);
    let holders = facts.methods.iter().map(|method| method.holder.scope);
    let scopes = opened.chain(holders).chain(facts.mixins.iter().map(|mixin| mixin.holder.scope));
    scopes.map(move |scope| workspace.scope_declaration(file, scope))
}

#[cfg(test)]
mod tests {
    use crate::testing::{check, check_fixed};

    const GEM: &str = "
#- sorbet/rbi/gems/tally@1.0.0.rbi
class Tally
  def mark; end
  def count; end
  def reset; end
end
";

    #[test]
    fn a_repeat_that_adds_nothing() {
        check(&format!(
            "{GEM}#- sorbet/rbi/shims/tally.rbi
class Tally
  def mark; end
  #< duplicate-shim: `Tally#mark`
  sig {{ returns(Integer) }}
  def count; end
end
#- sorbet/rbi/shims/unrelated.rbi
class Score
  def mark; end
end
"
        ));
    }

    #[test]
    fn the_fix_spares_what_a_comment_excuses() {
        check_fixed(
            &format!(
                "{GEM}#- sorbet/rbi/shims/tally.rbi
class Tally
  # Marks.
  def mark; end

  def count; end # guard:ignore duplicate-shim

  def reset; end
end
"
            ),
            "#- sorbet/rbi/shims/tally.rbi
class Tally
  def count; end # guard:ignore duplicate-shim
end
",
        );
    }
}
