//! Generates `docs/commands.md` from the table of commands, and fails when the file is stale.

use std::{env, fs};

use tapioca_project::commands::{COMMANDS, COMMON_OPTIONS, Command, CommandOption, Kind};

use crate::help::{default_text, usage};

const PAGE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/commands.md");

const INTRODUCTION: &str = "\
# Commands

<!-- Generated from crates/project/src/commands/table by `UPDATE_SNAPSHOTS=1 bin/cargo test -p tapioca-rs --lib`. -->

An option's config key is its name with `_` for `-`, under the command's name: see [Configuration](configuration.md).
Tapioca lacks what is marked †. Its commands exit 0, or 1 on any failure. Ours exit 0 when clean, 1 with findings, and 2
when the tool fails.

Every command takes these, on the command line only:
";

fn section(command: &Command) -> String {
    let mark = if command.only_ours { " †" } else { "" };
    let heading = format!("\n## `{}`{mark}\n\n`{}`\n\n{}.\n", command.name, usage(command), command.help);
    if command.options.is_empty() { heading } else { heading + &table(command.options) }
}

fn table(options: &[CommandOption]) -> String {
    let rows: String = options.iter().filter(|option| !option.hidden).map(row).collect();
    format!("\n| Option | Effect | Default |\n|---|---|---|\n{rows}")
}

fn row(option: &CommandOption) -> String {
    let negation = if option.kind == Kind::Flag(true) { "[no-]" } else { "" };
    let flag = format!("--{negation}{} {}", option.name, option.placeholder).replace(" [=", "[=");
    let aliases: String = option.aliases.iter().map(|alias| format!(", `{alias}`")).collect();
    let cells = [
        format!("`{}`{aliases}{}", flag.trim_end(), if option.only_ours { " †" } else { "" }),
        option.help.to_owned(),
        default_text(option.kind).map(|text| format!("`{text}`")).unwrap_or_default(),
    ];
    format!("| {} |\n", cells.map(|cell| cell.replace('|', "\\|")).join(" | "))
}

#[test]
fn the_page_is_current() {
    let page = format!("{INTRODUCTION}{}{}", table(COMMON_OPTIONS), COMMANDS.iter().map(section).collect::<String>());
    if env::var_os("UPDATE_SNAPSHOTS").is_some() {
        fs::write(PAGE, &page).unwrap();
    }
    assert!(fs::read_to_string(PAGE).unwrap() == page, "docs/commands.md is stale; its first lines say what to run");
}
