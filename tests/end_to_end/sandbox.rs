//! A temporary copy of a case's project, and the shell that runs the case's scripts in it.

use std::fs::{self, File};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::os::unix::process::ExitStatusExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, iter};

use anyhow::{Context, Result, ensure};
use tempfile::TempDir;
use walkdir::WalkDir;

use crate::case::{Case, Stream};
use crate::fixtures;

const HELPERS: &str = include_str!("helpers.sh");
const LOCK_BUNDLE: &str = "if [ -f Gemfile ] && [ ! -f Gemfile.lock ]; then bundle install --local --quiet; fi";
const NAME_FAILED_COMMAND: &str = r#"trap 'echo "failed: $BASH_COMMAND" >&2' ERR"#;
/// The status of `timeout` when the time ran out.
const TIMED_OUT: i32 = 124;
const TRANSCRIPT_LINES: usize = 30;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Host {
    Embedded,
    External,
    /// The external host with an empty `PATH`, so that any attempt to start Ruby fails.
    NoRuby,
}

pub struct Sandbox<'a> {
    case: &'a Case,
    host: Host,
    root: PathBuf,
    _cleanup: TempDir,
}

impl Host {
    pub fn label(self) -> &'static str {
        match self {
            Self::Embedded => "embedded",
            Self::External => "external",
            Self::NoRuby => "no-ruby",
        }
    }
}

impl<'a> Sandbox<'a> {
    pub fn lay_out(case: &'a Case, host: Host, keep: bool) -> Result<Self> {
        let folder = tempfile::Builder::new().prefix("tapioca-rs-case-").disable_cleanup(keep).tempdir()?;
        let sandbox = Self { case, host, root: folder.path().canonicalize()?, _cleanup: folder };
        fs::create_dir(sandbox.tree())?;
        for project in &case.spec.projects {
            copy_over(&fixtures().join("projects").join(project), &sandbox.tree())?;
        }
        if case.folder.join("input").is_dir() {
            copy_over(&case.folder.join("input"), &sandbox.tree())?;
        }
        sandbox.install_tool()?;
        let setup = sandbox.shell(&[NAME_FAILED_COMMAND, LOCK_BUNDLE, &case.spec.setup])?;
        if let Some(log) = sandbox.log_of_failure(setup)? {
            anyhow::bail!("the setup failed:\n{log}");
        }
        Ok(sandbox)
    }

    /// Runs the case's `run` script, and returns its exit status.
    pub fn run(&self) -> Result<i32> {
        let mut command = self.shell(&[&self.case.spec.run])?;
        command.stdout(File::create(self.path_of(Stream::Stdout))?).stderr(File::create(self.path_of(Stream::Stderr))?);
        let status = exit_status(&mut command)?;
        ensure!(status != TIMED_OUT, "`run` took over {} seconds\n{}", self.case.spec.seconds, self.transcript(status));
        Ok(status)
    }

    pub fn failed_check(&self, status: i32) -> Result<Option<String>> {
        let Some(check) = &self.case.spec.check else { return Ok(None) };
        let mut command = self.shell(&[NAME_FAILED_COMMAND, check])?;
        command.env("STATUS", status.to_string());
        command.env("OUT", self.path_of(Stream::Stdout)).env("ERR", self.path_of(Stream::Stderr));
        Ok(self.log_of_failure(command)?.map(|log| format!("the check failed:\n{log}")))
    }

    pub fn transcript(&self, status: i32) -> String {
        let [out, err] = [Stream::Stdout, Stream::Stderr].map(|stream| tail(&self.path_of(stream)));
        format!("--- status {status} in {}\n--- stdout\n{out}\n--- stderr\n{err}", self.workdir().display())
    }

    pub fn path_of(&self, stream: Stream) -> PathBuf {
        self.root.join(stream.name())
    }

    pub fn tree(&self) -> PathBuf {
        self.root.join("tree")
    }

    /// A path gem gets an RBI only outside the Gemfile's folder, so such projects keep the Gemfile in `app/`.
    pub fn workdir(&self) -> PathBuf {
        let (tree, app) = (self.tree(), self.tree().join("app"));
        if app.is_dir() && !tree.join("Gemfile").exists() { app } else { tree }
    }

    /// Links, because running a script just written fails with "text file busy" while another thread forks.
    fn install_tool(&self) -> Result<()> {
        let tool = match self.host {
            Host::NoRuby => fixtures().with_file_name("tests").join("end_to_end/without-ruby"),
            Host::Embedded | Host::External => env!("CARGO_BIN_EXE_tapioca-rs").into(),
        };
        fs::create_dir(self.root.join("bin"))?;
        Ok(symlink(tool, self.root.join("bin/tapioca"))?)
    }

    fn shell(&self, scripts: &[&str]) -> Result<Command> {
        let path = env::var_os("PATH").unwrap_or_default();
        let mut command = Command::new("timeout");
        without_outside_settings(&mut command)
            .args(["--kill-after=5", &self.case.spec.seconds.to_string(), "bash", "-ec"])
            .arg(format!("{HELPERS}\n{}", scripts.join("\n")))
            .current_dir(self.workdir())
            .stdin(Stdio::null())
            .env("PATH", env::join_paths(iter::once(self.root.join("bin")).chain(env::split_paths(&path)))?)
            .env("LANG", "C.UTF-8")
            .env("NO_COLOR", "1")
            .env("CASE", &self.case.folder)
            .env("FIXTURES", fixtures())
            .env("TOOL", env!("CARGO_BIN_EXE_tapioca-rs"))
            .env("TAPIOCA_RS_HOST", if self.host == Host::Embedded { "embedded" } else { "external" })
            .env("TAPIOCA_RS_CACHE_DIR", self.root.join("cache"))
            .env("TAPIOCA_RS_PAYLOAD_DIR", fixtures().join("payload"));
        Ok(command)
    }

    fn log_of_failure(&self, mut command: Command) -> Result<Option<String>> {
        let path = self.root.join("log");
        let log = File::create(&path)?;
        let status = exit_status(command.stdout(log.try_clone()?).stderr(log))?;
        let ending = if status == TIMED_OUT { "\n(out of time)" } else { "" };
        Ok((status != 0).then(|| format!("{}{ending}", tail(&path))))
    }
}

/// Keeps the settings of the developer's shell, or of the CI service, from changing a result.
pub fn without_outside_settings(command: &mut Command) -> &mut Command {
    const PREFIXES: [&str; 6] = ["BUNDLE_", "BUNDLER_", "CLICOLOR", "GIT_", "LC_", "TAPIOCA_"];
    const NAMES: [&str; 6] = ["CI", "DATABASE_URL", "ENFORCE_TYPECHECKING", "GITHUB_ACTIONS", "RUBYLIB", "RUBYOPT"];
    for name in env::vars_os().filter_map(|(name, _)| name.into_string().ok()) {
        if NAMES.contains(&name.as_str()) || PREFIXES.iter().any(|prefix| name.starts_with(prefix)) {
            command.env_remove(name);
        }
    }
    command
}

fn exit_status(command: &mut Command) -> Result<i32> {
    let status = command.status().context("cannot start `timeout`")?;
    Ok(status.code().unwrap_or_else(|| 128 + status.signal().unwrap_or_default()))
}

fn copy_over(layer: &Path, tree: &Path) -> Result<()> {
    for entry in WalkDir::new(layer).min_depth(1) {
        let entry = entry?;
        let copy = tree.join(entry.path().strip_prefix(layer)?);
        if entry.file_type().is_dir() {
            fs::create_dir_all(copy)?;
        } else if entry.file_type().is_symlink() {
            symlink(fs::read_link(entry.path())?, copy)?;
        } else {
            fs::copy(entry.path(), &copy)?;
            // The checkout may be read-only.
            fs::set_permissions(copy, fs::Permissions::from_mode(entry.metadata()?.permissions().mode() | 0o200))?;
        }
    }
    Ok(())
}

fn tail(path: &Path) -> String {
    let bytes = fs::read(path).unwrap_or_default();
    let text = String::from_utf8_lossy(&bytes);
    let lines: Vec<_> = text.lines().collect();
    lines[lines.len().saturating_sub(TRANSCRIPT_LINES)..].join("\n")
}
