//! Text for people. It holds colour codes, which a stream that is not a terminal is expected to strip.

use std::collections::BTreeSet;

use anstyle::{AnsiColor, Style};
use unicode_width::UnicodeWidthStr;

use crate::comparison::identity;
use crate::{Diagnostic, Fixed, Guardian, OWN_SOURCE, Place, Refused, Repair, Safety, SourceFile};

const BOLD: Style = Style::new().bold();
const GUTTER: Style = AnsiColor::Blue.on_default().bold();
const GOOD: Style = AnsiColor::Green.on_default().bold();
/// Of a longer line, only this many characters on each side of the place are shown.
const MAX_CONTEXT: usize = 100;

/// The fixes made, what is left, and a summary. `checked` is the number of files.
pub fn report(guardian: &Guardian, repair: &Repair, checked: usize) -> String {
    let fixed: Vec<_> = repair.fixed.iter().map(fixed).collect();
    let left = repair.diagnostics.iter().map(|it| diagnostic(it, guardian.source(&it.place.path), refusal(repair, it)));
    let blocks = Some(fixed.join("\n")).into_iter().filter(|block| !block.is_empty()).chain(left);
    blocks.chain([summary(repair, checked)]).collect::<Vec<_>>().join("\n\n")
}

fn refusal<'a>(repair: &'a Repair, diagnostic: &Diagnostic) -> Option<&'a Refused> {
    repair.refused.iter().find(|refused| identity(&refused.diagnostic) == identity(diagnostic))
}

fn fixed(Fixed { title, diagnostic, .. }: &Fixed) -> String {
    format!("{GOOD}fixed[{}]{GOOD:#} {}: {}", diagnostic.code, position(&diagnostic.place), printable(title))
}

fn diagnostic(diagnostic: &Diagnostic, file: Option<SourceFile>, refused: Option<&Refused>) -> String {
    let Diagnostic { place, severity, code, source, message, .. } = diagnostic;
    let code = printable(&if [OWN_SOURCE, &**code].contains(&&**source) {
        code.to_string()
    } else {
        format!("{source} {code}")
    });
    let colour = if diagnostic.is_error() { AnsiColor::Red } else { AnsiColor::Yellow }.on_default().bold();
    let number = place.start.line.to_string();
    let margin = " ".repeat(number.len());
    let mut lines = vec![
        format!("{colour}{}[{code}]{colour:#}{BOLD}: {}{BOLD:#}", severity.word(), printable(message)),
        format!("{margin}{GUTTER}-->{GUTTER:#} {}", position(place)),
    ];
    if let Some((line, carets)) = file.and_then(|file| excerpt(&file, place)) {
        lines.push(format!("{GUTTER}{number} |{GUTTER:#} {line}"));
        lines.push(format!("{GUTTER}{margin} |{GUTTER:#} {colour}{carets}{colour:#}"));
    }
    let mut add = |label: &str, text: &str| lines.push(format!("{BOLD}{label}:{BOLD:#} {}", printable(text)));
    for note in &diagnostic.notes {
        add("note", &format!("{} at {}", note.message.trim_end_matches(" here"), position(&note.place)));
    }
    diagnostic.help.iter().for_each(|help| add("help", help));
    match (refused, diagnostic.fix_within(Safety::Unsafe)) {
        (Some(Refused { title, reason, .. }), _) => add("not fixed", &format!("{title}: it would {reason}")),
        (None, Some(fix)) => add("fix", &format!("{} ({})", fix.title, flags(fix.safety))),
        (None, None) => {}
    }
    lines.join("\n")
}

fn flags(safety: Safety) -> &'static str {
    if safety == Safety::Safe { "--fix" } else { "--fix --unsafe-fixes" }
}

fn position(place: &Place) -> String {
    printable(&format!("{}:{}:{}", place.path.display(), place.start.line, place.start.column))
}

/// The first line of `place`, and the carets to put under it.
fn excerpt(file: &SourceFile, place: &Place) -> Option<(String, String)> {
    let line = file.line_span(place.start.line);
    let [start, end] = [place.span.start, place.span.end].map(|offset| offset.clamp(line.start, line.end));
    let [before, marked, after] = [line.start..start, start..end, end..line.end].map(|it| printable(&file.text(it)));
    let before = match before.char_indices().nth_back(MAX_CONTEXT) {
        Some((cut, _)) => format!("…{}", &before[cut..]),
        None => before,
    };
    let [marked, after] = [marked, after].map(|text| match text.char_indices().nth(MAX_CONTEXT) {
        Some((cut, _)) => format!("{}…", &text[..cut]),
        None => text,
    });
    let carets = " ".repeat(before.width()) + &"^".repeat(marked.width().max(1));
    (!line.is_empty()).then(|| ([before, marked, after].concat(), carets))
}

/// Source text must not steer the terminal.
fn printable(text: &str) -> String {
    text.replace('\t', "    ").replace(|c: char| c.is_control(), "\u{fffd}")
}

fn summary(repair: &Repair, checked: usize) -> String {
    let (errors, warnings): (Vec<_>, Vec<_>) = repair.diagnostics.iter().partition(|it| it.is_error());
    let files: BTreeSet<_> = errors.iter().map(|it| &it.place.path).collect();
    let mut text = match errors.len() {
        0 => "no errors".to_owned(),
        errors => format!("{} in {}", count(errors, "error"), count(files.len(), "file")),
    };
    if !warnings.is_empty() {
        text += &format!(", {}", count(warnings.len(), "warning"));
    }
    if !repair.fixed.is_empty() {
        text += &format!(", {} fixed", repair.fixed.len());
    }
    let untried = || repair.diagnostics.iter().filter(|it| refusal(repair, it).is_none());
    let offers = [Safety::Safe, Safety::Unsafe].into_iter().filter_map(|safety| {
        let fixable = untried().filter(|it| it.fix_within(Safety::Unsafe).is_some_and(|fix| fix.safety == safety));
        Some(fixable.count()).filter(|&number| number > 0).map(|it| format!(" {it} fixable with `{}`.", flags(safety)))
    });
    format!("Checked {}: {text}.{}", count(checked, "file"), offers.collect::<String>())
}

pub(crate) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shown(text: &str, marked: &str) -> (String, String) {
        let (file, start) = (SourceFile::new("a.rb", text.as_bytes()), text.find(marked).unwrap());
        excerpt(&file, &file.place(start..start + marked.len())).unwrap()
    }

    #[test]
    fn carets_stay_under_the_place_after_tabs_wide_characters_and_escapes() {
        let (line, carets) = shown("\t'🍮\x1b[2J'.fly(\n1)", "fly(\n1)");
        assert_eq!(line, "    '🍮\u{fffd}[2J'.fly(");
        assert_eq!(carets, "             ^^^^");
    }

    #[test]
    fn a_long_line_is_cut_around_the_place() {
        let (line, carets) = shown(&format!("{0}fly{0}", "é".repeat(5000)), "fly");
        assert!(line.starts_with("…é") && line.ends_with("é…") && line.chars().count() < 3 * MAX_CONTEXT);
        assert_eq!(line.chars().position(|c| c == 'f'), carets.find('^'));
    }
}
