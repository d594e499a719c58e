//! Derives built-in definitions from the project's Ruby. `runtime/tapioca_rs/standard_library` is the other end.

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use serde::Deserialize;
use serde_json::json;
use tapioca_host::{Event, Host, Interpreter};
use tapioca_project::files;

use super::{BuiltIns, Origin, cached};
use crate::{Error, Result};

/// Part of the cache's key: raise it when the host's text changes.
const DERIVATION: u32 = 2;
const TIME_LIMIT: Duration = Duration::from_secs(300);
const SORBET_RUNTIME: &str = include_str!("sorbet_runtime.rbi");

/// What `bundle exec` sets to load the bundle into every Ruby. The last names a file to require.
const WITHOUT_BUNDLE: [(&str, &str); 3] = [("RUBYOPT", ""), ("RUBYLIB", ""), ("BUNDLER_SETUP", "rbconfig")];

#[derive(Deserialize)]
#[serde(tag = "type", rename_all = "snake_case")]
enum Message {
    Files { files: BTreeMap<String, String> },
    Failure { message: String },
}

/// `None` without a Ruby. Each Ruby is asked once.
pub(super) fn find() -> Result<Option<BuiltIns>, String> {
    let Ok(ruby) = which::which("ruby") else { return Ok(None) };
    // A version manager's `ruby` is one file for many Rubies, so its path is not enough.
    let version = Command::new(&ruby).arg("--version").envs(WITHOUT_BUNDLE).stdin(Stdio::null()).output();
    let version = version.map_err(|cause| format!("cannot run {}: {cause}", ruby.display()))?;
    if !version.status.success() {
        return Err(format!("`{} --version` failed ({})", ruby.display(), version.status));
    }
    let mut hasher = DefaultHasher::new();
    (ruby.canonicalize().ok(), version.stdout, DERIVATION, SORBET_RUNTIME, env!("CARGO_PKG_VERSION")).hash(&mut hasher);
    let name = format!("ruby-{:016x}", hasher.finish());
    cached(&name, Origin::Ruby, |folder| derive(folder).map_err(|error| error.to_string())).map(Some)
}

fn derive(folder: &Path) -> Result<()> {
    let mut host = Host::start(&Interpreter::choose()?, WITHOUT_BUNDLE.map(|(name, value)| (name, OsStr::new(value))))?;
    host.send(&json!({ "command": "standard_library" }))?;
    let texts = match host.receive(Some(Instant::now() + TIME_LIMIT))? {
        Event::Message(Message::Files { files }) => files,
        Event::Message(Message::Failure { message }) => return Err(Error::new(message)),
        Event::TimedOut => return Err(Error::new("loading the standard library took too long")),
        Event::Ended(ending) => return Err(Error::new(format!("loading the standard library {ending}"))),
    };
    for (name, text) in texts {
        files::write(&folder.join("ruby").join(name), text)?;
    }
    files::write(&folder.join("sorbet/runtime.rbi"), SORBET_RUNTIME)?;
    Ok(())
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    #[test]
    fn this_ruby_is_described_with_true_arities_and_its_rbs_types() {
        let folder = tempfile::tempdir().unwrap();
        derive(folder.path()).unwrap();
        let mut all = String::new();
        for path in files::list_recursively(folder.path(), "rbi").unwrap() {
            let text = fs::read_to_string(&path).unwrap();
            tapioca_rbi::parse(&text).unwrap_or_else(|error| panic!("{}: {error}", path.display()));
            all += &text;
        }
        for expected in [
            "class KeyError < ::IndexError\n",
            "\nYAML = ::Psych\n",
            "\nENV = T.let(T.unsafe(nil), T.untyped)\n",
            "\nFloat::INFINITY = T.let(T.unsafe(nil), ::Float)\n",
            "class Gem::Requirement <",
            "class T::Struct <",
            "returns(::Integer) }\n  def bytesize(&_block); end\n",
            "returns(T.nilable(Elem)) }\n  def at(_arg0, &_block); end\n",
            "  def gsub(*_arg0, &_block); end\n",
            "  def self.shellsplit(line, &_block); end\n",
            "T.proc.bind(T.untyped).returns(T.untyped))).returns(T.untyped) }\n  def instance_eval(",
        ] {
            assert!(all.contains(expected), "{expected}");
        }
        assert!(!all.contains("TapiocaRs") && !all.contains("module RBS"));
    }
}
