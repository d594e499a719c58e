use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;
use tapioca_index::SourceIndex;
use tapioca_project::Settings;

use super::live_bundle::InstalledGem;

/// The `require` that would load the gem. `None` when it defines nothing, or when that file was loaded already.
pub(super) fn for_empty_rbi(
    gem: &InstalledGem,
    index: &SourceIndex,
    loaded: &FxHashSet<&PathBuf>,
    settings: &Settings,
) -> Option<String> {
    let likeliest = index.entry_files().first()?.to_path_buf();
    let entry = file_named_after(gem).unwrap_or(likeliest);
    if loaded.contains(&entry.canonicalize().ok()?) {
        return None;
    }
    let feature = gem.feature_path(&entry)?.with_extension("");
    Some(format!(
        "Nothing loads {}. For its types, add `require \"{}\"` to {} and run `bin/tapioca gem {0}`.",
        gem.name,
        feature.display(),
        settings.string("postrequire").unwrap_or("the postrequire file"),
    ))
}

fn file_named_after(gem: &InstalledGem) -> Option<PathBuf> {
    let files = gem.ruby_files().ok()?;
    ["-", "/", "_"].iter().find_map(|dash| {
        let name = format!("{}.rb", gem.name.replace('-', dash));
        files.iter().find(|file| gem.feature_path(file) == Some(Path::new(&name))).cloned()
    })
}
