//! What the `guard:` section and the flags say about checking.

use std::path::Path;

use globset::{GlobBuilder, GlobSet, GlobSetBuilder};
use tapioca_project::Settings;
use tapioca_project::spelling::nearest;

use crate::rule::Rule;
use crate::rules::RULES;
use crate::{Error, Result};

#[derive(Clone, Debug)]
pub struct Options {
    /// Check `typed: false` files, and those without a sigil, as `typed: true`.
    pub force_typed: bool,
    /// Ask for a sig on every method of every file.
    pub strict_mode: bool,
    pub allow_untyped: bool,
    disabled: Vec<&'static str>,
    excluded: GlobSet,
    suppressed: Vec<(GlobSet, Vec<&'static str>)>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            force_typed: false,
            strict_mode: false,
            allow_untyped: true,
            disabled: Vec::new(),
            excluded: GlobSet::empty(),
            suppressed: Vec::new(),
        }
    }
}

impl Options {
    /// `settings` are those of `guard`.
    pub fn new(settings: &Settings) -> Result<Self> {
        let suppression = |(pattern, names): (&String, &String)| {
            let names = names.split([',', ' ']).filter(|name| !name.is_empty());
            Ok((globs("suppress", std::slice::from_ref(pattern))?, rule_names(names)?))
        };
        Ok(Self {
            force_typed: settings.flag("force-typed"),
            strict_mode: settings.flag("strict-mode"),
            allow_untyped: settings.flag("allow-untyped"),
            disabled: rule_names(settings.list("disable").iter().map(String::as_str))?,
            excluded: globs("exclude", settings.list("exclude"))?,
            suppressed: settings.pairs("suppress").iter().map(suppression).collect::<Result<_>>()?,
        })
    }

    pub(crate) fn is_disabled(&self, code: &str) -> bool {
        self.disabled.contains(&code)
    }

    pub(crate) fn excludes(&self, path: &Path) -> bool {
        self.excluded.is_match(path)
    }

    /// Whether diagnostics with this code are unwanted in this file.
    pub(crate) fn silences(&self, code: &str, path: &Path) -> bool {
        self.is_disabled(code)
            || self.excludes(path)
            || self.suppressed.iter().any(|(paths, codes)| codes.contains(&code) && paths.is_match(path))
    }
}

pub(crate) fn find_rule(name: &str) -> Result<&'static Rule> {
    RULES.iter().copied().find(|rule| rule.name == name).ok_or_else(|| {
        let advice = match nearest(name, RULES.iter().map(|rule| (rule.name, rule.name))) {
            Some(near) => format!("Did you mean \"{near}\"?"),
            None => "`tapioca-rs explain` lists the rules.".into(),
        };
        Error::new(format!("guard has no rule \"{name}\". {advice}"))
    })
}

fn rule_names<'a>(names: impl Iterator<Item = &'a str>) -> Result<Vec<&'static str>> {
    names.map(|name| Ok(find_rule(name)?.name)).collect()
}

/// A pattern that matches a folder matches all that is in it.
fn globs(option: &str, patterns: &[String]) -> Result<GlobSet> {
    let invalid = |cause: globset::Error| Error::new(format!("Option '--{option}' has a bad pattern: {cause}."));
    let mut set = GlobSetBuilder::new();
    for pattern in patterns {
        let pattern = pattern.trim_start_matches("./").trim_end_matches('/');
        for pattern in [pattern, &format!("{pattern}/**")] {
            set.add(GlobBuilder::new(pattern).literal_separator(true).build().map_err(invalid)?);
        }
    }
    set.build().map_err(invalid)
}
