//! Runs the command that the arguments name.

use std::ffi::OsString;
use std::panic::{self, AssertUnwindSafe};
use std::process::ExitCode;

use tapioca_generate::{Error, Reporter, gem};
use tapioca_project::Settings;

use crate::arguments::{self, Invocation};
use crate::help;
use crate::terminal::Terminal;

type Runner = fn(&[String], &Settings, &dyn Reporter) -> Result<(), Error>;

const RUNNERS: &[(&str, Runner)] = &[("gem", gem::run)];

/// `arguments` come without the program's name.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> ExitCode {
    panic::set_hook(Box::new(|fault| {
        Terminal::new().warn(&format!("tapioca-rs hit an internal fault; please report it.\n{fault}"));
    }));
    let terminal = Terminal::new();
    let outcome = panic::catch_unwind(AssertUnwindSafe(|| dispatch(arguments, &terminal)));
    terminal.end_progress();
    match outcome {
        Ok(Ok(())) => return ExitCode::SUCCESS,
        Ok(Err(error)) => terminal.fail(&error.to_string()),
        Err(_) => {}
    }
    ExitCode::FAILURE
}

fn dispatch(arguments: impl IntoIterator<Item = OsString>, terminal: &Terminal) -> Result<(), Error> {
    let available: Vec<&str> = RUNNERS.iter().map(|(name, _)| *name).collect();
    match arguments::parse(arguments).map_err(|mistake| Error::new(mistake.to_string()))? {
        Invocation::Version => terminal.say(concat!("tapioca-rs v", env!("CARGO_PKG_VERSION"))),
        Invocation::Help(None) => terminal.say(help::overview(&available).trim_end()),
        Invocation::Help(Some(command)) => {
            runner(command.name)?;
            terminal.say(help::command_page(command).trim_end());
        }
        Invocation::Run { command, positionals, options } => {
            runner(command.name)?(&positionals, &Settings::load(command, &options)?, terminal)?;
        }
    }
    Ok(())
}

fn runner(command: &str) -> Result<Runner, Error> {
    let found = RUNNERS.iter().find(|(name, _)| *name == command).map(|(_, runner)| *runner);
    found.ok_or_else(|| Error::new(format!("tapioca-rs has no `{command}` command yet. Run it with Tapioca.")))
}
