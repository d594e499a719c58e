//! Workflow commands, which GitHub Actions shows as annotations.

use std::env;
use std::path::{Path, PathBuf};

use crate::{Finding, Place, Severity};

/// One line per finding, without a final newline.
pub fn github<'a>(findings: impl IntoIterator<Item = &'a Finding>) -> String {
    let folder = folder_in_workspace().unwrap_or_default();
    findings.into_iter().map(|finding| annotation(finding, &folder)).collect::<Vec<_>>().join("\n")
}

/// GitHub wants paths from the root of the repository, of which the project may be a folder.
fn folder_in_workspace() -> Option<PathBuf> {
    let workspace = Path::new(&env::var_os("GITHUB_WORKSPACE")?).canonicalize().ok()?;
    Some(env::current_dir().ok()?.strip_prefix(workspace).ok()?.to_owned())
}

fn annotation(finding: &Finding, folder: &Path) -> String {
    let command = if finding.severity == Severity::Note { "notice" } else { finding.severity.name() };
    let Place { file, line, column, end_line, end_column } = &finding.place;
    // GitHub takes columns only within one line, and includes the last.
    let last_column = end_column.saturating_sub(1).max(*column);
    let columns = if line == end_line { format!(",col={column},endColumn={last_column}") } else { String::new() };
    let mut message = finding.full_message();
    for related in &finding.related {
        message += &format!("\n{}: {}", related.place, related.message);
    }
    let file = escape_property(&folder.join(file).to_string_lossy());
    let (title, message) = (escape_property(&finding.code), escape(&message));
    format!("::{command} file={file},line={line},endLine={end_line}{columns},title={title}::{message}")
}

fn escape(text: &str) -> String {
    let steers_terminal = |char: char| char.is_control() && char != '\t';
    text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A").replace(steers_terminal, "\u{fffd}")
}

fn escape_property(text: &str) -> String {
    escape(text).replace(':', "%3A").replace(',', "%2C")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn nothing_in_a_name_or_message_can_end_the_command() {
        let one_line =
            Finding::new(Place::of_bytes("a,b::c.rb", "x.pour", 2..6), Severity::Note, "r", "100%\r\n::error")
                .with_help("Mend it.")
                .with_related(Place::start_of("b.rbi"), "Defined here");
        let two_lines = Finding::new(Place::of_bytes("a.rb", "x\ny", 0..3), Severity::Error, "r", "m\x1b[2J");
        assert_eq!(
            [annotation(&one_line, Path::new("")), annotation(&two_lines, Path::new("shop"))].join("\n"),
            "::notice file=a%2Cb%3A%3Ac.rb,line=1,endLine=1,col=3,endColumn=6,title=r::\
             100%25%0D%0A::error%0AMend it.%0Ab.rbi:1:1: Defined here\n\
             ::error file=shop/a.rb,line=1,endLine=2,title=r::m\u{fffd}[2J"
        );
    }
}
