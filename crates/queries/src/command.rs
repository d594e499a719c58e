//! `tapioca-rs context`, `impact` and `api-diff`.

use std::path::Path;

use tapioca_generate::{Reporter, Verdict, inputs};
use tapioca_guardian::FileChange;
use tapioca_guardian::command::contents_at_fork;
use tapioca_project::Settings;

use crate::{ApiDiff, ContextOptions, Error, Format, Project, Result, Setup, Subject};

pub fn context(words: &[String], settings: &Settings, reporter: &dyn Reporter) -> Result<Verdict> {
    let options = ContextOptions {
        budget: amount(settings, "budget")?,
        graph: settings.flag("graph"),
        format: format(settings)?,
    };
    let project = open(settings, reporter)?;
    show(reporter, options.format, &project.context(&project.subjects(words)?, options)?);
    Ok(Verdict::Clean)
}

pub fn impact(words: &[String], settings: &Settings, reporter: &dyn Reporter) -> Result<Verdict> {
    let (format, limit, depth) = (format(settings)?, amount(settings, "limit")?, amount(settings, "depth")?);
    if words.is_empty() == settings.string("changed").is_none() {
        return Err(Error::new("impact takes either symbols, such as `Post#publish`, or '--changed'."));
    }
    let mut project = open(settings, reporter)?;
    let impact = match settings.string("changed") {
        Some(revision) => project.impact_of_changes(revision, &project.changes_since(revision)?, depth),
        None => project.impact(&project.subjects(words)?, depth),
    };
    show(reporter, format, &impact.render(format, limit));
    Ok(Verdict::Clean)
}

pub fn api_diff(words: &[String], settings: &Settings, reporter: &dyn Reporter) -> Result<Verdict> {
    let (format, limit) = (format(settings)?, amount(settings, "limit")?);
    let revision = match words {
        [] => "HEAD",
        [revision] => revision,
        _ => return Err(Error::new("api-diff takes one revision, and compares it with the files as they are.")),
    };
    let diff = open(settings, reporter)?.api_diff(revision)?;
    show(reporter, format, &diff.render(format, limit));
    Ok(if diff.breaks_calls() { Verdict::Findings } else { Verdict::Clean })
}

impl Project {
    pub fn subjects(&self, words: &[String]) -> Result<Vec<Subject>> {
        Ok(words.iter().map(|word| self.subjects_named(word)).collect::<Result<Vec<_>>>()?.concat())
    }

    pub fn api_diff(&mut self, revision: &str) -> Result<ApiDiff> {
        let files = self.changes_since(revision)?;
        Ok(ApiDiff::new(self, revision, &files))
    }

    /// How the project's Ruby and RBI files differ from the commit where the present branch left `revision`.
    pub fn changes_since(&self, revision: &str) -> Result<Vec<FileChange>> {
        let old = contents_at_fork(self.guardian.root().unwrap_or(Path::new(".")), revision, |path| self.covers(path))?;
        let changes =
            old.into_iter().map(|(path, before)| FileChange { after: self.guardian.content(&path), before, path });
        Ok(changes.filter(|it| it.before != it.after).collect())
    }
}

fn open(settings: &Settings, reporter: &dyn Reporter) -> Result<Project> {
    let project = Project::open(Path::new("."), Setup::of_command(settings))?;
    project.guardian.notices().iter().for_each(|notice| reporter.warn(notice));
    inputs::warn_of_deep_files(project.workspace(), reporter);
    Ok(project)
}

/// JSON is for a program, which must get every character as it is.
fn show(reporter: &dyn Reporter, format: Format, answer: &str) {
    if format == Format::Json { reporter.data(answer) } else { reporter.say(answer) }
}

fn format(settings: &Settings) -> Result<Format> {
    settings.string("format").unwrap_or("text").parse()
}

/// 0 stands for no limit.
fn amount(settings: &Settings, name: &str) -> Result<usize> {
    match settings.number(name) {
        None | Some(0.0) => Ok(usize::MAX),
        Some(number) if number > 0.0 && number.fract() == 0.0 => Ok(number as usize),
        Some(_) => Err(Error::new(format!("Option '--{name}' takes a whole number, or 0 for no limit."))),
    }
}
