//! Which servers run, and by what command.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use tapioca_generate::sorbet::Sorbet;
use tapioca_project::Settings;
use tapioca_project::sorbet_config::SorbetConfig;

use super::SORBET_SOURCE;
use super::server::Server;
use crate::lsp::{Dialect, Launch};
use crate::options::time_limit;
use crate::{Error, OWN_SOURCE, Result};

pub(super) fn all(root: &Path, settings: &Settings) -> Result<Vec<Server>> {
    let timeout = time_limit(settings, "language-server-timeout")?;
    let root = root.canonicalize().map_err(|cause| tapioca_project::Error::io("read", root, cause))?;
    let mut servers = Vec::new();
    if settings.flag("sorbet") {
        let (config, force_typed, folder) = (SorbetConfig::read(&root)?, settings.flag("force-typed"), root.clone());
        servers.push(Server::start(SORBET_SOURCE, &root, move || sorbet(folder, &config, force_typed, timeout)));
    }
    for (name, line) in settings.pairs("language-servers") {
        let Some(mut command) = command(name, line)? else { continue };
        command.current_dir(&root);
        let launch = Launch { command, dialect: Dialect::Standard, root: root.clone(), timeout };
        servers.push(Server::start(name, &root, move || Some(launch)));
    }
    Ok(servers)
}

fn sorbet(root: PathBuf, config: &SorbetConfig, force_typed: bool, timeout: Duration) -> Option<Launch> {
    let mut command = Sorbet::of_project(&root)?.command();
    // With a cap, Sorbet stops publishing at 1,000 errors and does not say so.
    command.current_dir(&root).args(["--lsp", "--disable-watchman", "--lsp-error-cap=0"]);
    command.args(force_typed.then_some("--typed=true"));
    if !config.exists() {
        command.args(["--dir", "."]);
    }
    // Sorbet takes the root of the URIs to be its one input folder.
    let folder = config.inputs().iter().map(|input| root.join(input)).find(|input| input.is_dir()).unwrap_or(root);
    Some(Launch { command, dialect: Dialect::Sorbet, root: crate::paths::normalize(&folder), timeout })
}

/// `None` for an empty line, by which a flag turns off a server of the config.
fn command(name: &str, line: &str) -> Result<Option<Command>> {
    if [SORBET_SOURCE, OWN_SOURCE].contains(&name) {
        return Err(Error::new(format!("Option '--language-servers' cannot use the name \"{name}\". Choose another.")));
    }
    let words = shell_words::split(line)
        .map_err(|cause| Error::new(format!("The command of the language server \"{name}\" is not valid: {cause}.")))?;
    Ok(words.split_first().map(|(program, arguments)| {
        let mut command = Command::new(program);
        command.args(arguments);
        command
    }))
}
