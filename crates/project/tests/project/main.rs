//! Tests of the public API on real folders. They share one executable, which links faster than several.

#![cfg(test)]

mod bundle;
mod config;
mod files;
mod gem_version;
mod lockfile;
mod sorbet_config;

/// A temporary folder with these files in it.
fn folder_with(files: &[(&str, &str)]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (path, content) in files {
        tapioca_project::files::write(&folder.path().join(path), content).unwrap();
    }
    folder
}
