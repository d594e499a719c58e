//! Chooses between the embedded Ruby and the project's own `ruby`.

use std::env;
use std::ffi::OsString;
use std::os::unix::ffi::OsStringExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::Error;

const EMBEDDED_EXECUTABLE: &str = "tapioca-rs-host";

/// Makes the embedded host print the path of the Ruby that it was linked against.
pub const LINKED_RUBY_FLAG: &str = "--linked-ruby";

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Interpreter {
    Embedded(PathBuf),
    External(PathBuf),
}

impl Interpreter {
    /// Native gems load only into the Ruby they were built for, so the embedded one serves only if it is that Ruby.
    pub fn choose() -> Result<Self, Error> {
        let ruby = which::which("ruby").map_err(|_| Error::NoRuby);
        let embedded = embedded_executable();
        match env::var("TAPIOCA_RS_HOST").unwrap_or_default().as_str() {
            "external" => Ok(Self::External(ruby?)),
            "embedded" if linked_ruby(&embedded).is_some() => Ok(Self::Embedded(embedded)),
            "embedded" => Err(Error::NoEmbeddedHost(embedded)),
            "" => {
                let ruby = ruby?;
                let is_linked = linked_ruby(&embedded).is_some_and(|linked| is_same_file(&linked, &ruby));
                Ok(if is_linked { Self::Embedded(embedded) } else { Self::External(ruby) })
            }
            other => Err(Error::UnknownHost(other.to_owned())),
        }
    }

    pub fn program(&self) -> &Path {
        let (Self::Embedded(program) | Self::External(program)) = self;
        program
    }
}

impl std::fmt::Display for Interpreter {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let kind = if matches!(self, Self::Embedded(_)) { "embedded" } else { "external" };
        write!(f, "{kind} ({})", self.program().display())
    }
}

fn embedded_executable() -> PathBuf {
    let own = env::current_exe().and_then(|path| path.canonicalize()).unwrap_or_default();
    own.with_file_name(EMBEDDED_EXECUTABLE)
}

/// Running it also proves that its libruby is there.
fn linked_ruby(embedded: &Path) -> Option<PathBuf> {
    let output = Command::new(embedded).arg(LINKED_RUBY_FLAG).stderr(Stdio::null()).output().ok()?;
    output.status.success().then(|| OsString::from_vec(output.stdout).into())
}

fn is_same_file(one: &Path, other: &Path) -> bool {
    matches!((one.canonicalize(), other.canonicalize()), (Ok(one), Ok(other)) if one == other)
}
