//! Real RBI files parse, and printing them loses nothing and is stable.
//!
//! `TAPIOCA_RS_RBI_CORPUS` names the folders, separated as in `PATH`. Without it the test is reported as ignored.

use std::path::Path;
use std::process::ExitCode;
use std::{env, fs};

use libtest_mimic::{Arguments, Failed, Trial};
use tapioca_rbi::{File, Sig, keyed_nodes, parse, print};
use walkdir::WalkDir;

const VARIABLE: &str = "TAPIOCA_RS_RBI_CORPUS";

fn main() -> ExitCode {
    let trials = match env::var_os(VARIABLE).filter(|folders| !folders.is_empty()) {
        Some(folders) => env::split_paths(&folders)
            .map(|folder| Trial::test(folder.display().to_string(), move || check_folder(&folder)))
            .collect(),
        None => {
            let trial = Trial::test(format!("corpus (needs {VARIABLE})"), || Err(format!("set {VARIABLE}").into()));
            vec![trial.with_ignored_flag(true)]
        }
    };
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}

fn check_folder(folder: &Path) -> Result<(), Failed> {
    let entries = WalkDir::new(folder).sort_by_file_name().into_iter().collect::<Result<Vec<_>, _>>()?;
    let paths: Vec<_> = entries.iter().map(|entry| entry.path()).filter(|path| is_rbi(path)).collect();
    if paths.is_empty() {
        return Err("the folder has no RBI file".into());
    }
    let failure = |path: &&Path| Some(format!("{}: {}", path.display(), check_file(path).err()?.message()?));
    let failures: Vec<_> = paths.iter().filter_map(failure).collect();
    if failures.is_empty() { Ok(()) } else { Err(failures.join("\n").into()) }
}

fn is_rbi(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "rbi") && path.is_file()
}

fn check_file(path: &Path) -> Result<(), Failed> {
    let original = parse(&fs::read_to_string(path)?)?;
    for width in [None, Some(120)] {
        let text = print(&original, width);
        let reread = parse(&text).map_err(|error| format!("once printed, {error}"))?;
        let again = print(&reread, width);
        if again != text {
            let difference = text.lines().zip(again.lines()).find(|(first, second)| first != second);
            return Err(format!("the second print differs from the first: {difference:?}").into());
        }
        if definitions(&reread) != definitions(&original) {
            return Err("printing changes a definition or a sig".into());
        }
    }
    Ok(())
}

fn definitions(file: &File) -> Vec<(String, &[Sig])> {
    keyed_nodes(&file.body).into_iter().map(|(key, node)| (key, node.sigs())).collect()
}
