//! Reads and edits `sorbet/config`, Sorbet's list of arguments.

mod arguments;
mod sources;

use std::path::{Path, PathBuf};

use encoding_rs::{Encoding, UTF_8};

use self::arguments::Arguments;
use crate::{Error, Result, files, text, yaml};

pub const PATH: &str = "sorbet/config";

/// The arguments that Sorbet gets when it runs in a project's root.
#[derive(Clone, Debug)]
pub struct SorbetConfig {
    root: PathBuf,
    exists: bool,
    arguments: Arguments,
    /// Relative to the root where they lie in it; the root itself is the empty path.
    inputs: Vec<PathBuf>,
    /// With their dots.
    extensions: Vec<String>,
    ignores: Vec<sources::Ignore>,
}

impl SorbetConfig {
    /// Without the file, or with one that names no path, the input is the whole of `root`.
    pub fn read(root: &Path) -> Result<Self> {
        let root = if root.as_os_str().is_empty() { Path::new(".") } else { root };
        let found = Arguments::read(root, Path::new(PATH))?;
        let exists = found.is_some();
        let arguments = found.unwrap_or_default();
        let mut inputs: Vec<_> = arguments.paths.iter().map(|path| sources::relative(root, Path::new(path))).collect();
        if inputs.is_empty() {
            inputs.push(PathBuf::new());
        }
        let mut extensions: Vec<_> = arguments.list("--allowed-extension").map(str::to_owned).collect();
        if extensions.is_empty() {
            extensions = vec![".rb".to_owned(), ".rbi".to_owned()];
        }
        let ignores = arguments.list("--ignore").filter_map(sources::Ignore::new).collect();
        Ok(Self { root: root.to_owned(), exists, arguments, inputs, extensions, ignores })
    }

    /// Whether the project has a `sorbet/config`.
    pub fn exists(&self) -> bool {
        self.exists
    }

    /// The files and folders that it names. The root is the empty path.
    pub fn inputs(&self) -> &[PathBuf] {
        &self.inputs
    }

    /// Every value of an option, such as `--suppress-error-code`, split at commas.
    pub fn values<'a>(&'a self, option: &'a str) -> impl Iterator<Item = &'a str> {
        self.arguments.list(option)
    }

    /// The last value of an option, such as `--parser`.
    pub fn value(&self, option: &str) -> Option<&str> {
        self.arguments.last(option)?.as_deref()
    }

    /// Whether a switch, such as `--enable-experimental-requires-ancestor`, is on.
    pub fn is_on(&self, switch: &str) -> bool {
        self.arguments.last(switch).is_some_and(|value| !matches!(value.as_deref(), Some("false" | "0")))
    }

    /// The strictness that `--typed` forces on every file.
    pub fn typed(&self) -> Option<&str> {
        self.value("--typed").filter(|&level| level != "auto")
    }

    /// The file that `--typed-override` names, as written.
    pub fn typed_override(&self) -> Option<&Path> {
        self.value("--typed-override").filter(|path| !path.is_empty()).map(Path::new)
    }

    /// Each strictness in the file of `--typed-override`, with a file that is listed under it.
    pub fn typed_overrides(&self) -> Result<Vec<(String, PathBuf)>> {
        let Some(path) = self.typed_override().map(|path| sources::under(&self.root, path)) else { return Ok(vec![]) };
        let mut overrides = Vec::new();
        if let yaml::Data::Mapping(levels) = yaml::parse(&path, &text::read(&path)?)?.data {
            for (level, listed) in levels {
                let yaml::Data::Sequence(files) = listed.data else { continue };
                overrides.extend(files.iter().filter_map(|file| Some((level.as_key(), file.as_str()?.into()))));
            }
        }
        Ok(overrides)
    }

    /// Whether Sorbet reads `#:` comments as signatures.
    pub fn reads_rbs_comments(&self) -> bool {
        self.is_on("--enable-experimental-rbs-comments") || self.is_on("--enable-experimental-rbs-signatures")
    }
}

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
