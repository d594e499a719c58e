//! Reads RBI text into the model. Statements that declare nothing, such as `x = 1`, are left out.

mod call;
mod comments;
mod method;
mod source;
mod statement;

use std::thread;

use crate::model::{File, Kind};
use comments::CommentQueue;
use source::Source;

/// Prism recurses up to 10,000 levels before it gives up, which is more than a worker thread's stack holds.
pub(crate) const STACK_SIZE: usize = 128 << 20;

/// Keeps every recursive pass over a parsed tree within an ordinary stack.
const MAX_DEPTH: usize = 200;
const MAX_MESSAGES: usize = 50;

/// Lines count from 1; columns are in bytes and count from 0.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message} ({line}:{column})")]
pub struct ParseError {
    pub message: String,
    pub line: u32,
    pub column: u32,
}

impl ParseError {
    fn at_start(message: impl Into<String>) -> Self {
        Self { message: message.into(), line: 1, column: 0 }
    }
}

/// Parses a file. The error joins the messages of its syntax errors, and is located at the first.
pub fn parse(text: &str) -> Result<File, ParseError> {
    parse_with_filter(text, None)
}

/// Like [`parse`], but faster, as it leaves out the methods and calls of each scope that `is_wanted` refuses.
/// Scopes are named as by [`crate::inner_scope`].
pub fn parse_scopes(text: &str, is_wanted: &(dyn Fn(&str) -> bool + Sync)) -> Result<File, ParseError> {
    parse_with_filter(text, Some(is_wanted))
}

type ScopeFilter<'a> = Option<&'a (dyn Fn(&str) -> bool + Sync)>;

fn parse_with_filter(text: &str, filter: ScopeFilter) -> Result<File, ParseError> {
    if u32::try_from(text.len()).is_err() {
        return Err(ParseError::at_start("the file is larger than 4 GiB."));
    }
    thread::scope(|scope| {
        thread::Builder::new()
            .stack_size(STACK_SIZE)
            .spawn_scoped(scope, || parse_on_this_thread(text, filter))
            .map_err(|error| ParseError::at_start(format!("cannot start the parser: {error}.")))?
            .join()
            .map_err(|_| ParseError::at_start("the parser failed unexpectedly."))?
    })
}

fn parse_on_this_thread(text: &str, filter: ScopeFilter) -> Result<File, ParseError> {
    // The text is already decoded, so an `encoding:` comment must not apply again.
    let options = ruby_prism::Options::default().encoding("UTF-8").encoding_locked(true).build();
    let result = ruby_prism::parse_with_options(text.as_bytes(), &options);
    let source = Source::new(text, result.line_offsets());
    if let Some(first) = result.errors().next() {
        let messages: Vec<_> =
            result.errors().take(MAX_MESSAGES).map(|error| source::lossy(error.message()) + ".").collect();
        return Err(source.error(messages.join(" "), &first.location()));
    }

    if crate::nests_too_deeply(&result) {
        return Err(ParseError::at_start("the code nests more than 1000 deep."));
    }

    let comments = CommentQueue::new(source, result.comments());
    let mut parser = Parser { source, comments, depth: 0, filter, scope: String::new() };
    let statements = result.node().as_program_node().map(|program| program.statements().as_node());
    let mut file = File::new(parser.body(statements, u32::MAX)?);
    file.comments = parser.comments.into_detached();
    if let [only] = file.body.as_mut_slice()
        && only.kind == Kind::Comments
    {
        file.comments.append(&mut only.comments);
        file.body.clear();
    }
    Ok(file)
}

struct Parser<'a> {
    source: Source<'a>,
    comments: CommentQueue<'a>,
    depth: usize,
    filter: ScopeFilter<'a>,
    /// Followed only when there is a filter.
    scope: String,
}
