//! Lays an impact out, the nearest callers first.

use super::{Caller, Impact, Mention, Named, Test};
use crate::document::{Document, Format, Line, code, count, words};

impl Impact {
    /// Each list shows at most `limit` items. JSON has all.
    pub fn render(&self, format: Format, limit: usize) -> String {
        let mut document = Document::default();
        let only = if let ([only], None) = (&self.subjects[..], &self.revision) { Some(only) } else { None };
        document.heading(
            1,
            match (only, &self.revision) {
                (Some(only), _) => subject(words("Impact of "), only),
                (_, Some(revision)) => words("Impact of the changes since ").code(revision),
                _ => words(format!("Impact of {}", count(self.subjects.len(), "symbol"))),
            },
        );
        document.paragraph(words(self.summary()));
        if only.is_none() {
            let title = if self.revision.is_some() { "Changed" } else { "Subjects" };
            document.list(2, title, self.subjects.iter().map(|it| subject(Line::default(), it)), limit);
        }
        let caller = |Caller { name, site, uses, depth, certainty }: &Caller| {
            let line =
                if *name == site.file { Line::default() } else { code(name).words(" at ") }.code(site.to_string());
            let line = if only.is_some_and(|it| it.name == *uses) { line } else { line.words(" uses ").code(uses) };
            let line = if *depth > 1 { line.words(format!(", {depth} steps away")) } else { line };
            line.words(certainty.remark())
        };
        document.list(2, "Direct callers", self.direct.iter().map(caller), limit);
        document.list(2, "Transitive callers", self.transitive.iter().map(caller), limit);
        document.list(2, "Unresolved uses of the same name", self.same_name.iter().map(caller), limit);
        let mention = |Mention { site, name }: &Mention| code(site.to_string()).words(" has ").code(name);
        document.list(2, "Templates and other files that have the name", self.mentions.iter().map(mention), limit);
        document.list(2, "Tests", self.tests.iter().map(test), limit);
        document.render(format, self)
    }

    fn summary(&self) -> String {
        if self.subjects.is_empty() && self.tests.is_empty() {
            return "No Ruby code has changed. For changes to RBIs, run api-diff.".into();
        }
        let (direct, tests) = (count(self.direct.len(), "direct caller"), count(self.tests.len(), "test file"));
        let cut = if self.is_cut_by_depth { " More callers lie beyond the depth limit." } else { "" };
        format!("{direct}, {} transitive, {tests}.{cut}", self.transitive.len())
    }
}

fn subject(line: Line, Named { name, site, is_removed }: &Named) -> Line {
    match site {
        Some(site) => line.code(name).words(" at ").code(site.to_string()),
        None => line.code(name).words(if *is_removed { ", removed" } else { "" }),
    }
}

fn test(Test { site, covers, by_file_name, depth, certainty }: &Test) -> Line {
    match (depth, by_file_name) {
        (0, _) => code(&site.file).words(" has changed"),
        (_, true) => code(&site.file).words(" is named after ").code(covers),
        (_, false) => code(site.to_string()).words(" uses ").code(covers).words(certainty.remark()),
    }
}
