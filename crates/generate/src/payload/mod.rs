//! Finds the built-in definitions: Sorbet's *payload*, or what stands in for it.

mod from_ruby;
mod lazy;

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::{env, fs};

use tapioca_project::{cache_dir, files, scratch};
use tempfile::TempDir;

pub(crate) use lazy::LazyPayload;

use crate::sorbet::Sorbet;
use crate::{Error, Reporter, Result};

/// A folder of RBI files, at any depth, for Ruby's core and standard library and for `T`.
#[derive(Debug)]
pub struct BuiltIns {
    pub folder: PathBuf,
    pub origin: Origin,
    /// Holds the folder when the cache cannot; it goes when this is dropped.
    _scratch: Option<TempDir>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// `TAPIOCA_RS_PAYLOAD_DIR`.
    Configured,
    Sorbet,
    /// Derived from the project's Ruby.
    Ruby,
}

impl BuiltIns {
    /// What to tell the user when results are weaker for lack of Sorbet.
    pub fn caveat(&self) -> Option<&'static str> {
        (self.origin == Origin::Ruby).then_some(
            "Note: Sorbet was not found, so the built-in definitions come from this Ruby and may differ from Sorbet's.",
        )
    }
}

/// The built-in definitions of the project in `root`: from `TAPIOCA_RS_PAYLOAD_DIR`, else from its Sorbet, else from
/// its Ruby. `None` when it has neither program; one that fails is a warning.
pub fn find(root: &Path, reporter: &dyn Reporter) -> Result<Option<BuiltIns>> {
    find_with(|| Sorbet::of_project(root), reporter)
}

/// Like [`find`], with no program that a project controls: the only Sorbet is that of `TAPIOCA_SORBET_EXE`.
pub fn find_outside_projects(reporter: &dyn Reporter) -> Result<Option<BuiltIns>> {
    find_with(Sorbet::configured, reporter)
}

fn find_with(sorbet: impl FnOnce() -> Option<Sorbet>, reporter: &dyn Reporter) -> Result<Option<BuiltIns>> {
    let of_ruby = || {
        let warn = |cause: &String| reporter.warn(&format!("Warning: cannot get Ruby's built-in definitions: {cause}"));
        from_ruby::find().inspect_err(warn).ok().flatten()
    };
    Ok(of_sorbet(sorbet, reporter)?.or_else(of_ruby))
}

/// Like [`find`], for a result that must hold for Sorbet itself: it takes nothing from Ruby.
pub fn of_sorbet(sorbet: impl FnOnce() -> Option<Sorbet>, reporter: &dyn Reporter) -> Result<Option<BuiltIns>> {
    if let Some(folder) = env::var_os("TAPIOCA_RS_PAYLOAD_DIR").filter(|folder| !folder.is_empty()) {
        let folder = PathBuf::from(folder);
        if !has_rbis(&folder) {
            return Err(Error::new(format!(
                "TAPIOCA_RS_PAYLOAD_DIR is of no use: {} is not a folder with Sorbet's built-in RBI files. \
                 Point it at a folder written by `srb tc --print=payload-sources:DIR`, or unset it.",
                folder.display()
            )));
        }
        return Ok(Some(BuiltIns { folder, origin: Origin::Configured, _scratch: None }));
    }
    Ok(sorbet().and_then(|sorbet| {
        dump(&sorbet)
            .inspect_err(|cause| reporter.warn(&format!("Warning: cannot get Sorbet's built-in definitions: {cause}")))
            .ok()
    }))
}

/// Sorbet is asked once per version.
fn dump(sorbet: &Sorbet) -> Result<BuiltIns, String> {
    let version = sorbet.version()?;
    let words: Vec<_> =
        version.split(|c: char| !c.is_ascii_alphanumeric() && c != '.').filter(|w| !w.is_empty()).collect();
    let name: String = words.join("-").chars().take(120).collect();
    cached(&format!("v-{name}"), Origin::Sorbet, |folder| {
        let mut print = OsString::from("--print=payload-sources:");
        print.push(folder);
        sorbet.output(&["--no-config".as_ref(), &print]).map(drop)
    })
}

/// The cache's entry of this name, which `write` makes when it is missing. An entry appears whole or not at all.
fn cached(name: &str, origin: Origin, write: impl FnOnce(&Path) -> Result<(), String>) -> Result<BuiltIns, String> {
    let entry = cache_dir().map(|cache| cache.join("payload").join(name));
    if let Some(folder) = entry.clone().filter(|entry| has_rbis(entry)) {
        return Ok(BuiltIns { folder, origin, _scratch: None });
    }
    let beside_entry = entry.as_deref().and_then(Path::parent).and_then(|folder| {
        fs::create_dir_all(folder).ok()?;
        scratch::folder_in(folder).ok()
    });
    let scratch = beside_entry.map_or_else(scratch::folder, Ok).map_err(|cause| cause.to_string())?;
    let fresh = scratch.path().join("payload");
    write(&fresh)?;
    if !has_rbis(&fresh) {
        return Err("no RBI file was written".to_owned());
    }
    Ok(match entry.filter(|entry| fs::rename(&fresh, entry).is_ok()) {
        Some(folder) => BuiltIns { folder, origin, _scratch: None },
        None => BuiltIns { folder: fresh, origin, _scratch: Some(scratch) },
    })
}

fn has_rbis(folder: &Path) -> bool {
    files::list_recursively(folder, "rbi").is_ok_and(|paths| !paths.is_empty())
}
