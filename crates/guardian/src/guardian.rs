//! A project's texts, and the checks on them.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;
use ruby_prism::ParseResult;
use tapioca_index::Sigil;
use tapioca_project::sorbet_config::SorbetConfig;

use crate::context::FileContext;
use crate::diagnostic::{self, Diagnostic};
use crate::rule::Check;
use crate::suppression::Suppressions;
use crate::{Options, RULES, Result, Selection, SourceFile};

/// All paths are relative to the project.
pub struct Guardian {
    options: Options,
    files: BTreeMap<PathBuf, SourceFile>,
}

impl Guardian {
    /// A project without files.
    pub fn new(options: Options) -> Self {
        Self { options, files: BTreeMap::new() }
    }

    /// Reads the project in `root`.
    pub fn open(root: &Path, options: Options) -> Result<Self> {
        let mut guardian = Self::new(options);
        for path in SorbetConfig::read(root)?.source_files()? {
            let bytes = fs::read(root.join(&path)).map_err(|cause| tapioca_project::Error::io("read", &path, cause))?;
            guardian.set_text(&path, Some(bytes.into()));
        }
        Ok(guardian)
    }

    pub fn file(&self, path: &Path) -> Option<&SourceFile> {
        self.files.get(path)
    }

    /// Adds, replaces or (with `None`) removes a file, in memory only.
    pub fn set_text(&mut self, path: &Path, bytes: Option<Arc<[u8]>>) {
        match bytes {
            Some(bytes) => self.files.insert(path.to_owned(), SourceFile::new(path, bytes)),
            None => self.files.remove(path),
        };
    }

    /// Sorted by file and position.
    pub fn check(&self, selection: &Selection) -> Vec<Diagnostic> {
        let wanted = |file: &&SourceFile| selection.contains(file.path()) && !self.options.excludes(file.path());
        let files: Vec<_> = self.files.values().filter(wanted).collect();
        let mut diagnostics: Vec<_> = files.par_iter().flat_map_iter(|file| self.run_file_rules(file)).collect();
        diagnostic::sort(&mut diagnostics);
        self.without_suppressed(diagnostics)
    }

    fn run_file_rules(&self, file: &SourceFile) -> Vec<Diagnostic> {
        let strictness = match Sigil::find(file.bytes()).unwrap_or(Sigil::False) {
            Sigil::Ignore => return Vec::new(),
            Sigil::False if self.options.force_typed => Sigil::True,
            other => other,
        };
        parse(file.bytes(), |parsed| {
            let context = FileContext { file, parsed };
            let mut diagnostics = Vec::new();
            for rule in RULES {
                match rule.check {
                    Check::Syntax(check) => diagnostics.extend(rule.claim(check(&context))),
                    Check::Ruby(least, check) if parsed.is_success() && strictness >= least => {
                        diagnostics.extend(rule.claim(check(&context)));
                    }
                    Check::Ruby(..) => {}
                }
            }
            diagnostics
        })
    }

    /// `diagnostics` are sorted.
    fn without_suppressed(&self, diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
        let mut kept = Vec::new();
        for in_one_file in diagnostics.chunk_by(|a, b| a.place.path == b.place.path) {
            let path = &in_one_file[0].place.path;
            let comments = self.file(path).map(Suppressions::of).unwrap_or_default();
            let is_wanted = |it: &&Diagnostic| !self.options.silences(&it.code, path) && !comments.cover(it);
            kept.extend(in_one_file.iter().filter(is_wanted).cloned());
        }
        kept
    }
}

/// The parser and the visitors recurse, so both run on a stack sized for the deepest tree that `source` could hold.
pub(crate) fn parse<T>(source: &[u8], read: impl FnOnce(&ParseResult<'_>) -> T) -> T {
    let stack_size = source.len().saturating_mul(32 << 10).clamp(1 << 20, 256 << 20);
    stacker::maybe_grow(stack_size, stack_size, || read(&ruby_prism::parse(source)))
}
