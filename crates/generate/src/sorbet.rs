//! The project's Sorbet, which is used when present and never required.

use std::env;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;

use tapioca_host::ProcessGroup;
use tapioca_project::Bundle;

use crate::installed_gems::{ask_bundler, children, gem_homes};

#[derive(Clone, Debug)]
pub struct Sorbet {
    program: PathBuf,
    /// `srb` is a wrapper whose `tc` command runs the real program.
    is_wrapper: bool,
}

impl Sorbet {
    /// The one that `TAPIOCA_SORBET_EXE` names.
    pub fn configured() -> Option<Self> {
        let program = env::var_os("TAPIOCA_SORBET_EXE").filter(|path| !path.is_empty())?;
        Some(Self { program: program.into(), is_wrapper: false })
    }

    /// `static_gem` is the root of the bundle's `sorbet-static`.
    pub fn find(static_gem: Option<&Path>) -> Option<Self> {
        let bundled = || {
            let program = static_gem?.join("libexec/sorbet");
            program.is_file().then_some(Self { program, is_wrapper: false })
        };
        let on_path = || Some(Self { program: which::which("srb").ok()?, is_wrapper: true });
        Self::configured().or_else(bundled).or_else(on_path)
    }

    /// The Sorbet of the project in `root`. Ruby starts only when the lockfile has `sorbet-static` and none of the
    /// usual gem folders does.
    pub fn of_project(root: &Path) -> Option<Self> {
        Self::configured().or_else(|| Self::find(static_gem(root).as_deref()))
    }

    pub fn program(&self) -> &Path {
        &self.program
    }

    /// A command that takes the arguments of `srb tc`.
    pub fn command(&self) -> Command {
        let mut command = Command::new(&self.program);
        command.args(self.is_wrapper.then_some("tc"));
        command
    }

    pub fn version(&self) -> Result<String, String> {
        Ok(self.output(&["--version".as_ref()])?.trim().to_owned())
    }

    /// Standard output, or why there is none.
    pub fn output(&self, arguments: &[&OsStr]) -> Result<String, String> {
        let mut command = self.command();
        command.args(arguments);
        let program = self.program.display();
        let output = ProcessGroup::output(&mut command).map_err(|cause| format!("cannot run {program}: {cause}"))?;
        if !output.status.success() {
            let said = String::from_utf8_lossy(&output.stderr);
            return Err(format!("{program} failed ({}): {}", output.status, said.lines().next().unwrap_or_default()));
        }
        Ok(String::from_utf8_lossy(&output.stdout).into_owned())
    }
}

/// Where the locked version of `sorbet-static` is installed.
fn static_gem(root: &Path) -> Option<PathBuf> {
    let bundle = Bundle::find(root).ok()?;
    let specs = bundle.read_lockfile().ok()?.specs;
    let prefix = format!("sorbet-static-{}-", specs.iter().find(|spec| spec.name == "sorbet-static")?.version);
    let is_the_gem = |gem: &PathBuf| {
        let platform = gem.file_name().and_then(|name| name.to_str()?.strip_prefix(&prefix));
        platform.is_some_and(runs_here) && gem.join("libexec/sorbet").is_file()
    };
    let installed = gem_homes(&bundle).iter().flat_map(|home| children(&home.join("gems"))).find(is_the_gem);
    installed.or_else(|| ask_bundler(root, "sorbet-static"))
}

/// A gem folder that a container shares with its host holds the gems of both.
fn runs_here(platform: &str) -> bool {
    if cfg!(target_os = "macos") { platform.contains("darwin") } else { platform.starts_with(env::consts::ARCH) }
}
