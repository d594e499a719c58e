//! Checks the generated folders as Sorbet would, and repairs the two kinds of clash that Tapioca repairs.

use std::path::{Path, PathBuf};

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use tapioca_index::{Payload, RbiOutline, find_clashes};
use tapioca_project::{files, sorbet_config, text};

use crate::{Error, Reporter, Result};

pub(crate) struct Validation<'a> {
    pub gem_dir: &'a Path,
    pub dsl_dir: &'a Path,
    pub auto_strictness: bool,
    pub payload: Option<&'a Payload>,
}

impl Validation<'_> {
    /// `known` holds the outlines of files just written, which need not be read again.
    pub(crate) fn run(&self, known: Vec<RbiOutline>, reporter: &dyn Reporter) -> Result<()> {
        let outlines = self.outlines(known)?;
        let clashes = find_clashes(self.payload, &outlines);
        reporter.say("Checking generated RBI files...  Done");

        let lowered: Vec<_> =
            clashes.files.iter().filter(|path| self.auto_strictness && path.starts_with(self.gem_dir)).collect();
        let mut repairs = Vec::new();
        for path in lowered {
            if lower_strictness(path)? {
                let path = path.display();
                repairs.push(format!("Changed strictness of {path} to `typed: false` (conflicting with DSL files)"));
            }
        }
        for class in &clashes.redefined_superclasses {
            repairs.push(allow_other_superclass(class)?);
        }
        repairs.iter().for_each(|repair| reporter.say(&format!("\n  {repair}")));
        if !repairs.is_empty() {
            reporter.say("");
        }
        require_syntax(&outlines)?;
        if self.auto_strictness || clashes.files.is_empty() {
            reporter.say("  No errors found");
        }
        reporter.say("");
        Ok(())
    }

    /// In the order in which Sorbet reads them.
    fn outlines(&self, known: Vec<RbiOutline>) -> Result<Vec<RbiOutline>> {
        let mut known: FxHashMap<PathBuf, _> =
            known.into_iter().map(|outline| (outline.path.clone(), outline)).collect();
        let mut paths = Vec::new();
        for folder in [self.dsl_dir, self.gem_dir] {
            let mut found = files::list_recursively(folder, "rbi")?;
            found.sort_by(|a, b| a.as_os_str().cmp(b.as_os_str()));
            paths.extend(found.into_iter().map(|path| (known.remove(&path), path)));
        }
        // Another run may have removed a stale file since it was listed.
        let read =
            |path: PathBuf| Ok(text::read_bytes_if_present(&path)?.map(|bytes| RbiOutline::parse(&path, &bytes)));
        paths.into_par_iter().filter_map(|(outline, path)| outline.map(Ok).or_else(|| read(path).transpose())).collect()
    }
}

/// Rewrites the first sigil alone, and returns whether there was one.
fn lower_strictness(path: &Path) -> Result<bool> {
    const SIGIL: &[u8] = b"typed:";
    let mut bytes = text::read_bytes_if_present(path)?.unwrap_or_default();
    let Some(sigil) = bytes.windows(SIGIL.len()).position(|window| window == SIGIL) else { return Ok(false) };
    let after = sigil + SIGIL.len();
    let start = after + bytes[after..].iter().take_while(|&&byte| byte == b' ').count();
    let end = start + bytes[start..].iter().take_while(|byte| byte.is_ascii_alphabetic()).count();
    bytes.splice(start..end, *b"false");
    files::write(path, bytes)?;
    Ok(true)
}

fn allow_other_superclass(class: &str) -> Result<String> {
    let flag = format!("--suppress-payload-superclass-redefinition-for={class}");
    let config = sorbet_config::PATH;
    Ok(if sorbet_config::append_line(Path::new(config), &flag)? {
        format!("Added `{flag}` to {config} (payload superclass of `{class}` was redefined)")
    } else {
        format!("Payload superclass of `{class}` was redefined; `{flag}` is already in {config}")
    })
}

fn require_syntax(outlines: &[RbiOutline]) -> Result<()> {
    let errors: Vec<_> = outlines
        .iter()
        .filter_map(|outline| {
            let error = outline.syntax_error.as_ref()?;
            Some(format!("  {}:{}: {}", outline.path.display(), error.line, error.message))
        })
        .collect();
    if errors.is_empty() {
        return Ok(());
    }
    Err(Error::new(format!(
        "These RBI files do not parse:\n{}\nDelete them, then generate them again.",
        errors.join("\n")
    )))
}
