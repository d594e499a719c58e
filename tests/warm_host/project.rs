//! A temporary copy of sample projects, to be edited.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Mutex;

use tapioca_generate::warm::{Cancellation, WarmHost};
use tapioca_generate::{FileStatus, Reporter, Result};
use tapioca_project::files;
use tempfile::TempDir;

pub const CONFIG: &str = "sorbet/tapioca/config.yml";
const DSL_RBIS: &str = "sorbet/rbi/dsl";

pub struct Project {
    pub root: PathBuf,
    _folder: TempDir,
}

impl Project {
    pub fn of(samples: &[&str]) -> Self {
        let folder = TempDir::with_prefix("warm café ").unwrap();
        let project = Self { root: folder.path().canonicalize().unwrap(), _folder: folder };
        for sample in samples {
            let source = format!("{}/../../fixtures/projects/{sample}/.", env!("CARGO_MANIFEST_DIR"));
            project.run("cp", &["-R", &source, "."]);
        }
        project.run("bundle", &["install", "--local", "--quiet"]);
        fs::create_dir_all(project.root.join(DSL_RBIS)).unwrap();
        project
    }

    pub fn rails() -> Self {
        Self::of(&["any-rails", "restless"])
    }

    pub fn host(&self) -> WarmHost {
        WarmHost::new(&self.root, Path::new(CONFIG)).unwrap()
    }

    /// Returns its standard output.
    pub fn run(&self, program: &str, arguments: &[&str]) -> String {
        let output = Command::new(program).args(arguments).current_dir(&self.root).output().unwrap();
        assert!(output.status.success(), "{program} failed: {}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }

    pub fn tapioca(&self, arguments: &[&str]) -> String {
        self.run(env!("CARGO_BIN_EXE_tapioca-rs"), arguments)
    }

    pub fn read(&self, path: &str) -> String {
        fs::read_to_string(self.root.join(path)).unwrap_or_default()
    }

    pub fn write(&self, path: &str, text: &str) {
        fs::create_dir_all(self.root.join(path).parent().unwrap()).unwrap();
        fs::write(self.root.join(path), text).unwrap();
    }

    pub fn replace(&self, path: &str, old: &str, new: &str) {
        assert!(self.read(path).contains(old), "{path} has no {old}");
        self.write(path, &self.read(path).replacen(old, new, 1));
    }

    pub fn add_line(&self, path: &str, line: &str) {
        self.replace(path, "# MORE", &format!("{line}\n# MORE"));
    }

    pub fn boots(&self) -> usize {
        self.read("log/boots").lines().count()
    }

    /// By their paths within their folder.
    pub fn rbis(&self) -> BTreeMap<String, String> {
        let folder = self.root.join(DSL_RBIS);
        let entry = |path: PathBuf| {
            (path.strip_prefix(&folder).unwrap().display().to_string(), fs::read_to_string(path).unwrap())
        };
        files::list_recursively(&folder, "rbi").unwrap().into_iter().map(entry).collect()
    }

    /// Those whose working directory is the project.
    #[cfg(target_os = "linux")]
    pub fn processes(&self) -> usize {
        let is_here = |process: &fs::DirEntry| process.path().join("cwd").read_link().is_ok_and(|it| it == self.root);
        fs::read_dir("/proc").unwrap().flatten().filter(is_here).count()
    }
}

/// Returns the names of the files that were written or removed, in order.
pub fn refresh(host: &mut WarmHost, changed: &[&str]) -> Result<Vec<String>> {
    let (changed, log) = (changed.iter().map(PathBuf::from).collect::<Vec<_>>(), Log::default());
    host.refresh(&changed, &Cancellation::default(), &log)?;
    Ok(log.0.into_inner().unwrap())
}

#[derive(Default)]
pub struct Log(Mutex<Vec<String>>);

impl Reporter for Log {
    fn say(&self, _: &str) {}

    fn warn(&self, _: &str) {}

    fn file_status(&self, status: FileStatus, path: &Path) {
        if status != FileStatus::Identical {
            self.0.lock().unwrap().push(path.file_name().unwrap().display().to_string());
        }
    }
}
