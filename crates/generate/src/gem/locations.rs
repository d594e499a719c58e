//! Location comments: `pkg:gem/<gem>#<path>:<line>`.

use std::fmt::Write;
use std::iter;
use std::path::Path;

use rustc_hash::FxHashMap;
use tapioca_rbi::rbs_comments::Translation;

use super::facts::Site;
use super::live_bundle::{InstalledGem, LiveBundle};
use crate::rbs_translation;

pub(super) struct Locations<'a> {
    gem: &'a InstalledGem,
    bundle: &'a LiveBundle,
    true_lines: bool,
    files: FxHashMap<String, Option<LocatedFile>>,
}

struct LocatedFile {
    url: String,
    /// Tapioca rewrites RBS comments into code, and gives the lines of the rewritten text.
    rewrite: Option<Translation>,
}

impl<'a> Locations<'a> {
    pub(super) fn new(gem: &'a InstalledGem, bundle: &'a LiveBundle, true_lines: bool) -> Self {
        Self { gem, bundle, true_lines, files: FxHashMap::default() }
    }

    /// `None` unless the site is in a Ruby file of some gem.
    pub(super) fn comment(&mut self, site: &Site) -> Option<String> {
        let Site(Some(path), Some(line)) = site else { return None };
        if !self.files.contains_key(path) {
            self.files.insert(path.clone(), self.locate(Path::new(path)));
        }
        let file = self.files.get(path)?.as_ref()?;
        let moved = file.rewrite.as_ref().zip(u32::try_from(*line).ok()).map(|(it, line)| it.rewritten_line(line));
        Some(format!("{}:{}", file.url, moved.map_or(*line, i64::from)))
    }

    fn locate(&self, path: &Path) -> Option<LocatedFile> {
        let path = path.canonicalize().ok()?;
        let mut gems = iter::once(self.gem).chain(&self.bundle.gems);
        let (owner, relative) = gems.find_map(|gem| Some((gem, gem.relative_path(&path)?)))?;
        let mut url = format!("pkg:gem/{}", form_encode(&owner.name));
        if owner.name != self.gem.name {
            _ = write!(url, "@{}", form_encode(&owner.rbi_version()));
        }
        _ = write!(url, "#{}", encode_path(&relative.to_string_lossy()));
        Some(LocatedFile { url, rewrite: if self.true_lines { None } else { rbs_translation::of_file(&path) } })
    }
}

fn form_encode(text: &str) -> String {
    let encode = |byte: u8| match byte {
        b' ' => "+".to_owned(),
        _ if byte.is_ascii_alphanumeric() || b"*-._".contains(&byte) => char::from(byte).to_string(),
        _ => format!("%{byte:02X}"),
    };
    text.bytes().map(encode).collect()
}

/// Tapioca escapes code points here, and not their UTF-8 bytes.
fn encode_path(path: &str) -> String {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "-._~:/".contains(c);
    path.chars().map(|c| if is_plain(c) { c.to_string() } else { format!("%{:02X}", u32::from(c)) }).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn paths_escape_code_points_and_names_escape_bytes() {
        assert_eq!(encode_path("lib/c++ & thé/茶:1~.rb"), "lib/c%2B%2B%20%26%20th%E9/%8336:1~.rb");
        assert_eq!(form_encode("thé 1.0+a_b-c"), "th%C3%A9+1.0%2Ba_b-c");
    }
}
