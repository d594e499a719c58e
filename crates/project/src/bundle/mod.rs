//! What can be known about a bundle without running Ruby.

mod bundler_config;
mod gemfile;
mod locked_gems;
mod lockfile;
mod path_gem;
mod platform;
mod ruby_literals;
mod syntax;

use std::env;
use std::path::{Path, PathBuf};

use bundler_config::{BundlerConfig, Environment};
pub use locked_gems::LockedGems;
pub use lockfile::{Dependency, Lockfile, Source, Spec};
pub use platform::Platform;

use crate::{Error, Result};

/// Where a project's Gemfile and lockfile are, and how Bundler is set up for them. The paths are absolute.
#[derive(Clone, Debug)]
pub struct Bundle {
    pub gemfile: PathBuf,
    /// It may not exist yet.
    pub lockfile: PathBuf,
    /// The Gemfile's folder.
    pub root: PathBuf,
    config: BundlerConfig,
}

impl Bundle {
    /// The bundle that Bundler would use when started in `folder`.
    pub fn find(folder: &Path) -> Result<Self> {
        let variables =
            env::vars_os().filter_map(|(name, value)| name.into_string().ok().zip(value.into_string().ok()));
        Self::find_with_environment(folder, variables)
    }

    /// As [`Bundle::find`], with these variables in place of the process's.
    pub fn find_with_environment(folder: &Path, variables: impl IntoIterator<Item = (String, String)>) -> Result<Self> {
        let environment: Environment = variables.into_iter().filter(|(_, value)| !value.is_empty()).collect();
        let folder = std::path::absolute(folder).map_err(|cause| Error::io("resolve", folder, cause))?;
        let gemfile = find_gemfile(&folder, &environment)?;
        let root = gemfile.parent().unwrap_or(&folder).to_owned();
        let config = BundlerConfig::read(&root, &environment)?;
        let lockfile = match config.get("LOCKFILE") {
            Some(path) => expand(&folder, path),
            None if gemfile.ends_with("gems.rb") => root.join("gems.locked"),
            None => {
                let mut path = gemfile.clone().into_os_string();
                path.push(".lock");
                path.into()
            }
        };
        Ok(Self { gemfile, lockfile, root, config })
    }

    pub fn read_lockfile(&self) -> Result<Lockfile> {
        Lockfile::read(&self.lockfile)
    }

    /// Where Bundler is set to install and cache gems.
    pub fn gem_folders(&self) -> Vec<PathBuf> {
        self.config.gem_folders(&self.root)
    }

    /// The gem graph for this machine, from the lockfile.
    pub fn locked_gems(&self) -> Result<LockedGems> {
        Ok(LockedGems::new(self, &self.read_lockfile()?, &Platform::current()))
    }
}

fn find_gemfile(folder: &Path, environment: &Environment) -> Result<PathBuf> {
    let chosen = match environment.get("BUNDLE_GEMFILE") {
        Some(path) => expand(folder, path),
        None => {
            let candidates = folder.ancestors().flat_map(|folder| ["gems.rb", "Gemfile"].map(|name| folder.join(name)));
            let nearest = candidates.into_iter().find(|path| path.is_file());
            let with_config = || folder.ancestors().find(|folder| folder.join(".bundle").is_dir());
            let root = nearest.as_deref().and_then(Path::parent).or_else(with_config).unwrap_or(folder);
            match BundlerConfig::read(root, environment)?.get("GEMFILE") {
                Some(path) => expand(root, path),
                None => return nearest.ok_or_else(|| Error::NoGemfile(folder.to_owned())),
            }
        }
    };
    if !chosen.is_file() {
        let problem = "BUNDLE_GEMFILE names this file, but there is none. \
                       Correct or remove that setting, in the environment or in .bundle/config.";
        return Err(Error::in_file(&chosen, problem));
    }
    Ok(chosen)
}

/// Ruby's `File.expand_path`, which resolves `..` without looking at links.
fn expand(base: &Path, path: &str) -> PathBuf {
    let joined = match (path.strip_prefix("~/"), env::home_dir()) {
        (Some(rest), Some(home)) => home.join(rest),
        _ => base.join(path),
    };
    let mut expanded = PathBuf::new();
    for component in joined.components() {
        match component {
            std::path::Component::ParentDir => _ = expanded.pop(),
            other => expanded.push(other),
        }
    }
    expanded
}
