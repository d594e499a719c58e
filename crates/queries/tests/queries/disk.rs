use std::fs;
use std::path::Path;

use crate::fixture::{Fixture, write};

#[test]
fn a_gems_rbi_leads_to_its_source_if_that_is_installed() {
    let fixture = Fixture::on_disk(
        "
#- Gemfile
#- Gemfile.lock
PATH
  remote: ../nowhere
  specs:
    lid (1.0)

GEM
  remote: https://gems.example/
  specs:
    cup (2.0)
#- .bundle/config
BUNDLE_PATH: \"vendor/bundle\"
#- sorbet/config
.
--ignore=vendor/
#- vendor/bundle/ruby/3.3.0/gems/cup-1.0/lib/cup.rb
#- vendor/bundle/ruby/3.3.0/gems/cup-2.0/lib/cup.rb
class Cup
  def fill; end
end
#- sorbet/rbi/gems/cup@2.0.rbi
# source://cup//lib/cup.rb#1
class Cup
  # To the brim.
  #
  # pkg:gem/cup#lib/cup.rb:2
  sig { void }
  def fill; end
end
#- sorbet/rbi/gems/lid@1.0.rbi
# pkg:gem/lid#lib/lid.rb:1
class Lid; end
",
    );
    let project = &fixture.project;
    let definitions = |name| fixture.show(&project.definitions(&project.symbols_named(name)[0]));
    assert_eq!(definitions("Cup"), ["vendor/bundle/ruby/3.3.0/gems/cup-2.0/lib/cup.rb:1 Cup"]);
    assert_eq!(definitions("Cup#fill"), ["vendor/bundle/ruby/3.3.0/gems/cup-2.0/lib/cup.rb:2 fill"]);
    assert_eq!(definitions("Lid"), ["sorbet/rbi/gems/lid@1.0.rbi:2 Lid"]);
    assert_eq!(project.describe(&project.symbols_named("Cup#fill")[0]).unwrap().documentation, "To the brim.");
}

#[test]
fn a_refresh_follows_the_disk_and_keeps_unsaved_texts() {
    let Fixture { mut project, root, .. } = Fixture::on_disk("\n#- a.rb\nAa = 1\n#- b.rb\nBb = 1\n#- old/c.rb\nCc = 1");
    let root = root.as_ref().unwrap().path();
    let known = |project: &tapioca_queries::Project| {
        ["Aa", "Bb", "Cc", "Dd", "Saved", "Unsaved"]
            .into_iter()
            .filter(|it| project.workspace().find_constant(it).is_some())
            .collect::<Vec<_>>()
    };
    assert!(project.refresh().unwrap().is_empty());

    project.set_unsaved(Path::new("a.rb"), b"Unsaved = 1"[..].into());
    write(&root.join("a.rb"), "Saved = 1");
    write(&root.join("d.rb"), "Dd = 1");
    fs::remove_dir_all(root.join("old")).unwrap();
    assert_eq!(project.refresh().unwrap().len(), 3);
    assert_eq!(known(&project), ["Bb", "Dd", "Unsaved"]);

    write(&root.join("sorbet/config"), ".\n--ignore=b.rb\n");
    project.refresh().unwrap();
    assert_eq!(known(&project), ["Dd", "Unsaved"]);
    project.drop_unsaved(Path::new("a.rb"));
    assert_eq!(known(&project), ["Dd", "Saved"]);
}

#[test]
fn only_what_other_files_can_see_concerns_them() {
    let concerns_others = |text: &str| {
        let mut fixture = Fixture::new("\n#- a.rb\nclass A < B\n  #: (Integer) -> void\n  def c(d) = 1\nend");
        fixture.project.set_unsaved(Path::new("a.rb"), text.as_bytes().into())
    };
    assert!(!concerns_others("\nclass A < B\n  #: (Integer) -> void\n  def c(d) = E.new\nend"));
    assert!(concerns_others("class A < E\n  #: (Integer) -> void\n  def c(d) = 1\nend"));
    assert!(concerns_others("class A < B\n  #: (Integer) -> void\n  def e(d) = 1\nend"));
    assert!(concerns_others("class A < B\n  #: (String) -> void\n  def c(d) = 1\nend"));
    assert!(concerns_others("class A < B\n  #: (?Integer) -> void\n  def c(d = 1) = 1\nend"));
}
