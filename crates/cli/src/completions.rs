//! `completions`: a shell's completion script, made from the table of commands.

use clap::{Arg, ArgAction, ValueHint};
use clap_complete::Shell;
use tapioca_generate::{Error, Reporter, Result};
use tapioca_project::commands::{COMMANDS, Command, CommandOption, Kind};

const PROGRAM: &str = "tapioca-rs";

pub fn run(shells: &[String], reporter: &dyn Reporter) -> Result<()> {
    let shell = match shells {
        [name] => name.parse::<Shell>().ok(),
        _ => None,
    };
    let advice = "`completions` needs one shell: bash, elvish, fish, powershell or zsh.";
    let shell = shell.ok_or_else(|| Error::new(advice))?;
    // The generator's Bash script completes no flags for a program with a dash in its name.
    let name = if shell == Shell::Bash { PROGRAM.replace('-', "_") } else { PROGRAM.to_owned() };
    let mut program = clap::Command::new(&name).subcommands(COMMANDS.iter().map(subcommand));
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut program, &name, &mut script);
    reporter.say(String::from_utf8_lossy(&script).replace(&name, PROGRAM).trim_end());
    Ok(())
}

fn subcommand(command: &Command) -> clap::Command {
    let options = command.all_options().filter(|option| !option.hidden).flat_map(flags);
    let positionals = command.positionals.map(|text| Arg::new("ARGUMENTS").num_args(0..).value_hint(hint(text)));
    clap::Command::new(command.name).about(command.help).args(options).args(positionals)
}

fn flags(option: &CommandOption) -> Vec<Arg> {
    let long = |name: String| Arg::new(name.clone()).long(name).help(option.help);
    let letters = option.aliases.iter().filter_map(|alias| alias.strip_prefix('-')?.parse::<char>().ok());
    let flag = letters.fold(long(option.name.into()), Arg::visible_short_alias);
    match option.kind {
        Kind::Flag(false) => vec![flag.action(ArgAction::SetTrue)],
        Kind::Flag(true) => [flag, long(format!("no-{}", option.name))].map(|it| it.action(ArgAction::SetTrue)).into(),
        _ => vec![flag.value_hint(hint(option.placeholder))],
    }
}

fn hint(placeholder: &str) -> ValueHint {
    if placeholder.contains("DIR") {
        ValueHint::DirPath
    } else if placeholder.contains("FILE") || placeholder.contains("PATH") {
        ValueHint::AnyPath
    } else {
        ValueHint::Other
    }
}
