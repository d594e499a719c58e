//! Runs every case under `fixtures/cases` against the real executable. `fixtures/README.md` describes the format.

mod case;
mod needs;
mod sandbox;
mod snapshot;

use std::env;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;

use anyhow::{Result, ensure};
use libtest_mimic::{Arguments, Completion, Trial};

use case::{Case, Unreadable};
use needs::UnmetNeeds;
use sandbox::{Host, Sandbox};
use snapshot::Snapshot;

fn main() -> Result<ExitCode> {
    let arguments = Arguments::from_args();
    let (cases, unreadable) = Case::discover(&fixtures().join("cases"))?;
    let unmet = UnmetNeeds::among(cases.iter().flat_map(|case| &case.spec.needs))?;
    let failing = |Unreadable { name, error }| Trial::test(name, move || Err(format!("{error:#}").into()));
    let trials = cases.into_iter().flat_map(|case| trials(Arc::new(case), &unmet));
    let trials = trials.chain(unreadable.into_iter().map(failing)).collect();
    Ok(libtest_mimic::run(&arguments, trials).exit_code())
}

fn fixtures() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).expect("the crate lies in crates/").join("fixtures")
}

fn trials(case: Arc<Case>, unmet: &UnmetNeeds) -> Vec<Trial> {
    let hosts: &[Host] = if case.spec.starts_ruby { &[Host::Embedded, Host::External] } else { &[Host::NoRuby] };
    let trial = |&host: &Host| {
        let case = Arc::clone(&case);
        let is_unbuilt = host == Host::Embedded && !cfg!(feature = "embedded");
        let obstacle = unmet.reason(&case.spec.needs).or(is_unbuilt.then(|| "needs the `embedded` feature".into()));
        Trial::ignorable_test(format!("{}::{}", case.name, host.label()), move || match obstacle {
            Some(reason) => Ok(Completion::ignored_with(reason)),
            None => run(&case, host).map(|()| Completion::Completed).map_err(|error| format!("{error:#}").into()),
        })
    };
    hosts.iter().map(trial).collect()
}

fn run(case: &Case, host: Host) -> Result<()> {
    let sandbox = Sandbox::lay_out(case, host, is_on("KEEP_SANDBOXES"))?;
    let status = sandbox.run()?;
    let mut problems = Vec::new();
    if case.has_snapshot() {
        let actual = Snapshot::take(&case.spec, &sandbox, status)?;
        if is_on("UPDATE_SNAPSHOTS") {
            case.record_once(&actual)?;
        }
        problems.extend(Snapshot::read(&case.expected_folder(), &case.spec)?.differences(&actual));
    }
    problems.extend(sandbox.failed_check(status)?);
    ensure!(problems.is_empty(), "{}\n\n{}\n{}", case.spec.about, problems.join("\n"), sandbox.transcript(status));
    Ok(())
}

fn is_on(variable: &str) -> bool {
    env::var_os(variable).is_some_and(|value| value == "1")
}
