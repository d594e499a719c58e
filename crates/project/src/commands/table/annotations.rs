//! The options of `annotations`.

use super::*;

pub(super) const OPTIONS: &[CommandOption] = &[
    list("sources", "URL|DIR...", &[RBI_CENTRAL], "Take annotations from these repositories"),
    flag("netrc", true, "Read credentials from the netrc file"),
    string("netrc-file", "FILE", None, "Use this netrc file"),
    string("auth", "HEADER", None, "Send this Authorization header to every source"),
    typed_overrides(&[]),
    list("exclude", "GEM...", &[], "Keep no annotation for these gems").aliases(&["-x"]).only_ours(),
    flag("verify", false, "Write nothing, and fail if an annotation is missing, outdated or left over").only_ours(),
    CommandOption::new(
        "timeout",
        Kind::Number(Some(30.0)),
        "SECONDS",
        "Give up on a request that takes longer; 0 means no limit",
    )
    .only_ours(),
];
