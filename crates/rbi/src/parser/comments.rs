//! Deals comments out to nodes, in source order.

use std::collections::VecDeque;

use super::source::Source;
use crate::model::Comment;

struct RawComment<'a> {
    text: &'a str,
    start: u32,
    first_line: u32,
    last_line: u32,
}

pub(super) struct CommentQueue<'a> {
    source: Source<'a>,
    unread: VecDeque<RawComment<'a>>,
    detached: Vec<RawComment<'a>>,
}

impl<'a> CommentQueue<'a> {
    pub fn new(source: Source<'a>, comments: ruby_prism::Comments) -> Self {
        let unread = comments.map(|comment| {
            let (start, end) = (comment.location().start(), comment.location().end());
            let (first_line, last_line) = (source.line(start), source.line(end.saturating_sub(1)));
            RawComment { text: source.slice(start, end), start, first_line, last_line }
        });
        Self { source, unread: unread.collect(), detached: Vec::new() }
    }

    /// The comments directly above `offset`. Earlier ones are cut off by a blank line, and become the file's.
    pub fn above(&mut self, offset: u32) -> Vec<Comment> {
        let mut earlier = self.take_before(offset);
        let mut line = self.source.line(offset);
        let mut run_start = earlier.len();
        while run_start > 0 && earlier[run_start - 1].last_line + 1 == line {
            run_start -= 1;
            line = earlier[run_start].first_line;
        }
        let attached = cook(&earlier[run_start..]);
        earlier.truncate(run_start);
        self.detached.append(&mut earlier);
        attached
    }

    /// The comment that ends the line of `offset`. Unread ones before it are inside a node, and are dropped.
    pub fn trailing(&mut self, offset: u32) -> Vec<Comment> {
        self.take_before(offset);
        match self.unread.front() {
            Some(next) if next.first_line == self.source.line(offset) => cook(self.unread.pop_front().as_slice()),
            _ => Vec::new(),
        }
    }

    pub fn remaining_before(&mut self, offset: u32) -> Vec<Comment> {
        cook(&self.take_before(offset))
    }

    pub fn into_detached(self) -> Vec<Comment> {
        cook(&self.detached)
    }

    fn take_before(&mut self, offset: u32) -> Vec<RawComment<'a>> {
        let count = self.unread.iter().take_while(|comment| comment.start < offset).count();
        self.unread.drain(..count).collect()
    }
}

fn cook(raw_comments: &[RawComment]) -> Vec<Comment> {
    let mut comments = Vec::with_capacity(raw_comments.len());
    let mut previous_line = None;
    for raw in raw_comments {
        if previous_line.is_some_and(|line| line + 1 < raw.first_line) {
            comments.push(Comment::Gap);
        }
        previous_line = Some(raw.last_line);

        let Some(text) = raw.text.trim_ascii_end().strip_prefix('#') else {
            let between_markers = raw.text.lines().skip(1).take_while(|line| !line.starts_with("=end"));
            comments.extend(between_markers.map(|line| Comment::from(line.trim_ascii_end())));
            continue;
        };
        if let (Some(rest), Some(Comment::Rbs(signature))) = (text.strip_prefix('|'), comments.last_mut()) {
            signature.push(' ');
            signature.push_str(rest.trim_ascii_start());
            *signature = signature.trim_ascii().to_owned();
        } else if let Some(signature) = text.strip_prefix(':').filter(|rest| !is_rdoc_directive(rest)) {
            comments.push(Comment::Rbs(signature.trim_ascii_start().to_owned()));
        } else {
            comments.push(text.strip_prefix(' ').unwrap_or(text).into());
        }
    }
    comments
}

/// Whether the text after `#:` is that of `#:nodoc:` and its like.
fn is_rdoc_directive(text: &str) -> bool {
    text.split_once(':').is_some_and(|(word, _)| {
        !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_lowercase() || matches!(byte, b'_' | b'-'))
    })
}
