//! Temporary files and folders that cannot outlive us.
//!
//! Each is removed when it is dropped. For SIGKILL, which no handler of ours could cover, a shell waits for its input
//! to close and then removes what still has this process's prefix in the folders that it was told of.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::hash::{BuildHasher, RandomState};
use std::io::{self, Write};
use std::os::unix::process::CommandExt;
use std::path::{self, Path, PathBuf};
use std::process::{self, Child, Command, Stdio};
use std::sync::{LazyLock, Mutex, PoisonError};
use std::time::Duration;
use std::{env, fs};

use tempfile::{Builder, NamedTempFile, TempDir, TempPath};

const COMMON_PREFIX: &str = ".tapioca-rs-";
const FILE_SUFFIX: &str = ".tmp";

/// A temporary file lives for one write, so an older one is from a run that died with its sweeper, as in a power cut.
const ABANDONED_AFTER: Duration = Duration::from_secs(3600);

/// A process id would not do, since containers that share a folder have the same ones.
static PREFIX: LazyLock<String> =
    LazyLock::new(|| format!("{COMMON_PREFIX}{:016x}-", RandomState::new().hash_one(process::id())));

static SWEEPER: Mutex<Option<Sweeper>> = Mutex::new(None);

/// A private folder in the system's temporary folder.
pub fn folder() -> io::Result<TempDir> {
    folder_in(&env::temp_dir())
}

pub fn folder_in(parent: &Path) -> io::Result<TempDir> {
    use std::os::unix::fs::PermissionsExt;
    watch(parent);
    Builder::new().prefix(&*PREFIX).permissions(fs::Permissions::from_mode(0o700)).tempdir_in(parent)
}

pub fn file_in(parent: &Path) -> io::Result<NamedTempFile> {
    watch(parent);
    // Opened like any new file, so that the umask decides its mode rather than tempfile's private 0600.
    Builder::new().prefix(&*PREFIX).suffix(FILE_SUFFIX).make_in(parent, |path| fs::File::create_new(path))
}

/// Has `path`, whose name others must know, removed if we die while the result lives.
pub fn claim(path: &Path) -> io::Result<TempPath> {
    let (folder, name) = path.parent().zip(path.file_name()).ok_or(io::ErrorKind::InvalidInput)?;
    watch(folder);
    let mut suffix = OsString::from(".claims.");
    suffix.push(name);
    Ok(Builder::new().prefix(&*PREFIX).suffix(&suffix).tempfile_in(folder)?.into_temp_path())
}

/// Sweeps now and waits for it, so that an orderly exit leaves no process. Call it last.
pub fn finish() {
    if let Some(mut sweeper) = SWEEPER.lock().unwrap_or_else(PoisonError::into_inner).take() {
        _ = sweeper.shell.wait();
    }
}

/// Without a shell the work goes on, and only a kill can leave something behind.
fn watch(folder: &Path) {
    let mut sweeper = SWEEPER.lock().unwrap_or_else(PoisonError::into_inner);
    if sweeper.is_none() {
        *sweeper = Sweeper::start(&PREFIX).ok();
    }
    if let Some(sweeper) = sweeper.as_mut() {
        _ = sweeper.watch(folder);
    }
}

struct Sweeper {
    shell: Child,
    folders: BTreeSet<PathBuf>,
}

impl Sweeper {
    /// In a process group of its own, which Ctrl-C does not reach. It reads one folder to a line.
    /// It tries twice, since a host that is being killed may still add a file.
    fn start(prefix: &str) -> io::Result<Self> {
        const SCRIPT: &str = r#"trap '' HUP INT TERM
            while IFS= read -r line; do
              case $line in *\\*) line=$(printf %b "$line");; esac
              set -- "$@" "$line"
            done
            for folder do
              for path in "$folder$0"*; do
                [ -e "$path" ] || continue
                name=${path#"$folder"}
                case $name in *.claims.*) command -p rm -f -- "$folder${name#*.claims.}";; esac
                command -p rm -rf -- "$path" || { command -p sleep 1; command -p rm -rf -- "$path"; }
              done
            done"#;
        let mut command = Command::new("/bin/sh");
        command.args(["-c", SCRIPT, prefix]).env_clear().current_dir("/").process_group(0);
        let shell = command.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null()).spawn()?;
        Ok(Self { shell, folders: BTreeSet::new() })
    }

    fn watch(&mut self, folder: &Path) -> io::Result<()> {
        let folder = path::absolute(folder)?;
        if self.folders.contains(&folder) {
            return Ok(());
        }
        let mut line = Vec::new();
        for &byte in folder.as_os_str().as_encoded_bytes() {
            match byte {
                b'\n' => line.extend(br"\n"),
                b'\\' => line.extend(br"\\"),
                _ => line.push(byte),
            }
        }
        line.extend(b"/\n");
        self.shell.stdin.as_mut().ok_or(io::ErrorKind::BrokenPipe)?.write_all(&line)?;
        remove_abandoned_files(&folder);
        self.folders.insert(folder);
        Ok(())
    }
}

fn remove_abandoned_files(folder: &Path) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let is_ours = |name: &str| name.starts_with(COMMON_PREFIX) && name.ends_with(FILE_SUFFIX);
        let age = || entry.metadata().ok()?.modified().ok()?.elapsed().ok();
        if entry.file_name().to_str().is_some_and(is_ours) && age().is_some_and(|age| age > ABANDONED_AFTER) {
            _ = fs::remove_file(entry.path());
        }
    }
}

#[cfg(test)]
mod tests {
    use std::time::SystemTime;

    use super::*;

    fn names(folder: &Path) -> BTreeSet<String> {
        fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect()
    }

    #[test]
    fn the_sweeper_removes_what_has_its_prefix_whatever_the_folder_is_called() {
        let root = tempfile::tempdir().unwrap();
        let folders =
            ["plain", " café *", "two\nlines\n", r"back\c\n", "$(x) '\"%s"].map(|name| root.path().join(name));
        let mut sweeper = Sweeper::start(".ours-").unwrap();
        for folder in &folders {
            fs::create_dir_all(folder.join(".ours-1/inner")).unwrap();
            for name in [".ours-2.tmp", ".ours-3.claims.socket", "socket", ".theirs-1.tmp", "a.rbi"] {
                fs::write(folder.join(name), "").unwrap();
            }
            sweeper.watch(folder).unwrap();
        }
        sweeper.shell.wait().unwrap();
        for folder in &folders {
            assert_eq!(names(folder), [".theirs-1.tmp".into(), "a.rbi".into()].into(), "{folder:?}");
        }
    }

    #[test]
    fn only_old_temporary_files_count_as_abandoned() {
        let folder = tempfile::tempdir().unwrap();
        for name in [".tapioca-rs-old.tmp", "old.tmp"] {
            fs::File::create(folder.path().join(name)).unwrap().set_modified(SystemTime::UNIX_EPOCH).unwrap();
        }
        fs::write(folder.path().join(".tapioca-rs-new.tmp"), "").unwrap();
        drop(file_in(folder.path()).unwrap());
        assert_eq!(names(folder.path()), [".tapioca-rs-new.tmp".into(), "old.tmp".into()].into());
    }
}
