//! The messages of the `gem` command. `runtime/tapioca_rs/gem_rbi` is the other end.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::facts::GemFacts;
use super::live_bundle::LiveBundle;

/// The first message to the host.
#[derive(Serialize)]
pub(super) struct Request<'a> {
    pub command: &'static str,
    pub prerequire: Option<&'a str>,
    pub postrequire: Option<&'a str>,
    pub exclude: &'a [String],
    pub halt_upon_load_error: bool,
    pub enrich: bool,
    pub timeout: Option<f64>,
    /// What ended earlier attempts, and is left out of this one.
    pub failed_gems: Vec<&'a str>,
    pub failed_files: &'a [String],
    pub failed_steps: &'a [String],
}

/// The answer to [`Message::Loaded`].
#[derive(Serialize)]
pub(super) struct Plan<'a> {
    pub built_ins: Option<&'a [String]>,
    pub workers: usize,
    pub gems: Vec<GemPlan<'a>>,
}

#[derive(Serialize)]
pub(super) struct GemPlan<'a> {
    pub name: &'a str,
    /// The constants that the gem's files define.
    pub names: Vec<String>,
}

#[derive(Debug, Deserialize)]
#[serde(tag = "type", rename_all = "snake_case")]
pub(super) enum Message {
    /// The host waits for any answer before it loads a gem.
    Bundle(LiveBundle),
    /// To be answered with the file's RBS comments.
    Translate {
        path: PathBuf,
    },
    AtWork(Work),
    GemRaised {
        chain: Vec<Link>,
        cause: String,
    },
    AutoloadFailed(FailedAutoload),
    Loaded(Loaded),
    Gem {
        name: String,
        facts: GemFacts,
    },
    JobFailed {
        job: String,
        cause: String,
    },
    /// Comes for every gem. It means failure only where no facts came before it.
    JobEnded {
        job: String,
        cause: String,
    },
    Warning {
        message: String,
    },
    Failure {
        message: String,
    },
}

/// What the host is loading.
#[derive(Debug, Default, Deserialize)]
pub(super) struct Work {
    /// The gems whose files are being loaded, outermost first.
    pub chain: Vec<Link>,
    /// Work that can be left out at no cost to its gem, such as "the autoload of A::B".
    pub step: Option<String>,
}

#[derive(Debug, Deserialize)]
pub(super) struct Link {
    pub gem: String,
    /// The file by which the gem was entered.
    pub file: String,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct FailedAutoload {
    pub constant: String,
    pub gem: Option<String>,
    pub cause: String,
    /// Of a kind that optional parts of gems raise all the time.
    pub ordinary: bool,
}

#[derive(Debug, Deserialize)]
pub(super) struct Loaded {
    pub engines: Vec<Engine>,
    /// `$LOADED_FEATURES`
    pub features: Vec<PathBuf>,
}

#[derive(Debug, Deserialize)]
pub(super) struct Engine {
    pub root: PathBuf,
    /// Its eager-load paths.
    pub paths: Vec<PathBuf>,
}
