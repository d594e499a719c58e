//! Builds the gem graph from the lockfile, and says where only a live Bundler can be sure.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use super::gemfile::{Declaration, Gemfile};
use super::path_gem::PathGem;
use super::{Bundle, Dependency, Lockfile, Platform, Source, Spec, expand};
use crate::{Gem, GemGraph};

#[derive(Clone, Debug)]
pub struct LockedGems {
    pub graph: GemGraph,
    /// Why Bundler would rewrite the lockfile, if it would. The graph then describes the past.
    pub stale: Option<String>,
}

/// Whether a gem is installed on this machine. `min` combines conditions and `max` alternatives.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Installed {
    No,
    Maybe,
    Yes,
}

impl LockedGems {
    /// Assumes that `bundle install` has run, with CRuby, on `platform`.
    pub fn new(bundle: &Bundle, lockfile: &Lockfile, platform: &Platform) -> Self {
        let gemfile = Gemfile::read(&bundle.gemfile);
        let mut builder = Builder { bundle, lockfile, platform, gemfile: &gemfile, stale: None };
        let mut builds: BTreeMap<&str, Vec<&Spec>> = BTreeMap::new();
        for spec in &lockfile.specs {
            builds.entry(&spec.name).or_default().push(spec);
        }
        let mut graph = GemGraph {
            direct: lockfile.dependencies.iter().map(|dependency| dependency.name.clone()).collect(),
            gems: builds.values().filter_map(|builds| builder.gem(builds)).collect(),
        };
        builder.mark_what_is_installed(&mut graph);
        Self { stale: gemfile_change(&gemfile, lockfile).or(builder.stale), graph }
    }
}

struct Builder<'a> {
    bundle: &'a Bundle,
    lockfile: &'a Lockfile,
    platform: &'a Platform,
    gemfile: &'a Gemfile,
    stale: Option<String>,
}

impl<'a> Builder<'a> {
    /// At this stage `available` only says that one of the gem's builds runs here.
    fn gem(&mut self, builds: &[&Spec]) -> Option<Gem> {
        let name = &builds.first()?.name;
        let plain_ruby_only = self.bundle.config.is_on("FORCE_RUBY_PLATFORM")
            || self.declarations_of(Some(name)).any(|declaration| declaration.force_ruby_platform);
        let allowed = builds.iter().filter(|spec| !plain_ruby_only || spec.platform.is_none());
        let ranked = allowed.filter_map(|spec| Some((self.platform.distance(spec.platform.as_deref())?, spec)));
        let chosen = ranked.min_by_key(|(distance, _)| *distance).map(|(_, spec)| spec);

        let spec = chosen.or(builds.first())?;
        let needs = chosen.map_or(builds, std::slice::from_ref).iter().flat_map(|spec| &spec.dependencies);
        let dependencies: BTreeSet<_> = needs.map(|dependency| dependency.name.clone()).collect();
        let mut gem = Gem {
            name: name.clone(),
            rbi_version: spec.rbi_version(),
            dependencies: dependencies.into_iter().collect(),
            available: chosen.is_some(),
            ..Gem::default()
        };
        match &spec.source {
            Source::Path { folder, glob } => {
                match PathGem::find(&expand(&self.bundle.root, folder), glob.as_deref(), name) {
                    Some(found) => {
                        gem.in_tree = self.is_in_tree(&found.real_folder);
                        if let Some(version) = found.version.filter(|version| *version != spec.version) {
                            self.stale =
                                Some(format!("{name} is locked at {}, but its gemspec says {version}", spec.version));
                        }
                    }
                    None => gem.uncertain = true,
                }
            }
            Source::Git { .. } => gem.uncertain = self.bundle.config.overrides_locally(name),
            Source::Rubygems { .. } | Source::Plugin { .. } => {}
        }
        Some(gem)
    }

    fn is_in_tree(&self, real_folder: &Path) -> bool {
        let is_under = |folder: &PathBuf| folder.canonicalize().is_ok_and(|folder| real_folder.starts_with(folder));
        is_under(&self.bundle.root) && !self.bundle.config.gem_folders(&self.bundle.root).iter().any(is_under)
    }

    fn mark_what_is_installed(&mut self, graph: &mut GemGraph) {
        let reached_from = |least: Installed| -> BTreeSet<String> {
            let roots = graph.direct.iter().filter(|name| self.installed(name) >= least);
            let usable = graph.reach(roots.clone(), |gem| gem.available);
            let needed = graph.gems.iter().filter(|gem| usable.contains(gem.name.as_str()));
            roots.chain(needed.flat_map(|gem| &gem.dependencies)).cloned().collect()
        };
        let (possibly_needed, surely_needed) = (reached_from(Installed::Maybe), reached_from(Installed::Yes));

        let is_locked = |name: &str| name == "bundler" || graph.gems.iter().any(|gem| gem.name == name);
        if let Some(name) = surely_needed.iter().find(|name| !is_locked(name)) {
            self.stale = Some(format!("{name} is needed, but no version of it is locked"));
        }
        let is_for_another_engine = self.lockfile.ruby_version.as_ref().is_some_and(|version| version.contains('('))
            || matches!(self.lockfile.platforms.as_slice(), [only] if only.contains("java"));
        for gem in &mut graph.gems {
            let is_needed = possibly_needed.contains(&gem.name);
            // For a needed gem with no build for this machine, Bundler resolves anew.
            let is_doubtful = gem.uncertain || !gem.available || !surely_needed.contains(&gem.name);
            gem.uncertain = is_for_another_engine || (is_needed && is_doubtful);
            gem.available &= is_needed;
        }
    }

    fn declarations_of<'n>(&self, name: Option<&'n str>) -> impl Iterator<Item = &'a Declaration> + use<'a, 'n> {
        self.gemfile.declarations.iter().filter(move |declaration| declaration.name.as_deref() == name)
    }

    fn installed(&self, direct_dependency: &str) -> Installed {
        let judge = |declaration: &Declaration| {
            let by_options = if declaration.install_unknown { Installed::Maybe } else { Installed::Yes };
            by_options.min(self.by_platforms(declaration)).min(self.by_groups(declaration))
        };
        self.declarations_of(Some(direct_dependency)).map(judge).max().unwrap_or_else(|| {
            // It comes from one of the declarations without a literal name, so they must agree.
            let verdicts = self.declarations_of(None).map(judge);
            verdicts.reduce(|a, b| if a == b { a } else { Installed::Maybe }).unwrap_or(Installed::Maybe)
        })
    }

    fn by_platforms(&self, declaration: &Declaration) -> Installed {
        let judge = |name: &Option<String>| {
            let Some(name) = name else { return Installed::Maybe };
            let versioned = name.rsplit_once('_').filter(|(_, version)| version.parse::<u8>().is_ok());
            let matches = match versioned.map_or(name.as_str(), |(family, _)| family) {
                "ruby" | "mri" => !self.platform.is_windows(),
                "windows" => self.platform.is_windows(),
                "mswin" | "mswin64" | "mingw" | "x64_mingw" if !self.platform.is_windows() => false,
                "jruby" | "truffleruby" | "rbx" => false,
                _ => return Installed::Maybe,
            };
            match (matches, versioned) {
                (false, _) => Installed::No,
                (true, Some(_)) => Installed::Maybe,
                (true, None) => Installed::Yes,
            }
        };
        declaration.platforms.iter().map(judge).max().unwrap_or(Installed::Yes)
    }

    /// The gems of a group that Bundler leaves out may have been installed all the same, so this is never `No`.
    fn by_groups(&self, declaration: &Declaration) -> Installed {
        let [with, without, only] = ["WITH", "WITHOUT", "ONLY"].map(|name| self.bundle.config.groups(name));
        let optional = &self.gemfile.optional_groups;
        let is_requested = |group: Option<&str>| {
            let Some(group) = group else { return without.is_empty() && only.is_empty() && optional.is_empty() };
            let may_be_optional = optional.iter().any(|name| name.as_deref().is_none_or(|name| name == group));
            let is_wanted = with.contains(&group) || !(without.contains(&group) || may_be_optional);
            is_wanted && (only.is_empty() || only.contains(&group))
        };
        let requested = match declaration.groups.as_slice() {
            [] => is_requested(Some("default")),
            groups => groups.iter().any(|group| is_requested(group.as_deref())),
        };
        if requested { Installed::Yes } else { Installed::Maybe }
    }
}

/// An edit of the Gemfile that the lockfile does not reflect.
fn gemfile_change(gemfile: &Gemfile, lockfile: &Lockfile) -> Option<String> {
    let unconditional = gemfile.declarations.iter().filter(|declaration| !declaration.conditional);
    let added_or_changed = unconditional.into_iter().find_map(|declaration| {
        let name = declaration.name.as_ref()?;
        match lockfile.dependencies.iter().find(|dependency| dependency.name == *name) {
            None => Some(format!("the Gemfile asks for {name}, which is not locked")),
            Some(locked) if requirements_differ(declaration, locked) => {
                Some(format!("the Gemfile's requirement for {name} is not the locked one"))
            }
            Some(_) => None,
        }
    });
    added_or_changed.or_else(|| {
        let declared: Option<BTreeSet<_>> = gemfile.declarations.iter().map(|gem| gem.name.as_ref()).collect();
        let declared = declared?;
        let removed = lockfile.dependencies.iter().find(|dependency| !declared.contains(&dependency.name))?;
        Some(format!("{} is locked, but is no longer in the Gemfile", removed.name))
    })
}

fn requirements_differ(declaration: &Declaration, locked: &Dependency) -> bool {
    let normalized = |requirements: &[String]| -> BTreeSet<String> {
        let compact = requirements.iter().map(|one| one.replace(' ', "").trim_start_matches('=').replace('-', ".pre."));
        compact.filter(|requirement| requirement != ">=0").collect()
    };
    let declared: Option<Vec<_>> = declaration.requirements.iter().cloned().collect();
    declared.is_some_and(|declared| normalized(&declared) != normalized(&locked.requirements))
}
