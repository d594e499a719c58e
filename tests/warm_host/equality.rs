//! A warm host leaves the same files as a cold `dsl`, whatever was edited.

use std::fs;

use tapioca_generate::warm::Cancellation;

use crate::project::{Project, refresh};

enum Change {
    AddLine(&'static str),
    Replace(&'static str, &'static str),
    Create(&'static str),
    Delete,
}

/// Each file, its change, and whether the boot has read the file before its first checkpoint.
const EDITS: [(&str, Change, bool); 13] = [
    ("app/models/book.rb", Change::AddLine("scope :thick, -> { all }"), false),
    ("app/models/concerns/tagged.rb", Change::AddLine("attribute :tag, :string"), false),
    ("app/models/shelf.rb", Change::AddLine("scope :high, -> { all }"), false),
    ("app/models/comic.rb", Change::Create("class Comic < Book\nend\n"), false),
    ("app/models/novel.rb", Change::Delete, false),
    ("app/models/zeal.rb", Change::Create("class Zeal\n  Author.scope :keen, -> { all }\nend\n"), false),
    ("config/routes.rb", Change::AddLine("resources :authors"), false),
    ("config/shelves.yml", Change::Replace("dusty", "musty"), false),
    ("config/oak.shelf", Change::Create(""), false),
    ("config/initializers/shelves.rb", Change::AddLine("Rails.configuration.x.shelf_scopes << :low"), false),
    ("config/application.rb", Change::AddLine("config.to_prepare { Shelf.attribute :depth, :float }"), true),
    ("db/schema.rb", Change::Replace("t.boolean \"signed\"", "t.integer \"signed\""), false),
    ("sorbet/tapioca/compilers/labels.rb", Change::AddLine("model.create_method('caption')"), false),
];

fn apply(project: &Project, path: &str, change: &Change) {
    match change {
        Change::AddLine(line) => project.add_line(path, line),
        Change::Replace(old, new) => project.replace(path, old, new),
        Change::Create(text) => project.write(path, text),
        Change::Delete => fs::remove_file(project.root.join(path)).unwrap(),
    }
}

#[test]
fn after_each_of_a_seeded_sequence_of_edits() {
    let seed = std::env::var("SEED").map_or(7, |seed| seed.parse().unwrap());
    let mut random = fastrand::Rng::with_seed(seed);
    let (warm, cold) = (Project::rails(), Project::rails());
    let mut host = warm.host();
    refresh(&mut host, &[]).unwrap();

    let mut edits = EDITS;
    random.shuffle(&mut edits);
    for (path, change, needs_boot) in &edits {
        let (before, boots) = (warm.rbis(), warm.boots());
        [&warm, &cold].into_iter().for_each(|project| apply(project, path, change));
        // Not every edit is announced.
        refresh(&mut host, &[*path][..random.usize(0..=1)]).unwrap();
        cold.tapioca(&["dsl"]);
        assert!(warm.rbis() != before, "{path} changed nothing");
        assert_eq!(warm.rbis(), cold.rbis(), "after {path}");
        assert_eq!(warm.boots() - boots, usize::from(*needs_boot), "boots for {path}");
    }
}

#[test]
fn a_saved_model_comes_first_and_does_not_flicker() {
    let project = Project::rails();
    let mut host = project.host();
    // Only a run that loads everything sees this scope.
    project.write("app/models/zeal.rb", "class Zeal\n  Novel.scope :keen, -> { all }\nend\n");
    refresh(&mut host, &[]).unwrap();

    project.replace("app/models/novel.rb", "end", "scope :long, -> { all }\nend");
    project.add_line("app/models/book.rb", "scope :thick, -> { all }");
    let written = refresh(&mut host, &["app/models/novel.rb"]).unwrap();
    assert_eq!(written[..2], ["novel.rbi", "atlas.rbi"]);
    assert!(project.rbis()["novel.rbi"].contains("def keen("));

    project.replace("app/models/novel.rb", "long", "short");
    assert_eq!(refresh(&mut host, &["app/models/novel.rb"]).unwrap(), ["novel.rbi"]);
}

#[test]
fn a_database_that_the_boot_asks_may_change_unseen() {
    let project = Project::rails();
    let execute = |sql| {
        project.run(
            "ruby",
            &["-rsqlite3", "-e", "SQLite3::Database.new(ARGV[0]).execute(ARGV[1])", "db/development.sqlite3", sql],
        )
    };
    execute("CREATE TABLE shelves (id integer PRIMARY KEY)");
    project.add_line("app/models/shelf.rb", "column_names.each { |name| scope \"by_#{name}\", -> { order(name) } }");
    let mut host = project.host();
    host.warm_up(&Cancellation::default()).unwrap();

    execute("ALTER TABLE shelves ADD COLUMN width integer");
    refresh(&mut host, &[]).unwrap();
    assert!(project.rbis()["shelf.rbi"].contains("def by_width("));
    assert_eq!(project.boots(), 1);
}

#[test]
fn without_rails_and_with_the_project_s_settings() {
    let project = Project::of(&["gauges"]);
    let mut host = project.host();
    refresh(&mut host, &[]).unwrap();
    project.write("lib/gauges.rb", &(project.read("lib/gauges.rb") + "class Wind < Gauge; end\n"));
    project.write("sorbet/tapioca/config.yml", "dsl:\n  compiler_options:\n    Type: Integer\n");
    refresh(&mut host, &["lib/gauges.rb"]).unwrap();
    assert!(project.rbis()["wind.rbi"].contains("returns(Integer)"));

    host.share().unwrap();
    let said = project.tapioca(&["dsl", "--verify", "--verbose"]);
    assert!(said.contains("warm host is not used: it is another build of tapioca-rs"), "{said}");
}
