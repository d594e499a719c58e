//! A process group that cannot outlive us.

use std::io;
use std::os::unix::process::CommandExt;
use std::process::{Child, Command, Output, Stdio};

/// Its leader is a shell that waits for its input to close and then kills the group. The input closes when this
/// value is dropped or when we die, even of SIGKILL, which no signal handler of ours could cover.
pub struct ProcessGroup {
    leader: Child,
}

impl ProcessGroup {
    pub fn new() -> io::Result<Self> {
        let leader = Command::new("/bin/sh")
            .args(["-c", "trap '' HUP INT TERM; read -r _; kill -s KILL 0"])
            .env_clear()
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .process_group(0)
            .spawn()?;
        Ok(Self { leader })
    }

    pub(crate) fn id(&self) -> u32 {
        self.leader.id()
    }

    pub fn spawn(&self, command: &mut Command) -> io::Result<Child> {
        command.process_group(self.leader.id().cast_signed()).spawn()
    }

    /// Like [`Command::output`], for a program that must not outlive us.
    pub fn output(command: &mut Command) -> io::Result<Output> {
        let group = Self::new()?;
        group.spawn(command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped()))?.wait_with_output()
    }
}

impl Drop for ProcessGroup {
    fn drop(&mut self) {
        // `wait` closes the input first.
        _ = self.leader.wait();
    }
}
