//! The declarations of one RBI file.

use std::io;
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use tapioca_project::files;
use walkdir::WalkDir;

use crate::sigil::Sigil;
use crate::syntax::ConstantPath;

/// What one RBI file declares, in source order. Names are full and have no leading `::`; lines count from 1.
#[derive(Clone, Debug, Default)]
pub struct RbiOutline {
    pub path: PathBuf,
    pub sigil: Option<Sigil>,
    pub scopes: Vec<Scope>,
    pub constants: Vec<Constant>,
    pub methods: Vec<Method>,
    pub method_aliases: Vec<MethodAlias>,
    /// The first one. The other fields then hold what the parser recovered.
    pub syntax_error: Option<SyntaxError>,
}

/// One opening of a class or module.
#[derive(Clone, Debug)]
pub struct Scope {
    /// For `class << self`, the name of the attached class.
    pub name: String,
    pub kind: ScopeKind,
    /// The scope it is written in, as a position in [`RbiOutline::scopes`].
    pub nesting: Option<usize>,
    pub superclass: Option<ConstantPath>,
    pub line: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ScopeKind {
    Class,
    Module,
    Singleton,
}

#[derive(Clone, Debug)]
pub struct Constant {
    pub name: String,
    pub nesting: Option<usize>,
    /// The right side of `A = B`.
    pub alias_of: Option<ConstantPath>,
    /// Whether it is declared by `type_member`.
    pub is_type_member: bool,
    pub line: u32,
}

/// A `def`, or one method of an `attr_*`, `const` or `prop`.
#[derive(Clone, Debug)]
pub struct Method {
    pub name: String,
    /// See [`RbiOutline::scope_name`].
    pub scope: Option<usize>,
    pub singleton: bool,
    pub parameters: Vec<Parameter>,
    pub line: u32,
}

#[derive(Clone, Debug)]
pub struct MethodAlias {
    pub name: String,
    pub target: String,
    pub scope: Option<usize>,
    pub singleton: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parameter {
    pub kind: ParameterKind,
    /// Empty if anonymous, and `...` for the three parameters that `...` stands for.
    pub name: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ParameterKind {
    Required,
    Optional,
    Rest,
    RequiredKeyword,
    OptionalKeyword,
    KeywordRest,
    Block,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    pub line: u32,
    pub message: String,
}

#[derive(Debug, thiserror::Error)]
#[error("cannot read {}: {source}", path.display())]
pub struct ReadError {
    pub path: PathBuf,
    pub source: io::Error,
}

impl RbiOutline {
    /// `path` only labels the outline.
    pub fn parse(path: impl Into<PathBuf>, source: &[u8]) -> RbiOutline {
        super::extract::outline(path.into(), source)
    }

    /// The outlines of `dir/**/*.rbi`, sorted bytewise by path as Sorbet reads them. A missing folder has none.
    pub fn read_dir(dir: impl AsRef<Path>) -> Result<Vec<RbiOutline>, ReadError> {
        let dir = dir.as_ref();
        let mut paths = Vec::new();
        for entry in WalkDir::new(dir).follow_links(true) {
            match entry {
                Ok(entry) if entry.file_type().is_file() && entry.path().extension() == Some("rbi".as_ref()) => {
                    paths.push(entry.into_path());
                }
                Ok(_) => {}
                Err(error) => {
                    let path = error.path().unwrap_or(dir).to_owned();
                    // A dangling or circular link hides no file.
                    if let Some(source) = error.into_io_error().filter(|error| error.kind() != io::ErrorKind::NotFound)
                    {
                        return Err(ReadError { path, source });
                    }
                }
            }
        }
        paths.sort_by(|a, b| a.as_os_str().cmp(b.as_os_str()));
        let read = |path: PathBuf| match files::read(&path) {
            Ok(source) => Ok(RbiOutline::parse(path, &source)),
            Err(source) => Err(ReadError { path, source }),
        };
        // Collected in order first, so that the error reported does not depend on timing.
        let outlines: Vec<_> = paths.into_par_iter().with_max_len(1).map(read).collect();
        outlines.into_iter().collect()
    }

    /// The name of the class or module that owns the methods of `scope`: `Object` at the top level.
    pub fn scope_name(&self, scope: Option<usize>) -> &str {
        scope.and_then(|position| self.scopes.get(position)).map_or("Object", |scope| &scope.name)
    }
}
