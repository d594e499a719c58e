//! The rules. To add one, write its file and list it in `RULES`.

mod conflicting_rbis;
mod duplicate_shim;
mod invented_minitest_target;
mod invented_mocha_target;
mod invented_rspec_target;
mod missing_extend_t_sig;
mod missing_keyword;
mod missing_required_file;
mod missing_sig;
mod sig_mismatch;
mod stale_gem_rbi;
mod syntax_error;
mod undefined_method;
mod unknown_keyword;
mod unparsable_generated_rbi;
mod unresolved_constant;
mod untyped_not_allowed;
mod wrong_argument_count;

use crate::{Diagnostic, OWN_SOURCE, Rule};

/// In the order of the reference page.
pub static RULES: &[&Rule] = &[
    &syntax_error::RULE,
    &missing_required_file::RULE,
    &unresolved_constant::RULE,
    &undefined_method::RULE,
    &wrong_argument_count::RULE,
    &unknown_keyword::RULE,
    &missing_keyword::RULE,
    &sig_mismatch::RULE,
    &missing_extend_t_sig::RULE,
    &missing_sig::RULE,
    &untyped_not_allowed::RULE,
    &invented_rspec_target::RULE,
    &invented_mocha_target::RULE,
    &invented_minitest_target::RULE,
    &stale_gem_rbi::RULE,
    &duplicate_shim::RULE,
    &conflicting_rbis::RULE,
    &unparsable_generated_rbi::RULE,
];

/// The rules about a file itself, for which it is not worth booting the application.
static SELF_CONTAINED: &[&Rule] = &[
    &syntax_error::RULE,
    &missing_required_file::RULE,
    &sig_mismatch::RULE,
    &missing_extend_t_sig::RULE,
    &missing_sig::RULE,
    &untyped_not_allowed::RULE,
];

/// Whether `diagnostic` could go away if an RBI were regenerated.
pub(crate) fn may_follow_from_stale_rbi(diagnostic: &Diagnostic) -> bool {
    let is_in_ruby = diagnostic.place.path.extension().is_none_or(|it| it != "rbi" && it != "lock" && it != "locked");
    let is_ours = diagnostic.source == OWN_SOURCE && !SELF_CONTAINED.iter().any(|rule| rule.name == diagnostic.code);
    is_in_ruby && (is_ours || diagnostic.source == crate::servers::SORBET_SOURCE)
}
