use std::path::Path;

use tapioca_project::files::Written;

/// Where a command's words go. Texts have no final newline.
pub trait Reporter: Sync {
    /// Progress and notes: standard output.
    fn say(&self, text: &str);

    /// Standard output that a program reads, such as a patch or annotations for CI. It is passed on unchanged.
    fn data(&self, text: &str) {
        self.say(text);
    }

    /// Something went wrong, and the command goes on: standard error.
    fn warn(&self, text: &str);

    fn file_status(&self, status: FileStatus, path: &Path);

    /// Starts a passing display of work, which leaves no trace in the output. It replaces any earlier one.
    fn start_progress(&self, _steps: Option<usize>) {}

    fn advance_progress(&self, _label: &str) {}

    fn end_progress(&self) {}
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileStatus {
    Create,
    Force,
    Identical,
    Skip,
    Remove,
}

impl FileStatus {
    pub fn verb(self) -> &'static str {
        match self {
            Self::Create => "create",
            Self::Force => "force",
            Self::Identical => "identical",
            Self::Skip => "skip",
            Self::Remove => "remove",
        }
    }
}

impl From<Written> for FileStatus {
    fn from(written: Written) -> Self {
        match written {
            Written::Created => Self::Create,
            Written::Overwritten => Self::Force,
            Written::Identical => Self::Identical,
        }
    }
}
