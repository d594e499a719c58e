//! One entry per command and per option.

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
    command("init", "Set a project up: configure, annotations, gem, then todo", &[]),
    command("configure", "Create the configuration files and the binstub", CONFIGURE),
    Command {
        aliases: &["gems"],
        positionals: Some("[GEM...]"),
        ..command("gem", "Generate RBIs for the named gems, or bring all gem RBIs in line with the lockfile", GEM)
    },
    Command {
        positionals: Some("[CONSTANT|PATH...]"),
        ..command("dsl", "Generate RBIs for methods that DSLs define at run time", DSL)
    },
    command("annotations", "Download community-written RBIs for the bundle's gems", ANNOTATIONS),
    command("check-shims", "Find shim definitions that other RBIs already have", CHECK_SHIMS),
    command("todo", "Stub the constants that Sorbet cannot resolve (deprecated)", TODO),
    command("require", "List the application's requires in the postrequire file", REQUIRE),
];

const FILE_HEADER: CommandOption = flag("file-header", true, "Start each file with a do-not-edit comment");
const HALT_UPON_LOAD_ERROR: CommandOption =
    flag("halt-upon-load-error", true, "Stop if the Rails application fails to load");
const WORKERS: CommandOption =
    number("workers", None, "Work on this many items at once (default: by CPU count)").aliases(&["-w"]);
const MAX_LINE_LENGTH: CommandOption = number("rbi-max-line-length", Some(120.0), "Wrap signatures longer than this");
const ENVIRONMENT: CommandOption =
    string("environment", "NAME", Some("development"), "Set RAILS_ENV and RACK_ENV to this").aliases(&["-e"]);

const CONFIGURE: &[CommandOption] = &[file("postrequire", REQUIRE_FILE, "Create the postrequire file here")];

const GEM: &[CommandOption] = &[
    outdir(GEM_RBI_DIR),
    flag("all", false, "Regenerate the RBI of every gem"),
    flag("verify", false, "Write nothing, and fail if an RBI is missing, outdated or left over"),
    flag("include-dependencies", false, "Also generate what the named gems depend on"),
    string("prerequire", "FILE", None, "Load this file before the bundle").aliases(&["--pre", "-b"]),
    file("postrequire", REQUIRE_FILE, "Load this file after the bundle").aliases(&["--post", "-a"]),
    list("exclude", "GEM...", &[], "Keep no RBI for these gems").aliases(&["-x"]),
    typed_overrides(&[("activesupport", "false")]),
    FILE_HEADER,
    flag("doc", true, "Copy documentation comments from the source"),
    flag("loc", true, "Add a comment with each definition's source location"),
    flag("exported-gem-rbis", true, "Merge in the RBIs that a gem ships in its rbi/ folder"),
    flag("auto-strictness", true, "Lower a gem RBI to `typed: false` when it clashes with another RBI"),
    HALT_UPON_LOAD_ERROR,
    WORKERS,
    folder("dsl-dir", DSL_RBI_DIR, "Look for clashes with the DSL RBIs here"),
    MAX_LINE_LENGTH,
    ENVIRONMENT,
    flag("lsp-addon", false, "Pass over gem names that are not in the bundle").hidden(),
    flag("enrich", false, "Write more precise types than Tapioca does").only_ours(),
    CommandOption::new(
        "load-timeout",
        Kind::Number(Some(300.0)),
        "SECONDS",
        "Give up on a gem that takes longer to load; 0 means no limit",
    )
    .only_ours(),
];

const DSL: &[CommandOption] = &[
    outdir(DSL_RBI_DIR),
    FILE_HEADER,
    HALT_UPON_LOAD_ERROR,
    list("only", "COMPILER...", &[], "Run only these compilers"),
    list("exclude", "COMPILER...", &[], "Do not run these compilers"),
    list("skip-constant", "CONSTANT...", &[], "Generate nothing for these constants"),
    flag("verify", false, "Write nothing, and fail if an RBI is out of date"),
    flag("list-compilers", false, "List the loaded compilers").aliases(&["-l"]),
    flag("quiet", false, "Do not list the files written").aliases(&["-q"]),
    WORKERS,
    MAX_LINE_LENGTH,
    ENVIRONMENT,
    folder("app-root", ".", "Load the Rails application from here"),
    CommandOption::new("compiler-options", Kind::Pairs(&[]), "KEY:VALUE...", "Pass these options to the compilers"),
    number("max-diff-lines", Some(250.0), "Cut the diff of --verify after this many lines"),
];

const ANNOTATIONS: &[CommandOption] = &[
    list("sources", "URL|DIR...", &[RBI_CENTRAL], "Take annotations from these repositories"),
    flag("netrc", true, "Read credentials from the netrc file"),
    string("netrc-file", "FILE", None, "Use this netrc file"),
    string("auth", "HEADER", None, "Send this Authorization header to every source"),
    typed_overrides(&[]),
];

const CHECK_SHIMS: &[CommandOption] = &[
    folder("gem-rbi-dir", GEM_RBI_DIR, "Where the gem RBIs are"),
    folder("dsl-rbi-dir", DSL_RBI_DIR, "Where the DSL RBIs are"),
    folder("shim-rbi-dir", "sorbet/rbi/shims", "Where the shims are"),
    folder("annotations-rbi-dir", "sorbet/rbi/annotations", "Where the annotations are"),
    file("todo-rbi-file", TODO_FILE, "Where the todo file is"),
    flag("payload", true, "Also compare with Sorbet's built-in definitions"),
    WORKERS,
];

const TODO: &[CommandOption] = &[file("todo-file", TODO_FILE, "Write the stubs here"), FILE_HEADER];

const REQUIRE: &[CommandOption] = &[file("postrequire", REQUIRE_FILE, "Write the requires here")];

type Text = &'static str;

const fn command(name: Text, help: Text, options: &'static [CommandOption]) -> Command {
    Command { name, aliases: &[], positionals: None, help, options }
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
