//! The text of answers, and its cap.

use std::path::Path;
use std::sync::{Mutex, PoisonError};

use tapioca_generate::{Error, FileStatus, Reporter, Result};
use tapioca_guardian::{FileChange, Place, unified_diff};
use tapioca_queries::{Format, count, printable};

/// Clients commonly refuse or cut an answer of more than 25,000 tokens.
pub(super) const MAX_BYTES: usize = 48_000;
/// Room for the words that tell of a cut.
const NOTE_BYTES: usize = 200;

/// Without colours. JSON cannot be cut and stay JSON.
pub(super) fn capped(text: &str, format: Format) -> Result<String> {
    if format == Format::Json && text.len() > MAX_BYTES {
        let size = text.len();
        return Err(Error::new(format!(
            "The JSON has {size} bytes, and the cap is {MAX_BYTES}. Ask for text, which is cut to fit."
        )));
    }
    Ok(cut(text))
}

pub(super) fn cut(text: &str) -> String {
    let text = anstream::adapter::strip_str(text).to_string();
    if text.len() <= MAX_BYTES {
        return text;
    }
    let end = (0..=MAX_BYTES - NOTE_BYTES).rfind(|&end| text.is_char_boundary(end)).unwrap_or_default();
    let (kept, rest) = text.split_at(text[..end].rfind('\n').unwrap_or(end));
    let lines = count(rest.trim_start().lines().count(), "more line");
    format!("{kept}\n[Cut: {lines} did not fit in {MAX_BYTES} bytes. Ask a narrower question.]")
}

/// A title with the number of lines, the first `limit` of them, and how many are left out. Empty if there are none.
pub(super) fn list(title: &str, lines: impl ExactSizeIterator<Item = String>, limit: usize) -> String {
    let total = lines.len();
    let shown = lines.take(limit).map(|line| format!("\n  {line}"));
    let note = (total > limit).then(|| format!("\n  [Cut: {} more. Raise `limit` to see them.]", total - limit));
    if total == 0 { String::new() } else { format!("{title} ({total}):{}", shown.chain(note).collect::<String>()) }
}

/// Those that are not empty, with a blank line between them.
pub(super) fn paragraphs(parts: impl IntoIterator<Item = String>) -> String {
    parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join("\n\n")
}

pub(super) fn position(place: &Place) -> String {
    printable(&format!("{}:{}:{}", place.path.display(), place.start.line, place.start.column))
}

/// Whether `changes` were written, and their diff.
pub(super) fn changes(changes: &[FileChange], were_written: bool) -> String {
    let files = count(changes.len(), "file");
    match (changes.is_empty(), were_written) {
        (true, _) => "No file changes.".into(),
        (false, true) => format!("Changed {files}.\n\n{}", unified_diff(changes).trim_end()),
        (false, false) => {
            let diff = unified_diff(changes);
            format!("This is a preview. Call again with dry_run: false to change {files}.\n\n{}", diff.trim_end())
        }
    }
}

/// Keeps what a command would print.
#[derive(Default)]
pub(super) struct Transcript(Mutex<Vec<String>>);

impl Transcript {
    pub fn text(self) -> String {
        self.0.into_inner().unwrap_or_else(PoisonError::into_inner).join("\n").trim().to_owned()
    }
}

impl Reporter for Transcript {
    fn say(&self, text: &str) {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).push(text.to_owned());
    }

    fn warn(&self, text: &str) {
        self.say(text);
    }

    fn file_status(&self, status: FileStatus, path: &Path) {
        if status != FileStatus::Identical {
            self.say(&format!("{} {}", status.verb(), path.display()));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_answer_is_cut_between_lines_or_characters_and_says_so() {
        for long in ["thé\n".repeat(20_000), "é".repeat(60_000)] {
            let answer = cut(&long);
            let (kept, note) = answer.rsplit_once('\n').unwrap();
            assert!(answer.len() <= MAX_BYTES && long.starts_with(kept) && kept.ends_with('é'));
            assert!(note.starts_with("[Cut: "), "{note}");
            assert!(capped(&long, Format::Json).is_err());
        }
        assert_eq!(cut("\x1b[1merror\x1b[0m\n\tthé"), "error\n\tthé");
    }

    #[test]
    fn a_list_tells_how_many_lines_are_left_out() {
        let lines = || ["a", "b", "c"].map(String::from).into_iter();
        assert_eq!(list("Uses", lines(), 2), "Uses (3):\n  a\n  b\n  [Cut: 1 more. Raise `limit` to see them.]");
        assert_eq!(list("Uses", lines(), 3), "Uses (3):\n  a\n  b\n  c");
    }
}
