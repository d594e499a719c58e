//! `doctor`: what the other commands would use in this project, and how to mend what is amiss.

mod live;

use std::fs;
use std::path::Path;

use tapioca_project::{Bundle, Settings, cache_dir, sorbet_config};

use crate::payload::{self, Origin};
use crate::sorbet::Sorbet;
use crate::{Reporter, Result, Verdict};

const SUBJECT_WIDTH: usize = 10;

/// Says each result as it comes, since some take seconds.
struct Examination<'a> {
    reporter: &'a dyn Reporter,
    problems: usize,
}

pub fn run(settings: &Settings, reporter: &dyn Reporter) -> Result<Verdict> {
    let mut examination = Examination { reporter, problems: 0 };
    let root = Path::new(".");
    let bundle = examination.lockfile(root);
    live::examine(&mut examination, bundle.as_ref(), settings);
    examination.sorbet(root);
    examination.built_ins(root);
    examination.cache();
    reporter.say(&match examination.problems {
        0 => "\nNo problems found.".to_owned(),
        1 => "\n1 problem found.".to_owned(),
        count => format!("\n{count} problems found."),
    });
    Ok(if examination.problems == 0 { Verdict::Clean } else { Verdict::Findings })
}

impl Examination<'_> {
    fn fine(&self, subject: &str, text: &str) {
        self.row("ok", subject, text);
    }

    /// Something works, but less well than it could.
    fn note(&self, subject: &str, text: &str) {
        self.row("note", subject, text);
    }

    fn problem(&mut self, subject: &str, text: &str) {
        self.problems += 1;
        self.row("problem", subject, text);
    }

    fn row(&self, mark: &str, subject: &str, text: &str) {
        let lead = format!("{mark:9}{subject:SUBJECT_WIDTH$}");
        let text = text.trim_end().replace('\n', &format!("\n{}", " ".repeat(lead.len())));
        self.reporter.say(&format!("{lead}{text}"));
    }

    fn lockfile(&mut self, root: &Path) -> Option<Bundle> {
        let found = Bundle::find(root).and_then(|bundle| Ok((bundle.locked_gems()?, bundle)));
        let (locked, bundle) = found.inspect_err(|cause| self.problem("Gemfile", &cause.to_string())).ok()?;
        let gemfile = bundle.gemfile.display();
        match locked.stale {
            Some(cause) => self.note("Gemfile", &format!("{gemfile}\nIts lockfile may be behind: {cause}.")),
            None => self.fine("Gemfile", &gemfile.to_string()),
        }
        Some(bundle)
    }

    fn sorbet(&mut self, root: &Path) {
        match Sorbet::of_project(root).map(|sorbet| (sorbet.version(), sorbet)) {
            Some((Ok(version), sorbet)) => self.fine("Sorbet", &format!("{version} ({})", sorbet.program().display())),
            Some((Err(cause), _)) => {
                self.problem("Sorbet", &format!("{cause}\nInstall it again, or correct TAPIOCA_SORBET_EXE."));
            }
            None => self.note("Sorbet", "Not found, so no types are checked. Add `gem \"sorbet\"` to the Gemfile."),
        }
        if !root.join(sorbet_config::PATH).is_file() {
            self.note("Sorbet", &format!("There is no {}. Run `tapioca-rs init`.", sorbet_config::PATH));
        } else if let Err(cause) = sorbet_config::SorbetConfig::read(root) {
            self.problem("Sorbet", &cause.to_string());
        }
    }

    fn built_ins(&mut self, root: &Path) {
        match payload::find(root, self.reporter) {
            Ok(Some(built_ins)) => {
                let folder = built_ins.folder.display();
                match built_ins.origin {
                    Origin::Configured => self.fine("Payload", &format!("{folder} (TAPIOCA_RS_PAYLOAD_DIR)")),
                    Origin::Sorbet => self.fine("Payload", &format!("{folder} (from Sorbet)")),
                    Origin::Ruby => self.note("Payload", &format!("{folder} (from Ruby; it may differ from Sorbet's)")),
                }
            }
            Ok(None) => self.problem("Payload", "No built-in definitions. Install Ruby or Sorbet."),
            Err(cause) => self.problem("Payload", &cause.to_string()),
        }
    }

    fn cache(&mut self) {
        let advice = "Every run starts cold. Set TAPIOCA_RS_CACHE_DIR to a folder that you can write to.";
        let Some(folder) = cache_dir() else {
            return self.problem("Cache", &format!("There is no home folder.\n{advice}"));
        };
        match fs::create_dir_all(&folder).and_then(|()| tempfile::tempfile_in(&folder)) {
            Ok(_) => self.fine("Cache", &folder.display().to_string()),
            Err(cause) => self.problem("Cache", &format!("Cannot write to {}: {cause}\n{advice}", folder.display())),
        }
    }
}
