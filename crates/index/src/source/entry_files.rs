//! The roots of the graph of `require`s between files.

use std::cmp::Reverse;
use std::ffi::OsStr;
use std::path::{Component, Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use super::requires::Require;

pub(super) struct FileLinks {
    pub(super) path: PathBuf,
    pub(super) defines_something: bool,
    pub(super) requires: Vec<Require>,
}

/// Files that load more of the set come first, then those nearer the top of the tree.
pub(super) fn find(files: &[FileLinks]) -> Vec<&Path> {
    if !files.iter().any(|file| file.defines_something) {
        return Vec::new();
    }
    let edges = edges(files);
    let required: FxHashSet<usize> = edges.iter().flatten().copied().collect();
    let mut entries: Vec<usize> =
        (0..files.len()).filter(|&i| files[i].defines_something || !edges[i].is_empty()).collect();
    let rank = |&i: &usize| (Reverse(count_reachable(&edges, i)), files[i].path.components().count());
    if entries.iter().all(|i| required.contains(i)) {
        // The entry file is part of a cycle, so only the best guess is worth naming.
        entries = entries.into_iter().min_by_key(rank).into_iter().collect();
    } else {
        entries.retain(|i| !required.contains(i));
        entries.sort_by_cached_key(rank);
    }
    entries.into_iter().map(|i| files[i].path.as_path()).collect()
}

/// For each file, the other files that it requires.
fn edges(files: &[FileLinks]) -> Vec<Vec<usize>> {
    let paths: Vec<PathBuf> = files.iter().map(|file| normalize(&file.path)).collect();
    let mut by_file_name: FxHashMap<Option<&OsStr>, Vec<usize>> = FxHashMap::default();
    for (i, path) in paths.iter().enumerate() {
        by_file_name.entry(path.file_name()).or_default().push(i);
    }
    let target = |from: usize, require: &Require| {
        let (Require::Feature(name) | Require::Relative(name)) = require;
        let name = PathBuf::from(format!("{}.rb", name.strip_suffix(".rb").unwrap_or(name)));
        let mut candidates = by_file_name.get(&name.file_name())?.iter().copied();
        match require {
            // The load path is unknown here, so the shallowest file with the right ending is taken.
            Require::Feature(_) => {
                candidates.filter(|&i| paths[i].ends_with(&name)).min_by_key(|&i| paths[i].components().count())
            }
            Require::Relative(_) => {
                let wanted = normalize(&paths[from].parent()?.join(&name));
                candidates.find(|&i| paths[i] == wanted)
            }
        }
    };
    let targets = |(from, file): (usize, &FileLinks)| {
        file.requires.iter().filter_map(|require| target(from, require)).filter(|&to| to != from).collect()
    };
    files.iter().enumerate().map(targets).collect()
}

fn count_reachable(edges: &[Vec<usize>], start: usize) -> usize {
    let mut seen = FxHashSet::from_iter([start]);
    let mut pending = vec![start];
    while let Some(file) = pending.pop() {
        pending.extend(edges[file].iter().filter(|&&next| seen.insert(next)));
    }
    seen.len()
}

/// Removes `.` and `..` without touching the disk.
fn normalize(path: &Path) -> PathBuf {
    let mut normal = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if normal.file_name().is_some() => _ = normal.pop(),
            other => normal.push(other),
        }
    }
    normal
}
