//! The paused stages of one boot. `runtime/tapioca_rs/warm_host` is the other end.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};
use tapioca_host::{Cancellation, Event, Fork, Host};

use super::recipe::{Identity, Recipe};
use crate::{Error, Result, rbs_translation};

/// For a checkpoint to look at its files.
const CHECK_PATIENCE: Duration = Duration::from_secs(10);

/// Each is a fork of the one before it, taken further.
#[derive(Default)]
pub(super) struct Checkpoints {
    recipe: Option<Recipe>,
    chain: Vec<Checkpoint>,
    /// No checkpoint can follow the last.
    is_complete: bool,
}

struct Checkpoint {
    host: Host,
    /// It has passed the point at which all of the application's code would be loaded.
    is_lazy: bool,
}

/// The first message to a fork.
#[derive(Serialize)]
struct Resume {
    to_next_checkpoint: bool,
    eager: bool,
}

#[derive(Deserialize)]
#[serde(tag = "type", rename_all = "snake_case")]
enum Message {
    Paused {
        is_lazy: bool,
        is_last: bool,
    },
    /// The boot has connected to something whose state no file shows.
    Connected,
    /// After an unchanged checkpoint has said so, it waits to be forked.
    Checked {
        is_unchanged: bool,
    },
    Translate {
        path: PathBuf,
    },
    Failure {
        message: String,
    },
    #[serde(other)]
    Other,
}

/// From here on, the fork is like a host of `dsl` that has just been told to boot.
pub(super) fn resume(mut fork: Host, eager: bool) -> Result<Host> {
    fork.send(&Resume { to_next_checkpoint: false, eager })?;
    Ok(fork)
}

impl Checkpoints {
    /// Forgets the checkpoints of any other recipe.
    pub(super) fn of(&mut self, recipe: &Recipe) -> &mut Self {
        if self.identity() != Some(&recipe.identity) {
            *self = Self { recipe: Some(recipe.clone()), ..Self::default() };
        }
        self
    }

    pub(super) fn identity(&self) -> Option<&Identity> {
        self.recipe.as_ref().map(|recipe| &recipe.identity)
    }

    /// A fork of the last checkpoint that is as a new boot would be. Those after it are dropped.
    pub(super) fn fork(&mut self, eager: bool) -> Option<Fork> {
        loop {
            let last = self.chain.iter().rposition(|checkpoint| !(eager && checkpoint.is_lazy))?;
            if let Some(fork) = self.chain[last].fork_if_unchanged() {
                return Some(fork);
            }
            self.chain.truncate(last);
            self.is_complete = false;
        }
    }

    /// Boots if no checkpoint is left. `None` when none can be made.
    pub(super) fn fork_or_boot(&mut self, eager: bool, cancellation: &Cancellation) -> Result<Option<Fork>> {
        if let Some(fork) = self.fork(eager) {
            return Ok(Some(fork));
        }
        match self.extend(cancellation) {
            Err(error) if self.chain.is_empty() => Err(error),
            // What fails later may be loaded otherwise by this request, which is the one to tell.
            _ => Ok(self.fork(eager)),
        }
    }

    /// Makes the checkpoints that are missing.
    pub(super) fn extend(&mut self, cancellation: &Cancellation) -> Result<()> {
        let mut made = 0;
        while !self.is_complete {
            cancellation.check()?;
            let fork = self.fork(false);
            // A file has changed under the boot, and may do so each time.
            if self.chain.len() < made {
                break;
            }
            let mut host = match (fork, &self.recipe) {
                (Some(fork), _) => {
                    let mut host = Host::adopt(fork)?;
                    host.send(&Resume { to_next_checkpoint: true, eager: false })?;
                    host
                }
                (None, Some(recipe)) => recipe.start_warm()?,
                (None, None) => break,
            };
            host.cancel_with(cancellation.clone());
            self.wait_for_pause(host)?;
            made = self.chain.len();
        }
        Ok(())
    }

    fn wait_for_pause(&mut self, mut host: Host) -> Result<()> {
        loop {
            match host.receive(None)? {
                Event::Message(Message::Paused { is_lazy, is_last }) => {
                    host.cancel_with(Cancellation::default());
                    self.chain.push(Checkpoint { host, is_lazy });
                    self.is_complete = is_last;
                    return Ok(());
                }
                Event::Message(Message::Connected) => {
                    self.is_complete = true;
                    return Ok(());
                }
                Event::Message(Message::Translate { path }) => host.send(&rbs_translation::of_file(&path))?,
                Event::Message(Message::Failure { message }) => return Err(Error::new(message)),
                Event::Ended(ending) => {
                    return Err(Error::new(format!("Error: while loading the application, the code {ending}.")));
                }
                Event::Message(Message::Checked { .. } | Message::Other) | Event::TimedOut => {}
            }
        }
    }
}

impl Checkpoint {
    fn fork_if_unchanged(&mut self) -> Option<Fork> {
        self.host.send(&"check").ok()?;
        let answer = self.host.receive(Some(Instant::now() + CHECK_PATIENCE)).ok()?;
        matches!(answer, Event::Message(Message::Checked { is_unchanged: true })).then(|| self.host.fork().ok())?
    }
}
