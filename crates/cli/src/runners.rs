//! The function behind each command of the table.

use tapioca_generate::{Reporter, Result, Verdict, compiler_api, gem};
use tapioca_project::Settings;

pub type Runner = fn(&[String], &Settings, &dyn Reporter) -> Result<Verdict>;

pub const RUNNERS: &[(&str, Runner)] = &[
    ("init", |_, settings, reporter| tapioca_generate::init::run(settings, reporter).map(clean)),
    ("configure", |_, settings, reporter| tapioca_generate::configure::run(settings, reporter).map(clean)),
    ("doctor", |_, settings, reporter| tapioca_generate::doctor::run(settings, reporter)),
    ("completions", |shells, _, reporter| crate::completions::run(shells, reporter).map(clean)),
    ("dsl", |arguments, settings, reporter| tapioca_generate::dsl::run(arguments, settings, reporter).map(clean)),
    ("gem", |names, settings, reporter| gem::run(names, settings, reporter).map(clean)),
    ("api-path", |_, _, reporter| compiler_api::print_load_path(reporter).map(clean)),
    ("api-rbi", |_, settings, reporter| compiler_api::write_rbis(settings, reporter).map(clean)),
    ("cache", |words, _, reporter| tapioca_generate::caching::command::run(words, reporter).map(clean)),
    ("guard", tapioca_guardian::command::guard),
    ("check-shims", |_, settings, reporter| tapioca_generate::check_shims::run(settings, reporter)),
    ("require", |_, settings, reporter| tapioca_generate::require::run(settings, reporter).map(clean)),
    ("annotations", |names, settings, reporter| {
        tapioca_generate::annotations::run(names, settings, reporter).map(clean)
    }),
    ("todo", |_, settings, reporter| tapioca_generate::todo::run(settings, reporter).map(clean)),
    ("lsp", |_, settings, _| tapioca_server::lsp::run(settings)),
    ("mcp", tapioca_server::mcp::run),
    ("context", tapioca_queries::command::context),
    ("impact", tapioca_queries::command::impact),
    ("api-diff", tapioca_queries::command::api_diff),
    ("explain", tapioca_guardian::command::explain),
];

fn clean((): ()) -> Verdict {
    Verdict::Clean
}
