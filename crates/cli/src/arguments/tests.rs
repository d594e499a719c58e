use tapioca_project::Value;

use super::*;

fn parsed(line: &str) -> Result<Invocation, UsageError> {
    parse(line.split_whitespace())
}

/// The invocation as `command positional... option=value...`.
fn summary(line: &str) -> String {
    let Ok(Invocation::Run { command, positionals, options }) = parsed(line) else { panic!("{:?}", parsed(line)) };
    let options = options.iter().map(|(name, value)| match value {
        Value::Unset => format!("{name}=nil"),
        Value::Flag(on) => format!("{name}={on}"),
        Value::String(string) => format!("{name}={string}"),
        Value::Number(number) => format!("{name}={number}"),
        Value::List(list) => format!("{name}={list:?}"),
        Value::Pairs(pairs) => format!("{name}={pairs:?}"),
    });
    [command.name.to_owned()].into_iter().chain(positionals).chain(options).collect::<Vec<_>>().join(" ")
}

#[test]
fn accepts_thors_forms() {
    for (line, expected) in [
        ("gems", "gem"),
        ("ge rack", "gem rack"),
        ("check_s", "check-shims"),
        ("gem --no-doc --skip-loc --no_file_header", "gem doc=false file-header=false loc=false"),
        ("gem --doc=false --loc F --all rack", "gem rack all=true doc=false loc=false"),
        ("gem --no-doc --doc -o a --out=b", "gem doc=true outdir=b"),
        ("gem --outdir=-a=b --no-postrequire", "gem outdir=-a=b postrequire=nil"),
        ("gem -x a --exclude=b c,d -V e", r#"gem e exclude=["b", "c,d"] verbose=true"#),
        ("gem -t a:b:c d:e rack", r#"gem rack typed-overrides={"a": "b:c", "d": "e"}"#),
        ("gem -w4 --load_timeout .5", "gem load-timeout=0.5 workers=4"),
        ("dsl -qVw 2 --max-diff-lines -1", "dsl max-diff-lines=-1 quiet=true verbose=true workers=2"),
        ("dsl --skip-constant A B", r#"dsl skip-constant=["A", "B"]"#),
        ("gem -x a -- --all -h", r#"gem --all -h exclude=["a"]"#),
    ] {
        assert_eq!(summary(line), expected, "{line}");
    }
}

#[test]
fn recognises_help_and_version() {
    for line in ["", "help", "he", "-h", "--help", "-?", "-D"] {
        assert_eq!(parsed(line), Ok(Invocation::Help(None)), "{line}");
    }
    for line in ["help gem", "-h gems", "gem --help", "gem --outdir -h"] {
        assert_eq!(parsed(line), Ok(Invocation::Help(commands::find("gem"))), "{line}");
    }
    assert_eq!(parsed("-v"), Ok(Invocation::Version));
}

#[test]
fn errors_name_the_word_and_suggest_a_fix() {
    for (line, expected) in [
        ("gme", r#"Could not find command "gme". Did you mean "gem"?"#),
        ("help polish", r#"Could not find command "polish". `tapioca-rs help`"#),
        ("c", "Write configure or check-shims."),
        ("--verbose gem", "Flags go after the command"),
        ("todo extra", r#"was given "extra""#),
        ("gem --verif", r#"Unknown switches "--verif". Did you mean "--verify"?"#),
        ("gem --no-docs", r#"Did you mean "--no-doc"?"#),
        ("gem -all", r#"Unknown switches "-all". Did you mean "--all"?"#),
        ("gem -é4", r#"Unknown switches "-é4""#),
        ("gem -oV", "--outdir needs a value"),
        ("gem -w inf", r#"Option '-w' takes a number, but was given "inf"."#),
        ("gem --doc=no", r#"takes true or false, but was given "no""#),
        ("gem --outdir --all", r#"takes a value (DIR), but was given "--all""#),
        ("gem -x", "was given nothing"),
        ("gem -t rack", r#"takes pairs (GEM:LEVEL...), but was given "rack""#),
        ("gem -t a:true a:false", r#""a" twice"#),
    ] {
        let message = parsed(line).unwrap_err().to_string();
        assert!(message.contains(expected), "{line}: {message}");
    }
}

#[cfg(unix)]
#[test]
fn an_argument_that_is_not_utf8_is_an_error() {
    use std::os::unix::ffi::OsStringExt;
    let error = parse([OsString::from("gem"), OsString::from_vec(b"caf\xe9".to_vec())]).unwrap_err();
    assert!(error.to_string().contains("not valid UTF-8"));
}
