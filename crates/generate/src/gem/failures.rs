//! The gems that could not be generated, and why.

use super::protocol::Link;
use crate::{Error, Result};

#[derive(Debug, Default)]
pub(super) struct Failures {
    /// Each gem with the end of the sentence that starts with its name.
    gems: Vec<(String, String)>,
}

impl Failures {
    /// The last gem of the chain is at fault, and the others were loading it.
    pub(super) fn note_chain(&mut self, chain: &[Link], cause: &str) {
        let Some((culprit, requirers)) = chain.split_last() else { return };
        self.note(&culprit.gem, format!("could not be loaded: {cause}"));
        for requirer in requirers.iter().rev() {
            self.note(&requirer.gem, format!("could not be loaded: it needs {}", culprit.gem));
        }
    }

    /// Only the first reason counts.
    pub(super) fn note(&mut self, gem: &str, reason: String) {
        if !self.contains(gem) {
            self.gems.push((gem.to_owned(), reason));
        }
    }

    pub(super) fn contains(&self, gem: &str) -> bool {
        self.names().any(|name| name == gem)
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        self.gems.iter().map(|(name, _)| name.as_str())
    }

    pub(super) fn is_empty(&self) -> bool {
        self.gems.is_empty()
    }

    pub(super) fn into_result(self) -> Result<()> {
        if self.is_empty() {
            return Ok(());
        }
        let entries = self.gems.iter().map(|(name, reason)| format!("  {name} {}", reason.replace('\n', "\n    ")));
        Err(Error::new(format!(
            "Error: some gems failed. Their RBIs are as they were, and no stale RBI was removed.\n{}\n\
             Mend the cause, or keep the gem from loading with `--exclude` and `require: false` in the Gemfile.",
            entries.collect::<Vec<_>>().join("\n")
        )))
    }
}
