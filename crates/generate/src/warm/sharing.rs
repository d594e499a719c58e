//! Lends forks of a warm host to `dsl` commands, which then do all else themselves.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, Read, Write};
use std::os::unix::net::{UnixListener, UnixStream};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError, TryLockError, Weak};
use std::time::{Duration, Instant};
use std::{env, thread};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use tapioca_host::{Fork, Host, PrivateSocket};
use tapioca_project::Settings;

use super::checkpoints::{self, Checkpoints};
use super::recipe::{Identity, Recipe};
use crate::dsl::Application;
use crate::{Error, FileStatus, Reporter, Result};

/// A command does not wait for a server that is stopped.
const ANSWER_PATIENCE: Duration = Duration::from_secs(5);
/// Nor for one that is booting, as it can do that itself.
const BUSY_PATIENCE: Duration = Duration::from_secs(2);
const MAX_MESSAGE_BYTES: u32 = 8 << 20;

#[derive(Serialize, Deserialize)]
struct Wish {
    identity: Identity,
    eager: bool,
}

/// Dropping it closes the socket.
pub(super) struct Sharing {
    socket: PrivateSocket,
    is_closed: Arc<AtomicBool>,
    _claim: Box<dyn Send + Sync>,
}

impl Sharing {
    pub(super) fn start(root: &Path, checkpoints: Weak<Mutex<Checkpoints>>) -> Result<Self> {
        let (socket, is_closed) = (socket_of(root), Arc::<AtomicBool>::default());
        let closing = is_closed.clone();
        let serve = |listener| thread::Builder::new().spawn(move || accept(&listener, &closing, &checkpoints));
        match socket.listen().and_then(serve) {
            Ok(_) => Ok(Self { _claim: Box::new(socket.claim()), socket, is_closed }),
            Err(cause) if cause.kind() == io::ErrorKind::AddrInUse => {
                Err(Error::new("Another server shares its warm host with the commands of this project."))
            }
            Err(cause) => Err(Error::new(format!("Cannot share the warm host with commands: {cause}."))),
        }
    }
}

impl Drop for Sharing {
    fn drop(&mut self) {
        self.is_closed.store(true, Ordering::SeqCst);
        // This wakes the listening thread.
        _ = self.socket.connect();
        self.socket.remove();
    }
}

fn socket_of(root: &Path) -> PrivateSocket {
    let mut hasher = DefaultHasher::new();
    root.hash(&mut hasher);
    PrivateSocket::named(&format!("{:016x}", hasher.finish()))
}

fn accept(listener: &UnixListener, is_closed: &AtomicBool, checkpoints: &Weak<Mutex<Checkpoints>>) {
    for connection in listener.incoming().map_while(Result::ok).take_while(|_| !is_closed.load(Ordering::SeqCst)) {
        let checkpoints = checkpoints.clone();
        // Whatever goes wrong, the command runs cold.
        _ = thread::Builder::new().spawn(move || lend(connection, &checkpoints));
    }
}

fn lend(mut connection: UnixStream, checkpoints: &Weak<Mutex<Checkpoints>>) -> io::Result<()> {
    PrivateSocket::require_same_user(&connection)?;
    connection.set_read_timeout(Some(ANSWER_PATIENCE))?;
    let fork = grant(&read(&mut connection)?, checkpoints);
    write(&mut connection, &fork.as_ref().err())?;
    fork.map_or(Ok(()), |fork| fork.lend(connection))
}

/// The error is the reason for a refusal.
fn grant(wish: &Wish, checkpoints: &Weak<Mutex<Checkpoints>>) -> Result<Fork, String> {
    let checkpoints = checkpoints.upgrade().ok_or("it is shutting down")?;
    let deadline = Instant::now() + BUSY_PATIENCE;
    let mut checkpoints = loop {
        match checkpoints.try_lock() {
            Ok(checkpoints) => break checkpoints,
            Err(TryLockError::WouldBlock) if Instant::now() < deadline => thread::sleep(Duration::from_millis(10)),
            Err(_) => return Err("it is booting".into()),
        }
    };
    if let Some(difference) = checkpoints.identity().ok_or("it has not booted")?.difference(&wish.identity) {
        return Err(difference);
    }
    Ok(checkpoints.fork(wish.eager).ok_or("files have changed since it booted")?)
}

/// The application in the working directory, from a server's warm host, if that is as good as a new one.
pub(crate) fn borrow(settings: &Settings, eager: bool, reporter: &dyn Reporter) -> Option<Application> {
    let root = env::current_dir().ok()?.canonicalize().ok()?;
    let connection = socket_of(&root).connect().ok()?;
    let application = ask(connection, &root, settings, eager, reporter);
    if settings.flag("verbose") {
        reporter.say(&match &application {
            Ok(_) => "Ruby host: warm, from the language server".to_owned(),
            Err(reason) => format!("The language server's warm host is not used: {reason}"),
        });
    }
    application.ok()
}

fn ask(
    mut connection: UnixStream,
    root: &Path,
    settings: &Settings,
    eager: bool,
    reporter: &dyn Reporter,
) -> Result<Application> {
    let wish = Wish { identity: Recipe::new(root, settings)?.identity, eager };
    let exchange = || {
        connection.set_read_timeout(Some(ANSWER_PATIENCE))?;
        connection.set_write_timeout(Some(ANSWER_PATIENCE))?;
        write(&mut connection, &wish)?;
        match read::<Option<String>>(&mut connection)? {
            Some(refusal) => Err(io::Error::other(refusal)),
            None => Fork::borrow(connection),
        }
    };
    let fork = exchange().map_err(|cause| Error::new(cause.to_string()))?;
    Application::attach(checkpoints::resume(Host::adopt(fork)?, eager)?, reporter)
}

fn write(connection: &mut UnixStream, message: &impl Serialize) -> io::Result<()> {
    let text = serde_json::to_vec(message)?;
    let length = u32::try_from(text.len()).map_err(io::Error::other)?;
    connection.write_all(&[&length.to_be_bytes()[..], &text].concat())
}

/// Reads no further than the message, since a descriptor may follow.
fn read<Message: DeserializeOwned>(connection: &mut UnixStream) -> io::Result<Message> {
    let mut length = [0; 4];
    connection.read_exact(&mut length)?;
    let mut text = vec![0; u32::from_be_bytes(length).min(MAX_MESSAGE_BYTES) as usize];
    connection.read_exact(&mut text)?;
    Ok(serde_json::from_slice(&text)?)
}

type Deferred = Box<dyn FnOnce(&dyn Reporter) + Send>;

/// Shows progress, and keeps all else back until it is clear that the work need not be done again.
pub(crate) struct HeldBack<'a> {
    reporter: &'a dyn Reporter,
    held: Mutex<Vec<Deferred>>,
}

impl<'a> HeldBack<'a> {
    pub(crate) fn new(reporter: &'a dyn Reporter) -> Self {
        Self { reporter, held: Mutex::default() }
    }

    pub(crate) fn release(self) {
        self.held.into_inner().unwrap_or_else(PoisonError::into_inner).into_iter().for_each(|it| it(self.reporter));
    }

    fn hold(&self, report: impl FnOnce(&dyn Reporter) + Send + 'static) {
        self.held.lock().unwrap_or_else(PoisonError::into_inner).push(Box::new(report));
    }
}

impl Reporter for HeldBack<'_> {
    fn say(&self, text: &str) {
        let text = text.to_owned();
        self.hold(move |reporter| reporter.say(&text));
    }

    fn warn(&self, text: &str) {
        let text = text.to_owned();
        self.hold(move |reporter| reporter.warn(&text));
    }

    fn file_status(&self, status: FileStatus, path: &Path) {
        let path = path.to_owned();
        self.hold(move |reporter| reporter.file_status(status, &path));
    }

    fn start_progress(&self, steps: Option<usize>) {
        self.reporter.start_progress(steps);
    }

    fn advance_progress(&self, label: &str) {
        self.reporter.advance_progress(label);
    }

    fn end_progress(&self) {
        self.reporter.end_progress();
    }
}
