use std::fs;
use std::os::unix::fs::symlink;
use std::path::Path;

use tapioca_project::files;
use tapioca_project::sorbet_config::SorbetConfig;
use tempfile::TempDir;

fn project(config: Option<&str>, paths: &str) -> TempDir {
    let root = TempDir::new().unwrap();
    for path in paths.split(' ') {
        files::write(&root.path().join(path), "").unwrap();
    }
    if let Some(config) = config {
        files::write(&root.path().join("sorbet/config"), config).unwrap();
    }
    root
}

fn listed(root: &TempDir) -> String {
    let files = SorbetConfig::read(root.path()).unwrap().source_files().unwrap();
    files.iter().map(|path| path.to_str().unwrap()).collect::<Vec<_>>().join(" ")
}

#[test]
fn without_a_config_the_whole_folder_is_read() {
    let root = project(None, "a/b.rb a.rb .hidden/c.rbi notes.md");
    assert_eq!(listed(&root), ".hidden/c.rbi a.rb a/b.rb");
    assert!(!SorbetConfig::read(root.path()).unwrap().exists());
}

#[test]
fn ignores_match_whole_segments_below_each_input() {
    let paths =
        "lib/a.rb lib/tmp/b.rb lib/x/tmp/c.rb lib/x/old/jars/d.rb lib/vendored/e.rb lib/vendor/f.rb bin/go z.rb";
    let config =
        "\u{feff}# note\r\n--quiet\r\n./lib/\r\n--file=bin/go\r\n--ignore\r\nold/jars\r\n--ignore=/tmp,vendor/,lib\r\n";
    let root = project(Some(config), paths);
    let expected = "bin/go lib/a.rb lib/vendored/e.rb lib/x/tmp/c.rb";
    assert_eq!(listed(&root), expected);
    let config = SorbetConfig::read(root.path()).unwrap();
    for path in paths.split(' ') {
        let is_listed = expected.split(' ').any(|listed| listed == path);
        assert_eq!(config.covers(Path::new(path)), is_listed, "{path}");
        assert_eq!(config.covers(&root.path().join(path)), is_listed, "{path}");
    }
}

#[test]
fn included_files_give_options_and_extensions() {
    let root = project(Some(".\n@more\n--typed\nstrict\n"), "a.rb b.rake c.rbi");
    fs::write(root.path().join("more"), "--allowed-extension=.rb,.rake\n--enable-experimental-rbs-comments\n").unwrap();
    assert_eq!(listed(&root), "a.rb b.rake");
    let config = SorbetConfig::read(root.path()).unwrap();
    assert_eq!((config.typed(), config.typed_override(), config.reads_rbs_comments()), (Some("strict"), None, true));
    assert!(!config.covers(Path::new("../a.rb")) && !config.covers(Path::new("/elsewhere/a.rb")));

    fs::write(root.path().join("more"), "@sorbet/config\n").unwrap();
    assert!(SorbetConfig::read(root.path()).unwrap_err().to_string().contains("includes itself"));
}

#[test]
fn loops_and_dangling_links_are_passed_over() {
    let root = project(Some("--dir\n.\nlib\n"), "lib/a.rb");
    for (target, link) in [(".", "lib/again"), ("nowhere", "lib/gone.rb"), ("self.rb", "self.rb"), ("lib/a.rb", "b.rb")]
    {
        symlink(target, root.path().join(link)).unwrap();
    }
    assert_eq!(listed(&root), "b.rb lib/a.rb");
}

#[test]
fn a_missing_input_is_named() {
    let root = project(Some("--dir=renamed\n"), "a.rb");
    let error = SorbetConfig::read(root.path()).unwrap().source_files().unwrap_err().to_string();
    assert!(error.contains("sorbet/config: renamed does not exist"), "{error}");
}
