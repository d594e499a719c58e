//! The JSON of `--format json`, `--fix-command` and `--log`.

use serde_json::{Value, json};

use crate::{Diagnostic, Note, Safety};

pub fn diagnostic(diagnostic: &Diagnostic) -> Value {
    let Diagnostic { place, severity, code, source, message, help, notes, .. } = diagnostic;
    let fix = diagnostic.fix_within(Safety::Unsafe);
    json!({
        "file": place.path.to_string_lossy(),
        "line": place.start.line,
        "column": place.start.column,
        "end_line": place.end.line,
        "end_column": place.end.column,
        "severity": severity.word(),
        "code": code,
        "source": source,
        "message": message,
        "fixable": fix.is_some(),
        "fix": fix.map(|fix| json!({ "title": fix.title, "safe": fix.safety == Safety::Safe })),
        "help": help,
        "notes": notes.iter().map(note).collect::<Vec<_>>(),
    })
}

fn note(Note { message, place }: &Note) -> Value {
    let (line, column) = (place.start.line, place.start.column);
    json!({ "file": place.path.to_string_lossy(), "line": line, "column": column, "message": message })
}
