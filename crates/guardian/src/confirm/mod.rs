//! `--confirm`: asks the running application about each error, and drops those that it contradicts.

mod claim;
pub(crate) mod shim;

use std::path::Path;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use memchr::memmem;
use rustc_hash::{FxHashMap, FxHashSet};
use serde::Deserialize;
use serde_json::json;
use tapioca_generate::dsl::Application;
use tapioca_project::{Settings, Value};

use crate::command::Silent;
use crate::options::time_limit;
use crate::output::text::count;
use crate::{Diagnostic, Error, Guardian, Result, in_project};
use claim::Claim;
use shim::Declaration;

/// The application in the working directory. It boots for the first question, and stops when this is dropped.
pub struct Confirmation {
    /// Those of `dsl`.
    settings: Settings,
    requires: Vec<String>,
    timeout: Duration,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    application: Option<Application>,
    failure: Option<Error>,
    answers: FxHashMap<Claim, Answer>,
    /// How many errors the first check lost. Later ones are the loop's trials.
    dropped: Option<usize>,
}

/// `runtime/tapioca_rs/confirmation` is the other end.
#[derive(Deserialize)]
#[serde(tag = "verdict", rename_all = "snake_case")]
enum Answer {
    Upheld,
    /// The class is not loaded, or raised when it was asked.
    Unknown,
    Contradicted {
        /// The file and the text of the line that defines it.
        definition: Option<(String, String)>,
        declaration: Option<Declaration>,
    },
}

pub(crate) struct Contradiction {
    /// Of the diagnostic.
    pub index: usize,
    pub declaration: Option<Declaration>,
}

impl Confirmation {
    /// `settings` are those of `guard`.
    pub fn new(settings: &Settings) -> Result<Self> {
        // Half an application would uphold errors that the whole one contradicts.
        let whole = [("halt-upon-load-error", Value::Flag(true))];
        Ok(Self {
            settings: settings.of_command("dsl")?.overlaid(&whole.into()),
            requires: settings.list("confirm-require").to_vec(),
            timeout: time_limit(settings, "confirm-timeout")?,
            state: Mutex::default(),
        })
    }

    /// `left` are the diagnostics to be shown.
    pub fn notices(&self, guardian: &Guardian, left: &[Diagnostic]) -> Vec<String> {
        let state = self.state();
        if let Some(failure) = &state.failure {
            // The advice on `dsl`'s own flags does not apply here.
            let failure = failure.to_string().replace(" No RBI was changed.", "");
            let cause: Vec<_> = failure.lines().filter(|line| !line.contains("--no-halt-upon-load-error")).collect();
            let cause = cause.join("\n");
            return vec![format!(
                "Warning: the application could not be asked, so the static result stands.\n{}",
                cause.trim()
            )];
        }
        let is_unknown = |(_, claim): &(usize, Claim)| matches!(state.answers.get(claim), Some(Answer::Unknown));
        let unknown = claim::of_all(guardian, left).into_iter().filter(is_unknown).count();
        let dropped = state.dropped.filter(|&number| number > 0);
        let dropped = dropped.map(|number| format!("The running application contradicted {}.", count(number, "error")));
        let unknown = (unknown > 0).then(|| {
            let errors = count(unknown, "error");
            format!("Note: {errors} could not be confirmed, for want of a loaded class. `--confirm-require` loads more files.")
        });
        dropped.into_iter().chain(unknown).collect()
    }

    /// `found` is sorted.
    pub(crate) fn sift(&self, guardian: &Guardian, found: &mut Vec<Diagnostic>) {
        // Errors that the baseline excuses are not worth a boot.
        let has_answers = !self.state().answers.is_empty();
        if !has_answers && !guardian.without_baseline(found.clone()).iter().any(claim::can_be_asked) {
            return;
        }
        let contradicted: FxHashSet<_> = self.contradictions(guardian, found).iter().map(|it| it.index).collect();
        self.state().dropped.get_or_insert(contradicted.len());
        let mut indices = 0..;
        found.retain(|_| !indices.next().is_some_and(|index| contradicted.contains(&index)));
    }

    pub(crate) fn contradictions(&self, guardian: &Guardian, found: &[Diagnostic]) -> Vec<Contradiction> {
        let claims = claim::of_all(guardian, found);
        let mut state = self.state();
        let mut seen = FxHashSet::default();
        let new =
            claims.iter().map(|(_, claim)| claim).filter(|it| !state.answers.contains_key(it) && seen.insert(*it));
        let new: Vec<_> = new.collect();
        if !new.is_empty() && state.failure.is_none() {
            match self.ask(&mut state.application, &new) {
                Ok(answers) => state.answers.extend(new.into_iter().cloned().zip(answers)),
                Err(error) => (state.application, state.failure) = (None, Some(error)),
            }
        }
        let contradiction = |(index, claim): &(usize, Claim)| match state.answers.get(claim)? {
            Answer::Contradicted { definition, declaration } if is_still_written(guardian, definition.as_ref()) => {
                Some(Contradiction { index: *index, declaration: declaration.clone() })
            }
            _ => None,
        };
        claims.iter().filter_map(contradiction).collect()
    }

    fn ask(&self, application: &mut Option<Application>, claims: &[&Claim]) -> Result<Vec<Answer>> {
        let application = match application {
            Some(application) => application,
            None => {
                tapioca_host::reserve_stdout();
                application.insert(Application::start(&self.settings, true, &Silent)?)
            }
        };
        let answers = application.confirm(
            &json!({ "claims": claims, "requires": self.requires }),
            Instant::now() + self.timeout,
            &Silent,
        )?;
        serde_json::from_value(answers).map_err(|cause| Error::new(format!("The Ruby host's answer is bad: {cause}.")))
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// The application was loaded from disk, so it still has a definition that an unsaved text has lost.
fn is_still_written(guardian: &Guardian, definition: Option<&(String, String)>) -> bool {
    let (Some((path, line)), Some(root)) = (definition, guardian.root()) else { return true };
    let path = in_project(root, Path::new(path));
    !guardian.edited_paths().any(|edited| edited == path)
        || guardian.content(&path).is_some_and(|text| memmem::find(&text, line.as_bytes()).is_some())
}
