//! The rules' own words, as `explain` prints them and as `docs/rules.md` holds them.

use crate::{RULES, Rule};

pub fn list() -> String {
    let width = RULES.iter().map(|rule| rule.name.len()).max().unwrap_or_default();
    RULES.iter().map(|rule| format!("{:width$}  {}", rule.name, rule.summary)).collect::<Vec<_>>().join("\n")
}

/// Markdown.
pub fn section(rule: &Rule) -> String {
    format!("## {}\n\n{} {}\n\n{}", rule.name, rule.summary, rule.reach(), rule.explanation.trim())
}

#[cfg(test)]
mod tests {
    use std::{env, fs};

    use super::*;

    fn page() -> String {
        let rows: String =
            RULES.iter().map(|rule| format!("| [`{0}`](#{0}) | {1} |\n", rule.name, rule.summary)).collect();
        let sections: String = RULES.iter().map(|rule| format!("\n{}\n", section(rule))).collect();
        format!(
            "# Rules\n\n\
             <!-- Generated from crates/guardian/src/rules by `UPDATE_SNAPSHOTS=1 bin/cargo test -p tapioca-guardian`. -->\n\n\
             What [`guard`](guard.md) checks. `tapioca-rs explain RULE` prints the same text.\n\n\
             | Rule | What it finds |\n|---|---|\n{rows}{sections}"
        )
    }

    #[test]
    fn the_reference_page_is_fresh() {
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/rules.md");
        if env::var_os("UPDATE_SNAPSHOTS").is_some() {
            fs::write(path, page()).unwrap();
        }
        let is_fresh = fs::read_to_string(path).is_ok_and(|stored| stored == page());
        assert!(is_fresh, "docs/rules.md is stale; run this test with UPDATE_SNAPSHOTS=1");
    }

    #[test]
    fn every_rule_has_a_name_of_its_own_and_an_example() {
        for (position, rule) in RULES.iter().enumerate() {
            assert!(rule.name.bytes().all(|byte| byte.is_ascii_lowercase() || byte == b'-'), "{}", rule.name);
            assert!(RULES[..position].iter().all(|earlier| earlier.name != rule.name), "{}", rule.name);
            assert!(rule.summary.ends_with('.') && rule.explanation.contains("```"), "{}", rule.name);
        }
    }
}
