//! Keeps a project's RBIs fresh from a host that has booted already.
//!
//! Nothing is ever reloaded. A boot is paused at a few *checkpoints*, and each request resumes a fork of the last one
//! whose inputs are unchanged. So a request sees what a cold run would, and only repeats the part that may differ.

mod checkpoints;
mod gem_sync;
mod keeper;
mod news;
mod problem;
mod recipe;
mod relevance;
mod sharing;
mod worker;

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

pub use tapioca_host::Cancellation;
use tapioca_host::Host;
use tapioca_project::{Settings, Value, commands, files};

use crate::dsl::{self, Application, Generation, Selection};
use crate::payload::LazyPayload;
use crate::sorbet::Sorbet;
use crate::validation::Validation;
use crate::{Error, Reporter, Result};
use checkpoints::Checkpoints;
pub use keeper::Keeper;
pub use news::News;
pub use problem::Problem;
use recipe::Recipe;
use sharing::Sharing;
pub(crate) use sharing::{HeldBack, borrow};

/// More changes than this come from a checkout or a rename, and nobody waits for one of their RBIs.
const MAX_FILES_AHEAD: usize = 12;

/// The warm host of one project. Dropping it stops every process that it started.
pub struct WarmHost {
    root: PathBuf,
    config: PathBuf,
    sharing: Option<Sharing>,
    checkpoints: Arc<Mutex<Checkpoints>>,
    /// The RBIs that came out otherwise when only their own code was loaded.
    misleading: BTreeSet<PathBuf>,
}

impl WarmHost {
    /// Starts nothing yet. `config` is Tapioca's config file, from the root.
    pub fn new(root: &Path, config: &Path) -> Result<Self> {
        let root = root.canonicalize().map_err(|cause| tapioca_project::Error::io("enter", root, cause))?;
        Ok(Self {
            config: root.join(config),
            root,
            sharing: None,
            checkpoints: Arc::default(),
            misleading: BTreeSet::new(),
        })
    }

    /// Without links.
    pub fn root(&self) -> &Path {
        &self.root
    }

    /// Whether the folder exists that `command` writes to.
    pub fn has_rbis_of(&self, command: &str) -> Result<bool> {
        Ok(dsl::outdir(&self.settings(command)?)?.is_dir())
    }

    /// From now on, this user's `dsl` commands in the project may use this host.
    pub fn share(&mut self) -> Result<()> {
        if self.sharing.is_none() {
            self.sharing = Some(Sharing::start(&self.root, Arc::downgrade(&self.checkpoints))?);
        }
        Ok(())
    }

    /// Boots ahead of the first request.
    pub fn warm_up(&mut self, cancellation: &Cancellation) -> Result<()> {
        let recipe = Recipe::new(&self.root, &self.dsl_settings()?)?;
        self.checkpoints().of(&recipe).extend(cancellation)
    }

    /// Leaves the project as `dsl` would, and tells `reporter` of each file. What `changed` defines comes first.
    ///
    /// Any file can change any RBI, so all are generated. A failure or a cancellation removes none.
    pub fn refresh(&mut self, changed: &[PathBuf], cancellation: &Cancellation, reporter: &dyn Reporter) -> Result<()> {
        let settings = self.dsl_settings()?;
        let recipe = Recipe::new(&self.root, &settings)?;
        let request = Request { recipe: &recipe, settings: &settings, cancellation, reporter };
        // Whatever is wrong with the application, the whole run meets it too, and words it better.
        let ahead = self.write_ahead(changed, &request).unwrap_or_default();

        let mut application = self.application(true, &request)?;
        let generation = application.generate(&Selection::default(), &settings, reporter)?;
        let sorbet = Sorbet::find(application.sorbet_static());
        drop(application);
        cancellation.check()?;
        self.note_misleading(ahead.clone(), &generation);
        let is_idle = ahead.is_empty() && generation.differences(&dsl::outdir(&settings)?)?.is_empty();
        generation.write(&settings, reporter)?;
        if !is_idle {
            self.validate(generation, sorbet, &request)?;
        }
        // The checkpoints that this change has cost are made again while nobody waits.
        _ = self.checkpoints().extend(cancellation);
        Ok(())
    }

    /// Does what `gem` does.
    pub fn sync_gems(&self, cancellation: &Cancellation, reporter: &dyn Reporter) -> Result<()> {
        gem_sync::run(&self.root, &self.settings("gem")?, cancellation, reporter)
    }

    /// Updates the existing RBIs of what `changed` defines, as `dsl PATH…` would. Returns all that it generated.
    fn write_ahead(&self, changed: &[PathBuf], request: &Request) -> Result<BTreeMap<PathBuf, String>> {
        let sources = changed.iter().filter(|path| relevance::may_define_constants(&self.root, path));
        let paths: Vec<_> = sources.map(|path| self.root.join(path)).filter(|path| path.is_file()).collect();
        if paths.is_empty() || paths.len() > MAX_FILES_AHEAD {
            return Ok(BTreeMap::new());
        }
        let selection = Selection { constants: Vec::new(), paths };
        let mut application = self.application(false, request)?;
        let generation = application.generate(&selection, request.settings, request.reporter)?;
        generation.check()?;
        for rbi in generation.rbis.iter().filter(|rbi| rbi.path.is_file() && !self.misleading.contains(&rbi.path)) {
            request.reporter.file_status(files::write(&rbi.path, &rbi.text)?.into(), &rbi.path);
        }
        Ok(generation.rbis.into_iter().map(|rbi| (rbi.path, rbi.text)).collect())
    }

    /// Writing such an RBI ahead would make it flicker on every save.
    fn note_misleading(&mut self, ahead: BTreeMap<PathBuf, String>, generation: &Generation) {
        for (path, text) in ahead {
            if generation.rbis.iter().any(|rbi| rbi.path == path && rbi.text == text) {
                self.misleading.remove(&path);
            } else {
                self.misleading.insert(path);
            }
        }
    }

    fn validate(&self, generation: Generation, sorbet: Option<Sorbet>, request: &Request) -> Result<()> {
        let payload = LazyPayload::find(sorbet, request.reporter)?;
        let (gem_dir, dsl_dir) = (&self.root.join(dsl::GEM_RBI_DIR), &dsl::outdir(request.settings)?);
        let known = generation.rbis.into_iter().map(Into::into).collect();
        let validation = Validation { gem_dir, dsl_dir, auto_strictness: true, payload: &payload, cache: None };
        validation.run_in(&self.root, known, request.reporter)
    }

    fn application(&self, eager: bool, request: &Request) -> Result<Application> {
        request.cancellation.check()?;
        let fork = self.checkpoints().of(request.recipe).fork_or_boot(eager, request.cancellation)?;
        let mut host = match fork {
            Some(fork) => checkpoints::resume(Host::adopt(fork)?, eager)?,
            None => request.recipe.start_cold(eager)?,
        };
        host.cancel_with(request.cancellation.clone());
        Application::attach(host, request.reporter)
    }

    fn checkpoints(&self) -> MutexGuard<'_, Checkpoints> {
        self.checkpoints.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Going on without the application would remove its RBIs over a typing mistake.
    fn dsl_settings(&self) -> Result<Settings> {
        let fixed = [("halt-upon-load-error", Value::Flag(true)), ("quiet", Value::Flag(false))];
        Ok(self.settings("dsl")?.overlaid(&fixed.into()))
    }

    /// Read anew for each request, with an absolute `outdir`.
    fn settings(&self, command: &str) -> Result<Settings> {
        let command = commands::find(command).ok_or_else(|| Error::new(format!("There is no command `{command}`.")))?;
        let value = |path: &Path| Value::String(self.root.join(path).to_string_lossy().into_owned());
        let settings = Settings::load(command, &[("config", value(&self.config))].into())?;
        let outdir = settings.string("outdir").filter(|path| !path.is_empty()).map(|path| value(Path::new(path)));
        Ok(settings.overlaid(&[("outdir", outdir.unwrap_or(Value::Unset))].into()))
    }
}

struct Request<'a> {
    recipe: &'a Recipe,
    settings: &'a Settings,
    cancellation: &'a Cancellation,
    reporter: &'a dyn Reporter,
}
