//! Edits `sorbet/config`, Sorbet's list of arguments.

use std::path::Path;

use encoding_rs::{Encoding, UTF_8};

use crate::{Error, Result, files, text};

pub const PATH: &str = "sorbet/config";

/// Adds `line` unless the file has it, and returns whether it did. The other bytes stay as they are.
pub fn append_line(path: &Path, line: &str) -> Result<bool> {
    let mut bytes = text::read_bytes_if_present(path)?.unwrap_or_default();
    if Encoding::for_bom(&bytes).is_some_and(|(encoding, _)| encoding != UTF_8) {
        return Err(Error::in_file(path, "the file is UTF-16, which Sorbet cannot read. Save it as UTF-8."));
    }
    if text::decode(path, &bytes)?.lines().any(|existing| existing.trim() == line) {
        return Ok(false);
    }
    let ending = if bytes.windows(2).any(|pair| pair == b"\r\n") { "\r\n" } else { "\n" };
    if !bytes.is_empty() && !bytes.ends_with(b"\n") {
        bytes.extend(ending.bytes());
    }
    bytes.extend(line.bytes().chain(ending.bytes()));
    files::write(path, bytes)?;
    Ok(true)
}
