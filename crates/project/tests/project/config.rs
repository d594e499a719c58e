use tapioca_project::{OptionValues, Settings, Value, commands};

use crate::folder_with;

fn load(files: &[(&str, &str)], mut command_line: OptionValues) -> Result<Settings, String> {
    let folder = folder_with(files);
    let prefix = format!("{}/", folder.path().display());
    command_line.insert("config", Value::String(format!("{prefix}config.yml")));
    Settings::load(commands::find("gem").unwrap(), &command_line)
        .map_err(|error| error.to_string().replace(&prefix, ""))
}

#[test]
fn missing_empty_and_comment_only_files_mean_defaults() {
    for files in [&[][..], &[("config.yml", "")], &[("config.yml", "# later\n")], &[("config.yml", "---\ngem:\n")]] {
        let settings = load(files, OptionValues::new()).unwrap();
        assert_eq!(settings.string("outdir"), Some("sorbet/rbi/gems"));
        assert_eq!((settings.number("workers"), settings.number("load_timeout")), (None, Some(300.0)));
        assert!(settings.flag("doc") && !settings.flag("enrich"));
    }
}

#[test]
fn later_layers_replace_values_and_merge_pairs() {
    let shared = "gem:\n  doc: no\n  workers: 2\n  exclude: [a, b]\n  typed_overrides: &levels {a: strict, b: true}\n\
                  annotations:\n  typed_overrides:\n    <<: *levels\n";
    let own = "gem:\n  workers: 3\n  enrich: on\n  typed_overrides: {a: false}\n";
    let command_line = OptionValues::from([
        ("exclude", Value::List(vec!["c".into()])),
        ("postrequire", Value::Unset),
        ("typed-overrides", Value::Pairs([("c".into(), "ignore".into())].into())),
    ]);
    let settings = load(&[("config.yml", shared), ("tapioca-rs.yml", own)], command_line).unwrap();
    assert!(!settings.flag("doc") && settings.flag("enrich"));
    assert_eq!(settings.number("workers"), Some(3.0));
    assert_eq!(settings.list("exclude"), ["c"]);
    assert_eq!(settings.string("postrequire"), None);
    let levels = format!("{:?}", settings.pairs("typed-overrides"));
    assert_eq!(levels, r#"{"a": "false", "activesupport": "false", "b": "true", "c": "ignore"}"#);
}

#[test]
fn every_mistake_of_both_files_is_reported_in_order() {
    let shared = "gems:\ndsl:\n  out: a\n  app-root: b\n  verbose: true\n  quiet: 'no'\n  only: [A, 7]\n  \
                  compiler_options: {a: true}\n  environment:\ntodo: 3\nsources: []\n";
    let error = load(&[("config.yml", shared), ("tapioca-rs.yml", "gem:\n  enrcih: true\n")], OptionValues::new());
    let expected = r#"
Configuration file config.yml has the following errors:

- unknown key gems (config.yml:1; did you mean `gem`?)
- unknown option out for key dsl (config.yml:3; did you mean `outdir`?)
- unknown option app-root for key dsl (config.yml:4; did you mean `app_root`?)
- unknown option verbose for key dsl (config.yml:5; give `--verbose` on the command line)
- invalid value for option quiet for key dsl - expected Boolean but found String (config.yml:6)
- invalid value for option only for key dsl - expected Array[String] but found ["A", 7] (config.yml:7)
- invalid value for option compiler_options for key dsl - expected Hash[String, String] but found {"a"=>true} (config.yml:8)
- invalid value for option environment for key dsl - expected String but found Object (config.yml:9)
- invalid value for key todo - expected Hash but found Numeric (config.yml:10; write each option as `name: value`)
- unknown key sources (config.yml:11; indent it under `annotations`)

Configuration file tapioca-rs.yml has the following errors:

- unknown option enrcih for key gem (tapioca-rs.yml:2; did you mean `enrich`?)"#;
    assert_eq!(error.unwrap_err(), expected);
}
