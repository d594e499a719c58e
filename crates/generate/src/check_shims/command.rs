//! The `check-shims` command.

use std::path::Path;
use std::time::Instant;

use rayon::ThreadPoolBuilder;
use tapioca_project::{Settings, files};
use tapioca_report::{Format, unified_diff};

use super::inputs::{Input, Origin};
use super::{Analysis, Fix, Rbi, output};
use crate::sorbet::Sorbet;
use crate::{Error, FileStatus, Reporter, Result, Verdict, payload, workers};

const NO_PAYLOAD: &str = "Note: Sorbet was not found, so shims are not compared with its built-in definitions. \
                          Add `sorbet-static` to the bundle, or pass --no-payload.";
const LEFT_IN_PLACE: &str = "--fix left these in place, as each says something that no other definition does, \
                             or shares its statement with other code.";

pub fn run(settings: &Settings, reporter: &dyn Reporter) -> Result<Verdict> {
    let format: Format = settings.string("format").unwrap_or("text").parse().map_err(Error::new)?;
    let shows_diff = settings.flag("diff");
    if shows_diff && format != Format::Text {
        return Err(Error::new("--diff and --format both write to standard output. Pass only one of them."));
    }
    let run = Run { settings, reporter, format, is_quiet: shows_diff || format != Format::Text };
    match ThreadPoolBuilder::new().num_threads(workers::count(settings).min(64)).build() {
        Ok(pool) => pool.install(|| run.check()),
        Err(_) => run.check(),
    }
}

struct Run<'a> {
    settings: &'a Settings,
    reporter: &'a dyn Reporter,
    format: Format,
    /// Standard output is claimed by a document or a diff.
    is_quiet: bool,
}

impl Run<'_> {
    fn check(&self) -> Result<Verdict> {
        let inputs = Input::of_project(self.settings)?;
        if !inputs.iter().any(|input| input.role.is_shim()) {
            self.say("No shim RBIs to check");
            output::document(self.format, &Analysis::new(&[]), &[], &[])
                .inspect(|document| self.reporter.data(document));
            return Ok(Verdict::Clean);
        }
        let (mut rbis, origins) = self.load(inputs)?;
        let started = Instant::now();
        let analysis = Analysis::new(&rbis);
        self.done("Looking for duplicates", started);
        output::warn_of_unparsable(&analysis, self.reporter);

        let shows_diff = self.settings.flag("diff");
        let fixes = if shows_diff || self.settings.flag("fix") { analysis.fixes(|_| true) } else { Vec::new() };
        if shows_diff {
            self.show(&fixes, &rbis);
        }
        if shows_diff || fixes.is_empty() {
            return Ok(self.conclude(&analysis, &[]));
        }
        let changed = self.write(&fixes, &mut rbis, &origins)?;
        Ok(self.conclude(&Analysis::new(&rbis), &changed))
    }

    fn load(&self, mut inputs: Vec<Input>) -> Result<(Vec<Rbi<'static>>, Vec<Origin>)> {
        let mut started = Instant::now();
        let mut built_ins = None;
        if self.settings.flag("payload") {
            // Ruby's own definitions cannot stand in: a shim often exists because Sorbet lacks what Ruby has.
            built_ins = payload::of_sorbet(|| Sorbet::of_project(Path::new(".")), self.reporter)?;
            match (&built_ins, self.is_quiet) {
                (None, true) => self.reporter.warn(NO_PAYLOAD),
                (None, false) => self.reporter.say(NO_PAYLOAD),
                (Some(_), _) => {}
            }
        }
        if let Some(built_ins) = &built_ins {
            inputs.insert(0, Input::payload(&built_ins.folder)?);
        }
        let mut loaded = Vec::new();
        for input in inputs {
            loaded.extend(input.read()?);
            self.done(&format!("Loading {}", input.label), started);
            started = Instant::now();
        }
        Ok(loaded.into_iter().unzip())
    }

    fn show(&self, fixes: &[Fix], rbis: &[Rbi]) {
        for fix in fixes {
            let Rbi { name, text, .. } = &rbis[fix.file];
            let diff = unified_diff(name, Some(text), (!fix.empties_file).then(|| fix.apply(text)).as_deref());
            self.reporter.data(diff.strip_suffix('\n').unwrap_or(&diff));
        }
    }

    /// Changes the files and their texts, and returns their names.
    fn write(&self, fixes: &[Fix], rbis: &mut [Rbi], origins: &[Origin]) -> Result<Vec<String>> {
        let mut changed = Vec::new();
        for fix in fixes {
            let (rbi, Origin { path, encoding }) = (&mut rbis[fix.file], &origins[fix.file]);
            rbi.text = fix.apply(&rbi.text).into();
            let status = if fix.empties_file {
                files::remove(path).map(|_| FileStatus::Remove)?
            } else {
                files::write(path, encoding.encode(&rbi.text))?.into()
            };
            if !self.is_quiet {
                self.reporter.file_status(status, path);
            }
            changed.push(rbi.name.clone());
        }
        Ok(changed)
    }

    fn conclude(&self, analysis: &Analysis, changed: &[String]) -> Verdict {
        let duplicates = analysis.duplicates();
        output::document(self.format, analysis, &duplicates, changed).inspect(|document| self.reporter.data(document));
        if duplicates.is_empty() {
            self.say(if changed.is_empty() {
                "\nNo duplicates found in shim RBIs"
            } else {
                "\nAll duplicates were removed"
            });
            return Verdict::Clean;
        }
        if self.format == Format::Text {
            self.reporter.warn(&output::text(analysis, &duplicates, self.settings));
            if self.settings.flag("fix") {
                self.say(LEFT_IN_PLACE);
            }
        }
        Verdict::Findings
    }

    fn done(&self, step: &str, started: Instant) {
        self.say(&format!("{step}...  Done ({:.2}s)", started.elapsed().as_secs_f64()));
    }

    fn say(&self, text: &str) {
        if !self.is_quiet {
            self.reporter.say(text);
        }
    }
}
