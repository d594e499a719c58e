use serde_json::{Value, json};
use tapioca_queries::{BYTES_PER_TOKEN, ContextOptions, Format, Project};

use crate::fixture::{Fixture, rows};

const BLOG: &str = "
#- sorbet/rbi/gems/activerecord@7.2.rbi
module ActiveRecord
  class Base; def save; end; end
  class Relation; def where(*all); end; end
end
#- app/models/post.rb
# An article. It has more to say.
class Post < ActiveRecord::Base
  belongs_to :author
  scope :recent, -> { where }
end
#- sorbet/rbi/dsl/post.rbi
class Post
  include GeneratedAttributeMethods
  include GeneratedAssociationMethods
  extend GeneratedRelationMethods
  module GeneratedAttributeMethods
    sig { returns(::String) }
    def title; end
    def title_before_type_cast; end
  end
  module GeneratedAssociationMethods
    sig { returns(T.nilable(::Author)) }
    def author; end
    sig { returns(::Tag::PrivateCollectionProxy) }
    def tags; end
  end
  module GeneratedRelationMethods
    def recent(*all); end
    def tagged(*all); end
    def where(*all); end
  end
end
#- app/services/publisher.rb
class Publisher
  #: (Post post) -> void
  def call(post)
    post.title.upcase
    post.save
    Post.recent
  end
end
#- app/controllers/posts_controller.rb
class PostsController
  def create = Publisher.new.call(Post.new)

  private

  def load; end
end
#- app/models/concerns/tagged.rb
module Tagged
  def tag; end
end
#- spec/publisher_spec.rb
Publisher.new";

fn context(project: &Project, words: &[&str], budget: usize, format: Format) -> tapioca_queries::Result<String> {
    let subjects = project.subjects(&words.iter().map(|it| it.to_string()).collect::<Vec<_>>())?;
    project.context(&subjects, ContextOptions { budget, graph: true, format })
}

fn section(words: &[&str], key: &str) -> Value {
    let text = context(&Fixture::new(BLOG).project, words, usize::MAX, Format::Json).unwrap();
    let all: Value = serde_json::from_str(&text).unwrap();
    all["sections"].as_array().unwrap().iter().find(|it| it["key"] == key).unwrap()["entries"].clone()
}

#[test]
fn a_file_has_its_interfaces_callers_and_tests() {
    let names = |key| rows(&section(&["app/services/publisher.rb"], key), &["name", "signature", "line"]);
    assert_eq!(
        names("interfaces"),
        ["Post  < ActiveRecord::Base 2", "Post#title () -> String null", "Post.recent (*all) 4"]
    );
    // The fixture's `String` comes from a gem's RBI.
    assert_eq!(names("gem_interfaces"), ["String#upcase () -> String null", "ActiveRecord::Base#save () null"]);
    assert_eq!(names("callers"), ["PostsController#create null 2"]);
    assert_eq!(names("tests"), ["spec/publisher_spec.rb null 1"]);
}

#[test]
fn a_model_has_what_its_source_and_its_rbi_declare() {
    let post = &section(&["Post"], "classes")[0];
    let expected = json!([
        { "label": "columns", "items": ["title: String"], "cut": 0 },
        { "label": "associations", "items": ["belongs_to author: Author", "tags: [Tag]"], "cut": 0 },
        { "label": "scopes", "items": ["recent", "tagged"], "cut": 0 },
    ]);
    assert_eq!((&post["summary"], &post["facts"]), (&json!("An article."), &expected));
}

#[test]
fn the_map_sorts_classes_by_their_part() {
    let names = |key| rows(&section(&[], key), &["name"]).join(" ");
    let found = ["central_classes", "models", "services", "controllers", "concerns"].map(names);
    assert_eq!(found, ["Post Publisher", "Post", "Publisher", "PostsController", "Tagged"]);
    assert_eq!(section(&[], "controllers")[0]["facts"][0]["items"], json!(["create"]));
}

#[test]
fn every_budget_is_kept_and_every_cut_is_told() {
    let project = Fixture::new(BLOG).project;
    for (words, format) in [(&[][..], Format::Text), (&["Publisher"], Format::Markdown), (&["Post"], Format::Json)] {
        let whole = context(&project, words, usize::MAX, format).unwrap();
        let answers =
            (1..whole.len()).step_by(7).filter_map(|it| Some((it, context(&project, words, it, format).ok()?)));
        let mut cuts = 0;
        for (budget, text) in answers {
            assert!(text.len() < budget * BYTES_PER_TOKEN, "{budget}: {text}");
            let tells = match serde_json::from_str::<Value>(&text) {
                Ok(json) => json["cut"] != json!({}) || text.contains(r#""names":[""#),
                Err(_) => text.contains("Cut to fit") || text.contains("By name only"),
            };
            assert_eq!(tells, text != whole, "{budget}: {text}");
            cuts += usize::from(tells);
        }
        assert!(cuts > 10);
    }
    assert!(context(&project, &[], 5, Format::Text).unwrap_err().to_string().contains("Give at least"));
}

#[test]
fn a_misspelt_subject_gets_a_suggestion() {
    let problem = |word| Fixture::new(BLOG).project.subjects_named(word).unwrap_err().to_string();
    assert!(problem("Post#titel").ends_with("Did you mean `Post#title`?"));
    assert!(problem("Pubisher#call").ends_with("Did you mean `Publisher#call`?"));
    assert!(problem("app/none.rb").contains("is no Ruby file of this project"));
}
