//! One entry per command and per option.

mod annotations;
mod check_shims;
mod dsl;
mod gem;
mod guard;
mod mcp;
mod queries;

use super::{Command, CommandOption, Kind};

pub const DEFAULT_CONFIG_FILE: &str = "sorbet/tapioca/config.yml";
const GEM_RBI_DIR: &str = "sorbet/rbi/gems";
const DSL_RBI_DIR: &str = "sorbet/rbi/dsl";
const TODO_FILE: &str = "sorbet/rbi/todo.rbi";
const REQUIRE_FILE: &str = "sorbet/tapioca/require.rb";
const RBI_CENTRAL: &str = "https://raw.githubusercontent.com/Shopify/rbi-central/main";

pub static COMMON_OPTIONS: &[CommandOption] = &[
    file("config", DEFAULT_CONFIG_FILE, "Read options from this file").aliases(&["-c"]),
    flag("verbose", false, "Say more about each step").aliases(&["-V"]),
];

pub static COMMANDS: &[Command] = &[
    command("init", "Set a project up: configure, gem, annotations, then todo", &[]),
    command("configure", "Create the configuration files and the binstub", CONFIGURE),
    Command {
        aliases: &["gems"],
        positionals: Some("[GEM...]"),
        ..command(
            "gem",
            "Generate RBIs for the named gems, or bring all gem RBIs in line with the lockfile",
            gem::OPTIONS,
        )
    },
    Command {
        positionals: Some("[CONSTANT|PATH...]"),
        ..command("dsl", "Generate RBIs for methods that DSLs define at run time", dsl::OPTIONS)
    },
    command("annotations", "Download community-written RBIs for the bundle's gems", annotations::OPTIONS),
    command("check-shims", "Find shim definitions that other RBIs already have", check_shims::OPTIONS),
    command("todo", "Stub the constants that Sorbet cannot resolve (deprecated)", TODO),
    command("require", "List the application's requires in the postrequire file", REQUIRE),
    Command {
        only_ours: true,
        ..command("api-path", "Print the folder that a compiler's tests load the API from", &[])
    },
    Command { only_ours: true, ..command("api-rbi", "Write the RBIs of the compiler API", API_RBI) },
    Command { only_ours: true, ..command("doctor", "Say what would be used here, and how to mend what is amiss", &[]) },
    Command {
        positionals: Some("SHELL"),
        only_ours: true,
        ..command("completions", "Print the completion script for bash, elvish, fish, powershell or zsh", &[])
    },
    Command {
        only_ours: true,
        positionals: Some("info|clean"),
        ..command("cache", "Show where the cache is and what it holds, or empty it", &[])
    },
    guard::GUARD,
    guard::EXPLAIN,
    Command { only_ours: true, ..command("lsp", "Serve an editor over the Language Server Protocol", LSP) },
    queries::CONTEXT,
    queries::IMPACT,
    queries::API_DIFF,
    mcp::MCP,
];

const FILE_HEADER: CommandOption = flag("file-header", true, "Start each file with a do-not-edit comment");
const HALT_UPON_LOAD_ERROR: CommandOption =
    flag("halt-upon-load-error", true, "Stop if the Rails application fails to load");
const WORKERS: CommandOption =
    number("workers", None, "Work on this many items at once (default: by CPU count)").aliases(&["-w"]);
const MAX_LINE_LENGTH: CommandOption = number("rbi-max-line-length", Some(120.0), "Wrap signatures longer than this");
const ENVIRONMENT: CommandOption =
    string("environment", "NAME", Some("development"), "Set RAILS_ENV and RACK_ENV to this").aliases(&["-e"]);
const CACHE: CommandOption = flag("cache", true, "Reuse earlier results and bytecode").only_ours();
const SHARD: CommandOption = string("shard", "I/N", None, "Do only the I-th of N parts of the work").only_ours();

const CONFIGURE: &[CommandOption] = &[file("postrequire", REQUIRE_FILE, "Create the postrequire file here")];

const TODO: &[CommandOption] = &[file("todo-file", TODO_FILE, "Write the stubs here"), FILE_HEADER];

const REQUIRE: &[CommandOption] = &[file("postrequire", REQUIRE_FILE, "Write the requires here")];

const API_RBI: &[CommandOption] = &[outdir("sorbet/rbi/tapioca-rs")];

const LSP: &[CommandOption] = &[
    flag("run-project-code", true, "Start the project's Bundler, Sorbet and application where needed"),
    flag("stdio", true, "Talk on standard input and output; there is no other way, and some editors pass this"),
];

type Text = &'static str;

const fn command(name: Text, help: Text, options: &'static [CommandOption]) -> Command {
    Command { name, aliases: &[], positionals: None, help, options, only_ours: false }
}

const fn flag(name: Text, default: bool, help: Text) -> CommandOption {
    CommandOption::new(name, Kind::Flag(default), "", help)
}

const fn string(name: Text, placeholder: Text, default: Option<Text>, help: Text) -> CommandOption {
    CommandOption::new(name, Kind::String(default), placeholder, help)
}

const fn file(name: Text, default: Text, help: Text) -> CommandOption {
    string(name, "FILE", Some(default), help)
}

const fn folder(name: Text, default: Text, help: Text) -> CommandOption {
    string(name, "DIR", Some(default), help)
}

const fn number(name: Text, default: Option<f64>, help: Text) -> CommandOption {
    CommandOption::new(name, Kind::Number(default), "N", help)
}

const fn list(name: Text, placeholder: Text, default: &'static [Text], help: Text) -> CommandOption {
    CommandOption::new(name, Kind::List(default), placeholder, help)
}

const fn outdir(default: Text) -> CommandOption {
    folder("outdir", default, "Write the RBIs here").aliases(&["--out", "-o"])
}

const fn typed_overrides(default: &'static [(Text, Text)]) -> CommandOption {
    let help = "Give these gems' RBIs another strictness";
    CommandOption::new("typed-overrides", Kind::Strictnesses(default), "GEM:LEVEL...", help).aliases(&["--typed", "-t"])
}
