//! A running host, and the messages to and from it. `runtime/tapioca_rs/channel.rb` is the other end.

use std::ffi::OsStr;
use std::io::{self, BufReader, Write};
use std::net::Shutdown;
use std::os::fd::AsRawFd;
use std::os::unix::net::UnixStream;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::fork::{self, Fork, Tether};
use crate::process_group::ProcessGroup;
use crate::runtime_files::RuntimeFiles;
use crate::single_request::EXECUTABLE_VARIABLE;
use crate::{Cancellation, Error, Interpreter, frame, gc_settings, marshal};

/// A process that the host started may keep the channel open after the host has died, so silence is checked on.
const LIVENESS_INTERVAL: Duration = Duration::from_millis(100);

/// A waiting host forks at once, unless it is stopped or stuck.
const FORK_PATIENCE: Duration = Duration::from_secs(10);

/// Has the host note its inputs for the cache, from before anything else is loaded.
const RECORDING_VARIABLE: &str = "TAPIOCA_RS_RECORDING";

static IS_STDOUT_RESERVED: AtomicBool = AtomicBool::new(false);

/// From now on, what an application prints goes to standard error. For a process whose own output is parsed.
pub fn reserve_stdout() {
    IS_STDOUT_RESERVED.store(true, Ordering::Relaxed);
}

/// Dropping it stops it.
pub struct Host {
    process: Process,
    channel: UnixStream,
    messages: Receiver<Result<Value, String>>,
    cancellation: Cancellation,
    tether: Option<Tether>,
}

enum Process {
    Child {
        child: Child,
        _runtime: RuntimeFiles,
    },
    /// Only its parent learns how it ended.
    Fork(libc::pid_t),
}

#[derive(Debug)]
pub enum Event<Message> {
    Message(Message),
    TimedOut,
    Ended(Ending),
}

/// Displays as what was done, such as "crashed Ruby with SIGSEGV".
#[derive(Debug)]
pub struct Ending(Option<ExitStatus>);

impl Host {
    /// Starts the host in the working directory. It waits for a first message, whose `command` says what to do.
    pub fn start<'a>(
        interpreter: &Interpreter,
        environment: impl IntoIterator<Item = (&'a str, &'a OsStr)>,
    ) -> Result<Self, Error> {
        Self::start_in(Path::new("."), interpreter, environment)
    }

    pub fn start_in<'a>(
        folder: &Path,
        interpreter: &Interpreter,
        environment: impl IntoIterator<Item = (&'a str, &'a OsStr)>,
    ) -> Result<Self, Error> {
        let runtime = RuntimeFiles::unpack()?;
        let mut command = Command::new(interpreter.program());
        if folder != Path::new(".") {
            command.current_dir(folder).env("PWD", folder);
        }
        gc_settings::apply(&mut command);
        command.envs(std::env::current_exe().map(|executable| (EXECUTABLE_VARIABLE, executable)));
        command.envs(environment).stdin(Stdio::null());
        if command.get_envs().any(|(name, _)| name == RECORDING_VARIABLE) {
            command.arg("-r").arg(runtime.prelude());
        }
        command.arg(runtime.entry_point());
        if IS_STDOUT_RESERVED.load(Ordering::Relaxed) {
            command.stdout(io::stderr());
        }
        Self::spawn(command, runtime).map_err(|cause| Error::Start { program: interpreter.program().into(), cause })
    }

    fn spawn(mut command: Command, runtime: RuntimeFiles) -> io::Result<Self> {
        let (channel, theirs) = UnixStream::pair()?;
        let descriptor = theirs.as_raw_fd();
        command.env("TAPIOCA_RS_CHANNEL", descriptor.to_string());
        // SAFETY: `fcntl` is safe between fork and exec. It clears close-on-exec in the child alone.
        unsafe {
            command.pre_exec(move || match libc::fcntl(descriptor, libc::F_SETFD, 0) {
                -1 => Err(io::Error::last_os_error()),
                _ => Ok(()),
            });
        }
        let group = ProcessGroup::new()?;
        let child = group.spawn(&mut command)?;
        drop(theirs);
        Self::listen(Process::Child { child, _runtime: runtime }, channel, Box::new(group))
    }

    /// Makes a host of a fork, which from now on prints where our own hosts do.
    pub fn adopt(Fork { channel, pid, tether }: Fork) -> Result<Self, Error> {
        let stdout = if IS_STDOUT_RESERVED.load(Ordering::Relaxed) { libc::STDERR_FILENO } else { libc::STDOUT_FILENO };
        let sent = [stdout, libc::STDERR_FILENO].into_iter().try_for_each(|it| fork::send_descriptor(&channel, it));
        sent.and_then(|()| Self::listen(Process::Fork(pid), channel, tether)).map_err(Error::Fork)
    }

    /// For a host that waits to be forked.
    pub fn fork(&mut self) -> Result<Fork, Error> {
        let start = |channel, group| {
            fork::send_descriptor(&self.channel, channel)?;
            self.send(&group).map_err(io::Error::other)?;
            match self.receive::<Value>(Some(Instant::now() + FORK_PATIENCE)).map_err(io::Error::other)? {
                Event::Message(mut answer) => Ok(serde_json::from_value(answer["pid"].take())?),
                Event::TimedOut => Err(io::ErrorKind::TimedOut.into()),
                Event::Ended(ending) => Err(io::Error::other(format!("it {ending}"))),
            }
        };
        Fork::new(start).map_err(Error::Fork)
    }

    /// Once that is cancelled, every wait for a message is an error.
    pub fn cancel_with(&mut self, cancellation: Cancellation) {
        self.cancellation = cancellation;
    }

    fn listen(process: Process, channel: UnixStream, tether: Tether) -> io::Result<Self> {
        let (sender, messages) = mpsc::channel();
        let mut reader = BufReader::new(channel.try_clone()?);
        thread::Builder::new().name("host-reader".into()).stack_size(marshal::STACK_BYTES).spawn(move || {
            while let Some(frame) = frame::read(&mut reader) {
                _ = sender.send(frame.and_then(|document| marshal::decode(&document)));
            }
        })?;
        Ok(Self { process, channel, messages, cancellation: Cancellation::default(), tether: Some(tether) })
    }

    /// A host that is gone cannot be written to; the next [`Host::receive`] says how it ended.
    pub fn send(&mut self, message: &impl Serialize) -> Result<(), Error> {
        let value = serde_json::to_value(message).map_err(|cause| Error::Protocol(cause.to_string()))?;
        let document = marshal::encode(&value);
        let length = u32::try_from(document.len()).map_err(|cause| Error::Protocol(cause.to_string()))?;
        _ = self.channel.write_all(&[&[0][..], &length.to_be_bytes(), &document].concat());
        Ok(())
    }

    pub fn receive<Message: DeserializeOwned>(&mut self, deadline: Option<Instant>) -> Result<Event<Message>, Error> {
        self.receive_with(deadline, serde_json::from_value)
    }

    /// For a message with a large part, which `read` can take out instead of having it copied.
    pub fn receive_with<Message>(
        &mut self,
        deadline: Option<Instant>,
        read: impl FnOnce(Value) -> serde_json::Result<Message>,
    ) -> Result<Event<Message>, Error> {
        loop {
            self.cancellation.check()?;
            match self.messages.recv_timeout(LIVENESS_INTERVAL) {
                Ok(message) => {
                    let message = message.and_then(|value| read(value).map_err(|e| e.to_string()));
                    return message.map(Event::Message).map_err(Error::Protocol);
                }
                Err(RecvTimeoutError::Timeout) if self.ending().is_some() => _ = self.channel.shutdown(Shutdown::Read),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => match self.ending() {
                    Some(ending) => return Ok(Event::Ended(ending)),
                    // With its parent gone, a fork may stay a zombie.
                    None if matches!(self.process, Process::Fork(_)) => return Ok(Event::Ended(Ending(None))),
                    None => thread::sleep(Duration::from_millis(2)),
                },
            }
            if deadline.is_some_and(|deadline| Instant::now() >= deadline) {
                return Ok(Event::TimedOut);
            }
        }
    }

    /// Kills the host and all that it started.
    pub fn stop(&mut self) {
        if let Process::Child { child, .. } = &mut self.process {
            _ = child.kill();
            _ = child.wait();
        }
        _ = self.channel.shutdown(Shutdown::Both);
        self.tether = None;
    }

    fn ending(&mut self) -> Option<Ending> {
        match &mut self.process {
            Process::Child { child, .. } => child.try_wait().map_or(Some(None), |status| status.map(Some)).map(Ending),
            Process::Fork(pid) => (!fork::is_alive(*pid)).then_some(Ending(None)),
        }
    }
}

impl Drop for Host {
    fn drop(&mut self) {
        self.stop();
    }
}

impl std::fmt::Display for Ending {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Some(status) = self.0 else { return write!(f, "ended the process") };
        match status.signal() {
            Some(libc::SIGSEGV) => write!(f, "crashed Ruby with SIGSEGV"),
            Some(libc::SIGBUS) => write!(f, "crashed Ruby with SIGBUS"),
            Some(libc::SIGABRT) => write!(f, "crashed Ruby with SIGABRT"),
            Some(libc::SIGKILL) => write!(f, "was killed with SIGKILL, perhaps for lack of memory"),
            Some(signal) => write!(f, "ended the process with signal {signal}"),
            None => write!(f, "ended the process with status {}", status.code().unwrap_or_default()),
        }
    }
}
