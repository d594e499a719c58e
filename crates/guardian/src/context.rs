//! What a rule may look at.

use ruby_prism::ParseResult;

use crate::diagnostic::{Diagnostic, Span};
use crate::source_file::SourceFile;

/// One file, parsed once for all rules.
pub(crate) struct FileContext<'a> {
    pub file: &'a SourceFile,
    pub parsed: &'a ParseResult<'a>,
}

impl FileContext<'_> {
    pub fn error(&self, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(self.file.place(span), message)
    }
}
