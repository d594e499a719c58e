//! What can go wrong with a project's files. Each message names the file, the cause and the next step.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

pub type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("Cannot {action} {}: {}", path.display(), explain(cause))]
    Io { action: &'static str, path: PathBuf, cause: io::Error },

    #[error("{}{}: {problem}", path.display(), line.map(|line| format!(":{line}")).unwrap_or_default())]
    Invalid { path: PathBuf, line: Option<usize>, problem: String },

    /// Displayed with Tapioca's heading, which starts with a blank line.
    #[error("{}", report(.0))]
    Config(Vec<ConfigMistake>),

    #[error(
        "No Gemfile or gems.rb in {} or any folder above it. Run this from the project's root, or set BUNDLE_GEMFILE.",
        .0.display()
    )]
    NoGemfile(PathBuf),

    #[error("{} does not exist. Run `bundle install` to create it.", .0.display())]
    NoLockfile(PathBuf),
}

/// One key or value of a configuration file that no command accepts.
#[derive(Debug, PartialEq, Eq)]
pub struct ConfigMistake {
    pub path: PathBuf,
    pub line: usize,
    pub sentence: String,
    pub hint: Option<String>,
}

impl Error {
    pub fn io(action: &'static str, path: &Path, cause: io::Error) -> Self {
        Self::Io { action, path: path.to_owned(), cause }
    }

    pub(crate) fn in_file(path: &Path, problem: impl Into<String>) -> Self {
        Self::Invalid { path: path.to_owned(), line: None, problem: problem.into() }
    }

    pub(crate) fn at_line(path: &Path, line: usize, problem: impl Into<String>) -> Self {
        Self::Invalid { path: path.to_owned(), line: Some(line), problem: problem.into() }
    }
}

fn explain(cause: &io::Error) -> String {
    let next_step = match cause.kind() {
        ErrorKind::NotFound => "Check that the path is spelled correctly",
        ErrorKind::PermissionDenied => "Check its permissions and those of the folders above it",
        ErrorKind::IsADirectory => "Move that folder away, or name a file",
        ErrorKind::NotADirectory | ErrorKind::AlreadyExists => {
            "A file or a broken link stands where a folder is needed; move it away, or choose another path"
        }
        ErrorKind::StorageFull | ErrorKind::QuotaExceeded => "Free some disk space and try again",
        ErrorKind::FileTooLarge if cause.raw_os_error().is_some() => "Raise the limit that `ulimit -f` shows",
        ErrorKind::FileTooLarge => "Make it smaller, or keep it out of the files that are read",
        ErrorKind::ReadOnlyFilesystem => "Choose a path on a writable file system",
        _ => "Check the path and try again",
    };
    let cause = cause.to_string();
    let without_code = cause.split(" (os error").next().unwrap_or(&cause);
    format!("{without_code}. {next_step}.")
}

fn report(mistakes: &[ConfigMistake]) -> String {
    let mut lines = Vec::new();
    for in_one_file in mistakes.chunk_by(|a, b| a.path == b.path) {
        let path = in_one_file[0].path.display();
        lines.push(format!("\nConfiguration file {path} has the following errors:\n"));
        for ConfigMistake { line, sentence, hint, .. } in in_one_file {
            let hint = hint.as_ref().map(|hint| format!("; {hint}")).unwrap_or_default();
            lines.push(format!("- {sentence} ({path}:{line}{hint})"));
        }
    }
    lines.join("\n")
}
