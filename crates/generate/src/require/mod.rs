//! `require`: lists the application's requires in the postrequire file.

mod features;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use tapioca_project::sorbet_config::{self, SorbetConfig};
use tapioca_project::{Settings, files};
use tapioca_semantic::Origin;

use crate::{Error, Reporter, Result, inputs};

const HEADER: &str = "# typed: true\n# frozen_string_literal: true\n\n";

pub fn run(settings: &Settings, reporter: &dyn Reporter) -> Result<()> {
    let file = settings.string("postrequire").ok_or_else(|| Error::new("`require` needs a --postrequire file."))?;
    let config = SorbetConfig::read(Path::new("."))?;
    if !config.exists() {
        return Err(Error::new(format!(
            "{} does not exist, so there are no files to read. Run `tapioca-rs configure` to create it.",
            sorbet_config::PATH
        )));
    }
    let names = foreign_features(&ruby_files(&config)?, reporter)?;
    let step = format!("Compiling {file}, this may take a few seconds...");
    if names.is_empty() {
        reporter.say(&format!("{step} Nothing to do"));
        return Ok(());
    }
    let lines: BTreeSet<_> = names.iter().map(|name| format!("require {}\n", features::literal(name))).collect();
    files::write(Path::new(file), HEADER.to_owned() + &String::from_iter(lines))?;
    reporter.say(&format!("{step} Done\nAll requires from this application have been written to {file}."));
    reporter.say("Please review changes and commit them, then run `bin/tapioca gem`.");
    Ok(())
}

/// Unlike Sorbet, Tapioca reads no hidden file or folder, and no other extension.
fn ruby_files(config: &SorbetConfig) -> Result<Vec<PathBuf>> {
    let is_hidden = |path: &Path| path.iter().any(|segment| segment.as_encoded_bytes().starts_with(b"."));
    Ok(config.files_where(|path| path.extension().is_some_and(|extension| extension == "rb") && !is_hidden(path))?)
}

/// The required names, less those that are the base name of one of the files.
fn foreign_features(paths: &[PathBuf], reporter: &dyn Reporter) -> Result<BTreeSet<Vec<u8>>> {
    let sources = inputs::read_all(Path::new("."), paths.to_vec(), |_| Origin::Source)?;
    inputs::warn_of_utf16(&sources, reporter);
    let found: Vec<_> = sources.par_iter().map(|source| features::find(&source.text)).collect();
    let mut names = BTreeSet::new();
    for (source, features) in sources.iter().zip(found) {
        if features.is_too_deep {
            inputs::warn_of_depth(&source.path, reporter);
        }
        names.extend(features.names);
    }
    for stem in paths.iter().filter_map(|path| path.file_stem()) {
        names.remove(stem.as_encoded_bytes());
    }
    Ok(names)
}
