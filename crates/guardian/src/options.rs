//! What the `guard:` section and the flags say about checking.

use std::path::Path;
use std::time::Duration;

use globset::{GlobBuilder, GlobSet, GlobSetBuilder};
use tapioca_project::Settings;
use tapioca_project::spelling::nearest;

use crate::rule::Rule;
use crate::rules::RULES;
use crate::{Error, Folders, Result, paths};

#[derive(Clone, Debug)]
pub struct Options {
    /// Check `typed: false` files, and those without a sigil, as `typed: true`.
    pub force_typed: bool,
    /// Ask for a sig on every method of every file.
    pub strict_mode: bool,
    pub allow_untyped: bool,
    pub folders: Folders,
    /// The gems that `gem` is told to keep no RBI for.
    pub excluded_gems: Vec<String>,
    pub(crate) disabled: Vec<&'static str>,
    pub(crate) excluded: GlobSet,
    pub(crate) suppressed: Vec<(GlobSet, Vec<&'static str>)>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            force_typed: false,
            strict_mode: false,
            allow_untyped: true,
            folders: Folders::default(),
            excluded_gems: Vec::new(),
            disabled: Vec::new(),
            excluded: GlobSet::empty(),
            suppressed: Vec::new(),
        }
    }
}

impl Options {
    /// `settings` are those of `guard`. The folders come from the other commands' sections of the same config.
    pub fn new(settings: &Settings) -> Result<Self> {
        let [gem, dsl, shims] = ["gem", "dsl", "check-shims"].map(|command| settings.of_command(command));
        let (gem, dsl, shims) = (gem?, dsl?, shims?);
        let path = |settings: &Settings, name, default| {
            settings.string(name).map_or(default, |path| paths::in_project(Path::new("."), Path::new(path)))
        };
        let usual = Folders::default();
        let folders = Folders {
            gems: path(&gem, "outdir", usual.gems),
            dsl: path(&dsl, "outdir", usual.dsl),
            annotations: path(&shims, "annotations-rbi-dir", usual.annotations),
            shims: path(&shims, "shim-rbi-dir", usual.shims),
            todo_file: path(&shims, "todo-rbi-file", usual.todo_file),
        };
        let suppression = |(pattern, names): (&String, &String)| {
            let names = names.split([',', ' ']).filter(|name| !name.is_empty());
            Ok((globs("suppress", std::slice::from_ref(pattern))?, rule_names(names)?))
        };
        Ok(Self {
            force_typed: settings.flag("force-typed"),
            strict_mode: settings.flag("strict-mode"),
            allow_untyped: settings.flag("allow-untyped"),
            folders,
            excluded_gems: gem.list("exclude").to_vec(),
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

pub(crate) fn time_limit(settings: &Settings, option: &str) -> Result<Duration> {
    let seconds = settings.number(option).filter(|seconds| *seconds > 0.0);
    let seconds =
        seconds.ok_or_else(|| Error::new(format!("Option '--{option}' takes a number of seconds above 0.")))?;
    // A far longer one would overflow the clock.
    Ok(Duration::from_secs_f64(seconds.min(1e8)))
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
