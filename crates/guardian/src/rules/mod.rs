//! The rules. To add one, write its file and list it in `RULES`.

mod syntax_error;

use crate::rule::Rule;

/// In the order of the reference page.
pub static RULES: &[&Rule] = &[
    //
    &syntax_error::RULE,
];
