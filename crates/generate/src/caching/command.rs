//! `tapioca-rs cache info` and `tapioca-rs cache clean`.

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use tapioca_cache::{STORE_PREFIX, Usage};
use tapioca_project::cache_dir;

use crate::{Error, Reporter, Result};

/// What each part holds, and its folder. A name that ends in a dash is followed by the number of a format.
const PARTS: [(&str, &str); 4] = [
    ("Results and bytecode", STORE_PREFIX),
    ("Built-in definitions", "payload"),
    ("Downloads", "downloads-"),
    ("Ruby runtime", "runtime"),
];

pub fn run(arguments: &[String], reporter: &dyn Reporter) -> Result<()> {
    let folder = cache_dir().ok_or_else(|| Error::new("There is no cache folder. Set TAPIOCA_RS_CACHE_DIR."))?;
    match arguments {
        [action] if action == "info" => info(&folder, reporter),
        [action] if action == "clean" => clean(&folder, reporter),
        _ => Err(Error::new("Say `tapioca-rs cache info` or `tapioca-rs cache clean`.")),
    }
}

fn info(cache: &Path, reporter: &dyn Reporter) -> Result<()> {
    let limit = super::limit_in_bytes()?;
    reporter.say(&format!("{:22}{}", "Folder", cache.display()));
    for (title, name) in PARTS {
        let limit = if name == STORE_PREFIX { format!(", of at most {} MB", limit >> 20) } else { String::new() };
        reporter.say(&format!("{title:22}{}{limit}", describe(&folders(cache, name)?)));
    }
    Ok(())
}

/// The cache folder may hold other things, which stay.
fn clean(cache: &Path, reporter: &dyn Reporter) -> Result<()> {
    let all = PARTS.iter().map(|(_, name)| folders(cache, name)).collect::<Result<Vec<_>>>()?.concat();
    let size = describe(&all);
    for folder in &all {
        let outcome = fs::remove_dir_all(folder);
        // Another run may be removing or writing files at this moment.
        let is_race = |kind| [ErrorKind::NotFound, ErrorKind::DirectoryNotEmpty].contains(&kind);
        if let Some(cause) = outcome.err().filter(|cause| !is_race(cause.kind())) {
            return Err(tapioca_project::Error::io("remove", folder, cause).into());
        }
    }
    reporter.say(&format!("Removed {size} from {}", cache.display()));
    Ok(())
}

fn folders(cache: &Path, name: &str) -> Result<Vec<PathBuf>> {
    let entries = match fs::read_dir(cache) {
        Err(cause) if cause.kind() == ErrorKind::NotFound => return Ok(Vec::new()),
        entries => entries.map_err(|cause| tapioca_project::Error::io("list", cache, cause))?,
    };
    let is_ours = |found: &str| match found.strip_prefix(name) {
        Some(format) if name.ends_with('-') => format.parse::<u32>().is_ok(),
        rest => rest == Some(""),
    };
    let ours = entries.flatten().filter(|entry| entry.file_name().to_str().is_some_and(is_ours));
    Ok(ours.map(|entry| entry.path()).filter(|path| path.is_dir()).collect())
}

fn describe(folders: &[PathBuf]) -> String {
    let usages: Vec<_> = folders.iter().map(|folder| Usage::of(folder)).collect();
    let (files, bytes) = usages.iter().fold((0, 0), |(files, bytes), it| (files + it.files, bytes + it.bytes));
    format!("{:.1} MB in {files} {}", bytes as f64 / f64::from(1 << 20), if files == 1 { "file" } else { "files" })
}
