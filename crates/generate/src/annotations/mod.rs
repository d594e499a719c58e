//! The `annotations` command: community-written RBIs for the bundle's gems, from one or more repositories.
//!
//! Everything is fetched and composed before the first file is touched, so a failure leaves the old files as they were.

mod compose;
mod credentials;
mod download_cache;
mod fetch;
mod http;
mod netrc_file;
mod source;
mod struct_elem;
mod update;
mod version_filter;

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use rayon::iter::Either;
use rayon::prelude::*;
use tapioca_index::RbiOutline;
use tapioca_project::{Bundle, GemVersion, LockedGems, Platform, Settings};

use crate::{Error, Reporter, Result};
use compose::Draft;
use source::{Document, Source};
use struct_elem::StructClasses;
use update::Update;

const UNCHANGED: &str = "No annotation was changed.";

pub fn run(_positionals: &[String], settings: &Settings, reporter: &dyn Reporter) -> Result<()> {
    let sources = Source::all(settings, reporter)?;
    let bundle = Bundle::find(Path::new("."))?;
    let gems = Gems::read(&bundle, settings.list("exclude"))?;

    let indexes = fetch::indexes(&sources, reporter)?;
    let lockfile = bundle.lockfile.file_name().unwrap_or_default();
    reporter.say(&format!("Listing gems from {}... Done", lockfile.display()));
    if let Some(reason) = &gems.stale {
        reporter.say(&format!("  The lockfile is out of date: {reason}. Run `bundle install` to update it."));
    }

    let documents = fetch::annotations(&sources, &indexes, gems.wanted.keys(), reporter)?;
    let texts = print_all(draft_all(&documents, &gems, settings)?, settings, reporter)?;
    let update = Update::new(texts, &gems.kept)?;
    if settings.flag("verify") { update.verify(reporter) } else { update.apply(reporter) }
}

struct Gems {
    /// The gems to fetch for, with their versions.
    wanted: BTreeMap<String, GemVersion>,
    /// The gems whose files stay: also those that are locked for another platform.
    kept: BTreeSet<String>,
    /// Why Bundler would rewrite the lockfile.
    stale: Option<String>,
}

impl Gems {
    fn read(bundle: &Bundle, excluded: &[String]) -> Result<Self> {
        let lockfile = bundle.read_lockfile()?;
        let LockedGems { graph, stale } = LockedGems::new(bundle, &lockfile, &Platform::current());
        let usable = graph.gems.iter().filter(|gem| gem.available || gem.uncertain).filter_map(|gem| {
            let spec =
                lockfile.specs.iter().find(|spec| spec.name == gem.name && spec.rbi_version() == gem.rbi_version);
            Some((gem.name.as_str(), spec?.version.as_str()))
        });
        // Bundler is part of every bundle, though the lockfile lists it apart.
        let bundler = lockfile.bundled_with.as_deref().map(|version| ("bundler", version));
        let is_included = |name: &str| !excluded.iter().any(|excluded| excluded == name);

        let mut wanted = BTreeMap::new();
        for (name, version) in usable.chain(bundler).filter(|(name, _)| is_included(name) && is_gem_name(name)) {
            let version = version.parse().map_err(|error| {
                let path = bundle.lockfile.display();
                Error::new(format!("{path}: for {name}, {error}. Run `bundle lock` to write the file anew."))
            })?;
            wanted.insert(name.to_owned(), version);
        }
        let locked = graph.gems.iter().map(|gem| gem.name.as_str()).chain(["bundler"]);
        Ok(Self { wanted, kept: locked.filter(|name| is_included(name)).map(str::to_owned).collect(), stale })
    }
}

/// RubyGems' rule for names, which also keeps a name from being a path.
fn is_gem_name(name: &str) -> bool {
    !name.starts_with('.') && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"._-".contains(&byte))
}

/// Each gem's draft, or the failures of all that have none.
fn draft_all<'a>(
    documents: &'a BTreeMap<String, Vec<Document>>,
    gems: &Gems,
    settings: &Settings,
) -> Result<Vec<(&'a String, Draft)>> {
    let overrides = settings.pairs("typed-overrides");
    let outcomes = documents.par_iter().map(|(gem, documents)| {
        match compose::draft(documents, &gems.wanted[gem], overrides.get(gem).map(String::as_str)) {
            Ok(draft) => Either::Left((gem, draft)),
            Err(error) => Either::Right(format!("Can't import RBI file for `{gem}` as it contains errors:\n  {error}")),
        }
    });
    let (drafts, failures): (Vec<_>, Vec<_>) = outcomes.collect();
    if failures.is_empty() {
        return Ok(drafts);
    }
    let next_step = "Try again later, have the source mended, or leave the gem out with `--exclude`.";
    Err(Error::new(format!("{}\n{UNCHANGED} {next_step}", failures.join("\n"))))
}

/// The text of each gem's file. A gem whose sources conflict has none.
fn print_all(
    drafts: Vec<(&String, Draft)>,
    settings: &Settings,
    reporter: &dyn Reporter,
) -> Result<BTreeMap<String, String>> {
    let any_is_strict = drafts.iter().any(|(_, draft)| matches!(draft, Draft::Ready { is_strict: true, .. }));
    let structs = StructClasses::in_gem_rbis(&if any_is_strict { gem_rbis(settings)? } else { Vec::new() });
    let mut texts = BTreeMap::new();
    for (gem, draft) in drafts {
        match draft {
            Draft::Conflicting(conflicts) => {
                let lines: String = conflicts.iter().map(|conflict| format!("\n    {conflict}")).collect();
                reporter.warn(&format!("\n  Can't import RBI file for `{gem}` as it contains conflicts:{lines}"));
            }
            Draft::Ready { mut file, is_strict } => {
                if is_strict {
                    structs.declare_elem(&mut file);
                }
                let text = tapioca_rbi::print(&file, None);
                let text = compose::with_header(&text).unwrap_or_else(|| {
                    let cause = "it does not start with one sigil and a blank line";
                    reporter.warn(&format!("Couldn't insert file header for content: {gem}.rbi, as {cause}"));
                    text
                });
                texts.insert(gem.clone(), text);
            }
        }
    }
    Ok(texts)
}

/// They are where the same config file tells `gem` to write them.
fn gem_rbis(settings: &Settings) -> Result<Vec<RbiOutline>> {
    let of_gem = settings.of_command("gem")?;
    let folder = of_gem.string("outdir");
    Ok(folder.map(RbiOutline::read_dir).transpose()?.unwrap_or_default())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_path_is_no_gem_name() {
        assert!(["rails", "aws-sdk-s3", "http_parser.rb", "RedCloth"].into_iter().all(is_gem_name));
        assert!(!["../x", "..", "/etc/x", "a/b", "a\\b", "a?b", "%2e%2e"].into_iter().any(is_gem_name));
    }
}
