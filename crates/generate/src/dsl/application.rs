//! Boots the application in a host, and gets facts from it. Nothing here renders or writes.

use std::collections::BTreeMap;
use std::env;
use std::path::{Path, PathBuf};
use std::time::Instant;

use serde::Serialize;
use serde_json::Value;
use tapioca_cache::Recording;
use tapioca_host::{Event, Host, Interpreter};
use tapioca_project::{Bundle, Settings, spelling};

use super::protocol::{Boot, Compiler, Decorated, Message, Order};
use super::queue::Queue;
use super::selection::Selection;
use crate::ruby::{self, out_of_turn};
use crate::{Error, Reporter, Result, rbs_translation, workers};

const SCHEMA_SOURCES: [&str; 3] = ["auto", "database", "file"];

/// The project in the working directory, loaded in a host. It serves any number of requests, from the code as it was
/// when it was loaded. Dropping it stops the host.
pub struct Application {
    host: Host,
    sorbet_static: Option<PathBuf>,
    is_booted: bool,
    /// What the host is doing, for the message if it dies.
    work: String,
    deadline: Option<Instant>,
}

/// The real names of the constants of a request.
pub(super) struct Gathered {
    pub requested: Vec<String>,
    /// Those that some compiler handles.
    pub constants: Vec<String>,
}

impl Application {
    /// Returns once Bundler is set up, while the host goes on loading. `settings` are those of `dsl`.
    ///
    /// Only an `eager` application, which loads all of its code, can serve a request for everything.
    pub fn start(settings: &Settings, eager: bool, reporter: &dyn Reporter) -> Result<Self> {
        Self::start_recorded(settings, eager, None, reporter)
    }

    /// Like [`Application::start`]. The host takes its bytecode from the cache, and notes its inputs in `recording`.
    pub fn start_recorded(
        settings: &Settings,
        eager: bool,
        recording: Option<&Recording>,
        reporter: &dyn Reporter,
    ) -> Result<Self> {
        let boot = Boot::new(settings, eager)?;
        let mut host = launch(settings, recording, reporter)?;
        host.send(&boot)?;
        Self::attach(host, reporter)
    }

    /// Like [`Application::start`], for a host that has been told to boot.
    pub(crate) fn attach(host: Host, reporter: &dyn Reporter) -> Result<Self> {
        let mut application =
            Self { host, sorbet_static: None, is_booted: false, work: "setting Bundler up".into(), deadline: None };
        match application.next(reporter)? {
            Message::Bundle { sorbet_static } => Ok(Self { sorbet_static, ..application }),
            other => Err(out_of_turn(&other)),
        }
    }

    /// Waits until the application and the compilers are loaded. A request does so too.
    pub fn boot(&mut self, reporter: &dyn Reporter) -> Result<()> {
        while !self.is_booted {
            match self.next(reporter)? {
                Message::Loading { name } => {
                    reporter.start_progress(None);
                    reporter.advance_progress(&format!("Loading {name}"));
                    self.work = format!("loading the {name}");
                }
                Message::Booted => {
                    reporter.end_progress();
                    self.is_booted = true;
                }
                other => return Err(out_of_turn(&other)),
            }
        }
        Ok(())
    }

    /// Every loaded compiler, in order of name.
    pub fn compilers(&mut self, settings: &Settings, reporter: &dyn Reporter) -> Result<Vec<Compiler>> {
        match self.order(&Order { list: true, ..order_from(settings) }, reporter)? {
            Message::Compilers { compilers } => Ok(compilers),
            other => Err(out_of_turn(&other)),
        }
    }

    /// Puts the claims of `guard --confirm` to the application, and gives a list of answers. The time until `deadline`
    /// has to cover what is left of the boot.
    pub fn confirm(&mut self, inquiry: &impl Serialize, deadline: Instant, reporter: &dyn Reporter) -> Result<Value> {
        self.deadline = Some(deadline);
        self.boot(reporter)?;
        self.work = "answering".into();
        self.host.send(inquiry)?;
        let reply = self.next(reporter)?;
        self.deadline = None;
        match reply {
            Message::Answers { answers } => Ok(answers),
            other => Err(out_of_turn(&other)),
        }
    }

    /// The root of the bundle's `sorbet-static`.
    pub(crate) fn sorbet_static(&self) -> Option<&Path> {
        self.sorbet_static.as_deref()
    }

    /// Begins a request, which [`Application::decorate`] must end.
    pub(super) fn gather(
        &mut self,
        selection: &Selection,
        settings: &Settings,
        reporter: &dyn Reporter,
    ) -> Result<Gathered> {
        let order = Order {
            everything: selection.is_everything(),
            constants: &selection.constants,
            names_in_paths: &selection.names_in_paths()?,
            ..order_from(settings)
        };
        match self.order(&order, reporter)? {
            Message::Gathered { constants, requested } => Ok(Gathered { requested, constants }),
            Message::UnknownConstants { names, known } => Err(unknown_constants(&names, &known)),
            other => Err(out_of_turn(&other)),
        }
    }

    /// Hands over the facts of each constant as they come, in no fixed order. Any gathered constant may be left out.
    /// `errors` gains each message of `add_error`, under its constant.
    pub(super) fn decorate(
        &mut self,
        constants: Vec<String>,
        settings: &Settings,
        reporter: &dyn Reporter,
        errors: &mut BTreeMap<String, Vec<String>>,
        mut found: impl FnMut(Decorated),
    ) -> Result<()> {
        reporter.start_progress(Some(constants.len()));
        let mut queue = Queue::new(constants, workers::count(settings));
        let mut last_ending = String::new();
        loop {
            match self.next(reporter)? {
                Message::Idle => {
                    let workers = queue.workers();
                    self.host.send(&workers)?;
                    if workers.is_empty() {
                        break;
                    }
                }
                Message::Next { worker } => {
                    self.host.send(&queue.take(worker))?;
                    self.work = format!("generating RBI for `{}`", queue.at_work().join("` and `"));
                }
                Message::CompilerError { constant, message } => errors.entry(constant).or_default().push(message),
                Message::Decorated(decorated) => {
                    reporter.advance_progress(&decorated.constant);
                    queue.finish(&decorated.constant);
                    found(decorated);
                }
                Message::JobFailed { job, cause } | Message::JobEnded { job, cause } => {
                    if let Some(constant) = queue.lose(&job) {
                        let failure = format!("Error: failed to generate RBI for `{constant}`: its worker {cause}.");
                        found(Decorated { constant, file: None, failure: Some(failure) });
                    }
                    last_ending = cause;
                }
                other => return Err(out_of_turn(&other)),
            }
        }
        reporter.end_progress();
        if !queue.is_done() {
            return Err(Error::new(format!("Error: each worker {last_ending} as it started. Try `--workers 1`.")));
        }
        Ok(())
    }

    fn order(&mut self, order: &Order, reporter: &dyn Reporter) -> Result<Message> {
        self.boot(reporter)?;
        self.work = "gathering constants".into();
        self.host.send(order)?;
        self.next(reporter)
    }

    /// Deals with the messages that may come at any time.
    fn next(&mut self, reporter: &dyn Reporter) -> Result<Message> {
        loop {
            match self.host.receive_with(self.deadline, Message::read)? {
                Event::Message(Message::Translate { path }) => self.host.send(&rbs_translation::of_file(&path))?,
                Event::Message(Message::Note { message }) => reporter.say(&message),
                Event::Message(Message::Warning { message }) => reporter.warn(&message),
                Event::Message(Message::Failure { message }) => return Err(Error::new(message)),
                Event::Message(other) => return Ok(other),
                Event::Ended(ending) => {
                    let work = &self.work;
                    return Err(Error::new(format!("Error: while {work}, the code {ending}. No RBI was changed.")));
                }
                Event::TimedOut => return Err(Error::new(format!("Error: time ran out while {}.", self.work))),
            }
        }
    }
}

impl<'a> Boot<'a> {
    pub(crate) fn new(settings: &'a Settings, eager: bool) -> Result<Self> {
        let schema = settings.string("schema").unwrap_or("auto");
        if !SCHEMA_SOURCES.contains(&schema) {
            return Err(Error::new(format!("Option '--schema' must be auto, database or file, not '{schema}'")));
        }
        Ok(Self {
            command: "dsl_rbi",
            app_root: settings.string("app-root").unwrap_or("."),
            halt_upon_load_error: settings.flag("halt-upon-load-error"),
            schema,
            eager,
        })
    }
}

pub(super) fn bundle() -> Result<Bundle> {
    let folder = env::current_dir().map_err(|cause| tapioca_project::Error::io("read", Path::new("."), cause))?;
    Ok(Bundle::find(&folder)?)
}

fn launch(settings: &Settings, recording: Option<&Recording>, reporter: &dyn Reporter) -> Result<Host> {
    let bundle = bundle()?;
    let interpreter = Interpreter::choose()?;
    if settings.flag("verbose") {
        reporter.say(&format!("Ruby host: {interpreter}"));
    }
    ruby::start(&interpreter, &bundle, Some(&ruby::application_environment(settings)), recording)
}

fn order_from(settings: &Settings) -> Order<'_> {
    Order {
        list: false,
        everything: false,
        constants: &[],
        names_in_paths: &[],
        only: settings.list("only"),
        exclude: settings.list("exclude"),
        enable: settings.list("enable"),
        skip_constants: settings.list("skip-constant"),
        compiler_options: settings.pairs("compiler-options").iter().collect(),
        enrich: settings.flag("enrich"),
    }
}

fn unknown_constants(names: &[String], known: &[String]) -> Error {
    let describe = |name: &String| {
        let whole = || spelling::nearest(name, known.iter().map(|known| (known.as_str(), known)));
        let in_a_namespace =
            || known.iter().find(|known| known.strip_suffix(name).is_some_and(|it| it.ends_with("::")));
        let suggestion = in_a_namespace().or_else(whole).map(|meant| format!("\nDid you mean {meant}?"));
        format!("Error: Cannot find constant '{name}'{}", suggestion.unwrap_or_default())
    };
    Error::new(names.iter().map(describe).collect::<Vec<_>>().join("\n"))
}
