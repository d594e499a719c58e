//! Runs the rules, and sifts what they find: by config, by comment, then by baseline.

use std::path::{Path, PathBuf};

use rayon::prelude::*;
use tapioca_index::{Sigil, parse};

use crate::context::{FileContext, Project};
use crate::rule::Check;
use crate::suppression::Suppressions;
use crate::{Comparison, Content, Diagnostic, FileChange, Guardian, Rule, Selection, SourceFile, diagnostic};

impl Guardian {
    /// What is to be reported, sorted by file and position.
    pub fn check(&self, selection: &Selection) -> Vec<Diagnostic> {
        self.without_baseline(self.findings(selection))
    }

    /// What these texts would change in the diagnostics of the whole project. The guardian keeps its own.
    pub fn simulate(&mut self, texts: Vec<(PathBuf, Content)>) -> Comparison {
        let change = |(path, after): (PathBuf, _)| FileChange { before: self.content(&path), after, path };
        let changes: Vec<_> = texts.into_iter().map(change).collect();
        let before = self.check(&Selection::All);
        self.apply(&changes);
        let after = self.check(&Selection::All);
        self.undo(&changes);
        Comparison::between(&before, &after)
    }

    /// Replaces the baseline's entries for `selection` by its present findings, and returns their number.
    pub fn update_baseline(&mut self, selection: &Selection) -> usize {
        let findings = self.findings(selection);
        let mut baseline = std::mem::take(&mut self.baseline);
        baseline.forget(|path| selection.contains(path));
        for (file, diagnostics) in self.by_file(&findings) {
            diagnostics.iter().for_each(|diagnostic| baseline.add(diagnostic, file.as_ref()));
        }
        self.baseline = baseline;
        findings.len()
    }

    /// Whether this is a file of Ruby whose strictness is too low for its method calls to be checked.
    pub fn skips_calls_in(&self, path: &Path) -> bool {
        let Some(id) = self.workspace().file(path).filter(|&id| self.workspace().text(id).is_some()) else {
            return false;
        };
        self.strictness.of(path, self.workspace().facts(id).sigil, self.options().force_typed) < Sigil::True
    }

    /// How many files a check of `selection` reads.
    pub fn count_files(&self, selection: &Selection) -> usize {
        self.selected(selection).len()
    }

    /// Every source of diagnostics is gathered here, so that all of them are sifted alike and the loop sees them.
    pub(crate) fn findings(&self, selection: &Selection) -> Vec<Diagnostic> {
        let project = &Project::new(self);
        let of_files = || self.selected(selection).into_par_iter().flat_map_iter(|file| self.file_rules(project, file));
        let (mut found, of_files) =
            rayon::join(|| self.project_rules(project, selection), || of_files().collect::<Vec<_>>());
        found.extend(of_files);
        self.advisers.iter().for_each(|adviser| adviser.advise(self, &mut found));
        found.retain(|it| selection.contains(&it.place.path) && !self.options().silences(&it.code, &it.place.path));
        diagnostic::sort(&mut found);

        let mut kept = Vec::new();
        for (file, diagnostics) in self.by_file(&found) {
            let comments = file.as_ref().map(Suppressions::of).unwrap_or_default();
            kept.extend(diagnostics.iter().filter(|diagnostic| !comments.cover(diagnostic)).cloned());
        }
        self.confirmation.iter().for_each(|confirmation| confirmation.sift(self, &mut kept));
        kept
    }

    /// `findings` are sorted.
    pub(crate) fn without_baseline(&self, findings: Vec<Diagnostic>) -> Vec<Diagnostic> {
        let unlisted =
            |(file, diagnostics): (Option<SourceFile>, _)| self.baseline.unlisted(diagnostics, file.as_ref());
        self.by_file(&findings).flat_map(unlisted).collect()
    }

    fn by_file<'a>(&self, sorted: &'a [Diagnostic]) -> impl Iterator<Item = (Option<SourceFile>, &'a [Diagnostic])> {
        sorted.chunk_by(|a, b| a.place.path == b.place.path).map(|chunk| (self.source(&chunk[0].place.path), chunk))
    }

    /// The files that people write.
    pub(crate) fn selected(&self, selection: &Selection) -> Vec<&SourceFile> {
        let is_wanted = |path| {
            selection.contains(path) && !self.options().folders.is_generated(path) && !self.options().excludes(path)
        };
        self.files().filter(|file| is_wanted(file.path())).collect()
    }

    fn enabled_rules(&self) -> impl Iterator<Item = &'static Rule> {
        self.rules.iter().copied().filter(|rule| !self.options().is_disabled(rule.name))
    }

    fn project_rules(&self, project: &Project<'_>, selection: &Selection) -> Vec<Diagnostic> {
        let is_ruby = |path: &PathBuf| self.file(path).is_some_and(|file| !file.is_rbi());
        if matches!(selection, Selection::Paths(paths) if paths.iter().all(is_ruby)) {
            return Vec::new();
        }
        let run = |rule: &'static Rule| match rule.check {
            Check::Project(check) => rule.claim(check(project)).collect(),
            _ => Vec::new(),
        };
        self.enabled_rules().collect::<Vec<_>>().into_par_iter().flat_map_iter(run).collect()
    }

    fn file_rules(&self, project: &Project<'_>, file: &SourceFile) -> Vec<Diagnostic> {
        let (options, Some(id)) = (self.options(), self.workspace().file(file.path())) else { return Vec::new() };
        let strictness = self.strictness.of(file.path(), self.workspace().facts(id).sigil, options.force_typed);
        if strictness == Sigil::Ignore {
            return Vec::new();
        }
        let reaches = |least| strictness >= least || (least == Sigil::Strict && options.strict_mode);
        parse(file.bytes(), |parsed| {
            let context = FileContext::new(project, file, id, parsed);
            let mut diagnostics = Vec::new();
            for rule in self.enabled_rules() {
                let check = match rule.check {
                    Check::Syntax(check) => check,
                    _ if !self.workspace().facts(id).syntax_errors.is_empty() => continue,
                    Check::Ruby(least, check) if reaches(least) && !file.is_rbi() => check,
                    Check::Written(least, check) if reaches(least) => check,
                    _ => continue,
                };
                diagnostics.extend(rule.claim(check(&context)));
            }
            diagnostics
        })
    }
}
