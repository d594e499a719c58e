//! What the commands that load the project's code share.

use std::env;
use std::ffi::{OsStr, OsString};
use std::fmt::Debug;
use std::path::Path;

use tapioca_cache::Recording;
use tapioca_host::{Host, Interpreter};
use tapioca_project::{Bundle, Settings};

use crate::{Error, Result};

/// Starts a host for the bundle, in a Rails `environment`.
pub(crate) fn start(
    interpreter: &Interpreter,
    bundle: &Bundle,
    environment: Option<&OsStr>,
    recording: Option<&Recording>,
) -> Result<Host> {
    start_in(Path::new("."), interpreter, bundle, environment, recording)
}

pub(crate) fn start_in(
    folder: &Path,
    interpreter: &Interpreter,
    bundle: &Bundle,
    environment: Option<&OsStr>,
    recording: Option<&Recording>,
) -> Result<Host> {
    let executable = env::current_exe().ok();
    let variables = [
        ("BUNDLE_GEMFILE", Some(bundle.gemfile.as_os_str())),
        ("RAILS_ENV", environment),
        ("RACK_ENV", environment),
        // Keeps the `debug` gem from starting a session as it loads.
        ("RUBY_DEBUG_LAZY", Some("1".as_ref())),
        // The compiler API has this program parse and print RBIs.
        ("TAPIOCA_RS_EXE", executable.as_deref().map(|path| path.as_os_str())),
    ];
    let of_recording = recording.map(Recording::variables).unwrap_or_default();
    let variables = variables.into_iter().filter_map(|(name, value)| Some((name, value?)));
    Ok(Host::start_in(
        folder,
        interpreter,
        variables.chain(of_recording.iter().map(|(name, value)| (*name, value.as_os_str()))),
    )?)
}

/// The Rails environment that the application boots in, by the settings of `dsl`.
pub(crate) fn application_environment(settings: &Settings) -> OsString {
    let of_caller = || env::var_os("RAILS_ENV").filter(|name| !name.is_empty());
    settings.string("environment").map(OsString::from).or_else(of_caller).unwrap_or_else(|| "development".into())
}

pub(crate) fn out_of_turn(message: &impl Debug) -> Error {
    let start: String = format!("{message:?}").chars().take(60).collect();
    tapioca_host::Error::Protocol(format!("{start} came out of turn")).into()
}
