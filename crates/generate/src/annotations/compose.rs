//! Makes one gem's file from what its sources hold.

use tapioca_index::Sigil;
use tapioca_project::GemVersion;
use tapioca_rbi::{Conflict, File, Kind, merge_files};

use super::source::Document;
use super::version_filter;

const HEADER: &str = "\
# DO NOT EDIT MANUALLY
# This file was pulled from a central RBI files repository.
# Please run `bin/tapioca annotations` to update it.
";

pub(super) enum Draft {
    Ready { file: File, is_strict: bool },
    Conflicting(Vec<Conflict>),
}

/// Merges the documents, sets the strictness, and filters by version. The error names a file and a line.
pub(super) fn draft(documents: &[Document], version: &GemVersion, strictness: Option<&str>) -> Result<Draft, String> {
    let merged = merge_files(documents.iter().map(parse).collect::<Result<Vec<_>, _>>()?);
    if !merged.conflicts.is_empty() {
        return Ok(Draft::Conflicting(merged.conflicts));
    }
    let mut text = tapioca_rbi::print(&merged.file, None);
    if let Some(level) = strictness {
        text = with_strictness(&text, level);
    }
    let mut file = tapioca_rbi::parse(&text).map_err(|error| format!("the merged file would not parse: {error}"))?;
    version_filter::apply(&mut file, version);
    Ok(Draft::Ready { file, is_strict: matches!(Sigil::find(text.as_bytes()), Some(Sigil::Strict | Sigil::Strong)) })
}

fn parse(Document { location, text }: &Document) -> Result<File, String> {
    let file = tapioca_rbi::parse(text).map_err(|error| {
        // The later messages follow from the first, and an HTML page has hundreds.
        let first = error.message.split_inclusive(". ").next().unwrap_or_default().trim_end();
        format!("{location}:{}: {first}", error.line)
    })?;
    if is_a_message(&file, text) {
        return Err(format!("{location}:1: it has no sigil and defines nothing, so it is no RBI."));
    }
    match version_filter::first_mistake(&file, text) {
        None => Ok(file),
        Some((line, mistake)) => Err(format!("{location}:{line}: {mistake}, such as `>= 1.2` or `~> 2.0`.")),
    }
}

/// `Service Unavailable` and `{"error": "busy"}` happen to be valid Ruby.
fn is_a_message(file: &File, text: &str) -> bool {
    let has_code = text.lines().map(str::trim).any(|line| !line.is_empty() && !line.starts_with('#'));
    let defines_nothing = file.body.iter().all(|node| matches!(node.kind, Kind::Call { .. } | Kind::Comments));
    has_code && defines_nothing && file.strictness().is_none()
}

/// Rewrites the first sigil, or adds one.
fn with_strictness(text: &str, level: &str) -> String {
    let mut start = 0;
    for line in text.split_inclusive('\n') {
        if let Some(old) = line.strip_prefix('#').and_then(|comment| comment.trim_start().strip_prefix("typed:")) {
            let rest = old.trim_start_matches([' ', '\t']).trim_start_matches(|first: char| !first.is_whitespace());
            return format!("{}# typed: {level}{rest}{}", &text[..start], &text[start + line.len()..]);
        }
        start += line.len();
    }
    format!("# typed: {level}\n\n{text}")
}

/// `None` unless the text starts with a sigil that stands alone.
pub(super) fn with_header(text: &str) -> Option<String> {
    let (sigil, rest) = text.split_once('\n')?;
    let stands_alone = rest.is_empty() || rest.starts_with('\n');
    (sigil.starts_with("# typed:") && stands_alone).then(|| format!("{sigil}\n\n{HEADER}{rest}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn error(text: &str) -> Option<String> {
        parse(&Document { location: "a.rbi".into(), text: text.into() }).err()
    }

    #[test]
    fn an_error_page_is_refused_even_when_it_is_valid_ruby() {
        for page in ["Service Unavailable", "Forbidden\n", "{\"error\": \"busy\"}", "404", "<html></html>"] {
            assert!(error(page).unwrap().starts_with("a.rbi:1: "), "{page}");
        }
        for rbi in ["", "# To be written.\n", "# typed: true\n\nhook\n", "class A; end"] {
            assert_eq!(error(rbi), None);
        }
    }

    #[test]
    fn only_the_level_of_the_first_sigil_changes() {
        let text = "# Notes.\n# typed: true (for now)\n# typed: false\n";
        assert_eq!(with_strictness(text, "strict"), text.replace("true", "strict"));
    }
}
