//! What a rule may look at.

use std::cell::OnceCell;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use ruby_prism::{CallNode, ParseResult};
use rustc_hash::FxHashMap;
use tapioca_generate::payload;
use tapioca_project::{Bundle, LockedGems};
use tapioca_semantic::facts::FileFacts;
use tapioca_semantic::{Analysis, Call, FileId, MethodId, Workspace};

use crate::mentions::Mentions;
use crate::survey::{Survey, name_span};
use crate::{Diagnostic, Guardian, Options, SourceFile, Span, paths};

/// One file, parsed once for all rules.
pub(crate) struct FileContext<'a> {
    pub project: &'a Project<'a>,
    pub file: &'a SourceFile,
    /// The same file in the workspace.
    pub id: FileId,
    pub parsed: &'a ParseResult<'a>,
    pub survey: Survey<'a>,
    analysis: OnceCell<Analysis>,
}

impl<'a> FileContext<'a> {
    pub fn new(project: &'a Project<'a>, file: &'a SourceFile, id: FileId, parsed: &'a ParseResult<'a>) -> Self {
        Self { project, file, id, parsed, survey: Survey::new(file, parsed), analysis: OnceCell::new() }
    }

    /// The file's constants, calls and types.
    pub fn analysis(&self) -> &Analysis {
        self.analysis.get_or_init(|| self.project.workspace.analyse_parsed(self.id, self.parsed))
    }

    /// What the analysis knows of a call of the survey.
    pub fn analysed(&self, call: &CallNode<'_>) -> Option<&Call> {
        let name = name_span(call);
        self.analysis().calls.iter().find(|it| it.name_span.range() == name)
    }

    /// Adds a note that shows where a method is defined, if that is in the project.
    pub fn with_definition(&self, diagnostic: Diagnostic, method: MethodId) -> Diagnostic {
        let workspace = self.project.workspace;
        let Some(file) = self.project.file(workspace.path(method.file)) else { return diagnostic };
        diagnostic.with_note(file.place(workspace.method(method).name_span.range()), "defined here")
    }

    /// The method of this file whose name is written at `name`.
    pub fn method_at(&self, name: &Span) -> Option<MethodId> {
        let workspace = self.project.workspace;
        workspace.methods_in(self.id).find(|&id| name.contains(&(workspace.method(id).name_span.start as usize)))
    }

    pub fn error(&self, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(self.file.place(span), message)
    }
}

/// The whole project, for the length of one check.
pub(crate) struct Project<'a> {
    pub options: &'a Options,
    pub workspace: &'a Workspace,
    guardian: &'a Guardian,
    locked: OnceLock<Option<Locked>>,
    pub mentions: Mentions,
    analyses: Mutex<FxHashMap<FileId, Arc<Analysis>>>,
}

/// The lockfile, and the gems in it.
pub(crate) struct Locked {
    pub file: SourceFile,
    pub gems: LockedGems,
}

impl<'a> Project<'a> {
    pub fn new(guardian: &'a Guardian) -> Self {
        Self {
            options: guardian.options(),
            workspace: guardian.workspace(),
            guardian,
            locked: OnceLock::new(),
            mentions: Mentions::default(),
            analyses: Mutex::default(),
        }
    }

    pub fn file(&self, path: &Path) -> Option<&'a SourceFile> {
        self.guardian.file(path)
    }

    /// Like [`Project::file`], but also for the lockfile and the built-in definitions.
    pub fn source(&self, path: &Path) -> Option<SourceFile> {
        self.guardian.source(path)
    }

    pub fn facts(&self, file: &SourceFile) -> Option<&'a FileFacts> {
        Some(self.workspace.facts(self.workspace.file(file.path())?))
    }

    /// For a look into another file than the one being checked. It is kept until the check ends.
    pub fn analysis(&self, file: FileId) -> Arc<Analysis> {
        let analyses = || self.analyses.lock().unwrap_or_else(PoisonError::into_inner);
        let known = analyses().get(&file).cloned();
        known.unwrap_or_else(|| {
            let analysis = Arc::new(self.workspace.analyse(file));
            analyses().insert(file, analysis.clone());
            analysis
        })
    }

    pub fn may_fix(&self, file: &SourceFile) -> bool {
        self.guardian.fixable.contains(file.path())
    }

    pub fn has_sorbets_built_ins(&self) -> bool {
        self.guardian.built_ins.as_ref().is_some_and(|found| found.origin != payload::Origin::Ruby)
    }

    pub fn reads_rbs_comments(&self) -> bool {
        self.guardian.reads_rbs_comments
    }

    /// The Ruby and RBI files, sorted by path.
    pub fn files(&self) -> impl Iterator<Item = &'a SourceFile> + use<'a> {
        self.guardian.files()
    }

    /// Where `path` is on disk, unless the project lives in memory alone.
    pub fn on_disk(&self, path: &Path) -> Option<PathBuf> {
        Some(self.guardian.root()?.join(path))
    }

    /// `None` without a lockfile that can be read.
    pub fn locked(&self) -> Option<&Locked> {
        let read = || {
            let root = self.guardian.root()?;
            let bundle = Bundle::find(root).ok()?;
            let file = self.guardian.source(&paths::in_project(root, &bundle.lockfile))?;
            Some(Locked { file, gems: bundle.locked_gems().ok()? })
        };
        self.locked.get_or_init(read).as_ref()
    }
}
