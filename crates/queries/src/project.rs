//! A project that is kept open: its guardian, and the unsaved texts that lie over its files.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::panic::{self, AssertUnwindSafe};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

pub use tapioca_generate::warm::Cancellation;
use tapioca_guardian::{Baseline, Guardian, Options, Place, SourceFile, in_project};
use tapioca_project::commands::{self, DEFAULT_CONFIG_FILE};
use tapioca_project::sorbet_config::SorbetConfig;
use tapioca_project::{Settings, Value};
use tapioca_semantic::{Analysis, FileId, Span, Workspace};

use crate::disk::Stamps;
use crate::gem_sources::GemSources;
use crate::{Error, Result};

/// How to open a project.
#[derive(Clone, Debug)]
pub struct Setup {
    /// Tapioca's config file, relative to the project.
    pub config: PathBuf,
    /// Whether a program may be started that the project controls, such as Bundler with its Gemfile.
    pub may_run_code: bool,
}

impl Default for Setup {
    fn default() -> Self {
        Self { config: DEFAULT_CONFIG_FILE.into(), may_run_code: true }
    }
}

impl Setup {
    /// For a command that was given these settings.
    pub fn of_command(settings: &Settings) -> Self {
        Self { config: settings.string("config").unwrap_or(DEFAULT_CONFIG_FILE).into(), ..Self::default() }
    }

    /// The settings that `command` would have in `root`, whatever the working directory.
    pub fn settings(&self, root: &Path, command: &str) -> Result<Settings> {
        let command = commands::find(command).ok_or_else(|| Error::new(format!("There is no command `{command}`.")))?;
        let config = Value::String(root.join(&self.config).to_string_lossy().into_owned());
        Ok(Settings::load(command, &[("config", config)].into())?)
    }
}

pub struct Project {
    pub(crate) guardian: Guardian,
    pub(crate) setup: Setup,
    /// `None` for a project that has nothing on disk.
    pub(crate) sorbet_config: Option<SorbetConfig>,
    pub(crate) unsaved: BTreeMap<PathBuf, Arc<[u8]>>,
    pub(crate) stamps: Stamps,
    pub(crate) gem_sources: GemSources,
    pub(crate) cancellation: Cancellation,
    /// With the file, and the workspace's count of edits.
    last_analysis: Mutex<Option<(FileId, u64, Arc<Analysis>)>>,
}

impl Project {
    /// Reads the project with the options and the baseline that `guard` would use there.
    pub fn open(root: &Path, setup: Setup) -> Result<Self> {
        let settings = setup.settings(root, "guard")?;
        let sorbet_config = SorbetConfig::read(root)?;
        let baseline = settings.string("baseline").map(|path| in_project(root, Path::new(path)));
        // Taken first, so that a file that is written while the project is read counts as changed.
        let stamps = Stamps::take(root, &sorbet_config, &setup, baseline.as_deref())?;
        let open = if setup.may_run_code { Guardian::open } else { Guardian::open_untrusted };
        let mut guardian = open(root, Options::new(&settings)?)?;
        if let Some(path) = baseline {
            guardian.set_baseline(Baseline::read(&root.join(path))?);
        }
        Ok(Self { setup, stamps, sorbet_config: Some(sorbet_config), ..Self::new(guardian) })
    }

    /// Around a guardian that is open already. Such a project does not follow the disk.
    pub fn new(guardian: Guardian) -> Self {
        Self {
            guardian,
            setup: Setup::default(),
            sorbet_config: None,
            unsaved: BTreeMap::new(),
            stamps: Stamps::default(),
            gem_sources: GemSources::default(),
            cancellation: Cancellation::default(),
            last_analysis: Mutex::default(),
        }
    }

    pub fn guardian(&self) -> &Guardian {
        &self.guardian
    }

    pub fn guardian_mut(&mut self) -> &mut Guardian {
        &mut self.guardian
    }

    pub fn workspace(&self) -> &Workspace {
        self.guardian.workspace()
    }

    pub fn setup(&self) -> &Setup {
        &self.setup
    }

    /// The queries from now on stop early when this is cancelled.
    /// A query that is stopped returns a part of its answer.
    pub fn set_cancellation(&mut self, cancellation: Cancellation) {
        self.cancellation = cancellation;
    }

    /// Whether a file at this path is one of the project's, whether or not it exists.
    pub fn covers(&self, path: &Path) -> bool {
        path.is_relative() && self.sorbet_config.as_ref().is_none_or(|config| config.covers(path))
    }

    /// Lays an editor's text over a file, until [`Project::drop_unsaved`].
    /// Returns whether the diagnostics of other files may have changed.
    pub fn set_unsaved(&mut self, path: &Path, text: Arc<[u8]>) -> bool {
        self.unsaved.insert(path.to_owned(), text.clone());
        self.covers(path) && self.changes_interface(path, |project| project.guardian.set_text(path, Some(text)))
    }

    /// Goes back to the file on disk. Returns whether the diagnostics of other files may have changed.
    pub fn drop_unsaved(&mut self, path: &Path) -> bool {
        self.unsaved.remove(path).is_some() && self.changes_interface(path, |project| project.read_again([path]))
    }

    pub fn is_unsaved(&self, path: &Path) -> bool {
        self.unsaved.contains_key(path)
    }

    /// Answers a question as if the project had a file that it leaves out, such as a script or a gem's source.
    pub fn visiting<T>(&mut self, path: &Path, text: Arc<[u8]>, ask: impl FnOnce(&mut Self) -> T) -> T {
        let before = self.guardian.content(path);
        self.guardian.set_text(path, Some(text));
        // A server outlives a panic, and must not be left with the visitor.
        let answer = panic::catch_unwind(AssertUnwindSafe(|| ask(self)));
        self.guardian.set_text(path, before);
        answer.unwrap_or_else(|fault| panic::resume_unwind(fault))
    }

    /// Any file that an answer may point at, also one of a gem or of the built-in definitions.
    pub fn source(&self, path: &Path) -> Option<Cow<'_, SourceFile>> {
        let unsaved = || self.unsaved.get(path).map(|text| SourceFile::new(path, text.clone()));
        let elsewhere = || unsaved().or_else(|| self.guardian.source(path)).map(Cow::Owned);
        self.guardian.file(path).map(Cow::Borrowed).or_else(elsewhere)
    }

    /// The latest is kept, since an editor asks about one file many times between two edits.
    pub(crate) fn analysis(&self, file: FileId) -> Arc<Analysis> {
        let mut last = self.last_analysis.lock().unwrap_or_else(PoisonError::into_inner);
        let edits = self.workspace().edit_count();
        last.take_if(|(known, made_at, _)| (*known, *made_at) != (file, edits));
        last.get_or_insert_with(|| (file, edits, Arc::new(self.workspace().analyse(file)))).2.clone()
    }

    pub(crate) fn source_of(&self, file: FileId) -> Option<Cow<'_, SourceFile>> {
        self.source(self.workspace().path(file))
    }

    pub fn place(&self, file: FileId, span: Span) -> Option<Place> {
        Some(self.source_of(file)?.place(span.range()))
    }
}
