//! From a host's notes to inputs. `runtime/tapioca_rs/inputs.rb` is the other end.

use std::collections::BTreeSet;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::environment::Environment;
use super::survey::{Survey, stem};
use super::{Input, Miss, Place, glob};

/// Rails makes these as it boots when they are missing, and goes on alike either way.
const RAILS_SCRATCH: [&str; 6] =
    ["tmp", "tmp/cache", "tmp/pids", "tmp/sockets", "tmp/local_secret.txt", "tmp/development_secret.txt"];

/// They describe the machine or its network, or give random bytes.
const OF_THE_MACHINE: [&str; 8] =
    ["/proc", "/sys", "/dev/null", "/dev/tty", "/dev/random", "/dev/urandom", "/etc/resolv.conf", "/etc/hosts"];

/// All paths are absolute.
#[derive(Default)]
pub(crate) struct Notes {
    /// Files with the inode that the host saw, if there was one.
    pub sightings: Vec<(PathBuf, Option<u64>)>,
    pub read: Vec<PathBuf>,
    seen: Vec<PathBuf>,
    code: Vec<PathBuf>,
    databases: Vec<PathBuf>,
    /// The folder, the pattern, and whether hidden names match.
    pub globs: Vec<(PathBuf, String, bool)>,
    pub matches: FxHashSet<PathBuf>,
    pub settled: Vec<(PathBuf, String)>,
    load_path: Vec<PathBuf>,
    features: Vec<String>,
    variables: BTreeSet<String>,
    is_whole_environment: bool,
    ruby: Option<PathBuf>,
    own: Vec<PathBuf>,
    pub installed: Vec<PathBuf>,
}

impl Notes {
    pub(crate) fn parse(bytes: &[u8]) -> Result<Self, Miss> {
        let text = str::from_utf8(bytes).map_err(|_| Miss::new("it used a name that is not UTF-8"))?;
        let fields: Vec<_> = text.split_terminator('\0').collect();
        let (mut notes, mut rest) = (Self::default(), fields.as_slice());
        while let [kind, count, after @ ..] = rest {
            let (note, after) = count.parse().ok().and_then(|count| after.split_at_checked(count)).ok_or_else(lost)?;
            notes.add(kind, note)?;
            rest = after;
        }
        if rest.is_empty() && text.ends_with('\0') { Ok(notes) } else { Err(lost()) }
    }

    fn add(&mut self, kind: &str, fields: &[&str]) -> Result<(), Miss> {
        match (kind, fields) {
            ("doubt", [reason]) => return Err(Miss::new(*reason)),
            ("read" | "seen" | "code" | "database", [path, inode]) => {
                self.sightings.push((path.into(), inode.parse().ok()));
                match kind {
                    "read" => &mut self.read,
                    "seen" => &mut self.seen,
                    "code" => &mut self.code,
                    _ => &mut self.databases,
                }
                .push(path.into());
            }
            ("glob", [base, hidden, count, rest @ ..]) => {
                let (patterns, matches) =
                    count.parse().ok().and_then(|it| rest.split_at_checked(it)).ok_or_else(lost)?;
                self.globs.extend(patterns.iter().map(|&pattern| (base.into(), pattern.into(), *hidden == "true")));
                self.matches.extend(matches.iter().map(|name| Path::new(base).join(name)));
            }
            ("settled", [path, time]) => self.settled.push((path.into(), (*time).into())),
            ("folder", [path]) => self.load_path.push(path.into()),
            ("feature", [name]) => self.features.push((*name).into()),
            ("variable", [name]) => _ = self.variables.insert((*name).into()),
            ("environment", _) => self.is_whole_environment = true,
            ("ruby", [path]) => self.ruby = Some(path.into()),
            ("own", [path]) => self.own.push(path.into()),
            ("installed", [path]) => self.installed.extend([path.into(), real(Path::new(path))]),
            _ => return Err(lost()),
        }
        Ok(())
    }

    /// A file that was replaced or removed during the run has no change time to show for it.
    pub(super) fn check_sightings(&self, survey: &Survey, matches: &FxHashSet<PathBuf>) -> Result<(), Miss> {
        let is_other = |(path, inode): &&(PathBuf, _)| path.metadata().ok().map(|it| it.ino()) != *inode;
        let replaced = self.sightings.par_iter().find_first(|it| is_other(it) && self.matters(&it.0));
        let removed = || matches.par_iter().filter(|it| it.symlink_metadata().is_err() && self.matters(it)).min();
        replaced.map(|(path, _)| path).or_else(removed).map_or(Ok(()), |path| Err(survey.changed_meanwhile(path)))
    }

    pub(super) fn inputs(&self, root: &Path, survey: &Survey) -> Result<BTreeSet<Input>, Miss> {
        let place = |path: &Path| Place::new(path, root, &self.installed);
        let places = |paths: &[PathBuf]| -> BTreeSet<_> {
            paths.iter().filter(|path| self.matters(path)).map(|path| place(path)).collect()
        };
        // `require` prefers a Ruby file to the native extension beside it.
        let twins = self.code.iter().filter(|path| path.extension().is_some_and(|it| it != "rb"));
        let twins: Vec<_> = twins.map(|path| path.with_extension("rb")).collect();
        let read: BTreeSet<_> =
            [&self.read, &self.code, &self.databases].into_iter().flat_map(|it| places(it)).collect();
        let seen = [&self.seen, &twins].into_iter().flat_map(|it| places(it)).filter(|it| !read.contains(it));
        let mut inputs: BTreeSet<_> = seen.map(Input::Presence).collect();
        inputs.extend(read.into_iter().map(Input::Content));
        for database in &self.databases {
            let journal = |ending| PathBuf::from(format!("{}{ending}", real(database).display()));
            inputs.extend(["-wal", "-journal"].map(|ending| Input::Journal(place(&journal(ending)))));
        }
        for (base, pattern, hidden) in &self.globs {
            for pattern in glob::expand_braces(pattern).ok_or_else(|| Miss::new("a glob has too many braces"))? {
                match glob::split(base, &pattern) {
                    (folder, _) if !self.matters_within(&folder) => {}
                    (path, pattern) if pattern.is_empty() => {
                        inputs.extend(places(&[path]).into_iter().map(Input::Presence))
                    }
                    (folder, pattern) => {
                        _ = inputs.insert(Input::Glob { folder: place(&folder), pattern, hidden: *hidden })
                    }
                }
            }
        }
        let folders = places(&self.load_path).into_iter().collect();
        inputs.insert(Input::LoadPath { folders, features: self.features(root, survey) });

        let ruby = real(self.ruby.as_deref().ok_or_else(lost)?);
        let is_shim = Environment::find(false).is_none_or(|found| found.ruby != ruby);
        let names = self.variables.iter().cloned().collect();
        inputs.insert(Input::Environment { is_shim, ruby: place(&ruby), names, is_whole: self.is_whole_environment });
        Ok(inputs)
    }

    /// The names that were looked for in vain, and every name by which a loaded file could have been found.
    fn features(&self, root: &Path, survey: &Survey) -> Vec<String> {
        let real_folders: Vec<_> = self.load_path.iter().filter_map(|folder| survey.real_folder(folder)).collect();
        let folders = self.load_path.iter().chain(&real_folders).map(PathBuf::as_path).chain([root]);
        let folders: FxHashSet<_> = folders.filter_map(Path::to_str).collect();
        let mut names: Vec<_> = self.features.iter().map(String::as_str).filter(|it| !it.starts_with('/')).collect();
        for path in self.code.iter().filter_map(|path| path.to_str()) {
            let splits = path.match_indices('/').filter(|&(at, _)| folders.contains(&path[..at]));
            names.extend(splits.map(|(at, _)| &path[at + 1..]));
        }
        names.into_iter().map(|name| stem(name).to_ascii_lowercase()).collect::<BTreeSet<_>>().into_iter().collect()
    }

    fn matters(&self, path: &Path) -> bool {
        let is_in_log = path.parent().is_some_and(|folder| folder.ends_with("log"));
        let is_log = (is_in_log && path.extension().is_some_and(|it| it == "log")) || path.ends_with("log");
        let is_scratch = RAILS_SCRATCH.iter().any(|scratch| path.ends_with(scratch));
        !is_log && !is_scratch && self.matters_within(path)
    }

    /// Our own runtime is part of every key, and Bootsnap checks its own files against their sources.
    fn matters_within(&self, path: &Path) -> bool {
        !self.own.iter().any(|own| path.starts_with(own))
            && !OF_THE_MACHINE.iter().any(|it| path.starts_with(it))
            && !path.ancestors().any(|folder| folder.ends_with("cache/bootsnap"))
    }
}

fn real(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

pub(crate) fn lost() -> Miss {
    Miss::new("the host's notes are incomplete")
}
