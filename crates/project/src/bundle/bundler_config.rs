//! Bundler's settings: the project's `.bundle/config`, then the environment, then the user's config.

use std::collections::BTreeMap;
use std::fmt;
use std::path::{Path, PathBuf};

use super::expand;
use crate::{Result, text};

pub(super) type Environment = BTreeMap<String, String>;

#[derive(Clone)]
pub(super) struct BundlerConfig {
    /// By name, without the `BUNDLE_` prefix.
    values: BTreeMap<String, String>,
    gem_home: Option<PathBuf>,
}

/// The settings include credentials for gem servers, so only their names are shown.
impl fmt::Debug for BundlerConfig {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_set().entries(self.values.keys()).finish()
    }
}

impl BundlerConfig {
    pub fn read(root: &Path, environment: &Environment) -> Result<Self> {
        let variable = |name: &str| environment.get(name).map(PathBuf::from);
        let user_file = variable("BUNDLE_CONFIG")
            .or_else(|| variable("BUNDLE_USER_CONFIG"))
            .or_else(|| Some(variable("BUNDLE_USER_HOME")?.join("config")))
            .or_else(|| Some(variable("HOME")?.join(".bundle/config")));
        let project_file = root.join(variable("BUNDLE_APP_CONFIG").unwrap_or(".bundle".into())).join("config");
        let entries_of = |path: Option<PathBuf>| -> Result<Environment> {
            let path = path.filter(|_| !environment.contains_key("BUNDLE_IGNORE_CONFIG"));
            let text = path.map(|path| text::read_if_present(&path)).transpose()?.flatten();
            Ok(text.unwrap_or_default().lines().filter_map(entry).collect())
        };

        let weakest_first = [entries_of(user_file)?, environment.clone(), entries_of(Some(project_file))?];
        let values = weakest_first.into_iter().flatten();
        let values = values.filter_map(|(name, value)| Some((name.strip_prefix("BUNDLE_")?.to_owned(), value)));
        Ok(Self { values: values.collect(), gem_home: variable("GEM_HOME") })
    }

    pub fn get(&self, name: &str) -> Option<&str> {
        self.values.get(name).map(String::as_str).filter(|value| !value.is_empty())
    }

    pub fn is_on(&self, name: &str) -> bool {
        self.get(name).is_some_and(|value| !["false", "f", "no", "n", "0"].contains(&value.to_lowercase().as_str()))
    }

    /// The groups of `WITH`, `WITHOUT` or `ONLY`.
    pub fn groups(&self, name: &str) -> Vec<&str> {
        self.get(name).unwrap_or_default().split([':', ' ']).filter(|group| !group.is_empty()).collect()
    }

    /// Whether a git gem is taken from a local checkout, whose commit may not be the locked one.
    pub fn overrides_locally(&self, gem: &str) -> bool {
        self.get(&format!("LOCAL__{}", gem.replace('.', "__").replace('-', "___").to_uppercase())).is_some()
    }

    /// Where Bundler installs and caches gems. What is there is not the project's own source.
    pub fn gem_folders(&self, root: &Path) -> Vec<PathBuf> {
        let path = self.get("PATH").or(self.is_on("DEPLOYMENT").then_some("vendor/bundle"));
        let installed = path.map(|path| expand(root, path).join("ruby")).or_else(|| self.gem_home.clone());
        installed.into_iter().chain([expand(root, self.get("CACHE_PATH").unwrap_or("vendor/cache"))]).collect()
    }
}

/// Bundler reads its config by line rather than as YAML, and so accepts files that a YAML parser refuses.
fn entry(line: &str) -> Option<(String, String)> {
    let (name, value) = line.split_once(": ")?;
    let value = value.trim();
    let unquoted = ['"', '\''].iter().find_map(|&quote| Some(value.strip_prefix(quote)?.rsplit_once(quote)?.0));
    let uncommented = || value.split(" #").next().unwrap_or(value).trim_end();
    Some((name.to_owned(), unquoted.unwrap_or_else(uncommented).to_owned()))
}
