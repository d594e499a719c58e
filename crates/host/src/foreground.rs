//! Runs a program that needs the terminal, so that it still ends with us.

use std::io::{self, Write};
use std::process::{Command, ExitStatus, Stdio};

/// Reads a process id, and kills that process's tree if its input closes before a second line. It traps no signal:
/// Ctrl-C reaches the program too, which may then tidy up in its own time.
const WATCHER: &str = r#"
end() {
  kill -s STOP "$1"
  for child in $(cat /proc/"$1"/task/*/children || pgrep -P "$1"); do end "$child"; done
  kill -s KILL "$1"
}
read -r program && ! read -r _ && end "$program"
"#;

/// Like [`Command::status`]. Only the foreground group may ask at the terminal, so a [`crate::ProcessGroup`] cannot
/// hold such a program.
pub fn run_in_foreground(command: &mut Command) -> io::Result<ExitStatus> {
    let (input, mut tether) = io::pipe()?;
    let mut watcher = Command::new("/bin/sh")
        .args(["-c", WATCHER])
        .env_clear()
        .stdin(input)
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()?;
    let status = command.spawn().and_then(|mut program| {
        _ = writeln!(tether, "{}", program.id());
        let status = program.wait();
        _ = writeln!(tether);
        status
    });
    drop(tether);
    _ = watcher.wait();
    status
}
