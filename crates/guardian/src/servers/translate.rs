//! Turns a server's diagnostics and code actions into ours.

use std::path::Path;

use serde::Deserialize;
use serde_json::Value;

use crate::lsp::{Client, CodeAction, Dialect, Failure, Report, uri};
use crate::{Diagnostic, Edit, Fix, Guardian, Note, Safety, Severity, SourceFile, in_project};

/// How Sorbet ends a message that has an autocorrect.
const FIX_AVAILABLE: &str = " (fix available)";
/// A "fix" that adds one of these comments only hides the diagnostic.
const SILENCERS: [&str; 6] =
    ["rubocop:disable", "rubocop:todo", "standard:disable", "steep:ignore", "@sg-ignore", "ast-grep-ignore"];

pub(super) fn announces_fix(report: &Value) -> bool {
    report["message"].as_str().is_some_and(|message| message.contains(FIX_AVAILABLE))
}

pub(super) struct Translator<'a> {
    pub client: &'a mut Client,
    pub guardian: &'a Guardian,
    pub root: &'a Path,
    pub source: &'a str,
    pub wants_edits: bool,
}

impl Translator<'_> {
    /// `path` is that of `file`, as the server knows it.
    pub fn diagnostics(
        &mut self,
        path: &Path,
        file: &SourceFile,
        reports: &[Value],
    ) -> Result<Vec<Diagnostic>, Failure> {
        let mut diagnostics = Vec::new();
        for sent in reports {
            let report = Report::deserialize(sent).map_err(|cause| format!("sent a bad diagnostic ({cause})"))?;
            let Some(diagnostic) = self.diagnostic(file, report) else { continue };
            let fixes = match (self.client.dialect, self.wants_edits) {
                (Dialect::Sorbet, _) if !announces_fix(sent) => Vec::new(),
                // With no edits, it shows that there is a fix, and the loop passes over it.
                (Dialect::Sorbet, false) => vec![Fix::new(Safety::Unsafe, "Apply Sorbet's autocorrect", [])],
                (Dialect::Standard, false) => Vec::new(),
                (_, true) => {
                    let actions = self.client.quick_fixes(path, sent)?;
                    self.fixes(&actions)
                }
            };
            diagnostics.push(Diagnostic { fixes, ..diagnostic });
        }
        Ok(diagnostics)
    }

    /// `None` for a hint, which only styles the text in an editor.
    fn diagnostic(&self, file: &SourceFile, report: Report) -> Option<Diagnostic> {
        let severity = match report.severity {
            Some(2 | 3) => Severity::Warning,
            Some(4) => return None,
            _ => Severity::Error,
        };
        let code = match report.code {
            Value::String(code) if !code.is_empty() => code,
            Value::Number(code) => code.to_string(),
            _ => self.source.to_owned(),
        };
        let notes = report.related_information.into_iter().flatten().filter_map(|related| {
            let file = self.file_at(&related.location.uri)?;
            let place = file.place(self.client.encoding.span(file, related.location.range));
            // Sorbet's notes end in a word that leads up to their place, as the report's own "at" does.
            let message = words(related.message.lines());
            Some(Note { message: message.trim_end_matches(" from").trim_end_matches(" here").into(), place })
        });
        let mut lines = report.message.trim_start().lines();
        let message = words(lines.next());
        let link = report.code_description.map(|description| format!("See {}", description.href));
        let help = words(lines.chain(link.as_deref()));
        Some(Diagnostic {
            severity,
            code: code.into(),
            source: self.source.to_owned().into(),
            help: Some(help).filter(|help| !help.is_empty()),
            notes: notes.collect(),
            ..Diagnostic::new(file.place(self.client.encoding.span(file, report.range)), message)
        })
    }

    /// The loop takes the only fix or the preferred one. Among equals, the choice is the user's.
    fn fixes(&self, actions: &[CodeAction]) -> Vec<Fix> {
        let mut usable: Vec<_> = actions.iter().filter_map(|action| Some((action, self.edits(action)?))).collect();
        usable.dedup_by(|a, b| a.1 == b.1);
        let is_alone = usable.len() == 1;
        let fix = |(action, edits): (&CodeAction, Vec<Edit>)| {
            let safety = if is_alone || action.is_preferred == Some(true) { Safety::Unsafe } else { Safety::Manual };
            Fix::new(safety, &action.title, edits)
        };
        usable.into_iter().map(fix).collect()
    }

    /// `None` unless all of them are in files that people write.
    fn edits(&self, action: &CodeAction) -> Option<Vec<Edit>> {
        let mut edits = Vec::new();
        for (uri, edit) in action.edits() {
            let file = self.file_at(uri).filter(|file| !self.guardian.options().folders.is_generated(file.path()))?;
            let span = self.client.encoding.span(file, edit.range);
            let (old, new) = (file.text(span.clone()), &edit.new_text);
            // Where the file is not UTF-8, the server saw question marks, which it must not write back.
            let is_garbled = str::from_utf8(&file.bytes()[span.clone()]).is_err();
            if is_garbled || SILENCERS.iter().any(|word| new.matches(word).count() > old.matches(word).count()) {
                return None;
            }
            let edit = file.replace(span, &new.replace("\r\n", "\n"));
            if !edits.contains(&edit) {
                edits.push(edit);
            }
        }
        (!edits.is_empty()).then_some(edits)
    }

    fn file_at(&self, uri: &str) -> Option<&SourceFile> {
        self.guardian.file(&in_project(self.root, &uri::to_path(uri)?))
    }
}

/// As one line.
fn words<'a>(lines: impl IntoIterator<Item = &'a str>) -> String {
    let lines: Vec<_> = lines.into_iter().map(str::trim).filter(|line| !line.is_empty()).collect();
    lines.join(" ").replace(FIX_AVAILABLE, "")
}
