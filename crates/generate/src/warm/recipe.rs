//! All that decides how an application boots, apart from the files that it reads.

use std::collections::{BTreeMap, BTreeSet};
use std::env;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use std::time::SystemTime;

use serde::{Deserialize, Serialize};
use tapioca_host::{Host, Interpreter};
use tapioca_project::{Bundle, Settings, text};

use crate::dsl::Boot;
use crate::{Result, ruby};

/// These describe a terminal, a shell or an editor, and differ between any two. A final `*` stands for any ending.
/// What matters of `PATH` is the Ruby that it leads to, and `RAILS_ENV` and `RACK_ENV` are ours to set.
const INCIDENTAL_VARIABLES: &str = "_ CLICOLOR* COLOR* COLUMNS DISPLAY EDITOR ELECTRON_* GIT_ASKPASS GIT_EDITOR GPG_TTY \
    HELIX_* INSIDE_EMACS ITERM_* KITTY_* LESS* LINES LS_COLORS MYVIMRC NO_COLOR NVIM* OLDPWD PAGER PATH PS1 PWD RACK_ENV \
    RAILS_ENV SHLVL SSH_* STARSHIP_* TERM TERMINFO* TERM_* TMUX* VIM VIMRUNTIME VISUAL VSCODE_* VTE_VERSION WEZTERM_* \
    WINDOWID ZED_* ZELLIJ*";

/// Version managers choose the Ruby behind one and the same `ruby` by these.
const RUBY_VERSION_FILES: [&str; 4] = [".ruby-version", ".tool-versions", ".mise.toml", "mise.toml"];

/// As it was when first asked for, since an upgrade replaces the file under a running server.
static EXECUTABLE: LazyLock<Option<(PathBuf, u64, SystemTime)>> = LazyLock::new(|| {
    let path = env::current_exe().ok()?.canonicalize().ok()?;
    let file = path.metadata().ok()?;
    Some((path, file.len(), file.modified().ok()?))
});

#[derive(Clone, Debug)]
pub(super) struct Recipe {
    pub identity: Identity,
    bundle: Bundle,
    interpreter: Interpreter,
    settings: Settings,
}

/// Hosts with the same identity are interchangeable.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Identity {
    executable: String,
    root: PathBuf,
    ruby: String,
    settings: String,
    variables: BTreeMap<String, OsString>,
}

impl Recipe {
    /// `settings` are those of `dsl`.
    pub(super) fn new(root: &Path, settings: &Settings) -> Result<Self> {
        let (bundle, interpreter) = (Bundle::find(root)?, Interpreter::choose()?);
        let boot = (Boot::new(settings, false)?, ruby::application_environment(settings), &bundle.gemfile);
        let on_path = which::which("ruby").ok().and_then(|ruby| ruby.canonicalize().ok());
        let chosen = RUBY_VERSION_FILES.map(|name| text::read(&root.join(name)).ok());
        let variables = env::vars_os().map(|(name, value)| (name.to_string_lossy().into_owned(), value));
        let identity = Identity {
            executable: format!("{:?}", *EXECUTABLE),
            root: root.to_owned(),
            ruby: format!("{:?}", (matches!(interpreter, Interpreter::Embedded(_)), on_path, chosen)),
            settings: format!("{boot:?}"),
            variables: variables.filter(|(name, _)| !is_incidental(name)).collect(),
        };
        Ok(Self { identity, bundle, interpreter, settings: settings.clone() })
    }

    /// A host that boots as that of `dsl` does.
    pub(super) fn start_cold(&self, eager: bool) -> Result<Host> {
        self.start(&Boot::new(&self.settings, eager)?)
    }

    /// A host that boots up to the first checkpoint.
    pub(super) fn start_warm(&self) -> Result<Host> {
        self.start(&Boot { command: "warm_host", ..Boot::new(&self.settings, false)? })
    }

    fn start(&self, boot: &Boot) -> Result<Host> {
        let environment = ruby::application_environment(&self.settings);
        let mut host = ruby::start_in(&self.identity.root, &self.interpreter, &self.bundle, Some(&environment), None)?;
        host.send(boot)?;
        Ok(host)
    }
}

impl Identity {
    /// It names no value, as any may be secret.
    pub(super) fn difference(&self, other: &Self) -> Option<String> {
        let names: BTreeSet<_> = self.variables.keys().chain(other.variables.keys()).collect();
        let variable = names.into_iter().find(|name| self.variables.get(*name) != other.variables.get(*name));
        let parts = [
            (self.executable != other.executable, "it is another build of tapioca-rs"),
            (self.root != other.root, "it has another project"),
            (self.ruby != other.ruby, "it has another Ruby"),
            (self.settings != other.settings, "it has booted with other settings"),
        ];
        let part = parts.into_iter().find_map(|(differs, reason)| differs.then(|| reason.to_owned()));
        part.or_else(|| variable.map(|name| format!("it has another value of {name}")))
    }
}

fn is_incidental(name: &str) -> bool {
    let matches = |pattern: &str| pattern.strip_suffix('*').map_or(pattern == name, |start| name.starts_with(start));
    INCIDENTAL_VARIABLES.split_whitespace().any(matches)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_variables_of_a_terminal_are_incidental() {
        assert!(["TERM", "TERM_PROGRAM", "NVIM", "SHLVL", "PATH"].into_iter().all(is_incidental));
        assert!(!["DATABASE_URL", "RUBYOPT", "BUNDLE_WITH", "TERMS_URL", "LANG"].into_iter().any(is_incidental));
    }
}
