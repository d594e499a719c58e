//! What a run left behind: its exit status, the streams and the files that the case names.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use anyhow::{Context, Result};
use globset::{GlobBuilder, GlobSetBuilder};
use regex::Regex;
use similar::TextDiff;
use walkdir::WalkDir;

use crate::case::Spec;
use crate::fixtures;
use crate::sandbox::Sandbox;

static GEM_FOLDER: LazyLock<Regex> = LazyLock::new(|| Regex::new(r"/[\w./-]*/gems/([\w-]+-\d)").expect("valid"));
static DURATION: LazyLock<Regex> = LazyLock::new(|| Regex::new(r"\(\d+\.\d+s\)").expect("valid"));

/// Contents by their path under `expected/`.
pub struct Snapshot(BTreeMap<PathBuf, Vec<u8>>);

impl Snapshot {
    pub fn take(spec: &Spec, sandbox: &Sandbox, status: i32) -> Result<Self> {
        let mut contents = BTreeMap::from([("status".into(), format!("{status}\n").into_bytes())]);
        for &stream in &spec.streams {
            let bytes = fs::read(sandbox.path_of(stream))?;
            let text = steady(&String::from_utf8_lossy(&bytes), &sandbox.tree(), spec.unordered);
            contents.insert(stream.name().into(), text.into_bytes());
        }
        let mut globs = GlobSetBuilder::new();
        for glob in &spec.files {
            globs.add(GlobBuilder::new(glob).literal_separator(true).build()?);
        }
        let (globs, workdir) = (globs.build()?, sandbox.workdir());
        for file in files_under(&workdir)? {
            if file.ancestors().any(|path| globs.is_match(path)) {
                contents.insert(Path::new("files").join(&file), fs::read(workdir.join(file))?);
            }
        }
        Ok(Self(contents))
    }

    /// A stream that the case does not name may lie in the folder for the reader, and is passed over.
    pub fn read(folder: &Path, spec: &Spec) -> Result<Self> {
        let is_compared = |file: &PathBuf| {
            let is_named_stream = spec.streams.iter().any(|stream| file == stream.name());
            file == "status" || file.starts_with("files") || is_named_stream
        };
        let files = files_under(folder).context("there is no snapshot; UPDATE_SNAPSHOTS=1 writes one")?;
        let entries =
            files.into_iter().filter(is_compared).map(|file| Ok((file.clone(), fs::read(folder.join(file))?)));
        entries.collect::<Result<_>>().map(Self)
    }

    pub fn write(&self, folder: &Path) -> Result<()> {
        if folder.exists() {
            fs::remove_dir_all(folder)?;
        }
        for (file, bytes) in &self.0 {
            let path = folder.join(file);
            fs::create_dir_all(path.parent().unwrap_or(folder))?;
            fs::write(path, bytes)?;
        }
        Ok(())
    }

    pub fn differences(&self, actual: &Self) -> Vec<String> {
        let files: BTreeSet<_> = self.0.keys().chain(actual.0.keys()).collect();
        let difference = |file: &PathBuf| match (self.0.get(file), actual.0.get(file)) {
            (Some(expected), Some(actual)) if expected == actual => None,
            (Some(expected), Some(actual)) => Some(format!("{} differs:\n{}", file.display(), diff(expected, actual))),
            (Some(_), None) => Some(format!("{} is missing", file.display())),
            (None, _) => Some(format!("{} is not expected", file.display())),
        };
        files.into_iter().filter_map(difference).collect()
    }
}

fn diff(expected: &[u8], actual: &[u8]) -> String {
    let [expected, actual] = [expected, actual].map(String::from_utf8_lossy);
    TextDiff::from_lines(&expected, &actual).unified_diff().header("expected", "actual").to_string()
}

/// Replaces what differs from run to run: folders and durations.
fn steady(text: &str, tree: &Path, unordered: bool) -> String {
    let text = text.replace(&*tree.to_string_lossy(), "$ROOT").replace(&*fixtures().to_string_lossy(), "$FIXTURES");
    let text = GEM_FOLDER.replace_all(&text, "$$GEMS/${1}");
    let text = DURATION.replace_all(&text, "(0.00s)");
    let mut lines: Vec<_> = text.split_inclusive('\n').collect();
    if unordered {
        lines.sort_unstable();
    }
    lines.concat()
}

/// Relative to the folder.
fn files_under(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in WalkDir::new(folder) {
        let path = entry?.into_path();
        if path.is_file() {
            files.push(path.strip_prefix(folder)?.to_owned());
        }
    }
    Ok(files)
}
