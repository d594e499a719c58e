//! Keeps a project's RBIs fresh as its files change. The work is that of [`Keeper`].

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use tapioca_generate::warm::{Keeper, News, Problem};
use tapioca_guardian::{Diagnostic, Generator, SourceFile};
use tapioca_queries::Project;

use super::background::{Handle, Progress, Service};

const CODE: &str = "rbis-not-generated";

/// There is no keeper where the project's code may not run.
struct FreshRbis(Option<Keeper>);

pub(super) fn start(handle: Handle) -> Box<dyn Service> {
    let start = || {
        let (listener, progress) = (handle.clone(), Mutex::new(None));
        let tell = move |news| show(news, &listener, &mut progress.lock().unwrap_or_else(PoisonError::into_inner));
        let warn = |cause: &_| handle.warn(&format!("RBIs are not kept fresh. {cause}"));
        Keeper::start(handle.root(), &handle.setup.config, tell).inspect_err(warn).ok()
    };
    Box::new(FreshRbis(handle.may_run_project_code().then(start).flatten()))
}

impl Service for FreshRbis {
    fn files_changed(&mut self, _: &Project, paths: &BTreeSet<PathBuf>) {
        if let Some(keeper) = &mut self.0 {
            paths.iter().for_each(|path| keeper.changed(path));
        }
    }

    fn can_regenerate(&self) -> bool {
        self.0.is_some()
    }

    fn regenerate(&mut self, generator: Generator) {
        match (&self.0, generator) {
            (Some(keeper), Generator::Gem) => keeper.regenerate_gems(),
            (Some(keeper), Generator::Dsl) => keeper.regenerate_dsl(),
            (None, _) => {}
        }
    }
}

fn show(news: News, handle: &Handle, progress: &mut Option<Progress>) {
    match news {
        News::Started { title, cancellation } => *progress = Some(handle.progress(title, cancellation)),
        News::Progress { label, percent } => progress.iter().for_each(|progress| progress.report(&label, percent)),
        News::Changed(_) => handle.files_written(),
        News::Warning(text) => handle.log(&text),
        News::Problems(problems) => {
            handle.publish(CODE, problems.into_iter().map(|problem| diagnostic(handle.root(), problem)).collect());
        }
        News::Ended => *progress = None,
    }
}

fn diagnostic(root: &Path, Problem { path, line, message }: Problem) -> Diagnostic {
    let file = SourceFile::new(&path, tapioca_project::files::read(root.join(&path)).unwrap_or_default());
    let span = file.line_span((line as usize).min(file.line_of(file.bytes().len())));
    let place = file.place(span.start + file.indentation(span.start).len()..span.end);
    let help = "The RBIs that depend on this are as they were. Mend it and save.";
    Diagnostic { code: CODE.into(), ..Diagnostic::new(place, message).with_help(help) }
}
