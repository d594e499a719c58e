//! Lays an API diff out for a reviewer: the verdict, the broken calls, then each gem.

use serde::{Serialize, Serializer};

use super::compatibility::Reason;
use super::{ApiDiff, Break, Change, ChangeKind, Level, Source, SourceKind};
use crate::document::{Document, Format, Line, code, count, words};
use crate::usage::Certainty;

/// GitHub refuses a comment of more than 65,536 characters.
const COMMENT_BYTES: usize = 60_000;

impl ApiDiff {
    /// Each list shows at most `limit` items, and in Markdown fewer if a comment could not hold them. JSON has all.
    pub fn render(&self, format: Format, mut limit: usize) -> String {
        let may_shrink = format == Format::Markdown && limit != usize::MAX;
        loop {
            let text = self.document(limit).render(format, self);
            if !may_shrink || text.len() <= COMMENT_BYTES || limit == 0 {
                return text;
            }
            limit /= 2;
        }
    }

    fn document(&self, limit: usize) -> Document {
        let mut document = Document::default();
        document.heading(1, words("API changes since ").code(&self.revision).words(format!(": {}", self.level.word())));
        let (sure, unsure): (Vec<_>, Vec<_>) =
            self.call_sites.iter().partition(|it| it.certainty == Certainty::Resolved);
        document.paragraph(words(self.summary(sure.len(), unsure.len())));
        document.list(2, "Call sites that break", sure.into_iter().map(broken), limit);
        document.list(2, "Call sites to check", unsure.into_iter().map(broken), limit);

        let (quiet, changed): (Vec<_>, Vec<_>) = self.sources.iter().partition(|it| it.changes.is_empty());
        for source in changed {
            document.heading(2, source.title().words(format!(": {}", source.level.word())));
            for (title, kind) in
                [("Removed", ChangeKind::Removed), ("Changed", ChangeKind::Changed), ("Added", ChangeKind::Added)]
            {
                let mut changes: Vec<_> = source.changes.iter().filter(|it| it.kind == kind).collect();
                // What this project uses must survive the limit.
                let is_used = |change: &Change| self.call_sites.iter().any(|it| it.symbol == change.name);
                changes.sort_by_cached_key(|it| (!is_used(it), std::cmp::Reverse(it.level)));
                document.list(3, title, changes.into_iter().map(change), limit);
            }
        }
        document.list(2, "Changed, with the same API", quiet.into_iter().map(Source::title), limit);
        document
    }

    fn summary(&self, sure: usize, unsure: usize) -> String {
        if self.sources.is_empty() && self.call_sites.is_empty() {
            return "No RBI has changed, and no Ruby file other than tests and migrations.".into();
        }
        let changes = || self.sources.iter().flat_map(|it| &it.changes);
        let [removed, changed, added] = [ChangeKind::Removed, ChangeKind::Changed, ChangeKind::Added]
            .map(|kind| changes().filter(|it| it.kind == kind).count());
        let verdict = match sure {
            0 => "No call site is known to break".into(),
            _ => format!("This breaks {}", count(sure, "call site")),
        };
        let doubt = if unsure > 0 { format!(", and {unsure} should be checked") } else { String::new() };
        format!("{removed} removed, {changed} changed, {added} added. {verdict}{doubt}.")
    }
}

fn broken(Break { site, symbol, problem, certainty }: &Break) -> Line {
    let remark = if *certainty == Certainty::Likely { " (likely the receiver)" } else { "" };
    code(site.to_string()).words(": ").code(symbol).words(format!(" {problem}{remark}"))
}

fn change(change: &Change) -> Line {
    let Change { name, before, after, .. } = change;
    let Some(signature) = after.as_ref().or(before.as_ref()) else {
        let line = words(format!("{} ", change.what)).code(name);
        let line =
            if change.members > 0 { line.words(format!(", with {}", count(change.members, "member"))) } else { line };
        return with_reasons(line, &change.reasons);
    };
    let line = with_reasons(code(format!("{name}{signature}")), &change.reasons);
    match before {
        Some(before) if before != signature => line.words("; was ").code(before),
        _ => line,
    }
}

fn with_reasons(line: Line, reasons: &[Reason]) -> Line {
    reasons.iter().enumerate().fold(line, |line, (index, reason)| {
        let line = line.words(if index == 0 { ": " } else { ", " });
        match reason.words.split_once("{}") {
            Some((start, end)) => line.words(start).code(&reason.name).words(end),
            None => line.words(reason.words),
        }
    })
}

impl Serialize for Reason {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.words.replace("{}", &self.name))
    }
}

impl Source {
    fn title(&self) -> Line {
        let title = match self.kind {
            SourceKind::Project => words("The project's source"),
            SourceKind::Dsl => words("DSL RBIs"),
            SourceKind::Annotations => words("Annotations"),
            SourceKind::Shims => words("Shims"),
            SourceKind::Gem => words("Gem ").code(self.gem.as_deref().unwrap_or_default()),
        };
        match (&self.old_version, &self.new_version) {
            (Some(old), Some(new)) if old != new => title.words(", from ").code(old).words(" to ").code(new),
            (Some(old), None) => title.words(" ").code(old).words(", removed"),
            (None, Some(new)) => title.words(" ").code(new).words(", new"),
            _ => title,
        }
    }
}

impl Level {
    fn word(self) -> &'static str {
        match self {
            Self::None => "none",
            Self::Patch => "patch",
            Self::Minor => "minor",
            Self::Major => "major",
        }
    }
}
