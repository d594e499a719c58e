//! What each fuzz target does with its input, and what must hold of the result.
//!
//! The parsers' files are compiled in by path. That reaches the private ones, and spares a build of the workspace.

#![allow(dead_code, unused_imports)]

#[path = "../../crates/project/src/error.rs"]
mod error;
#[path = "../../crates/project/src/files.rs"]
mod files;
#[path = "../../crates/host/src/frame.rs"]
mod frame;
#[path = "../../crates/guardian/src/lsp/framing.rs"]
mod framing;
#[path = "../../crates/project/src/gem_version.rs"]
mod gem_version;
#[path = "../../crates/project/src/bundle/lockfile.rs"]
mod lockfile;
#[path = "../../crates/host/src/marshal/mod.rs"]
mod marshal;
#[path = "../../crates/project/src/scratch.rs"]
mod scratch;
#[path = "../../crates/project/src/sorbet_config/mod.rs"]
mod sorbet_config;
#[path = "../../crates/project/src/text.rs"]
mod text;
#[path = "../../crates/guardian/src/lsp/uri.rs"]
mod uri;
#[path = "../../crates/project/src/yaml.rs"]
mod yaml;

use std::fs;
use std::path::Path;
use std::sync::LazyLock;

use error::{Error, Result};
use gem_version::{GemRequirement, GemVersion};

/// A gem's name and version become the name of a file, so they must not name a folder.
pub fn lockfile(bytes: &[u8]) {
    let path = Path::new("Gemfile.lock");
    let Ok(lockfile) = text::decode(path, bytes).and_then(|text| lockfile::Lockfile::parse(path, &text)) else { return };
    for spec in &lockfile.specs {
        let file = format!("{}@{}.rbi", spec.name, spec.rbi_version());
        assert!(!file.contains(|char: char| char == '/' || char.is_control()), "{file:?}");
    }
}

/// One version or requirement to a line. Versions have a total order, and each satisfies `=` and `~>` of itself.
pub fn versions(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    let lines = || text.lines().filter(|line| !line.trim().is_empty()).take(5);
    let mut versions = Vec::new();
    for line in lines() {
        let Ok(version) = line.parse::<GemVersion>() else { continue };
        for operator in ["=", "~>"] {
            assert!(format!("{operator}{line}").parse::<GemRequirement>().unwrap().is_satisfied_by(&version));
        }
        versions.push(version);
    }
    for a in &versions {
        lines().flat_map(str::parse::<GemRequirement>).for_each(|requirement| _ = requirement.is_satisfied_by(a));
        for b in &versions {
            assert_eq!(a.cmp(b), b.cmp(a).reverse());
            assert!(versions.iter().all(|c| a > b || b > c || a <= c));
        }
    }
}

pub fn yaml(bytes: &[u8]) {
    let path = Path::new("config.yml");
    _ = text::decode(path, bytes).and_then(|text| yaml::parse(path, &text)).map(|root| root.inspect());
}

/// A form feed parts `sorbet/config` from a file `more`, which `@more` includes.
pub fn sorbet_config(bytes: &[u8]) {
    static ROOT: LazyLock<tempfile::TempDir> = LazyLock::new(|| scratch::folder().unwrap());
    let mut parts = bytes.splitn(2, |&byte| byte == b'\x0c');
    let contents = [sorbet_config::PATH, "more"].map(|name| (name, parts.next().unwrap_or_default()));
    let leaves_root = |line: &str| line.trim().strip_prefix('@').is_some_and(|it| it.starts_with('/') || it.contains(".."));
    fs::create_dir_all(ROOT.path().join("sorbet")).unwrap();
    for (name, content) in contents {
        if text::decode(name.as_ref(), content).is_ok_and(|text| text.lines().any(leaves_root)) {
            return;
        }
        fs::write(ROOT.path().join(name), content).unwrap();
    }
    let Ok(config) = sorbet_config::SorbetConfig::read(ROOT.path()) else { return };
    _ = (config.covers("lib/a.rb".as_ref()), config.typed(), config.typed_override(), config.reads_rbs_comments());
}

/// Sorbet speaks the Language Server Protocol, and names files by their URIs.
pub fn sorbet_output(bytes: &[u8]) {
    let mut input = bytes;
    while let Ok(Some(_)) = framing::read(&mut input) {}
    for path in String::from_utf8_lossy(bytes).split('"').filter_map(uri::to_path) {
        assert_eq!(uri::to_path(&uri::of_path(&path)), Some(path));
    }
}

/// The input is read as a stream of frames, and as one document. What decodes can be encoded.
pub fn host_protocol(bytes: &[u8]) {
    let mut input = bytes;
    let framed = std::iter::from_fn(|| frame::read(&mut input)?.ok());
    for document in framed.chain([bytes.to_vec()]) {
        if let Ok(value) = marshal::decode(&document) {
            assert!(marshal::decode(&marshal::encode(&value)).is_ok());
        }
    }
}
