//! The options of `annotations`.

use super::*;

pub(super) const OPTIONS: &[CommandOption] = &[
    list("sources", "URL|DIR...", &[RBI_CENTRAL], "Take annotations from these repositories"),
    flag("netrc", true, "Read credentials from the netrc file"),
    string("netrc-file", "FILE", None, "Use this netrc file"),
    string("auth", "HEADER", None, "Send this Authorization header to every source"),
    typed_overrides(&[]),
];
