//! `guard` and `explain`.

use super::*;

pub(super) const GUARD: Command = Command {
    positionals: Some("[PATH...]"),
    only_ours: true,
    ..command("guard", "Check Ruby files against the RBIs, and fix what can be fixed", OPTIONS)
};

pub(super) const EXPLAIN: Command = Command {
    positionals: Some("[RULE...]"),
    only_ours: true,
    ..command("explain", "Explain a rule of guard, or list the rules", &[])
};

const OPTIONS: &[CommandOption] = &[
    string("changed", "[=REV]", None, "Report only on files that differ from this git revision (HEAD)")
        .implying("HEAD"),
    string("stdin-path", "FILE", None, "Check standard input in place of this file"),
    string("format", "text|json|github|sarif", Some("text"), "Print the result in this form"),
    flag("fix", false, "Apply the safe fixes, and check again"),
    flag("unsafe-fixes", false, "Also apply fixes that may change what the program does"),
    flag("diff", false, "Print the fixes as a diff, and write nothing"),
    number("max-iterations", Some(3.0), "Stop fixing after this many rounds"),
    string("fix-command", "CMD", None, "With --fix, give what remains to this program, as JSON on standard input"),
    string("test-command", "CMD", None, "Run this after a clean check, and roll the fixes back if it fails"),
    string("log", "FILE", None, "Append each round to this file, as JSON Lines"),
    flag("force-typed", false, "Check files that are `typed: false`, or have no sigil, as `typed: true`"),
    flag("strict-mode", false, "Ask for a sig on every method, whatever the file's sigil"),
    flag("allow-untyped", true, "Accept T.untyped"),
    flag("sorbet", true, "Use the project's Sorbet, if it has one"),
    CommandOption::new("language-servers", Kind::Pairs(&[]), "NAME:CMD...", "Also ask these language servers"),
    number("language-server-timeout", Some(120.0), "Give up on Sorbet or a server after this many seconds"),
    flag("confirm", false, "Boot the application, and drop the errors that it contradicts"),
    list("confirm-require", "FILE...", &[], "With --confirm, also load these files"),
    number("confirm-timeout", Some(300.0), "With --confirm, give up on the application after this many seconds"),
    list("disable", "RULE...", &[], "Do not report these rules"),
    list("exclude", "GLOB...", &[], "Report nothing in these files; their definitions still count"),
    CommandOption::new("suppress", Kind::Pairs(&[]), "GLOB:RULE,RULE...", "Do not report these rules in these files"),
    file("baseline", "sorbet/tapioca/guard-baseline.json", "Do not report the diagnostics that this file lists"),
    flag("update-baseline", false, "Write the present diagnostics to the baseline file"),
];
