//! Runs the command that the arguments name, and turns its outcome into the exit status.

use std::ffi::OsString;
use std::panic::{self, AssertUnwindSafe};
use std::process::ExitCode;

use tapioca_generate::compiler_api::service;
use tapioca_generate::{Error, Reporter, Result, Verdict};
use tapioca_project::{Settings, commands};

use crate::arguments::{self, Invocation};
use crate::runners::{RUNNERS, Runner};
use crate::terminal::Terminal;
use crate::{help, subfolder};

/// `arguments` come without the program's name.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> ExitCode {
    panic::set_hook(Box::new(|fault| {
        Terminal::new().warn(&format!("tapioca-rs hit an internal fault; please report it.\n{fault}"));
    }));
    let arguments: Vec<_> = arguments.into_iter().collect();
    let failure = failure_status(&arguments);
    let terminal = Terminal::new();
    let outcome = panic::catch_unwind(AssertUnwindSafe(|| dispatch(arguments, &terminal)));
    terminal.end_progress();
    match outcome {
        Ok(Ok(Verdict::Clean)) => return ExitCode::SUCCESS,
        Ok(Ok(Verdict::Findings)) => return ExitCode::FAILURE,
        Ok(Err(error)) => terminal.fail(&error.to_string()),
        Err(_) => {}
    }
    failure
}

/// Tapioca's commands exit 1 whatever went wrong. Ours keep that status for findings.
fn failure_status(arguments: &[OsString]) -> ExitCode {
    let command = arguments.first().and_then(|word| commands::find(word.to_str()?));
    ExitCode::from(if command.is_some_and(|command| command.only_ours) { 2 } else { 1 })
}

fn dispatch(arguments: Vec<OsString>, terminal: &Terminal) -> Result<Verdict> {
    if arguments == [service::SUBCOMMAND] {
        return service::serve().map(|()| Verdict::Clean);
    }
    match arguments::parse(arguments).map_err(|mistake| Error::new(mistake.to_string()))? {
        Invocation::Version => terminal.say(concat!("tapioca-rs v", env!("CARGO_PKG_VERSION"))),
        Invocation::Help(None) => terminal.say(help::overview().trim_end()),
        Invocation::Help(Some(command)) => terminal.say(help::command_page(command).trim_end()),
        Invocation::Run { command, mut positionals, mut options } => {
            let root = subfolder::move_to_root(command, &mut positionals, &mut options)?;
            // Our own commands, and `--format`, have standard output to themselves.
            if let Some(root) = root.filter(|_| !command.only_ours && !options.contains_key("format")) {
                terminal.say(&format!("Working in the project's root, {}.", root.display()));
            }
            let settings = match Settings::load(command, &options) {
                // The language server shows the mistake in the editor, and waits for it to be mended.
                Err(_) if command.name == "lsp" => Settings::defaults(command).overlaid(&options),
                loaded => loaded?,
            };
            return runner(command.name)?(&positionals, &settings, terminal);
        }
    }
    Ok(Verdict::Clean)
}

fn runner(command: &str) -> Result<Runner> {
    let found = RUNNERS.iter().find(|(name, _)| *name == command).map(|(_, runner)| *runner);
    found.ok_or_else(|| Error::new(format!("This build of tapioca-rs cannot run `{command}`; please report it.")))
}
