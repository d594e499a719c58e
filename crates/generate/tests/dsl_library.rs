//! `dsl` as a library. It is a test program of its own, because it changes the working directory.
#![cfg(test)]

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use tapioca_generate::dsl::{Application, Selection};
use tapioca_generate::{FileStatus, Reporter};
use tapioca_project::{Settings, commands};

struct Silent;

impl Reporter for Silent {
    fn say(&self, _: &str) {}
    fn warn(&self, _: &str) {}
    fn file_status(&self, _: FileStatus, _: &Path) {}
}

#[test]
fn one_application_serves_many_requests_and_writes_nothing() {
    let project = tempfile::tempdir().unwrap();
    let source = concat!(env!("CARGO_MANIFEST_DIR"), "/../../fixtures/projects/gauges/.");
    assert!(Command::new("cp").args(["-R", source]).arg(project.path()).status().unwrap().success());
    env::set_current_dir(project.path()).unwrap();

    let settings = Settings::defaults(commands::find("dsl").unwrap());
    let mut application = Application::start(&settings, true, &Silent).unwrap();
    let mut generate = |arguments: &[&str]| {
        let selection = Selection::from_arguments(&arguments.iter().map(|&word| word.into()).collect::<Vec<_>>());
        application.generate(&selection, &settings, &Silent).map(|generation| generation.rbis)
    };

    let rain = generate(&["Gauges::Rain"]).unwrap().remove(0);
    assert_eq!(rain.path, Path::new("sorbet/rbi/dsl/gauges/rain.rbi"));
    assert!(rain.text.contains("def read(at); end"));
    assert!(generate(&["Gauges::Snow"]).is_err());
    assert!(generate(&["Gauges::Label"]).is_err());
    let everything = generate(&[]).unwrap();
    assert_eq!(everything.len(), 5);
    assert!(everything.iter().any(|rbi| rbi.text == rain.text));
    let liquids: Vec<_> = generate(&["lib/gauges/liquids.rb"]).unwrap().into_iter().map(|rbi| rbi.constant).collect();
    assert_eq!(liquids, ["Gauges::Fuel", "Gauges::PHLevel"]);
    assert!(!fs::exists("sorbet/rbi").unwrap());
}
