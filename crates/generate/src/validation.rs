//! Checks the generated folders as Sorbet would, and repairs the two kinds of clash that Tapioca repairs.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use tapioca_cache::Digest;
use tapioca_index::{Clashes, RbiOutline, find_clashes};
use tapioca_project::{files, sorbet_config, text};

use crate::caching::RunCache;
use crate::generated_file::GeneratedFile;
use crate::payload::LazyPayload;
use crate::{Error, Reporter, Result};

pub(crate) struct Validation<'a> {
    pub gem_dir: &'a Path,
    pub dsl_dir: &'a Path,
    pub auto_strictness: bool,
    pub payload: &'a LazyPayload,
    pub cache: Option<&'a RunCache<'a>>,
}

/// A file to check, and its text if that need not be read.
type Subject = (PathBuf, Option<GeneratedFile>);

impl Validation<'_> {
    /// `known` holds files as they are on disk.
    pub(crate) fn run(&self, known: Vec<GeneratedFile>, reporter: &dyn Reporter) -> Result<()> {
        self.run_in(Path::new(""), known, reporter)
    }

    /// `root` is where `sorbet/config` is found from.
    pub(crate) fn run_in(&self, root: &Path, known: Vec<GeneratedFile>, reporter: &dyn Reporter) -> Result<()> {
        let (clashes, syntax_errors) = self.check(self.subjects(known, &[])?)?;
        reporter.say("Checking generated RBI files...  Done");

        let lowered = self.to_lower(&clashes);
        let mut repairs = Vec::new();
        for path in lowered {
            if let Some(text) = with_lowest_strictness(&read_bytes(&path)?) {
                files::write(&path, text)?;
                let path = path.display();
                repairs.push(format!("Changed strictness of {path} to `typed: false` (conflicting with DSL files)"));
            }
        }
        for class in &clashes.redefined_superclasses {
            repairs.push(allow_other_superclass(root, class)?);
        }
        repairs.iter().for_each(|repair| reporter.say(&format!("\n  {repair}")));
        if !repairs.is_empty() {
            reporter.say("");
        }
        require_syntax(&syntax_errors)?;
        if self.auto_strictness || clashes.files.is_empty() {
            reporter.say("  No errors found");
        }
        reporter.say("");
        Ok(())
    }

    /// The files whose strictness [`Validation::run`] would lower, were `written` on disk and `gone` not.
    pub(crate) fn would_lower(&self, written: Vec<GeneratedFile>, gone: &[PathBuf]) -> Result<Vec<PathBuf>> {
        Ok(self.to_lower(&self.check(self.subjects(written, gone)?)?.0))
    }

    fn to_lower(&self, clashes: &Clashes) -> Vec<PathBuf> {
        clashes.files.iter().filter(|path| self.auto_strictness && path.starts_with(self.gem_dir)).cloned().collect()
    }

    /// In the order in which Sorbet reads them.
    fn subjects(&self, known: Vec<GeneratedFile>, gone: &[PathBuf]) -> Result<Vec<Subject>> {
        let mut known: BTreeMap<_, _> = known.into_iter().map(|file| (file.path.clone(), file)).collect();
        let mut subjects = Vec::new();
        for folder in [self.dsl_dir, self.gem_dir] {
            let mut found = files::list_recursively(folder, "rbi")?;
            found.extend(known.keys().filter(|path| path.parent() == Some(folder) && !path.exists()).cloned());
            found.retain(|path| !gone.contains(path));
            found.sort_by(|a, b| a.as_os_str().cmp(b.as_os_str()));
            subjects.extend(found.into_iter().map(|path| (path.clone(), known.remove(&path))));
        }
        Ok(subjects)
    }

    /// The clashes and the syntax errors. Parsing is most of a cached run, so the cache knows the answer too.
    fn check(&self, subjects: Vec<Subject>) -> Result<(Clashes, Vec<String>)> {
        let cache = self.cache.and_then(|cache| Some((cache, self.payload.digest(&cache.cache)?)));
        let digest_of = |(path, known): &Subject| {
            let cache = &cache?.0.cache;
            known.as_ref().map_or_else(|| cache.digest_of(path), |file| Some(Digest::of(&file.text)))
        };
        let digests: Vec<_> = subjects.par_iter().map(digest_of).collect();
        let key = cache.map(|(cache, payload)| {
            let files = subjects.iter().zip(&digests).map(|((path, _), digest)| format!("{path:?} {digest:?}"));
            (&cache.cache, cache.key(files.chain([format!("clashes with {payload}")])))
        });
        if let Some((files, redefined_superclasses)) = key.and_then(|(cache, key)| cache.recall(key)) {
            return Ok((Clashes { files, redefined_superclasses }, Vec::new()));
        }

        let parse = |((path, known), digest): (Subject, Option<Digest>)| match known {
            Some(file) => Ok((file.outline.unwrap_or_else(|| RbiOutline::parse(path, file.text.as_bytes())), true)),
            None => read_bytes(&path).map(|bytes| {
                (RbiOutline::parse(path, &bytes), digest.is_some_and(|digest| digest == Digest::of(&bytes)))
            }),
        };
        let parsed = subjects.into_par_iter().zip(digests).map(parse).collect::<Result<Vec<_>>>()?;
        let is_as_keyed = parsed.iter().all(|(_, is_as_keyed)| *is_as_keyed);
        let outlines: Vec<_> = parsed.into_iter().map(|(outline, _)| outline).collect();
        let clashes = find_clashes(self.payload.get()?, &outlines);
        let errors: Vec<_> = outlines.iter().filter_map(syntax_error).collect();
        if let Some((cache, key)) = key.filter(|_| is_as_keyed && errors.is_empty()) {
            cache.remember(key, &(&clashes.files, &clashes.redefined_superclasses));
        }
        Ok((clashes, errors))
    }
}

/// Another run may have removed a stale file since it was listed, and then it declares nothing.
fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    Ok(text::read_bytes_if_present(path)?.unwrap_or_default())
}

/// Rewrites the first sigil alone. `None` if there is none.
pub(crate) fn with_lowest_strictness(text: &[u8]) -> Option<Vec<u8>> {
    const SIGIL: &[u8] = b"typed:";
    let after = text.windows(SIGIL.len()).position(|window| window == SIGIL)? + SIGIL.len();
    let start = after + text[after..].iter().take_while(|&&byte| byte == b' ').count();
    let end = start + text[start..].iter().take_while(|byte| byte.is_ascii_alphabetic()).count();
    Some([&text[..start], b"false", &text[end..]].concat())
}

fn allow_other_superclass(root: &Path, class: &str) -> Result<String> {
    let flag = format!("--suppress-payload-superclass-redefinition-for={class}");
    let config = sorbet_config::PATH;
    Ok(if sorbet_config::append_line(&root.join(config), &flag)? {
        format!("Added `{flag}` to {config} (payload superclass of `{class}` was redefined)")
    } else {
        format!("Payload superclass of `{class}` was redefined; `{flag}` is already in {config}")
    })
}

fn syntax_error(outline: &RbiOutline) -> Option<String> {
    let error = outline.syntax_error.as_ref()?;
    Some(format!("  {}:{}: {}", outline.path.display(), error.line, error.message))
}

fn require_syntax(errors: &[String]) -> Result<()> {
    if errors.is_empty() {
        return Ok(());
    }
    Err(Error::new(format!(
        "These RBI files do not parse:\n{}\nDelete them, then generate them again.",
        errors.join("\n")
    )))
}
