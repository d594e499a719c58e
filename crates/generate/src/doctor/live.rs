//! What only the project's Ruby can tell. `runtime/tapioca_rs/doctor` is the other end.

use std::time::{Duration, Instant};

use serde::Deserialize;
use serde_json::json;
use tapioca_host::{Event, Host, Interpreter};
use tapioca_project::{Bundle, Settings};

use super::Examination;
use crate::{Error, Result, ruby};

const PATIENCE: Duration = Duration::from_secs(120);

#[derive(Deserialize)]
#[serde(tag = "type", rename_all = "snake_case")]
enum Message {
    Ruby { version: String },
    MissingGems { gems: Vec<String> },
    Bundle { installed: usize },
    Database { problem: bool, text: String },
    Failure { message: String },
    Done,
}

pub(super) fn examine(examination: &mut Examination, bundle: Option<&Bundle>, settings: &Settings) {
    if let Err(cause) = ask_host(examination, bundle, settings) {
        examination.problem("Ruby", &cause.to_string());
    }
}

fn ask_host(examination: &mut Examination, bundle: Option<&Bundle>, settings: &Settings) -> Result<()> {
    let interpreter = Interpreter::choose()?;
    let mut host = start(&interpreter, bundle, &settings.of_command("dsl")?)?;
    let deadline = Instant::now() + PATIENCE;
    loop {
        match host.receive(Some(deadline))? {
            Event::Message(Message::Ruby { version }) => {
                examination.fine("Ruby", &version);
                examination.fine("Host", &interpreter.to_string());
            }
            Event::Message(Message::MissingGems { gems }) => {
                let text = format!("Locked, but not installed: {}.\nRun `bundle install`.", gems.join(", "));
                examination.problem("Bundle", &text);
            }
            Event::Message(Message::Bundle { installed }) => {
                examination.fine("Bundle", &format!("{installed} installed, none missing"));
            }
            Event::Message(Message::Database { problem: true, text }) => examination.problem("Database", &text),
            Event::Message(Message::Database { problem: false, text }) => examination.fine("Database", &text),
            Event::Message(Message::Failure { message }) => {
                examination.problem("Bundle", &message);
                return Ok(());
            }
            Event::Message(Message::Done) => return Ok(()),
            Event::Ended(ending) => {
                return Err(Error::new(format!(
                    "The host, {interpreter}, {ending}.\nCheck that `bundle exec ruby -v` works, with Ruby 3.1 or later."
                )));
            }
            Event::TimedOut => {
                let seconds = PATIENCE.as_secs();
                return Err(Error::new(format!("No answer in {seconds} seconds. Check that the application loads.")));
            }
        }
    }
}

/// The database is the one that `dsl` would use.
fn start(interpreter: &Interpreter, bundle: Option<&Bundle>, dsl: &Settings) -> Result<Host> {
    let mut host = match bundle {
        Some(bundle) => ruby::start(interpreter, bundle, Some(&ruby::application_environment(dsl)), None)?,
        None => Host::start(interpreter, [])?,
    };
    host.send(&json!({
        "command": "doctor",
        "has_bundle": bundle.is_some(),
        "schema": dsl.string("schema"),
        "app_root": dsl.string("app-root"),
    }))?;
    Ok(host)
}
