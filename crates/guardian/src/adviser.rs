//! Diagnostics from outside the rules.

use crate::{Diagnostic, Guardian};

/// It has a say in every check, those of the loop included, before the config, comments and baseline sift the result.
pub trait Adviser: Send + Sync {
    /// Adds to what the rules have `found` in the guardian's present texts, or replaces some of it.
    fn advise(&self, guardian: &Guardian, found: &mut Vec<Diagnostic>);
}
