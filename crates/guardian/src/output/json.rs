//! The JSON of `--format json`, `--fix-command` and `--log`.

use serde_json::{Value, json};

use crate::{Diagnostic, Fixed, Note, Refused, Repair, Safety};

const LOG_VERSION: u32 = 1;

pub fn report(repair: &Repair) -> Value {
    json!({
        "passed": repair.passed(),
        "iterations": repair.rounds,
        "diagnostics": repair.diagnostics.iter().map(diagnostic).collect::<Vec<_>>(),
        "fixed": repair.fixed.iter().map(fixed).collect::<Vec<_>>(),
        "refused": repair.refused.iter().map(refused).collect::<Vec<_>>(),
        "notices": repair.notices,
    })
}

/// A line of `--log`: the report so far, with the fixes of the last round alone.
pub(crate) fn log_line(event: &str, repair: &Repair) -> Value {
    let fixes = repair.fixed.iter().filter(|fix| fix.round == repair.rounds);
    json!({
        "version": LOG_VERSION,
        "event": event,
        "iteration": repair.rounds,
        "passed": event != "rollback" && repair.passed(),
        "diagnostics": repair.diagnostics.iter().map(diagnostic).collect::<Vec<_>>(),
        "fixed": fixes.map(fixed).collect::<Vec<_>>(),
        "refused": repair.refused.iter().map(refused).collect::<Vec<_>>(),
    })
}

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

fn fixed(Fixed { round, title, diagnostic, changed }: &Fixed) -> Value {
    let mut entry = fix_entry(title, diagnostic);
    entry["iteration"] = json!(round);
    entry["changed"] = changed.iter().map(|path| path.to_string_lossy()).collect();
    entry
}

fn refused(Refused { title, diagnostic, reason }: &Refused) -> Value {
    let mut entry = fix_entry(title, diagnostic);
    entry["reason"] = json!(format!("it would {reason}"));
    entry
}

fn fix_entry(title: &str, Diagnostic { place, code, message, .. }: &Diagnostic) -> Value {
    json!({
        "file": place.path.to_string_lossy(),
        "line": place.start.line,
        "column": place.start.column,
        "code": code,
        "message": message,
        "title": title,
    })
}
