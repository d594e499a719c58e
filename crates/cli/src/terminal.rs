//! Shows a command's output: with colours and a progress bar on a terminal, as plain lines anywhere else.

use std::env;
use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::Duration;

use anstyle::{AnsiColor, Style};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use tapioca_generate::{FileStatus, Reporter};

use crate::harmless;

const SPINNER: &str = "{spinner} {wide_msg}";
const BAR: &str = "{bar:30} {pos}/{len} {wide_msg}";

pub struct Terminal {
    is_interactive: bool,
    progress: Mutex<Option<ProgressBar>>,
    lost_output: OnceLock<io::Error>,
}

impl Terminal {
    pub fn new() -> Self {
        let is_set = |name| env::var_os(name).is_some_and(|value| !value.is_empty());
        let is_dumb = env::var_os("TERM").is_some_and(|term| term == "dumb");
        let is_interactive = io::stdout().is_terminal() && io::stderr().is_terminal() && !is_dumb && !is_set("CI");
        Self { is_interactive, progress: Mutex::new(None), lost_output: OnceLock::new() }
    }

    /// Why some of standard output did not arrive. A reader that has gone away, as after `| head`, does not count.
    pub fn lost_output(&self) -> Option<&io::Error> {
        self.lost_output.get()
    }

    pub fn fail(&self, text: &str) {
        _ = self.write(&mut anstream::stderr(), &self.line(AnsiColor::Red.on_default(), text, ""));
    }

    fn progress(&self) -> MutexGuard<'_, Option<ProgressBar>> {
        self.progress.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn line(&self, style: Style, styled: &str, plain: &str) -> String {
        let style = if self.is_interactive { style } else { Style::new() };
        let [styled, plain] = [styled, plain].map(|text| harmless::for_ci_log(&harmless::for_terminal(text)));
        format!(
            "{style}{styled}{style:#}{plain}
"
        )
    }

    /// A failure is no reason to stop the work.
    fn print(&self, stdout: &mut dyn Write, line: &str) {
        if let Err(cause) = self.write(stdout, line)
            && cause.kind() != io::ErrorKind::BrokenPipe
        {
            _ = self.lost_output.set(cause);
        }
    }

    fn write(&self, stream: &mut dyn Write, line: &str) -> io::Result<()> {
        let mut write = || stream.write_all(line.as_bytes());
        match &*self.progress() {
            Some(bar) => bar.suspend(write),
            None => write(),
        }
    }
}

impl Reporter for Terminal {
    fn say(&self, text: &str) {
        self.print(&mut anstream::stdout(), &self.line(Style::new(), "", text));
    }

    fn data(&self, text: &str) {
        let mut stdout = io::stdout();
        let text = if stdout.is_terminal() { harmless::for_terminal(text) } else { text.to_owned() };
        self.print(&mut stdout, &(text + "\n"));
    }

    fn warn(&self, text: &str) {
        _ = self.write(&mut anstream::stderr(), &self.line(AnsiColor::Yellow.on_default(), text, ""));
    }

    fn file_status(&self, status: FileStatus, path: &Path) {
        let colour = match status {
            FileStatus::Create => AnsiColor::Green,
            FileStatus::Force | FileStatus::Skip => AnsiColor::Yellow,
            FileStatus::Identical => AnsiColor::Blue,
            FileStatus::Remove => AnsiColor::Red,
        };
        let (verb, path) = (format!("{:>12}", status.verb()), format!("  {}", path.display()));
        self.print(&mut anstream::stdout(), &self.line(colour.on_default().bold(), &verb, &path));
    }

    fn start_progress(&self, steps: Option<usize>) {
        self.end_progress();
        if self.is_interactive {
            let template = ProgressStyle::with_template(if steps.is_some() { BAR } else { SPINNER });
            let bar = ProgressBar::with_draw_target(steps.map(|steps| steps as u64), ProgressDrawTarget::stderr());
            bar.set_style(template.unwrap_or_else(|_| ProgressStyle::default_bar()));
            bar.enable_steady_tick(Duration::from_millis(100));
            *self.progress() = Some(bar);
        }
    }

    fn advance_progress(&self, label: &str) {
        if let Some(bar) = &*self.progress() {
            bar.set_message(harmless::for_terminal(label));
            bar.inc(1);
        }
    }

    fn end_progress(&self) {
        if let Some(bar) = self.progress().take() {
            bar.finish_and_clear();
        }
    }
}
