//! Finds the comments that have a line to themselves, and sorts them into RBS and annotations.

use std::collections::BTreeMap;
use std::ops::Range;

use ruby_prism::ParseResult;

/// A `#:` line with its `#|` lines.
#[derive(Debug, Clone)]
pub struct RbsComment {
    pub lines: Range<u32>,
    pub text: String,
}

impl RbsComment {
    pub fn continuation_lines(&self) -> Range<u32> {
        self.lines.start + 1..self.lines.end
    }

    fn is_alias(&self) -> bool {
        self.text.starts_with("type ")
    }
}

/// A `# @…` line, without the `# @`.
#[derive(Debug)]
pub struct Annotation {
    pub line: u32,
    pub text: String,
}

/// The unbroken run of comment lines above a node. Type aliases are not part of it.
#[derive(Debug, Default)]
pub struct Run {
    pub signatures: Vec<RbsComment>,
    pub annotations: Vec<Annotation>,
}

impl Run {
    pub fn has(&self, annotation: &str) -> bool {
        self.annotations.iter().any(|found| found.text == annotation)
    }
}

/// The comments of a file.
#[derive(Default)]
pub struct Comments {
    /// By the line that follows the run.
    runs: BTreeMap<u32, Run>,
    pub aliases: Vec<RbsComment>,
}

impl Comments {
    pub fn new(parsed: &ParseResult<'_>) -> Self {
        let mut comments = Self::default();
        for lines in own_line_comments(parsed).chunk_by(|above, below| above.0 + 1 == below.0) {
            comments.add_run(lines);
        }
        comments
    }

    /// Hands a run out once, so that it goes to the outermost node that starts on `line`.
    pub fn take_above(&mut self, line: u32) -> Run {
        self.runs.remove(&line).unwrap_or_default()
    }

    fn add_run(&mut self, lines: &[(u32, String)]) {
        let mut run = Run::default();
        let mut following = 0;
        for (line, text) in lines {
            following = line + 1;
            if let Some(rbs) = text.strip_prefix("#: ") {
                run.signatures.push(RbsComment { lines: *line..following, text: rbs.trim().to_owned() });
            } else if let Some(more) = text.strip_prefix("#|") {
                if let Some(open) = run.signatures.last_mut().filter(|open| open.lines.end == *line) {
                    open.lines.end = following;
                    open.text.push('\n');
                    open.text.push_str(more);
                }
            } else if let Some(annotation) = text.strip_prefix("# @") {
                run.annotations.push(Annotation { line: *line, text: annotation.to_owned() });
            }
        }
        self.aliases.extend(run.signatures.extract_if(.., |comment| comment.is_alias()));
        self.runs.insert(following, run);
    }
}

fn own_line_comments(parsed: &ParseResult<'_>) -> Vec<(u32, String)> {
    let source = parsed.source();
    let mut lines: Vec<_> = parsed
        .comments()
        .filter_map(|comment| {
            let location = comment.location();
            let before = source.get(..location.start() as usize)?;
            let indented_only = before.iter().rev().take_while(|&&byte| byte != b'\n').all(u8::is_ascii_whitespace);
            let text = String::from_utf8_lossy(comment.text());
            (indented_only && text.starts_with('#'))
                .then(|| (location.start_line().unsigned_abs(), text.trim_end().to_owned()))
        })
        .collect();
    // Comments in a heredoc's interpolations are met out of order.
    lines.sort_by_key(|(line, _)| *line);
    lines
}
