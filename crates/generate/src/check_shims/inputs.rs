//! Lists and reads the RBI files that the options name.

use std::path::{Path, PathBuf};

use rayon::prelude::*;
use rustc_hash::FxHashSet;
use tapioca_project::{Error, Settings, files};

use super::encoding::Encoding;
use super::{Rbi, Role};
use crate::Result;

const PAYLOAD_URL: &str = "https://github.com/sorbet/sorbet/tree/master/rbi";

/// The option, its word in the output, and its role, in the order of loading.
const OPTIONS: [(&str, &str, Role); 5] = [
    ("todo-rbi-file", "todo", Role::Todo),
    ("shim-rbi-dir", "shim", Role::Shim),
    ("gem-rbi-dir", "gem", Role::Generated),
    ("dsl-rbi-dir", "dsl", Role::Generated),
    ("annotations-rbi-dir", "annotation", Role::Generated),
];

/// A folder of RBIs, or the todo file.
pub(super) struct Input {
    /// What is being loaded, for the user.
    pub label: String,
    pub role: Role,
    root: PathBuf,
    pub paths: Vec<PathBuf>,
}

/// Where a text came from.
pub(super) struct Origin {
    pub path: PathBuf,
    pub encoding: Encoding,
}

impl Input {
    /// Those that have files. A file that several paths lead to is listed once, under the closest folder.
    pub fn of_project(settings: &Settings) -> Result<Vec<Self>> {
        let mut inputs = Vec::new();
        for (option, word, role) in OPTIONS {
            let Some(root) = settings.string(option).map(Path::new) else { continue };
            inputs.push(Self::list(format!("{word} RBIs from {}", root.display()), role, root)?);
        }
        let roots: Vec<_> = inputs.iter().map(|input| input.root.canonicalize().ok()).collect();
        let mut seen = FxHashSet::default();
        for (input, own_root) in inputs.iter_mut().zip(&roots) {
            input.paths.retain(|path| {
                let real = path.canonicalize().unwrap_or_else(|_| path.clone());
                let holders = roots.iter().flatten().filter(|root| real.starts_with(root));
                let closest = holders.max_by_key(|root| root.as_os_str().len());
                let is_listed_there = real.extension().is_some_and(|extension| extension == "rbi");
                (closest.is_none() || closest == own_root.as_ref() || !is_listed_there) && seen.insert(real)
            });
        }
        inputs.retain(|input| !input.paths.is_empty());
        Ok(inputs)
    }

    pub fn payload(folder: &Path) -> Result<Self> {
        Self::list("Sorbet payload".to_owned(), Role::BuiltIn, folder)
    }

    fn list(label: String, role: Role, root: &Path) -> Result<Self> {
        let mut paths = match role {
            Role::Todo => Vec::from_iter(root.is_file().then(|| root.to_owned())),
            _ => files::list_recursively(root, "rbi")?,
        };
        paths.sort_by(|a, b| a.as_os_str().cmp(b.as_os_str()));
        Ok(Self { label, role, root: root.to_owned(), paths })
    }

    pub fn read(&self) -> Result<Vec<(Rbi<'static>, Origin)>> {
        let read = self.paths.par_iter().map(|path| {
            let (text, encoding) = Encoding::decode(files::read(path).map_err(|cause| Error::io("read", path, cause))?);
            let name = match path.strip_prefix(&self.root) {
                Ok(inside) if self.role == Role::BuiltIn => format!("{PAYLOAD_URL}/{}", inside.display()),
                _ => path.display().to_string(),
            };
            Ok((Rbi { name, text: text.into(), role: self.role }, Origin { path: path.clone(), encoding }))
        });
        // Gathered first, so that the same error wins on every run.
        read.collect::<Vec<_>>().into_iter().collect()
    }
}
