//! The options of `check-shims`.

use super::*;

pub(super) const OPTIONS: &[CommandOption] = &[
    folder("gem-rbi-dir", GEM_RBI_DIR, "Where the gem RBIs are"),
    folder("dsl-rbi-dir", DSL_RBI_DIR, "Where the DSL RBIs are"),
    folder("shim-rbi-dir", "sorbet/rbi/shims", "Where the shims are"),
    folder("annotations-rbi-dir", "sorbet/rbi/annotations", "Where the annotations are"),
    file("todo-rbi-file", TODO_FILE, "Where the todo file is"),
    flag("payload", true, "Also compare with Sorbet's built-in definitions"),
    WORKERS,
    flag("fix", false, "Delete the duplicates, and the scopes and files that this empties").only_ours(),
    flag("diff", false, "Print what --fix would change, and change nothing").only_ours(),
    string("format", "text|json|github|sarif", Some("text"), "Print the result in this form").only_ours(),
];
