use std::path::Path;

use tapioca_project::{Bundle, ExpectedGems, LockedGems, Lockfile, Platform, Source};

use crate::folder_with;

const EVERY_SECTION: &str = "\
GIT
  remote: ../ledger.git
  revision: 0123456789abcdef0123456789abcdef01234567
  branch: main
  specs:
    ledger (0.3.0)
      abacus (>= 1.0, < 3)

PATH
  remote: .
  specs:
    shop (1.0.0)

PLUGIN SOURCE
  remote: ../depot
  type: depot
  specs:
    crate (2.0)

GEM
  remote: https://one.example/
  specs:
    abacus (2.1.0.rc1)
    abacus (2.1.0.rc1-x86_64-linux-gnu)

GEM
  specs:
    till (4.0.0)

PLATFORMS
  ruby
  x86_64-linux-gnu

DEPENDENCIES
  ledger!
  till (~> 4.0)!

CHECKSUMS
  abacus (2.1.0.rc1-x86_64-linux-gnu) sha256=00ff
  ledger (0.3.0)

FUTURE SECTION
  anything

RUBY VERSION
   ruby 3.3.8p144

BUNDLED WITH
   2.6.7
";

fn parse(text: &str) -> Result<Lockfile, String> {
    Lockfile::parse(Path::new("Gemfile.lock"), text).map_err(|error| error.to_string())
}

#[test]
fn reads_every_section() {
    let lockfile = parse(EVERY_SECTION).unwrap();
    let [ledger, shop, plugin, plain, native, _] = lockfile.specs.as_slice() else { panic!("{lockfile:?}") };
    assert_eq!(ledger.rbi_version(), "0.3.0-0123456789abcdef0123456789abcdef01234567");
    assert_eq!(ledger.dependencies[0].requirements, [">= 1.0", "< 3"]);
    assert_eq!(shop.source, Source::Path { folder: ".".into(), glob: None });
    assert_eq!(plugin.source, Source::Plugin { remote: "../depot".into() });
    assert_eq!((plain.checksum.as_deref(), native.checksum.as_deref()), (None, Some("sha256=00ff")));
    assert_eq!((native.rbi_version().as_str(), native.platform.as_deref()), ("2.1.0.rc1", Some("x86_64-linux-gnu")));
    assert_eq!(lockfile.platforms, ["ruby", "x86_64-linux-gnu"]);
    assert_eq!(lockfile.dependencies[1].name, "till");
    assert_eq!(lockfile.ruby_version.as_deref(), Some("ruby 3.3.8p144"));
    assert_eq!(lockfile.bundled_with.as_deref(), Some("2.6.7"));

    let folder = folder_with(&[("windows.lock", &format!("\u{feff}{}", EVERY_SECTION.replace('\n', "\r\n")))]);
    assert_eq!(Lockfile::read(&folder.path().join("windows.lock")).unwrap(), lockfile);
}

#[test]
fn damage_is_reported_with_its_line() {
    for (from, to, expected) in [
        ("    shop", "<<<<<<< HEAD\n    shop", ":12: the lockfile has merge conflict markers"),
        ("    shop (1.0.0)", "    shop (1.0.0", ":12: expected a gem such as"),
        ("    shop", "    ../shop", ":12: expected a gem such as"),
        ("    shop", "\tshop", ":12: expected indentation with spaces"),
        ("    shop", "      shop", ":12: expected a gem indented by four"),
        ("  revision", "  ref", ":5: expected a `revision:` line"),
        ("GIT", "<html>", ":1: expected a section heading"),
        (EVERY_SECTION, "", ":1: the lockfile ends without a DEPENDENCIES section"),
    ] {
        let message = parse(&EVERY_SECTION.replacen(from, to, 1)).unwrap_err();
        assert!(
            message.starts_with(&format!("Gemfile.lock{expected}")) && message.contains("bundle install"),
            "{message}"
        );
    }
}

#[test]
fn mangled_lockfiles_give_a_result_or_a_named_error() {
    let folder = folder_with(&[("Gemfile", "gem 'ledger'\ngem 'till', '~> 4.0'\n")]);
    let bundle = Bundle::find_with_environment(folder.path(), []).unwrap();
    let mut random = fastrand::Rng::with_seed(1);
    let mut accepted = 0;
    for _ in 0..2000 {
        let mut text: Vec<char> = EVERY_SECTION.chars().collect();
        for _ in 0..random.usize(1..4) {
            let start = random.usize(..text.len());
            let end = text.len().min(start + random.usize(..12));
            text.splice(
                start..end,
                random.choice(["", " ", "\n", "\n  ", "(", ")", "-", "!", ": ", "é"]).unwrap().chars(),
            );
        }
        match parse(&String::from_iter(text)) {
            Ok(lockfile) => {
                let locked = LockedGems::new(&bundle, &lockfile, &Platform::parse("x86_64-linux-gnu"));
                assert!(ExpectedGems::new(&locked.graph, &[]).expected.is_sorted_by(|a, b| a.name < b.name));
                accepted += 1;
            }
            Err(message) => assert!(message.starts_with("Gemfile.lock:"), "{message}"),
        }
    }
    assert!((100..1900).contains(&accepted), "{accepted} accepted: the mangling no longer tests both outcomes");
}
