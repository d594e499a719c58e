//! Reads the indexes, and then the annotations that they list, several at a time.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use serde::de::IgnoredAny;

use super::UNCHANGED;
use super::source::{Document, Source};
use crate::{Error, Reporter, Result};

const CONCURRENT_READS: usize = 8;

/// The gems that a source has annotations for.
pub(super) type Index = BTreeSet<String>;

/// One index per source, or the failures of all that have none.
pub(super) fn indexes(sources: &[Source], reporter: &dyn Reporter) -> Result<Vec<Index>> {
    reporter.start_progress(None);
    reporter.advance_progress("Retrieving indexes");
    let outcomes = concurrently(sources, |source| parse_index(&source.read("index.json")?), |_| false);
    reporter.end_progress();

    let (mut indexes, mut failures) = (Vec::new(), Vec::new());
    for (number, outcome) in (1..).zip(outcomes) {
        let number = if sources.len() > 1 { format!(" #{number}") } else { String::new() };
        let ending = if outcome.is_ok() { "Done" } else { "Failed" };
        reporter.say(&format!("Retrieving index from central repository{number}... {ending}"));
        match outcome {
            Ok(index) => indexes.push(index),
            Err(failure) => failures.push(failure),
        }
    }
    if failures.is_empty() {
        return Ok(indexes);
    }
    let none_left = "Can't fetch annotations without sources (no index fetched)";
    Err(Error::new(format!("{}\n{}", failures.join("\n"), if indexes.is_empty() { none_left } else { UNCHANGED })))
}

fn parse_index(Document { location, text }: &Document) -> Result<Index, String> {
    serde_json::from_str::<BTreeMap<String, IgnoredAny>>(text).map(|gems| gems.into_keys().collect()).map_err(|error| {
        format!("{location} is not a JSON object of gem names ({error}). Check the source, or try again later.")
    })
}

/// The files of each gem that has any, in the order of the sources.
pub(super) fn annotations<'a>(
    sources: &[Source],
    indexes: &[Index],
    gems: impl Iterator<Item = &'a String>,
    reporter: &dyn Reporter,
) -> Result<BTreeMap<String, Vec<Document>>> {
    let listed = |gem: &'a String| {
        sources.iter().zip(indexes).filter(move |(_, index)| index.contains(gem)).map(move |(source, _)| (gem, source))
    };
    let files: Vec<_> = gems.flat_map(listed).collect();
    let read = |&(gem, source): &(&String, &Source)| {
        source.read(&format!("rbi/annotations/{gem}.rbi")).inspect(|_| reporter.advance_progress(gem))
    };
    reporter.start_progress(Some(files.len()));
    let outcomes = concurrently(&files, read, Result::is_err);
    reporter.end_progress();

    let mut documents: BTreeMap<String, Vec<Document>> = BTreeMap::new();
    for (&(gem, _), outcome) in files.iter().zip(outcomes) {
        let document = outcome.map_err(|failure| Error::new(format!("{failure}\n{UNCHANGED}")))?;
        documents.entry(gem.clone()).or_default().push(document);
    }
    Ok(documents)
}

/// The outcomes in the order of the items. No item is begun after a fatal outcome, but all before it are finished, so
/// the first fatal one does not depend on timing. Rayon's pool would be too small: this work waits more than it computes.
fn concurrently<Item: Sync, Outcome: Send + Sync>(
    items: &[Item],
    work: impl Fn(&Item) -> Outcome + Sync,
    is_fatal: impl Fn(&Outcome) -> bool + Sync,
) -> Vec<Outcome> {
    let outcomes: Vec<_> = items.iter().map(|_| OnceLock::new()).collect();
    let next = AtomicUsize::new(0);
    let work_through = || {
        loop {
            let index = next.fetch_add(1, Ordering::Relaxed);
            let Some(item) = items.get(index) else { return };
            if is_fatal(outcomes[index].get_or_init(|| work(item))) {
                next.fetch_max(items.len(), Ordering::Relaxed);
            }
        }
    };
    thread::scope(|scope| {
        for _ in 1..CONCURRENT_READS.min(items.len()) {
            // Where no thread can be had, this one does more.
            let _ = thread::Builder::new().spawn_scoped(scope, work_through);
        }
        work_through();
    });
    outcomes.into_iter().map_while(OnceLock::into_inner).collect()
}

#[cfg(test)]
mod tests {
    use std::sync::Barrier;

    use super::*;

    #[test]
    fn reads_overlap_and_keep_their_order() {
        let (items, all_begun): (Vec<_>, _) = ((0..CONCURRENT_READS).collect(), Barrier::new(CONCURRENT_READS));
        assert_eq!(concurrently(&items, |&item| (all_begun.wait(), item).1, |_| false), items);
    }

    #[test]
    fn a_failure_ends_the_work() {
        let outcomes = concurrently(&Vec::from_iter(0..100), |&item| item, |&item| item >= 20);
        assert!((21..=20 + CONCURRENT_READS).contains(&outcomes.len()), "{outcomes:?}");
    }
}
