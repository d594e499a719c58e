//! Reads the project's Ruby and RBI files.

use std::path::Path;

use rayon::prelude::*;
use tapioca_project::{Error, files};

use crate::{Reporter, Result};

/// In the order of `paths`, as are the warnings and the error.
pub(crate) fn read(paths: &[impl AsRef<Path> + Sync], reporter: &dyn Reporter) -> Result<Vec<Vec<u8>>> {
    let contents: Vec<_> = paths.par_iter().map(|path| files::read(path.as_ref())).collect();
    let mut sources = Vec::new();
    for (path, content) in paths.iter().map(AsRef::as_ref).zip(contents) {
        let source = content.map_err(|cause| Error::io("read", path, cause))?;
        if let [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] = source[..] {
            let path = path.display();
            reporter
                .warn(&format!("Warning: {path} is UTF-16, which neither Ruby nor Sorbet reads. Save it as UTF-8."));
        }
        sources.push(source);
    }
    Ok(sources)
}
