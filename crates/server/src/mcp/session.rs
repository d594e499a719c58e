//! The project that the tools ask, kept in step with the disk.

use std::env;
use std::panic::{self, AssertUnwindSafe};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rmcp::model::JsonObject;
use tapioca_generate::{Error, Result};
use tapioca_guardian::Selection;
use tapioca_guardian::servers::Servers;
use tapioca_project::{Settings, Value};
use tapioca_queries::{Project, Setup, confine};
use walkdir::WalkDir;

use super::answer;
use super::arguments::Arguments;
use super::tools::Tool;

const FAULT: &str = "tapioca-rs hit an internal fault; please report it. The project is read again for the next call.";

pub(super) struct Session {
    pub is_read_only: bool,
    /// The working directory, which the generators need it to be.
    pub root: PathBuf,
    settings: Settings,
    /// Opened by the first call, so that the client's handshake waits for nothing.
    project: Option<Project>,
    sorbet: Option<Arc<Servers>>,
}

impl Session {
    pub fn new(folders: &[String], settings: &Settings) -> Result<Self> {
        let folder = match folders {
            [] => Path::new("."),
            [folder] => Path::new(folder),
            _ => return Err(Error::new("mcp serves one folder. Start a server for each project.")),
        };
        let enter = folder.canonicalize().and_then(|root| env::set_current_dir(&root).map(|()| root));
        let root = enter.map_err(|cause| tapioca_project::Error::io("enter", folder, cause))?;
        // Desktop clients start their servers in one of these.
        if folders.is_empty() && (root.parent().is_none() || env::home_dir().is_some_and(|home| home == root)) {
            return Err(Error::new(format!("{} is no project. Name one: `tapioca-rs mcp DIR`.", root.display())));
        }
        let is_read_only = settings.flag("read-only") || settings.of_command("mcp")?.flag("read-only");
        Ok(Self { is_read_only, root, settings: settings.clone(), project: None, sorbet: None })
    }

    /// The answer or the failure, as the agent is to read it.
    pub fn call(&mut self, tool: &Tool, arguments: JsonObject) -> Result<String, String> {
        let outcome = panic::catch_unwind(AssertUnwindSafe(|| {
            let arguments = Arguments::new(tool, arguments, self.is_read_only)?;
            answer::capped(&(tool.run)(self, &arguments)?, arguments.format()?)
        }));
        let outcome = outcome.unwrap_or_else(|_| {
            self.close();
            Err(Error::new(FAULT))
        });
        outcome.map_err(|error| answer::cut(&error.to_string()))
    }

    pub fn project(&mut self) -> Result<&mut Project> {
        // What is no Ruby file is configuration or the lockfile, and Sorbet has to start again too.
        let is_current =
            |project: &mut Project| project.refresh().is_ok_and(|all| all.iter().all(|it| project.covers(it)));
        let project = match self.project.take_if(is_current) {
            Some(project) => project,
            None => {
                self.close();
                Project::open(Path::new("."), Setup::of_command(&self.settings))?
            }
        };
        Ok(self.project.insert(project))
    }

    /// The project as this call has found it already. Symbols that were taken from it still hold.
    pub fn opened(&mut self) -> Result<&mut Project> {
        self.project.as_mut().ok_or_else(|| Error::new(FAULT))
    }

    /// The project, with Sorbet's diagnostics beside ours if it has Sorbet.
    pub fn checked_project(&mut self) -> Result<&mut Project> {
        self.project()?;
        let settings = self.settings("guard")?.overlaid(&[("language-servers", Value::Unset)].into());
        let project = self.project.as_mut().ok_or_else(|| Error::new(FAULT))?;
        if self.sorbet.is_none() {
            self.sorbet = Some(Servers::start(&self.root, &settings)?.join(project.guardian_mut(), &Selection::All));
        }
        Ok(project)
    }

    /// What weakens the diagnostics.
    pub fn notices(&self) -> Vec<String> {
        let own = self.project.iter().flat_map(|project| project.guardian().notices()).cloned();
        own.chain(self.sorbet.iter().flat_map(|sorbet| sorbet.notices())).collect()
    }

    pub fn close(&mut self) {
        (self.project, self.sorbet) = (None, None);
    }

    pub fn settings(&self, command: &str) -> Result<Settings> {
        Ok(self.settings.of_command(command)?)
    }

    /// Relative to the project, which it must lie in.
    pub fn path(&self, given: impl AsRef<Path>) -> Result<PathBuf> {
        confine(&self.root, given.as_ref())
    }

    /// Fails if a link in `folder` leads out of the project.
    pub fn require_no_way_out(&self, folder: &Path) -> Result<()> {
        let mut links = WalkDir::new(folder).into_iter().flatten().filter(|entry| entry.path_is_symlink());
        links.try_for_each(|link| self.path(link.path()).map(drop))
    }
}
