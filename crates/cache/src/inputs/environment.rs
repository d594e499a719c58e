//! The Ruby that a host would be, and the environment variables that it would start with.

use std::collections::BTreeMap;
use std::env;
use std::ffi::OsStr;
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::Digest;

/// The starts of names that count whether or not they are seen to be read. Ruby, RubyGems and the linker read theirs
/// before anything watches, Bundler picks its own from a copy, and tapioca-rs sets some of the host's from them.
const ALWAYS: [&str; 15] = [
    "BUNDLE",
    "GEM_",
    "GEMRC",
    "RUBY",
    "LANG",
    "LC_",
    "LD_",
    "DYLD_",
    "TZ",
    "HOME",
    "XDG_CONFIG_HOME",
    "XDG_DATA_HOME",
    "TAPIOCA_",
    "RAILS_ENV",
    "RACK_ENV",
];

/// What a shell changes from one command to the next. These count only when they are read by name.
const SHELL_STATE: [&str; 3] = ["_", "OLDPWD", "SHLVL"];

const OF_THE_CACHE: &str = "TAPIOCA_RS_CACHE_";

const DESCRIBE: &str = r"$stdout.binmode.write([RbConfig.ruby, *ENV.to_a.flatten].map(&:b).join(0.chr))";

pub(super) struct Environment {
    /// A real path.
    pub ruby: PathBuf,
    variables: BTreeMap<Vec<u8>, Vec<u8>>,
}

impl Environment {
    /// A version manager's shim chooses the Ruby, and may set variables, by rules of its own. So it has to be run.
    pub(super) fn find(is_shim: bool) -> Option<Self> {
        let program = which::which("ruby").ok()?;
        if !is_shim {
            let variables = env::vars_os().map(|(name, value)| (name.into_vec(), value.into_vec())).collect();
            return Some(Self { ruby: program.canonicalize().ok()?, variables });
        }
        let mut command = Command::new(program);
        command.args(["--disable=gems,rubyopt", "-rrbconfig", "-e", DESCRIBE]).stdin(Stdio::null());
        let answer = command.output().ok().filter(|output| output.status.success())?.stdout;
        let mut fields = answer.split(|&byte| byte == 0);
        let ruby = Path::new(OsStr::from_bytes(fields.next()?)).canonicalize().ok()?;
        Some(Self {
            ruby,
            variables: std::iter::from_fn(|| Some((fields.next()?.into(), fields.next()?.into()))).collect(),
        })
    }

    /// One digest for all of them, so that a short secret cannot be guessed from its own.
    pub(super) fn digest(&self, names: &[String], is_whole: bool, root: &Path) -> Digest {
        let counts = |name: &[u8]| {
            let is_always = ALWAYS.iter().any(|start| name.starts_with(start.as_bytes()));
            let is_listed = is_whole && !SHELL_STATE.iter().any(|state| state.as_bytes() == name);
            names.iter().any(|read| read.as_bytes() == name)
                || ((is_always || is_listed) && !name.starts_with(OF_THE_CACHE.as_bytes()))
        };
        let counted = self.variables.iter().filter(|(name, _)| counts(name));
        Digest::of_parts(counted.flat_map(|(name, value)| [name.clone(), without_root(value, root)]))
    }
}

/// A variable that names a file of one checkout is equal to one that names the same file of another.
fn without_root(value: &[u8], root: &Path) -> Vec<u8> {
    let portable = |entry: &[u8]| match entry.strip_prefix(root.as_os_str().as_bytes()) {
        Some(rest @ ([] | [b'/', ..])) => [&[0], rest].concat(),
        _ => entry.to_vec(),
    };
    value.split(|&byte| byte == b':').map(portable).collect::<Vec<_>>().join(&b':')
}
