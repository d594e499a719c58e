//! From a loaded application to the text of its RBIs. Each is printed while the host works on the next ones.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::mpsc;

use serde_json::Value;
use tapioca_index::RbiOutline;
use tapioca_project::Settings;

use super::application::{Application, Gathered};
use super::file_name::file_name;
use super::protocol::{Decorated, read_file};
use super::selection::Selection;
use crate::generated_file::{GeneratedFile, Style};
use crate::{Error, Reporter, Result, Shard};

const NOTHING_MATCHED: &str = "No classes/modules can be matched for RBI generation.\n\
                               Please check that the requested classes/modules include processable DSL methods.\n";

/// One broken compiler fails on every constant, and the first few say it all.
const FAILURES_SHOWN: usize = 5;

/// The RBIs of a request. None of them is on disk.
#[derive(Default)]
pub struct Generation {
    /// In order of constant. A constant with nothing to declare, or with a failure, has none.
    pub rbis: Vec<Rbi>,
    /// The paths of the requested constants' RBIs, generated or not. `None` for a request for everything.
    pub requested: Option<Vec<PathBuf>>,
    /// What compilers passed to `add_error`.
    pub errors: Vec<String>,
    pub failures: Vec<Failure>,
    /// The files of other shards are neither generated, nor compared, nor stale.
    pub shard: Shard,
}

/// The text of an RBI that is known to parse.
pub struct Rbi {
    pub constant: String,
    /// Starts with the output folder.
    pub path: PathBuf,
    pub text: String,
    /// `None` for a text from the cache.
    pub outline: Option<RbiOutline>,
}

/// A constant whose RBI could not be generated.
pub struct Failure {
    pub constant: String,
    pub message: String,
}

/// An RBI, or nothing to declare, or the message of a failure.
type Rendered = Result<Option<Rbi>, String>;

impl Application {
    /// It is an error if no compiler handles the selection, unless that names a path which exists.
    pub fn generate(
        &mut self,
        selection: &Selection,
        settings: &Settings,
        reporter: &dyn Reporter,
    ) -> Result<Generation> {
        let (folder, style) = (&super::outdir(settings)?, &Style::new(settings));
        let shard = Shard::of(settings)?;
        let Gathered { requested, mut constants } = self.gather(selection, settings, reporter)?;
        let is_unmatched = constants.is_empty() && !selection.paths.iter().any(|path| path.exists());
        constants.retain(|name| shard.owns(&Path::new(&file_name(name)).to_string_lossy()));
        let (sender, rendered) = mpsc::channel();
        let mut errors = BTreeMap::new();
        let outcome = rayon::in_place_scope(|scope| {
            self.decorate(constants, settings, reporter, &mut errors, |decorated| {
                let sender = sender.clone();
                scope.spawn(move |_| _ = sender.send((decorated.constant.clone(), render(decorated, folder, style))));
            })
        });
        let errors: Vec<_> = errors.into_values().flatten().collect();
        if let Err(cause) = outcome {
            return Err(Error::new([errors, vec![cause.to_string()]].concat().join("\n")));
        }
        report_idle_paths(selection, &requested, reporter);
        if is_unmatched {
            return Err(Error::new(NOTHING_MATCHED));
        }

        let mut generation = Generation { errors, shard, ..Generation::collect(rendered.try_iter().collect()) };
        generation.drop_overwritten(reporter);
        generation.requested =
            (!selection.is_everything()).then(|| requested.iter().map(|name| folder.join(file_name(name))).collect());
        Ok(generation)
    }
}

impl Generation {
    /// Fails with every message of `errors`, and with `failures`.
    pub fn check(&self) -> Result<()> {
        let mut lines = self.errors.clone();
        let (shown, others) = self.failures.split_at(self.failures.len().min(FAILURES_SHOWN));
        lines.extend(shown.iter().map(|failure| failure.message.clone()));
        if !others.is_empty() {
            let names: Vec<_> = others.iter().map(|failure| failure.constant.as_str()).collect();
            lines.push(format!("These failed too: {}", names.join(", ")));
        }
        if !shown.is_empty() {
            lines
                .push("\nThe RBIs of the constants that failed are as they were, and no stale RBI was removed.".into());
        }
        if lines.is_empty() { Ok(()) } else { Err(Error::new(lines.join("\n"))) }
    }

    pub(super) fn answers_for(&self, path: &Path, folder: &Path) -> bool {
        self.shard.owns(&path.strip_prefix(folder).unwrap_or(path).to_string_lossy())
    }

    fn collect(rendered: BTreeMap<String, Rendered>) -> Self {
        let mut generation = Self::default();
        for (constant, rbi) in rendered {
            match rbi {
                Ok(rbi) => generation.rbis.extend(rbi),
                Err(message) => generation.failures.push(Failure { constant, message }),
            }
        }
        generation
    }

    /// `RSSJob` and `RssJob` have one file name. The last keeps it, as in a run of Tapioca without workers.
    fn drop_overwritten(&mut self, reporter: &dyn Reporter) {
        let owners: BTreeMap<_, _> = self.rbis.iter().map(|rbi| (rbi.path.clone(), rbi.constant.clone())).collect();
        self.rbis.retain(|Rbi { constant, path, .. }| {
            let other = owners.get(path).filter(|owner| *owner != constant);
            if let Some(owner) = other {
                let path = path.display();
                reporter.warn(&format!("Warning: `{constant}` gets no RBI, because `{owner}` has its file, {path}."));
            }
            other.is_none()
        });
    }
}

fn render(Decorated { constant, file, failure }: Decorated, folder: &Path, style: &Style) -> Rendered {
    let path = folder.join(file_name(&constant));
    let print = |facts| {
        let refusal = |cause| format!("Error: {} was not generated for `{constant}`: {cause}", path.display());
        let GeneratedFile { text, outline, .. } = print(facts, &constant, &path, style).map_err(refusal)?;
        Ok(Rbi { constant: constant.clone(), path: path.clone(), text, outline })
    };
    failure.map_or_else(|| file.map(print).transpose(), Err)
}

fn print(facts: Value, constant: &str, path: &Path, style: &Style) -> Result<GeneratedFile, String> {
    let file = read_file(facts).map_err(|cause| format!("a compiler made a bad node ({cause})"))?;
    let text = style.print(file, &format!("dynamic methods in `{constant}`"), &format!("dsl {constant}"));
    GeneratedFile::check(path.to_owned(), text)
}

fn report_idle_paths(selection: &Selection, requested: &[String], reporter: &dyn Reporter) {
    for path in &selection.paths {
        if !path.exists() {
            reporter.warn(&format!("Warning: there is no file or folder {}.", path.display()));
        } else if requested.is_empty() {
            reporter.say(&format!("{} defines no class or module that the application loads.", path.display()));
        }
    }
}
