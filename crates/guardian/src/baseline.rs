//! The diagnostics that a project had when it took up the guardian, and which are not reported.

use std::collections::BTreeMap;
use std::path::Path;

use serde::{Deserialize, Serialize};
use tapioca_project::text;

use crate::comparison::cancel;
use crate::{Diagnostic, Error, Result, SourceFile};

const VERSION: u32 = 1;
/// A generated line can be very long, and its start tells it apart well enough.
const MAX_TEXT_LENGTH: usize = 200;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Baseline {
    files: BTreeMap<String, Vec<Entry>>,
}

/// It names the code at fault, and neither a line number nor a message, so it outlasts edits and new wordings.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
struct Entry {
    code: String,
    /// The text that the diagnostic points at.
    at: String,
    /// The text of its line.
    line: String,
}

#[derive(Deserialize)]
struct Header {
    version: u32,
}

#[derive(Deserialize)]
struct Body {
    files: BTreeMap<String, Vec<Entry>>,
}

impl Baseline {
    /// A missing file is an empty baseline.
    pub fn read(path: &Path) -> Result<Self> {
        let Some(text) = text::read_if_present(path)? else { return Ok(Self::default()) };
        Self::parse(&text).map_err(|problem| Error::new(format!("{}: {problem}", path.display())))
    }

    fn parse(text: &str) -> Result<Self, String> {
        let damaged = |cause| format!("not a baseline ({cause}). Write it anew with `guard --update-baseline`.");
        match serde_json::from_str::<Header>(text).map_err(damaged)?.version {
            VERSION => Ok(Self { files: serde_json::from_str::<Body>(text).map_err(damaged)?.files }),
            other => Err(format!("this is a baseline of version {other}, and we read {VERSION}. Upgrade tapioca-rs.")),
        }
    }

    /// One entry a line, sorted, so that the file merges well.
    pub fn to_json(&self) -> String {
        let of_file = |(path, entries): (&String, &Vec<Entry>)| {
            let entries: Vec<_> = entries.iter().map(|entry| format!("      {}", serde_json::json!(entry))).collect();
            format!("\n    {}: [\n{}\n    ]", serde_json::json!(path), entries.join(",\n"))
        };
        let files: Vec<_> = self.files.iter().map(of_file).collect();
        format!("{{\n  \"version\": {VERSION},\n  \"files\": {{{}\n  }}\n}}\n", files.join(","))
    }

    pub(crate) fn forget(&mut self, is_forgotten: impl Fn(&Path) -> bool) {
        self.files.retain(|path, _| !is_forgotten(Path::new(path)));
    }

    /// `file` holds the diagnostic.
    pub(crate) fn add(&mut self, diagnostic: &Diagnostic, file: Option<&SourceFile>) {
        let entries = self.files.entry(diagnostic.place.path.to_string_lossy().into_owned()).or_default();
        let entry = Entry::new(diagnostic, file);
        entries.insert(entries.partition_point(|other| *other < entry), entry);
    }

    /// Those of one file's diagnostics that are not listed. An entry excuses one diagnostic: on a line that reads
    /// the same if there is one, else wherever the same text is at fault.
    pub(crate) fn unlisted(&self, diagnostics: &[Diagnostic], file: Option<&SourceFile>) -> Vec<Diagnostic> {
        let listed = diagnostics.first().and_then(|first| self.files.get(&*first.place.path.to_string_lossy()));
        let Some(listed) = listed else { return diagnostics.to_vec() };
        let present: Vec<_> = diagnostics.iter().map(|diagnostic| Entry::new(diagnostic, file)).collect();
        let mut present: Vec<_> = present.iter().enumerate().collect();
        let mut listed: Vec<_> = listed.iter().enumerate().collect();
        cancel(&mut present, &mut listed, |(_, entry)| (&entry.code, &entry.at, &entry.line));
        cancel(&mut present, &mut listed, |(_, entry)| (&entry.code, &entry.at));
        present.into_iter().map(|(position, _)| diagnostics[position].clone()).collect()
    }
}

impl Entry {
    fn new(diagnostic: &Diagnostic, file: Option<&SourceFile>) -> Self {
        let code = diagnostic.code.to_string();
        let Some(file) = file else { return Self { code, at: diagnostic.message.clone(), line: String::new() } };
        let text = |span| file.text(span).trim().chars().take(MAX_TEXT_LENGTH).collect();
        let (span, line) = (&diagnostic.place.span, file.line_span(diagnostic.place.start.line));
        Self { code, at: text(span.start..span.end.min(line.end)), line: text(line) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Selection;
    use crate::testing::guardian;

    fn lines_after_edit(edited: &str) -> Vec<usize> {
        let mut guardian = guardian("#- a.rb\nrequire_relative 'gone' if old\nrequire_relative 'lost'\n");
        assert_eq!(guardian.update_baseline(&Selection::All), 2);
        let stored = Baseline::parse(&guardian.baseline().to_json()).unwrap();
        guardian.set_baseline(stored);
        guardian.set_text("a.rb".as_ref(), Some(edited.as_bytes().into()));
        guardian.check(&Selection::All).iter().map(|diagnostic| diagnostic.place.start.line).collect()
    }

    #[test]
    fn entries_outlast_moved_and_edited_lines() {
        assert_eq!(lines_after_edit("\n\n  require_relative 'lost'\r\nrequire_relative 'gone' if new\n"), [0; 0]);
    }

    #[test]
    fn a_repeat_of_a_listed_fault_is_reported_where_it_is_new() {
        assert_eq!(lines_after_edit("require_relative 'gone'\nrequire_relative 'gone' if old\n"), [1]);
    }

    #[test]
    fn a_mended_fault_excuses_no_other() {
        assert_eq!(lines_after_edit("require_relative 'gone' if old\nrequire_relative 'mislaid'\n"), [2]);
    }

    #[test]
    fn other_versions_and_damaged_files_are_refused() {
        assert!(Baseline::parse(r#"{"version": 2, "entries": []}"#).unwrap_err().contains("version 2"));
        assert!(Baseline::parse("<<<<<<< HEAD").unwrap_err().contains("--update-baseline"));
        assert_eq!(Baseline::parse(&Baseline::default().to_json()), Ok(Baseline::default()));
    }
}
