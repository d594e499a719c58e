//! The bundle as the host's Bundler sees it. All paths are real paths.

use std::path::{Path, PathBuf};

use serde::Deserialize;
use tapioca_project::{ExpectedGems, Gem, GemGraph, files};

use crate::Result;

#[derive(Clone, Debug, Deserialize)]
pub(super) struct LiveBundle {
    /// What the Gemfile asks for, on any platform.
    direct: Vec<String>,
    pub gems: Vec<InstalledGem>,
    /// Locked, but not to be had on this machine.
    #[serde(skip)]
    absent: Vec<Gem>,
}

#[derive(Clone, Debug, Deserialize)]
pub(super) struct InstalledGem {
    pub name: String,
    pub version: String,
    revision: Option<String>,
    pub root: PathBuf,
    dependencies: Vec<String>,
    in_tree: bool,
    require_paths: Vec<PathBuf>,
    /// The files of a default gem, which lie in `library_folder` and not under its root.
    default_files: Option<Vec<PathBuf>>,
    library_folder: PathBuf,
}

impl LiveBundle {
    /// Bundler speaks only of this machine, so the gems of others come from the lockfile.
    pub(super) fn add_absent(&mut self, locked: GemGraph) {
        let absent = locked.gems.into_iter().filter(|gem| self.get(&gem.name).is_none());
        self.absent = absent.map(|gem| Gem { available: false, ..gem }).collect();
    }

    pub(super) fn get(&self, name: &str) -> Option<&InstalledGem> {
        self.gems.iter().find(|gem| gem.name == name)
    }

    pub(super) fn expected(&self, excluded: &[String]) -> ExpectedGems {
        ExpectedGems::new(&self.graph(), excluded)
    }

    pub(super) fn graph(&self) -> GemGraph {
        let installed = self.gems.iter().map(|gem| Gem {
            name: gem.name.clone(),
            rbi_version: gem.rbi_version(),
            dependencies: gem.dependencies.clone(),
            in_tree: gem.in_tree,
            available: true,
            uncertain: false,
        });
        let absent = self.absent.iter().cloned();
        GemGraph { direct: self.direct.clone(), gems: installed.chain(absent).collect() }
    }
}

impl InstalledGem {
    pub(super) fn rbi_version(&self) -> String {
        self.revision.as_ref().map_or_else(|| self.version.clone(), |revision| format!("{}-{revision}", self.version))
    }

    pub(super) fn ruby_files(&self) -> Result<Vec<PathBuf>> {
        let mut paths = match &self.default_files {
            Some(paths) => paths.iter().filter(|path| is_ruby(path)).cloned().collect(),
            None => ruby_files_under(&self.require_paths)?,
        };
        paths.sort();
        paths.dedup();
        Ok(paths)
    }

    /// Where [`InstalledGem::ruby_files`] looks. A default gem lists its files instead.
    pub(super) fn source_folders(&self) -> &[PathBuf] {
        if self.default_files.is_some() { &[] } else { &self.require_paths }
    }

    /// The path of one of the gem's Ruby files as location comments give it; `None` for any other file.
    pub(super) fn relative_path(&self, file: &Path) -> Option<PathBuf> {
        let feature = self.feature_path(file)?;
        if self.default_files.is_some() { Some(feature.to_owned()) } else { pathdiff::diff_paths(file, &self.root) }
    }

    /// The path by which `require` finds one of the gem's Ruby files, extension included.
    pub(super) fn feature_path<'a>(&self, file: &'a Path) -> Option<&'a Path> {
        let folders = match &self.default_files {
            Some(files) if files.iter().any(|it| it == file) => std::slice::from_ref(&self.library_folder),
            Some(_) => return None,
            None => &self.require_paths,
        };
        folders.iter().find_map(|folder| file.strip_prefix(folder).ok()).filter(|_| is_ruby(file))
    }
}

pub(super) fn ruby_files_under(folders: &[PathBuf]) -> Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for folder in folders.iter().filter(|folder| folder.is_dir()) {
        paths.append(&mut files::list_recursively(folder, "rb")?);
    }
    Ok(paths)
}

fn is_ruby(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "rb")
}
