//! Supervises the host while it loads the bundle and inspects the gems.
//!
//! A gem that fails to load leaves Ruby dead or half changed. So the host is started again, and told to keep that gem
//! out, until the rest of the bundle loads.

use std::ffi::OsStr;
use std::mem;
use std::time::{Duration, Instant};

use rustc_hash::{FxHashMap, FxHashSet};
use tapioca_cache::Recording;
use tapioca_host::{Event, Host, Interpreter};
use tapioca_project::{Bundle, Settings};

use super::facts::GemFacts;
use super::failures::Failures;
use super::live_bundle::LiveBundle;
use super::protocol::{FailedAutoload, Loaded, Message, Plan, Request, Work};
use crate::ruby::{self, out_of_turn};
use crate::{Error, Reporter, Result, rbs_translation};

pub(super) struct Session<'a> {
    launcher: Launcher<'a>,
    host: Host,
    live_bundle: LiveBundle,
}

/// What it takes to start the host, and what has been learned from the attempts so far.
struct Launcher<'a> {
    interpreter: Interpreter,
    bundle: &'a Bundle,
    settings: &'a Settings,
    reporter: &'a dyn Reporter,
    recording: Option<&'a Recording<'a>>,
    failures: Failures,
    failed_files: Vec<String>,
    failed_steps: Vec<String>,
}

enum Attempt {
    Loaded(Loaded, Vec<FailedAutoload>),
    Failed(Work, String),
}

impl<'a> Session<'a> {
    /// Returns once Bundler is set up. No gem is loaded until [`Session::load`].
    pub(super) fn start(
        bundle: &'a Bundle,
        settings: &'a Settings,
        recording: Option<&'a Recording<'a>>,
        reporter: &'a dyn Reporter,
    ) -> Result<Self> {
        let interpreter = Interpreter::choose()?;
        if settings.flag("verbose") {
            reporter.say(&format!("Ruby host: {interpreter}"));
        }
        let (failures, failed_files, failed_steps) = Default::default();
        let launcher =
            Launcher { interpreter, bundle, settings, reporter, recording, failures, failed_files, failed_steps };
        let (host, mut live_bundle) = launcher.launch()?;
        live_bundle.add_absent(bundle.locked_gems()?.graph);
        Ok(Self { launcher, host, live_bundle })
    }

    pub(super) fn live_bundle(&self) -> &LiveBundle {
        &self.live_bundle
    }

    pub(super) fn recording(&self) -> Option<&'a Recording<'a>> {
        self.launcher.recording
    }

    pub(super) fn failures(&mut self) -> &mut Failures {
        &mut self.launcher.failures
    }

    pub(super) fn load(&mut self) -> Result<(Loaded, Vec<FailedAutoload>)> {
        self.launcher.reporter.start_progress(None);
        loop {
            match self.attempt()? {
                Attempt::Loaded(loaded, failed_autoloads) => return Ok((loaded, failed_autoloads)),
                Attempt::Failed(work, cause) => self.launcher.keep_out(work, &cause)?,
            }
            self.launcher.recording.inspect(|it| it.doubt("Ruby crashed or hung on part of the bundle"));
            self.host.stop();
            self.host = self.launcher.launch()?.0;
        }
    }

    fn attempt(&mut self) -> Result<Attempt> {
        self.host.send(&true)?;
        let mut clock = WorkClock::new(self.launcher.timeout());
        let (mut failed_autoloads, mut warnings) = (Vec::new(), Vec::new());
        loop {
            match self.next(clock.deadline())? {
                Event::Message(Message::AtWork(work)) => {
                    if let Some(name) = name_of(&work) {
                        self.launcher.reporter.advance_progress(&format!("Loading {name}"));
                    }
                    clock.switch_to(work);
                }
                Event::Message(Message::AutoloadFailed(failure)) => failed_autoloads.push(failure),
                Event::Message(Message::Warning { message }) => warnings.push(message),
                Event::Message(Message::Loaded(loaded)) => {
                    warnings.iter().for_each(|warning| self.launcher.reporter.warn(warning));
                    return Ok(Attempt::Loaded(loaded, failed_autoloads));
                }
                Event::Message(Message::GemRaised { chain, cause }) => {
                    return Ok(Attempt::Failed(Work { chain, step: None }, cause));
                }
                Event::Message(other) => return Err(out_of_turn(&other)),
                Event::Ended(ending) => return Ok(Attempt::Failed(clock.work, format!("it {ending}"))),
                Event::TimedOut => {
                    let seconds = clock.limit.unwrap_or_default().as_secs_f64();
                    let cause = format!("it did not finish within {seconds} seconds (see --load-timeout)");
                    return Ok(Attempt::Failed(clock.work, cause));
                }
            }
        }
    }

    /// Hands over each gem's facts as they come. The gems that give none are added to the failures.
    pub(super) fn inspect(mut self, plan: &Plan, mut found: impl FnMut(&str, GemFacts)) -> Result<Failures> {
        self.host.send(plan)?;
        self.launcher.reporter.start_progress(Some(plan.gems.len()));
        let mut waiting: FxHashSet<String> = plan.gems.iter().map(|gem| gem.name.to_owned()).collect();
        let mut causes = FxHashMap::default();
        while !waiting.is_empty() {
            match self.next(None)? {
                Event::Message(Message::Gem { name, facts }) => {
                    self.launcher.reporter.advance_progress(&name);
                    waiting.remove(&name);
                    found(&name, facts);
                }
                Event::Message(Message::JobFailed { job, cause } | Message::JobEnded { job, cause }) => {
                    if waiting.remove(&job) {
                        causes.insert(job, cause);
                    }
                }
                Event::Message(other) => return Err(out_of_turn(&other)),
                Event::Ended(ending) => return Err(Error::new(format!("While gems were inspected, one {ending}."))),
                Event::TimedOut => {}
            }
        }
        self.launcher.reporter.end_progress();
        for (name, cause) in plan.gems.iter().filter_map(|gem| Some((gem.name, causes.get(gem.name)?))) {
            self.failures().note(name, format!("could not be inspected: it {cause}"));
        }
        Ok(mem::take(self.failures()))
    }

    /// Deals with the messages that may come at any time.
    fn next(&mut self, deadline: Option<Instant>) -> Result<Event<Message>> {
        loop {
            match self.host.receive(deadline)? {
                Event::Message(Message::Translate { path }) => self.host.send(&rbs_translation::of_file(&path))?,
                Event::Message(Message::Failure { message }) => return Err(Error::new(message)),
                other => return Ok(other),
            }
        }
    }
}

impl Launcher<'_> {
    fn launch(&self) -> Result<(Host, LiveBundle)> {
        let environment = self.settings.string("environment").map(OsStr::new);
        let mut host = ruby::start(&self.interpreter, self.bundle, environment, self.recording)?;
        host.send(&Request {
            command: "gem_rbi",
            prerequire: self.settings.string("prerequire"),
            postrequire: self.settings.string("postrequire"),
            exclude: self.settings.list("exclude"),
            halt_upon_load_error: self.settings.flag("halt-upon-load-error"),
            enrich: self.settings.flag("enrich"),
            timeout: self.timeout().map(|timeout| timeout.as_secs_f64()),
            failed_gems: self.failures.names().collect(),
            failed_files: &self.failed_files,
            failed_steps: &self.failed_steps,
        })?;
        match host.receive(None)? {
            Event::Message(Message::Bundle(bundle)) => Ok((host, bundle)),
            Event::Message(Message::Failure { message }) => Err(Error::new(message)),
            Event::Message(other) => Err(out_of_turn(&other)),
            Event::Ended(_) | Event::TimedOut => Err(Error::new(format!(
                "{} ended before Bundler was set up. Check that `bundle exec ruby -v` works here, with Ruby 3.1 or later.",
                self.interpreter.program().display()
            ))),
        }
    }

    /// Fails when there is nothing new to keep out, since another attempt would end the same way.
    fn keep_out(&mut self, Work { chain, step }: Work, cause: &str) -> Result<()> {
        if let Some(step) = step.filter(|step| !self.failed_steps.contains(step)) {
            self.reporter.warn(&format!("Warning: {step} is left out, because {cause}."));
            self.failed_steps.push(step);
        } else if chain.iter().any(|link| !self.failed_files.contains(&link.file)) {
            self.failures.note_chain(&chain, cause);
            self.failed_files.extend(chain.into_iter().map(|link| link.file));
        } else {
            let culprit = chain.last().map_or("the project's own files", |link| &link.gem);
            return Err(Error::new(format!("Cannot load {culprit}: {cause}. No RBI was changed.")));
        }
        Ok(())
    }

    fn timeout(&self) -> Option<Duration> {
        let seconds = self.settings.number("load-timeout").filter(|&seconds| seconds > 0.0)?;
        Duration::try_from_secs_f64(seconds).ok()
    }
}

/// Adds up the time that each gem and step has taken, without that of the other gems it loads.
struct WorkClock {
    limit: Option<Duration>,
    work: Work,
    since: Instant,
    spent: FxHashMap<String, Duration>,
}

impl WorkClock {
    fn new(limit: Option<Duration>) -> Self {
        Self { limit, work: Work::default(), since: Instant::now(), spent: FxHashMap::default() }
    }

    fn switch_to(&mut self, work: Work) {
        if let Some(name) = name_of(&self.work) {
            *self.spent.entry(name.to_owned()).or_default() += self.since.elapsed();
        }
        (self.work, self.since) = (work, Instant::now());
    }

    /// The project's own code has no limit.
    fn deadline(&self) -> Option<Instant> {
        let spent = self.spent.get(name_of(&self.work)?).copied().unwrap_or_default();
        self.since.checked_add(self.limit?.saturating_sub(spent))
    }
}

fn name_of(work: &Work) -> Option<&str> {
    work.step.as_deref().or_else(|| work.chain.last().map(|link| link.gem.as_str()))
}
