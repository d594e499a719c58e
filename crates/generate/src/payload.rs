//! Finds Sorbet's built-in definitions, its *payload*.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::{env, fs};

use tapioca_index::Payload;
use tapioca_project::cache_dir;
use tempfile::TempDir;

use crate::sorbet::Sorbet;
use crate::{Error, Reporter, Result};

/// From `TAPIOCA_RS_PAYLOAD_DIR`, or else from Sorbet. `None` when there is neither.
pub(crate) fn load(sorbet: Option<Sorbet>, reporter: &dyn Reporter) -> Result<Option<Payload>> {
    if let Some(folder) = env::var_os("TAPIOCA_RS_PAYLOAD_DIR").filter(|folder| !folder.is_empty()) {
        return Payload::load(Path::new(&folder)).map(Some).map_err(|cause| {
            let advice = "Point it at a folder written by `srb tc --print=payload-sources:DIR`, or unset it.";
            Error::new(format!("TAPIOCA_RS_PAYLOAD_DIR is of no use: {cause}. {advice}"))
        });
    }
    Ok(sorbet.and_then(|sorbet| {
        from_sorbet(&sorbet)
            .inspect_err(|cause| reporter.warn(&format!("Warning: cannot get Sorbet's built-in definitions: {cause}")))
            .ok()
    }))
}

/// Sorbet is asked once per version. The cache entry appears whole or not at all.
fn from_sorbet(sorbet: &Sorbet) -> Result<Payload, String> {
    let entry = cache_entry(&sorbet.output(&["--version".as_ref()])?);
    if let Some(payload) = entry.as_deref().and_then(|entry| Payload::load(entry).ok()) {
        return Ok(payload);
    }
    let beside_entry = entry.as_deref().and_then(Path::parent).and_then(|folder| {
        fs::create_dir_all(folder).ok()?;
        TempDir::new_in(folder).ok()
    });
    let scratch = beside_entry.map_or_else(TempDir::new, Ok).map_err(|cause| cause.to_string())?;
    let dump = scratch.path().join("payload");
    let mut print = OsString::from("--print=payload-sources:");
    print.push(&dump);
    sorbet.output(&["--no-config".as_ref(), &print])?;
    let payload = Payload::load(&dump).map_err(|cause| cause.to_string())?;
    if let Some(entry) = entry {
        _ = fs::rename(&dump, entry);
    }
    Ok(payload)
}

fn cache_entry(version: &str) -> Option<PathBuf> {
    let words: Vec<_> =
        version.split(|c: char| !c.is_ascii_alphanumeric() && c != '.').filter(|w| !w.is_empty()).collect();
    let name: String = words.join("-").chars().take(120).collect();
    Some(cache_dir()?.join("payload").join(format!("v-{name}")))
}
