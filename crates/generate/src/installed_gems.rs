//! Finds a bundle's gems on disk, without starting Ruby.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use tapioca_host::ProcessGroup;
use tapioca_project::{Bundle, Source, Spec};

pub struct InstalledGems {
    root: PathBuf,
    specs: Vec<Spec>,
    /// Every gem and git checkout in the usual places.
    folders: Vec<PathBuf>,
    /// Where default gems keep their files, and Debian some of its own.
    libraries: Vec<PathBuf>,
}

impl InstalledGems {
    /// `None` without a Gemfile.
    pub fn of_project(root: &Path) -> Option<Self> {
        let bundle = Bundle::find(root).ok()?;
        let specs = bundle.read_lockfile().map(|lockfile| lockfile.specs).unwrap_or_default();
        let homes = gem_homes(&bundle);
        let folders = homes.iter().flat_map(|home| ["gems", "bundler/gems"].map(|name| children(&home.join(name))));
        let libraries = ruby_library().map(|library| children(&library)).unwrap_or_default();
        Some(Self { root: bundle.root, specs, folders: folders.flatten().collect(), libraries })
    }

    pub fn is_locked(&self, gem: &str) -> bool {
        self.specs.iter().any(|spec| spec.name == gem)
    }

    /// A file of a gem, given by its path in the gem. `version` is as in the name of the gem's RBI.
    pub fn file(&self, gem: &str, version: Option<&str>, path: &Path) -> Option<PathBuf> {
        let spec = self.specs.iter().find(|spec| spec.name == gem);
        let named = |is_wanted: &dyn Fn(&str) -> bool| -> Vec<_> {
            self.folders
                .iter()
                .filter(|it| it.file_name().and_then(|name| name.to_str()).is_some_and(is_wanted))
                .cloned()
                .collect()
        };
        let sources = match spec.map(|spec| &spec.source) {
            Some(Source::Path { folder, .. }) => vec![self.root.join(folder)],
            Some(Source::Git { revision, .. }) => {
                let suffix = format!("-{}", revision.get(..12).unwrap_or(revision));
                named(&|name| name.ends_with(&suffix))
            }
            _ => {
                let release = format!("{gem}-{}", version.or(spec.map(|spec| spec.version.as_str()))?);
                let is_release =
                    |name: &str| name.strip_prefix(&release).is_some_and(|it| it.is_empty() || it.starts_with('-'));
                let in_gems = named(&is_release).into_iter().map(|folder| folder.join(path));
                let in_library = self.libraries.iter().map(|it| it.join(path.strip_prefix("lib").unwrap_or(path)));
                return in_gems.chain(in_library).find(|file| file.is_file());
            }
        };
        // One repository may hold many gems, each in a folder of its name.
        sources.iter().flat_map(|folder| [folder.join(gem).join(path), folder.join(path)]).find(|file| file.is_file())
    }
}

/// Where Bundler says that a gem is. This runs the project's Gemfile.
pub fn ask_bundler(root: &Path, gem: &str) -> Option<PathBuf> {
    let mut ask = Command::new("bundle");
    let answer = ProcessGroup::output(ask.args(["info", "--path", gem]).current_dir(root)).ok()?;
    let path = String::from_utf8(answer.stdout).ok().filter(|_| answer.status.success())?;
    Some(path.lines().last()?.into())
}

/// `lib/ruby` of the Ruby on the `PATH`.
fn ruby_library() -> Option<PathBuf> {
    Some(which::which("ruby").ok()?.canonicalize().ok()?.parent()?.parent()?.join("lib/ruby"))
}

/// The folders that may hold a `gems` folder. Most installers put one for each Ruby version under a common parent.
pub(crate) fn gem_homes(bundle: &Bundle) -> Vec<PathBuf> {
    let mut parents = bundle.gem_folders();
    parents.extend(env::var_os("GEM_PATH").iter().flat_map(env::split_paths));
    parents.extend(ruby_library().map(|library| library.join("gems")));
    if let Some(home) = env::home_dir() {
        parents.extend([".gem/ruby", ".local/share/gem/ruby"].map(|folder| home.join(folder)));
        for rubies in [".rbenv/versions", ".asdf/installs/ruby", ".local/share/mise/installs/ruby"] {
            parents.extend(children(&home.join(rubies)).into_iter().map(|ruby| ruby.join("lib/ruby/gems")));
        }
    }
    parents.extend(["/var/lib/gems", "/usr/share/rubygems-integration", "/usr/share/gems"].map(PathBuf::from));
    parents.into_iter().flat_map(|parent| [children(&parent), vec![parent]].concat()).collect()
}

pub(crate) fn children(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<_> = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path()).collect();
    paths.sort();
    paths
}
