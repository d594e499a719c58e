//! Follows the location comments of gem RBIs to the installed gems.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, OnceLock, PoisonError};

use tapioca_generate::installed_gems::{self, InstalledGems};
use tapioca_guardian::{Place, in_project};

use crate::Project;
use crate::words::{occurrences, spelling};

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct GemLocation {
    gem: String,
    /// Given when the gem is another than the RBI's own.
    version: Option<String>,
    path: String,
    line: usize,
}

impl GemLocation {
    /// Reads `pkg:gem/NAME[@VERSION]#PATH:LINE`, or the older `source://NAME/[VERSION]/PATH#LINE`.
    pub fn parse(comment: &str) -> Option<Self> {
        let (gem, version, path, line) = if let Some(rest) = comment.strip_prefix("pkg:gem/") {
            let (package, file) = rest.split_once('#')?;
            let (gem, version) = package.split_once('@').unwrap_or((package, ""));
            let (path, line) = file.rsplit_once(':')?;
            (gem, version, path, line)
        } else {
            let (file, line) = comment.strip_prefix("source://")?.rsplit_once('#')?;
            let (gem, rest) = file.split_once('/')?;
            let (version, path) = rest.split_once('/')?;
            (gem, version, path, line)
        };
        let version = (!version.is_empty()).then(|| unescape(version));
        Some(Self { gem: unescape(gem), version, path: unescape(path), line: line.parse().ok()? })
    }
}

/// Tapioca writes a character's code point, not its bytes. Above 0xFF that cannot be told from the text behind it.
fn unescape(text: &str) -> String {
    let mut parts = text.split('%');
    let first = parts.next().unwrap_or_default().to_owned();
    parts.fold(first, |plain, part| match part.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok()) {
        Some(code) => format!("{plain}{}{}", char::from(code), &part[2..]),
        None => format!("{plain}%{part}"),
    })
}

#[derive(Default)]
pub(crate) struct GemSources {
    installed: OnceLock<Option<InstalledGems>>,
    from_bundler: Mutex<BTreeMap<String, Option<PathBuf>>>,
}

impl Project {
    /// The place of `name` in the gem's source, if the gem is installed. `rbi` is the file that has the comment.
    pub(crate) fn place_in_gem(&self, location: &GemLocation, rbi: &Path, name: &str) -> Option<Place> {
        let root = self.guardian.root()?;
        let file = self.gem_file(root, location, rbi)?;
        let inside = in_project(root, &file);
        let source = self.source(if inside.starts_with("..") { &file } else { &inside })?;
        let line = source.line_span(location.line);
        let found = occurrences(&source.bytes()[line.clone()], spelling(name)).next();
        let start = line.start + source.indentation(line.start).len();
        Some(source.place(found.map_or(start..start, |found| line.start + found.start..line.start + found.end)))
    }

    fn gem_file(&self, root: &Path, location: &GemLocation, rbi: &Path) -> Option<PathBuf> {
        let GemLocation { gem, version, path, .. } = location;
        let own_version = || Some(unescape(rbi.file_stem()?.to_str()?.strip_prefix(gem.as_str())?.strip_prefix('@')?));
        let installed = self.gem_sources.installed.get_or_init(|| InstalledGems::of_project(root)).as_ref()?;
        installed.file(gem, version.clone().or_else(own_version).as_deref(), Path::new(path)).or_else(|| {
            let mut known = self.gem_sources.from_bundler.lock().unwrap_or_else(PoisonError::into_inner);
            let ask = || {
                (self.setup.may_run_code && installed.is_locked(gem)).then(|| installed_gems::ask_bundler(root, gem))?
            };
            Some(known.entry(gem.clone()).or_insert_with(ask).as_ref()?.join(path)).filter(|file| file.is_file())
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_forms_of_the_comment_are_read() {
        let at = |version: Option<&str>, path: &str| {
            Some(GemLocation { gem: "cup".into(), version: version.map(Into::into), path: path.into(), line: 12 })
        };
        assert_eq!(GemLocation::parse("pkg:gem/cup#lib/cup.rb:12"), at(None, "lib/cup.rb"));
        assert_eq!(GemLocation::parse("pkg:gem/cup@1.2#lib/th%E9%20vert.rb:12"), at(Some("1.2"), "lib/thé vert.rb"));
        assert_eq!(GemLocation::parse("source://cup//lib/cup.rb#12"), at(None, "lib/cup.rb"));
        assert_eq!(GemLocation::parse("source://cup/1.2/lib/cup.rb#12"), at(Some("1.2"), "lib/cup.rb"));
        assert_eq!(GemLocation::parse("pkg:gem/cup is what to install"), None);
    }
}
