//! The options of `gem`.

use super::*;

pub(super) const OPTIONS: &[CommandOption] = &[
    outdir(GEM_RBI_DIR),
    flag("all", false, "Regenerate the RBI of every gem"),
    flag("verify", false, "Write nothing, and fail if an RBI is missing, outdated or left over"),
    flag("include-dependencies", false, "Also generate what the named gems depend on"),
    string("prerequire", "FILE", None, "Load this file before the bundle").aliases(&["--pre", "-b"]),
    file("postrequire", REQUIRE_FILE, "Load this file after the bundle").aliases(&["--post", "-a"]),
    list("exclude", "GEM...", &[], "Keep no RBI for these gems").aliases(&["-x"]),
    typed_overrides(&[("activesupport", "false")]),
    FILE_HEADER,
    flag("doc", true, "Copy documentation comments from the source"),
    flag("loc", true, "Add a comment with each definition's source location"),
    flag("exported-gem-rbis", true, "Merge in the RBIs that a gem ships in its rbi/ folder"),
    flag("auto-strictness", true, "Lower a gem RBI to `typed: false` when it clashes with another RBI"),
    HALT_UPON_LOAD_ERROR,
    WORKERS,
    folder("dsl-dir", DSL_RBI_DIR, "Look for clashes with the DSL RBIs here"),
    MAX_LINE_LENGTH,
    ENVIRONMENT,
    flag("lsp-addon", false, "Pass over gem names that are not in the bundle").hidden(),
    flag("enrich", false, "Write more precise types than Tapioca does").only_ours(),
    CommandOption::new(
        "load-timeout",
        Kind::Number(Some(300.0)),
        "SECONDS",
        "Give up on a gem that takes longer to load; 0 means no limit",
    )
    .only_ours(),
    flag("content", false, "With --verify, compare the content of the files too").only_ours(),
    CACHE,
    SHARD,
];
