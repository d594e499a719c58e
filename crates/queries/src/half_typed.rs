//! Makes sense of code that is still being typed, by finishing it for the length of one question.

use std::ops::Range;
use std::path::Path;

use tapioca_index::parse;

use crate::Project;

/// What is tried behind the placeholder, until the file parses.
const CLOSERS: &[&str] = &["", ")", "]", "}", "))", ")}", "}\"", "\nend", ")\nend"];

impl Project {
    /// Asks with `placeholder` in the place of `span`. What comes before `span` keeps its offsets.
    pub(crate) fn with_placeholder<T>(
        &mut self,
        path: &Path,
        span: Range<usize>,
        placeholder: &str,
        ask: impl FnOnce(&Self) -> Option<T>,
    ) -> Option<T> {
        let text = self.guardian.content(path)?;
        let (before, after) = (text.get(..span.start)?, text.get(span.end..)?);
        let finished = |closer: &str| [before, placeholder.as_bytes(), closer.as_bytes(), after].concat();
        let sound = CLOSERS.iter().map(|closer| finished(closer)).find(|text| !parse(text, |it| it.is_failure()));
        self.visiting(path, sound.unwrap_or_else(|| finished("")).into(), |project| ask(project))
    }

    pub(crate) fn parses(&self, path: &Path) -> bool {
        self.workspace().file(path).is_some_and(|file| self.workspace().facts(file).syntax_errors.is_empty())
    }
}
