//! The project's Sorbet, which is used when present and never required.

use std::env;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub(crate) struct Sorbet {
    program: PathBuf,
    /// `srb` is a wrapper whose `tc` command runs the real program.
    is_wrapper: bool,
}

impl Sorbet {
    /// The one that `TAPIOCA_SORBET_EXE` names.
    pub(crate) fn configured() -> Option<Self> {
        let program = env::var_os("TAPIOCA_SORBET_EXE").filter(|path| !path.is_empty())?;
        Some(Self { program: program.into(), is_wrapper: false })
    }

    /// `static_gem` is the root of the bundle's `sorbet-static`.
    pub(crate) fn find(static_gem: Option<&Path>) -> Option<Self> {
        let bundled = || {
            let program = static_gem?.join("libexec/sorbet");
            program.is_file().then_some(Self { program, is_wrapper: false })
        };
        let on_path = || Some(Self { program: which::which("srb").ok()?, is_wrapper: true });
        Self::configured().or_else(bundled).or_else(on_path)
    }

    /// Standard output, or why there is none.
    pub(crate) fn output(&self, arguments: &[&OsStr]) -> Result<String, String> {
        let mut command = Command::new(&self.program);
        command.args(self.is_wrapper.then_some("tc")).args(arguments).stdin(Stdio::null());
        let program = self.program.display();
        let output = command.output().map_err(|cause| format!("cannot run {program}: {cause}"))?;
        if !output.status.success() {
            let said = String::from_utf8_lossy(&output.stderr);
            return Err(format!("{program} failed ({}): {}", output.status, said.lines().next().unwrap_or_default()));
        }
        Ok(String::from_utf8_lossy(&output.stdout).into_owned())
    }
}
