//! `tapioca-rs lsp`.
//!
//! One thread owns the projects and takes one event at a time; between events it checks files, a few at a time.
//! Two more threads read and write the streams. Anything slow is a [`Service`], which has threads of its own.

mod abilities;
mod background;
mod client;
mod diagnostics;
mod documents;
mod folders;
mod fresh_rbis;
mod notifications;
mod preferences;
mod requests;
mod server;
mod transport;
mod view;

use std::io::{self, BufRead, BufReader, Write};
use std::sync::mpsc;

use tapioca_generate::Verdict;
use tapioca_project::Settings;
use tapioca_queries::{Result, Setup};

pub use background::{Handle, Progress, Service, StartService};
use client::Client;
pub use preferences::Preferences;

/// Each is started for every project that is opened.
fn services() -> Vec<StartService> {
    vec![Box::new(fresh_rbis::start)]
}

pub fn run(settings: &Settings) -> Result<Verdict> {
    let config = settings.string("config").map_or_else(|| Setup::default().config, Into::into);
    let setup = Setup { config, may_run_code: settings.flag("run-project-code") };
    let is_orderly = serve(BufReader::new(io::stdin()), io::stdout(), setup, services());
    // The protocol asks for the status 1 after an `exit` without a `shutdown`.
    Ok(if is_orderly { Verdict::Clean } else { Verdict::Findings })
}

/// Serves one client until it says `exit` or its input ends. Returns whether it asked for a shutdown first.
pub fn serve(
    input: impl BufRead + Send + 'static,
    output: impl Write + Send + 'static,
    setup: Setup,
    services: Vec<StartService>,
) -> bool {
    let (events, inbox) = mpsc::channel();
    let (client, writer) = Client::start(output);
    transport::start_reading(input, client.clone(), events.clone());
    let is_orderly = server::Server::new(client.clone(), events, setup, services).run(&inbox);
    client.close();
    _ = writer.join();
    is_orderly
}
