//! Runs the user's fix and test commands.

use std::io::{self, IsTerminal, Seek, Write};
use std::process::{Command, ExitStatus};

use tapioca_host::{ProcessGroup, run_in_foreground};

use crate::{Error, Result};

/// Runs `command` in a shell. Its standard output joins our standard error, since ours holds the report.
pub(super) fn run(command: &str, input: &str) -> Result<ExitStatus> {
    let attempt = || {
        // Unlike a pipe, a file cannot fill up when the program does not read it.
        let mut file = tempfile::tempfile()?;
        file.write_all(input.as_bytes())?;
        file.rewind()?;
        let mut shell = Command::new("/bin/sh");
        shell.args(["-c", command]).stdin(file).stdout(io::stderr());
        if io::stderr().is_terminal() {
            return run_in_foreground(&mut shell);
        }
        let group = ProcessGroup::new()?;
        group.spawn(&mut shell)?.wait()
    };
    attempt().map_err(|cause: io::Error| Error::new(format!("Cannot run `{command}`: {cause}.")))
}
