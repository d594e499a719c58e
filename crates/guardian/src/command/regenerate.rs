//! Runs `gem` and `dsl` for the loop, which decides afterwards whether their files are kept.

use std::fs;
use std::path::{Path, PathBuf};

use tapioca_generate::{FileStatus, Reporter, dsl, gem};
use tapioca_project::{Settings, Value, files, sorbet_config};

use super::ROOT;
use crate::change::{self, Content};
use crate::{Error, FileChange, Generator, Result, paths};

/// How `generator` would change the project in the working directory, if the files in `discard` were not there.
/// The project is left as it is. `settings` are those of `guard`.
pub fn regenerate(generator: Generator, discard: &[PathBuf], settings: &Settings) -> Result<Vec<FileChange>> {
    changes_of(generator, &[], discard, settings)
}

/// Like [`regenerate`], for a run of `gem` or `dsl` with these arguments.
pub fn preview_generation(generator: Generator, names: &[String], settings: &Settings) -> Result<Vec<FileChange>> {
    changes_of(generator, names, &[], settings)
}

fn changes_of(
    generator: Generator,
    names: &[String],
    discard: &[PathBuf],
    settings: &Settings,
) -> Result<Vec<FileChange>> {
    tapioca_host::reserve_stdout();
    let mut changes = match generator {
        Generator::Gem => gem_changes(names, discard, settings.of_command("gem")?)?,
        Generator::Dsl => dsl_changes(&dsl::Selection::from_arguments(names), &settings.of_command("dsl")?)?,
    };
    changes.retain(|change| change.before != change.after);
    Ok(changes)
}

/// `gem` runs on a copy of its folder.
fn gem_changes(names: &[String], discard: &[PathBuf], settings: Settings) -> Result<Vec<FileChange>> {
    let folder = paths::in_project(Path::new(ROOT), Path::new(settings.string("outdir").unwrap_or_default()));
    let scratch = tapioca_project::scratch::folder()
        .map_err(|cause| Error::new(format!("Cannot make a temporary folder: {cause}")))?;
    let in_scratch = |path: &Path| scratch.path().join(path.file_name().unwrap_or_default());
    let mut changes = Vec::new();
    for path in files::list(&folder, "rbi")? {
        let before = read(&path)?;
        if let Some(bytes) = before.as_ref().filter(|_| !discard.contains(&path)) {
            let copy = in_scratch(&path);
            fs::write(&copy, bytes).map_err(|cause| tapioca_project::Error::io("write", &copy, cause))?;
        }
        changes.push(FileChange { path, before, after: None });
    }

    let outdir = Value::String(scratch.path().to_string_lossy().into_owned());
    let sync = [("outdir", outdir), ("all", Value::Flag(false)), ("verify", Value::Flag(false))];
    let config = with_sorbet_config_kept(|| gem::run(names, &settings.overlaid(&sync.into()), &Silent))?;

    let generated = files::list(scratch.path(), "rbi")?.into_iter().map(|path| {
        Ok(FileChange { path: folder.join(path.file_name().unwrap_or_default()), before: None, after: read(&path)? })
    });
    changes.extend(generated.collect::<Result<Vec<_>>>()?);
    Ok(change::combine(changes.into_iter().chain(config)))
}

/// `gem` appends to `sorbet/config` when a gem gives a built-in class another superclass.
fn with_sorbet_config_kept(run: impl FnOnce() -> Result<()>) -> Result<Option<FileChange>> {
    let path = PathBuf::from(sorbet_config::PATH);
    let before = read(&path)?;
    let outcome = run();
    let change = FileChange { after: read(&path)?, before, path };
    let [old, new] = [&change.before, &change.after].map(|content| content.as_deref().unwrap_or_default());
    let is_by_gem =
        new.strip_prefix(old).is_some_and(|added| added.trim_ascii_start().starts_with(b"--suppress-payload"));
    if is_by_gem {
        change::write_changes(Path::new(ROOT), &[change.reversed()])?;
    }
    outcome.map(|()| is_by_gem.then_some(change))
}

fn dsl_changes(selection: &dsl::Selection, settings: &Settings) -> Result<Vec<FileChange>> {
    let mut application = dsl::Application::start(settings, selection.is_everything(), &Silent)?;
    application.boot(&Silent)?;
    let generation = application.generate(selection, settings, &Silent)?;
    generation.check()?;
    let differences = generation.differences(&dsl::outdir(settings)?)?.into_iter();
    // With `only`, `dsl` removes nothing either.
    let stale = if settings.list("only").is_empty() { generation.stale(&dsl::outdir(settings)?)? } else { Vec::new() };
    let differences = differences.filter(|it| it.expected.is_some() || stale.contains(&it.path));
    let change = |dsl::Difference { path, expected, .. }| {
        let after = expected.map(|text| text.as_bytes().into());
        Ok(FileChange { before: read(&path)?, after, path: paths::in_project(Path::new(ROOT), &path) })
    };
    differences.map(change).collect()
}

fn read(path: &Path) -> Result<Content> {
    change::read(Path::new(ROOT), path)
}

/// The generators' progress would spoil the report, and their failures come back as errors.
pub(crate) struct Silent;

impl Reporter for Silent {
    fn say(&self, _: &str) {}

    fn warn(&self, _: &str) {}

    fn file_status(&self, _: FileStatus, _: &Path) {}
}
