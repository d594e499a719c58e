//! Renders the help pages from the table of commands.

use tapioca_project::commands::{COMMANDS, Command, CommandOption, Kind};

const PAGE_WIDTH: usize = 100;
const HELP_INDENT: &str = "      ";

pub fn overview() -> String {
    let mut rows: Vec<_> = COMMANDS.iter().map(|command| (usage(command), command.help)).collect();
    rows.push(("tapioca-rs help [COMMAND]".into(), "Show this list, or the options of one command"));
    rows.push(("tapioca-rs --version, -v".into(), "Show the version"));
    let width = rows.iter().map(|(usage, _)| usage.len()).max().unwrap_or_default();
    let rows: String = rows.iter().map(|(usage, help)| format!("  {usage:width$}  {help}\n")).collect();
    format!("Commands:\n{rows}")
}

pub fn command_page(command: &Command) -> String {
    let mut page = format!("Usage:\n  {} [OPTIONS]\n\n{}.\n", usage(command), command.help);
    if !command.aliases.is_empty() {
        page += &format!("Also spelled: {}.\n", command.aliases.join(", "));
    }
    for (heading, only_ours) in [("Options", false), ("Options that Tapioca does not have", true)] {
        let options = command.all_options().filter(|option| !option.hidden && option.only_ours == only_ours);
        let entries: String = options.map(option_entry).collect();
        if !entries.is_empty() {
            page += &format!("\n{heading}:\n{entries}");
        }
    }
    if !command.options.is_empty() {
        page += &format!(
            "\nSet defaults under `{}:` in the config file, with `_` for `-` in the names. Tapioca rejects keys\n\
             that it does not know, so while you run both tools, keep those in tapioca-rs.yml beside that file.\n",
            command.config_key()
        );
    }
    page
}

pub fn usage(command: &Command) -> String {
    ["tapioca-rs", command.name].into_iter().chain(command.positionals).collect::<Vec<_>>().join(" ")
}

fn option_entry(option: &CommandOption) -> String {
    let negation = if option.kind == Kind::Flag(true) { "[no-]" } else { "" };
    let aliases: String = option.aliases.iter().map(|alias| format!(", {alias}")).collect();
    let gap = if option.implied.is_some() { "" } else { " " };
    let flags = format!("  --{negation}{}{aliases}{gap}{}", option.name, option.placeholder);
    let mut help = format!("{HELP_INDENT}{}", option.help);
    if let Some(default) = default_text(option.kind) {
        let default = format!("(default: {default})");
        let fits = help.len() + default.len() < PAGE_WIDTH;
        help += &if fits { format!(" {default}") } else { format!("\n{HELP_INDENT}{default}") };
    }
    format!("{}\n{help}\n", flags.trim_end())
}

pub fn default_text(kind: Kind) -> Option<String> {
    let text = match kind {
        Kind::Flag(on) => on.then_some("on")?.into(),
        Kind::String(string) => string?.into(),
        Kind::Number(number) => number?.to_string(),
        Kind::List(items) => items.join(" "),
        Kind::Pairs(pairs) | Kind::Strictnesses(pairs) => {
            pairs.iter().map(|(key, value)| format!("{key}:{value}")).collect::<Vec<_>>().join(" ")
        }
    };
    Some(text).filter(|text| !text.is_empty())
}

#[cfg(test)]
mod tests {
    use tapioca_project::commands;

    use super::*;

    #[test]
    fn the_overview_lists_every_command_and_each_can_be_run() {
        let page = overview();
        assert!(page.starts_with("Commands:\n") && page.contains("\n  tapioca-rs gem [GEM...]"));
        for command in COMMANDS {
            assert!(crate::runners::RUNNERS.iter().any(|(name, _)| *name == command.name), "{}", command.name);
        }
    }

    #[test]
    fn a_page_shows_aliases_and_defaults_and_sets_our_options_apart() {
        let page = command_page(commands::find("gem").unwrap());
        let (shared, ours) = page.split_once("Tapioca does not have").unwrap();
        assert!(shared.contains("  --outdir, --out, -o DIR\n      Write the RBIs here (default: sorbet/rbi/gems)\n"));
        assert!(shared.contains("--[no-]doc\n") && !shared.contains("--enrich"));
        assert!(ours.contains("--load-timeout SECONDS"));
        assert!(!page.contains("lsp-addon"));
    }
}
