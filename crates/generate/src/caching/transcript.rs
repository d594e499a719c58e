use std::path::Path;
use std::sync::Mutex;

use serde::{Deserialize, Serialize};

use crate::{FileStatus, Reporter};

/// Passes everything on, and keeps the notes and warnings so that a cached run can say them again.
pub(crate) struct Transcript<'a> {
    reporter: &'a dyn Reporter,
    lines: Mutex<Vec<Line>>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Line {
    Note(String),
    Warning(String),
}

impl<'a> Transcript<'a> {
    pub(crate) fn new(reporter: &'a dyn Reporter) -> Self {
        Self { reporter, lines: Mutex::default() }
    }

    /// The lines since the last call.
    pub(crate) fn take(&self) -> Vec<Line> {
        self.lines.lock().map(|mut lines| std::mem::take(&mut *lines)).unwrap_or_default()
    }

    fn add(&self, line: Line) {
        replay(std::slice::from_ref(&line), self.reporter);
        _ = self.lines.lock().map(|mut lines| lines.push(line));
    }
}

pub(crate) fn replay(lines: &[Line], reporter: &dyn Reporter) {
    for line in lines {
        match line {
            Line::Note(text) => reporter.say(text),
            Line::Warning(text) => reporter.warn(text),
        }
    }
}

impl Reporter for Transcript<'_> {
    fn say(&self, text: &str) {
        self.add(Line::Note(text.to_owned()));
    }

    fn warn(&self, text: &str) {
        self.add(Line::Warning(text.to_owned()));
    }

    fn file_status(&self, status: FileStatus, path: &Path) {
        self.reporter.file_status(status, path);
    }

    fn start_progress(&self, steps: Option<usize>) {
        self.reporter.start_progress(steps);
    }

    fn advance_progress(&self, label: &str) {
        self.reporter.advance_progress(label);
    }

    fn end_progress(&self) {
        self.reporter.end_progress();
    }
}
