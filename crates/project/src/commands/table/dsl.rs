//! The options of `dsl`.

use super::*;

pub(super) const OPTIONS: &[CommandOption] = &[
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
    string("environment", "NAME", None, "Set RAILS_ENV and RACK_ENV to this (default: RAILS_ENV, or development)")
        .aliases(&["-e"]),
    folder("app-root", ".", "Load the Rails application from here"),
    CommandOption::new("compiler-options", Kind::Pairs(&[]), "KEY:VALUE...", "Pass these options to the compilers"),
    number("max-diff-lines", Some(250.0), "Cut the diff of --verify after this many lines"),
    string("schema", "auto|database|file", Some("auto"), "Read columns from the database, or from its schema files")
        .only_ours(),
    list("enable", "COMPILER...", &[], "Also run these opt-in compilers").only_ours(),
    flag("enrich", false, "Write more precise types than Tapioca does").only_ours(),
    CACHE,
    SHARD,
];
