//! Edits that are tried or previewed before they are written.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use memchr::memmem;
use tapioca_guardian::{Comparison, FileChange, Guardian, SourceFile};

use crate::{Error, Project, Rename, Result};

#[derive(Clone, Copy, Debug)]
pub enum Draft<'a> {
    Whole(&'a str),
    /// `old` must occur once. Its line breaks stand for the file's own.
    Replacement {
        old: &'a str,
        new: &'a str,
    },
}

impl Project {
    /// What the drafts, made in this order, would change in the diagnostics of the whole project.
    pub fn simulate(&mut self, drafts: &[(PathBuf, Draft<'_>)]) -> Result<Comparison> {
        let mut texts = BTreeMap::<&Path, Vec<u8>>::new();
        for (path, draft) in drafts {
            let text = match *draft {
                Draft::Whole(text) if self.covers(path) => text.into(),
                Draft::Whole(_) => return Err(not_covered(path)),
                Draft::Replacement { old, new } => match texts.remove(path.as_path()) {
                    Some(text) => replaced(&SourceFile::new(path, text), old, new)?,
                    None => replaced(self.require_file(path)?, old, new)?,
                },
            };
            texts.insert(path, text);
        }
        Ok(self.guardian.simulate(texts.into_iter().map(|(path, text)| (path.to_owned(), Some(text.into()))).collect()))
    }

    pub fn require_file(&self, path: &Path) -> Result<&SourceFile> {
        self.guardian.file(path).ok_or_else(|| match self.covers(path) {
            true => Error::new(format!("There is no file {}.", path.display())),
            false => not_covered(path),
        })
    }
}

fn not_covered(path: &Path) -> Error {
    Error::new(format!("{} is none of the Ruby and RBI files that sorbet/config takes in.", path.display()))
}

fn replaced(file: &SourceFile, old: &str, new: &str) -> Result<Vec<u8>> {
    let [old, new] = [old, new].map(|text| file.insert(0, &text.replace("\r\n", "\n")).text);
    let (text, path) = (file.bytes(), file.path().display());
    match memmem::find_iter(text, &old).collect::<Vec<_>>()[..] {
        [start] => Ok([&text[..start], new.as_bytes(), &text[start + old.len()..]].concat()),
        [] => {
            Err(Error::new(format!("{path} does not hold the text to replace. Copy it exactly, with its indentation.")))
        }
        ref all => Err(Error::new(format!("{path} holds the text to replace {} times. Give more of it.", all.len()))),
    }
}

impl Rename {
    /// A file that moves is removed, and made anew.
    pub fn changes(&self, guardian: &Guardian) -> Vec<FileChange> {
        let mut changes = guardian.changes_of(&self.edits);
        for (from, to) in &self.moves {
            let edited = changes.iter().position(|it| it.path == *from).map(|index| changes.remove(index).after);
            changes.push(FileChange { path: from.clone(), before: guardian.content(from), after: None });
            changes.push(FileChange {
                path: to.clone(),
                before: None,
                after: edited.unwrap_or_else(|| guardian.content(from)),
            });
        }
        changes
    }
}
