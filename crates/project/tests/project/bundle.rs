use std::path::Path;

use tapioca_project::{Bundle, ExpectedGems, Gem, LockedGems, Platform};

use crate::folder_with;

const GEMFILE: &str = r#"
source "https://gems.example"
git_source(:forge) { |name| "https://forge.example/#{name}.git" }
ruby file: ".ruby-version"
gem "web", "~> 7.2", ">= 7.2.1"
gem "zones", platforms: %i[ windows jruby ]
platforms :jruby do
  gem "jdbc"
end
gem "profiler" if ENV["PROFILE"]
group :development, :test do
  gem "lint", platforms: %i[ mri windows ], require: false
end
"#;

const LOCKFILE: &str = "\
GEM
  specs:
    ast (2.4.0)
    compiler (2.8.0)
    jdbc (1.0.0-java)
    lint (1.0.0)
      ast
      markup
    markup (1.16.0)
      compiler
    markup (1.16.1-x86_64-linux)
    web (7.2.2)
      bundler (>= 1.15.0)
      markup

DEPENDENCIES
  jdbc
  lint
  web (~> 7.2, >= 7.2.1)
  zones
";

fn find(folder: &Path, variables: &[(&str, &str)]) -> tapioca_project::Result<Bundle> {
    Bundle::find_with_environment(folder, variables.iter().map(|&(name, value)| (name.into(), value.into())))
}

fn locked_in(folder: &Path, variables: &[(&str, &str)], platform: &str) -> LockedGems {
    let bundle = find(folder, variables).unwrap();
    LockedGems::new(&bundle, &bundle.read_lockfile().unwrap(), &Platform::parse(platform))
}

fn locked(gemfile: &str, variables: &[(&str, &str)]) -> LockedGems {
    locked_in(folder_with(&[("Gemfile", gemfile), ("Gemfile.lock", LOCKFILE)]).path(), variables, "x86_64-linux-gnu")
}

fn certain(locked: &LockedGems) -> ExpectedGems {
    let gems = ExpectedGems::new(&locked.graph, &[]);
    assert_eq!((&locked.stale, names(gems.uncertain())), (&None, String::new()));
    gems
}

fn names<'a>(gems: impl IntoIterator<Item = &'a Gem>) -> String {
    gems.into_iter().map(|gem| gem.name.as_str()).collect::<Vec<_>>().join(" ")
}

#[test]
fn finds_the_gemfile_as_bundler_does() {
    let folder = folder_with(&[
        ("Gemfile", ""),
        ("lib/a.rb", ""),
        ("both/Gemfile", ""),
        ("both/gems.rb", ""),
        ("set/.bundle/config", "---\nBUNDLE_GEMFILE: \"next.gemfile\"\n"),
        ("set/Gemfile", ""),
        ("set/next.gemfile", ""),
    ]);
    let root = folder.path();
    assert_eq!(find(&root.join("lib"), &[]).unwrap().lockfile, root.join("Gemfile.lock"));
    assert_eq!(find(&root.join("both"), &[]).unwrap().lockfile, root.join("both/gems.locked"));
    assert_eq!(find(&root.join("set"), &[]).unwrap().lockfile, root.join("set/next.gemfile.lock"));
    assert_eq!(find(&root.join("both"), &[("BUNDLE_GEMFILE", "../Gemfile")]).unwrap().root, root);
    assert!(find(root, &[("BUNDLE_GEMFILE", "none")]).unwrap_err().to_string().contains("none: BUNDLE_GEMFILE"));
    assert!(find(root, &[]).unwrap().read_lockfile().unwrap_err().to_string().contains("Run `bundle install`"));
}

#[test]
fn an_ordinary_bundle_is_certain_on_each_platform() {
    let folder = folder_with(&[("Gemfile", GEMFILE), ("Gemfile.lock", LOCKFILE)]);
    let on = |platform| certain(&locked_in(folder.path(), &[], platform));
    let (linux, mac) = (on("x86_64-linux-gnu"), on("arm64-darwin"));
    assert_eq!([names(&linux.expected), names(&linux.tolerated)], ["ast lint markup web", "compiler jdbc"]);
    assert_eq!([names(&mac.expected), names(&mac.tolerated)], ["ast compiler lint markup web", "jdbc"]);
    assert_eq!([&linux, &mac].map(|gems| &gems.get("markup").unwrap().rbi_version), ["1.16.1", "1.16.0"]);

    let forced = locked(GEMFILE, &[("BUNDLE_FORCE_RUBY_PLATFORM", "true")]);
    assert_eq!(certain(&forced), mac);
}

#[test]
fn gems_that_may_not_be_installed_are_uncertain_with_what_only_they_need() {
    let uncertain = |from, to, variables| {
        names(ExpectedGems::new(&locked(&GEMFILE.replace(from, to), variables).graph, &[]).uncertain())
    };
    assert_eq!(uncertain("", "", &[("BUNDLE_WITHOUT", "development")]), "");
    assert_eq!(uncertain("", "", &[("BUNDLE_WITHOUT", "development:test")]), "ast lint");
    assert_eq!(uncertain("", "", &[("BUNDLE_ONLY", "test")]), "web");
    assert_eq!(uncertain(":test do", ":test, optional: true do", &[]), "ast lint");
    assert_eq!(uncertain(":test do", ":test, optional: true do", &[("BUNDLE_WITH", "test")]), "");
    assert_eq!(uncertain("mri windows", "mri_31", &[]), "ast lint");
    assert_eq!(uncertain("require: false", "install_if: -> { ENV['CI'] }", &[]), "ast lint");
    assert_eq!(uncertain("require: false", "**options", &[]), "ast lint");
    assert_eq!(uncertain("platforms :jruby", "platforms :mri", &[]), "jdbc");
    assert_eq!(uncertain("\nend\n", "\n(\n", &[]), "ast lint markup web jdbc");
}

#[test]
fn an_edited_gemfile_makes_the_lockfile_stale() {
    let stale = |from, to| locked(&GEMFILE.replace(from, to), &[]).stale.unwrap_or_default();
    assert!(stale(" if ENV[\"PROFILE\"]", "").contains("asks for profiler"));
    assert!(stale("require: false", "require: false\ngem 'mock'").contains("asks for mock"));
    assert!(stale("~> 7.2", "~> 8.0").contains("requirement for web"));
    assert!(stale("gem \"jdbc\"", "").contains("jdbc is locked"));
    assert!(stale(", platforms: %i[ windows jruby ]", "").contains("zones is needed"));
    assert_eq!(stale("gem \"jdbc\"", "%w[jdbc].each { |name| gem name }"), "");
}

#[cfg(unix)]
#[test]
fn path_gems_are_judged_by_their_gemspec() {
    let gemspec = |name| format!("Gem::Specification.new do |s|\n  s.name = '{name}'\n  s.version = '1.0'\nend\n");
    let sources = [(".", "shop"), ("engines", "cart"), ("linked", "outside"), ("vendor/cache/kept", "kept")];
    let sections: String =
        sources.iter().map(|(at, name)| format!("PATH\n  remote: {at}\n  specs:\n    {name} (1.0)\n\n")).collect();
    let folder = folder_with(&[
        ("app/Gemfile", "gemspec\neval_gemfile 'more/Gemfile'\n"),
        ("app/more/Gemfile", "gem 'cart', path: 'engines'\ngem 'outside', path: 'linked'\ngem 'kept'\n"),
        ("app/Gemfile.lock", &format!("{sections}DEPENDENCIES\n  cart!\n  kept!\n  outside!\n  shop!\n")),
        ("app/shop.gemspec", &gemspec("shop")),
        ("app/engines/basket/engine.gemspec", &gemspec("cart")),
        ("app/vendor/cache/kept/kept.gemspec", &gemspec("kept")),
        ("outside/outside.gemspec", &gemspec("outside")),
    ]);
    let app = folder.path().join("app");
    std::os::unix::fs::symlink("../outside", app.join("linked")).unwrap();
    let read = || locked_in(&app, &[], "x86_64-linux-gnu");
    assert_eq!(names(&certain(&read()).expected), "kept outside");

    std::fs::write(app.join("engines/basket/engine.gemspec"), "Gem::Specification.new('cart', '1.1')").unwrap();
    assert_eq!(read().stale.unwrap(), "cart is locked at 1.0, but its gemspec says 1.1");
}
