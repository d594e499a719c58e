//! SARIF 2.1.0, which code-scanning services read.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};

use crate::{Finding, Place};

const ESCAPED_IN_PATHS: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~').remove(b'@');

/// A log of one run, without a final newline.
pub fn sarif<'a>(findings: impl IntoIterator<Item = &'a Finding>) -> String {
    let findings: Vec<_> = findings.into_iter().collect();
    let mut codes: Vec<_> = findings.iter().map(|finding| &finding.code).collect();
    codes.sort();
    codes.dedup();
    let rules: Vec<_> = codes.into_iter().map(|code| json!({ "id": code })).collect();
    let log = json!({
        "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
        "version": "2.1.0",
        "runs": [{
            "tool": { "driver": { "name": "tapioca-rs", "version": env!("CARGO_PKG_VERSION"), "rules": rules } },
            "columnKind": "unicodeCodePoints",
            "results": findings.into_iter().map(result).collect::<Vec<_>>(),
        }],
    });
    format!("{log:#}")
}

fn result(finding: &Finding) -> Value {
    let related = finding.related.iter().enumerate().map(|(id, related)| {
        json!({ "id": id, "physicalLocation": location(&related.place), "message": { "text": related.message } })
    });
    json!({
        "ruleId": finding.code,
        "level": finding.severity.name(),
        "message": { "text": finding.full_message() },
        "locations": [{ "physicalLocation": location(&finding.place) }],
        "relatedLocations": related.collect::<Vec<_>>(),
    })
}

fn location(place: &Place) -> Value {
    json!({
        "artifactLocation": { "uri": uri(&place.file) },
        "region": {
            "startLine": place.line,
            "startColumn": place.column,
            "endLine": place.end_line,
            "endColumn": place.end_column,
        },
    })
}

fn uri(file: &str) -> String {
    if file.starts_with("https://") {
        return file.to_owned();
    }
    let scheme = if file.starts_with('/') { "file://" } else { "" };
    format!("{scheme}{}", utf8_percent_encode(file, ESCAPED_IN_PATHS))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Severity;

    #[test]
    fn paths_become_uris_and_each_rule_is_listed_once() {
        let finding = Finding::new(Place::of_bytes("thé [1].rb", "\nx.y", 3..4), Severity::Warning, "r", "m")
            .with_related(Place::start_of("/gems/a@1.0.rbi"), "here");
        let log: Value = serde_json::from_str(&sarif([&finding, &finding])).unwrap();
        let run = &log["runs"][0];
        assert_eq!(run["tool"]["driver"]["rules"], json!([{ "id": "r" }]));
        let result = &run["results"][1];
        assert_eq!(result["level"], "warning");
        let region = json!({ "startLine": 2, "startColumn": 3, "endLine": 2, "endColumn": 4 });
        assert_eq!(
            result["locations"][0]["physicalLocation"],
            json!({ "artifactLocation": { "uri": "th%C3%A9%20%5B1%5D.rb" }, "region": region })
        );
        assert_eq!(
            result["relatedLocations"][0]["physicalLocation"]["artifactLocation"]["uri"],
            "file:///gems/a@1.0.rbi"
        );
    }
}
