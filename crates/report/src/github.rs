//! Workflow commands, which GitHub Actions shows as annotations.

use crate::{Finding, Place, Severity};

/// One line per finding, without a final newline.
pub fn github<'a>(findings: impl IntoIterator<Item = &'a Finding>) -> String {
    findings.into_iter().map(annotation).collect::<Vec<_>>().join("\n")
}

fn annotation(finding: &Finding) -> String {
    let command = if finding.severity == Severity::Note { "notice" } else { finding.severity.name() };
    let Place { file, line, column, end_line, end_column } = &finding.place;
    // GitHub takes columns only within one line, and includes the last.
    let last_column = end_column.saturating_sub(1).max(*column);
    let columns = if line == end_line { format!(",col={column},endColumn={last_column}") } else { String::new() };
    let mut message = finding.full_message();
    for related in &finding.related {
        message += &format!("\n{}: {}", related.place, related.message);
    }
    let (file, title, message) = (escape_property(file), escape_property(&finding.code), escape(&message));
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
            github([&one_line, &two_lines]),
            "::notice file=a%2Cb%3A%3Ac.rb,line=1,endLine=1,col=3,endColumn=6,title=r::\
             100%25%0D%0A::error%0AMend it.%0Ab.rbi:1:1: Defined here\n\
             ::error file=a.rb,line=1,endLine=2,title=r::m\u{fffd}[2J"
        );
    }
}
