//! A server's process. Each stream has a thread, so that a server that neither reads nor writes cannot block us.

use std::io::{self, BufReader, BufWriter, Read};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::{Duration, Instant};

use lsp_server::Message;
use serde_json::Value;
use tapioca_host::ProcessGroup;

use super::{Failure, framing};

/// How long a server whose output has closed is given to end.
const GRACE: Duration = Duration::from_secs(2);
const KEPT_STDERR_BYTES: u64 = 4 << 10;
/// So that a server that floods us waits, and does not fill the memory.
const QUEUED_MESSAGES: usize = 256;

/// Dropping it kills the server and all that it started.
pub(super) struct Process {
    child: Child,
    outgoing: Sender<Message>,
    incoming: Receiver<Result<Value, Failure>>,
    stderr: Receiver<Vec<u8>>,
    _group: ProcessGroup,
}

impl Process {
    pub fn start(mut command: Command) -> io::Result<Self> {
        let group = ProcessGroup::new()?;
        let mut child = group.spawn(command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()))?;
        let (Some(input), Some(output), Some(mut errors)) =
            (child.stdin.take(), child.stdout.take(), child.stderr.take())
        else {
            return Err(io::Error::other("it has no standard streams"));
        };

        let (outgoing, to_write) = mpsc::channel::<Message>();
        thread::Builder::new().spawn(move || {
            let mut input = BufWriter::new(input);
            to_write.into_iter().try_for_each(|message| message.write(&mut input))
        })?;
        let (was_read, incoming) = mpsc::sync_channel(QUEUED_MESSAGES);
        thread::Builder::new().spawn(move || {
            let mut output = BufReader::new(output);
            std::iter::from_fn(|| framing::read(&mut output).transpose()).try_for_each(|it| was_read.send(it))
        })?;
        let (was_said, stderr) = mpsc::channel();
        thread::Builder::new().spawn(move || {
            let mut start = Vec::new();
            _ = errors.by_ref().take(KEPT_STDERR_BYTES).read_to_end(&mut start);
            _ = was_said.send(start);
            io::copy(&mut errors, &mut io::sink())
        })?;
        Ok(Self { child, outgoing, incoming, stderr, _group: group })
    }

    /// If the server is gone, the next [`Process::receive`] says so.
    pub fn send(&self, message: impl Into<Message>) {
        _ = self.outgoing.send(message.into());
    }

    /// `None` once the deadline has passed.
    pub fn receive(&mut self, deadline: Instant) -> Result<Option<Value>, Failure> {
        let Some(left) = deadline.checked_duration_since(Instant::now()) else { return Ok(None) };
        match self.incoming.recv_timeout(left) {
            Ok(message) => message.map(Some),
            Err(RecvTimeoutError::Timeout) => Ok(None),
            Err(RecvTimeoutError::Disconnected) => Err(self.ending()),
        }
    }

    /// Waits for the server to close its output.
    pub fn wait(&self, deadline: Instant) {
        let left = || deadline.checked_duration_since(Instant::now());
        while left().is_some_and(|left| self.incoming.recv_timeout(left).is_ok()) {}
    }

    fn ending(&mut self) -> Failure {
        let deadline = Instant::now() + GRACE;
        let said = self.stderr.recv_timeout(GRACE).unwrap_or_default();
        while matches!(self.child.try_wait(), Ok(None)) && Instant::now() < deadline {
            thread::sleep(Duration::from_millis(5));
        }
        let how = match self.child.try_wait() {
            Ok(Some(status)) => format!("ended ({status})"),
            _ => "closed its output".to_owned(),
        };
        let said = String::from_utf8_lossy(&said).replace(|c: char| c.is_control() && c != '\n', " ");
        let lines: Vec<_> = said.lines().map(str::trim).filter(|line| !line.is_empty()).take(5).collect();
        if lines.is_empty() { how } else { format!("{how}, and said:\n  {}", lines.join("\n  ")) }
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}
