//! The comment above a definition.

use tapioca_guardian::SourceFile;
use tapioca_semantic::{Definition, MethodId, Span};

use crate::Project;
use crate::gem_sources::GemLocation;

/// The starts of comments that are meant for tools.
const DIRECTIVES: &[&str] = &["typed:", "frozen_string_literal:", "encoding:", "coding:", "rubocop:", "guard:ignore"];
/// The starts of lines that mark a comment as a file's licence header, which may touch the first definition.
const LEGAL_NOTICES: &[&str] = &["Copyright ", "SPDX-License-Identifier:"];

#[derive(Default)]
pub(crate) struct Comment {
    pub documentation: String,
    /// Where a gem's RBI says that the definition is.
    pub location: Option<GemLocation>,
}

impl Comment {
    /// `signatures` may stand between the comment and the definition.
    fn above(file: &SourceFile, definition: Span, signatures: &[Span]) -> Self {
        let is_signature = |line| {
            let spans = |it: &Span| file.line_of(it.start as usize)..=file.line_of(it.end as usize);
            signatures.iter().any(|signature| spans(signature).contains(&line))
        };
        let (mut lines, mut location) = (Vec::<String>::new(), None);
        for line in (1..file.line_of(definition.start as usize)).rev().filter(|line| !is_signature(*line)) {
            let text = file.text(file.line_span(line));
            let Some(words) = text.trim_start().strip_prefix('#') else { break };
            let is_for_tools =
                words.starts_with([':', '|', '!']) || DIRECTIVES.iter().any(|it| words.trim().starts_with(it));
            if let Some(found) = GemLocation::parse(words.trim()) {
                location.get_or_insert(found);
            } else if !is_for_tools {
                lines.push(words.strip_prefix(' ').unwrap_or(words).trim_end().to_owned());
            }
        }
        // At the top level only, since a method's comment may well speak of a copyright.
        let is_outermost = file.indentation(definition.start as usize).is_empty();
        if is_outermost && lines.iter().any(|line| LEGAL_NOTICES.iter().any(|notice| line.starts_with(notice))) {
            lines.clear();
        }
        lines.reverse();
        Self { documentation: lines.join("\n").trim_matches('\n').to_owned(), location }
    }
}

impl Project {
    pub(crate) fn method_comment(&self, id: MethodId) -> Comment {
        let method = self.workspace().method(id);
        let signatures: Vec<_> = method.signatures.iter().map(|it| it.span).filter(|it| *it != method.span).collect();
        self.source_of(id.file).map(|file| Comment::above(&file, method.name_span, &signatures)).unwrap_or_default()
    }

    pub(crate) fn constant_comment(&self, definition: Definition) -> Comment {
        self.source_of(definition.file).map(|file| Comment::above(&file, definition.name_span, &[])).unwrap_or_default()
    }
}
