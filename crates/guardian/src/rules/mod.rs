//! The rules. To add one, write its file and list it in `RULES`.

mod missing_required_file;
mod sig_mismatch;
mod stale_gem_rbi;
mod syntax_error;
mod untyped_not_allowed;

use crate::{Diagnostic, OWN_SOURCE, Rule};

/// In the order of the reference page.
pub static RULES: &[&Rule] = &[
    &syntax_error::RULE,
    &missing_required_file::RULE,
    &sig_mismatch::RULE,
    &untyped_not_allowed::RULE,
    &stale_gem_rbi::RULE,
];

/// The rules about what a file says of itself, which no RBI can satisfy.
static SELF_CONTAINED: &[&Rule] =
    &[&syntax_error::RULE, &missing_required_file::RULE, &sig_mismatch::RULE, &untyped_not_allowed::RULE];

/// Whether `diagnostic` could go away if an RBI were regenerated.
pub(crate) fn may_follow_from_stale_rbi(diagnostic: &Diagnostic) -> bool {
    let is_in_ruby = diagnostic.place.path.extension().is_none_or(|it| it != "rbi" && it != "lock" && it != "locked");
    is_in_ruby && !(diagnostic.source == OWN_SOURCE && SELF_CONTAINED.iter().any(|rule| rule.name == diagnostic.code))
}
