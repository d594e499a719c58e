//! Each test has a line that is still reported, so that silence cannot come from checking nothing.

use crate::check;

#[test]
fn an_unknown_ancestor_may_have_any_method() {
    check(
        "
class Orphan < Lost; def speak = greet; end # => Lost
class Mixed; include Kernel.send(:pick); def speak = greet; end
class Stubbed < Later; def speak = greet; end
class Gem::TestCase; def speak = greet; end
class Gem::Known; def speak = greet; end # => Gem::Known#greet
#- todo.rbi
class Later; end
#- gems/gem.rbi
module Gem; class Known; end; end
module Kernel; def self.send(name); end; end",
    );
}

#[test]
fn what_a_script_does_at_the_top_level_silences_that_script_alone() {
    check(
        "
class Plain; end
Plain.new.greet # => Plain#greet
class Test::Case; def run = assert; end
#- script.rb
include Unknown
instance_eval File.read('settings.rb')
define_method(name) { 1 }",
    );
}

#[test]
fn method_missing_counts_unless_only_a_gem_declares_it() {
    check(
        "
class Palette; def method_missing(*) = 1; end
class Swatch < Palette; end
Swatch.new.ochre
Record.new.ochre # => Record#ochre
#- gems/record.rbi
class Record; def method_missing(*); end; end",
    );
}

#[test]
fn generated_methods_are_known_as_far_as_their_names_are() {
    check(
        r##"
class Player
  %i[shuffle repeat].each { |mode| define_method(:"#{mode}?") { false } }
  def self.track(name) = class_eval("def self.play_#{name} = 1")
  def self.delegate(*, **) = 1
  delegate :size, to: :list, prefix: true
end
[Player.new.shuffle?, Player.play_intro, Player.new.list_size(1)]
Player.new.paused? # => Player#paused?
Player.new.play_intro # => Player#play_intro"##,
    );
}

#[test]
fn hooks_and_macros_change_the_classes_that_use_them() {
    check(
        "
module Stamped
  def self.included(base) = base.extend(Macros)
  module Macros
    def stamped = send(:include, Marks)
  end
  module Marks; def mark = 1; end
end
class Letter; include Stamped; stamped; end
class Card; end
Card.include(Stamped)
Letter.new.mark
Card.stamped
Card.new.mark # => Card#mark
module Dated
  extend ActiveSupport::Concern
  class_methods { def newest = 1 }
  included { attr_accessor :date }
end
class Note; include Dated; end
[Note.newest, Note.new.date]
Note.date # => Note.date
#- gems/concern.rbi
module ActiveSupport; module Concern; def class_methods; end; def included; end; end; end",
    );
}

#[test]
fn self_may_be_a_subclass_or_a_host() {
    check(
        "
module Greeting
  def greet = [guest, gest] # => Greeting#gest
end
module Loose; def greet = anything; end
class Desk; include Greeting; def guest = 1; def open = key; end
class Safe < Desk; def key = 1; end
Desk.new.key # => Desk#key
Desk.new.bell if Desk.new.respond_to?(:bell)
module Loud; refine(String) { def shout = 1 }; end
'a'.shout",
    );
}

#[test]
fn a_model_has_dynamic_finders_and_lends_its_relations_its_class_methods() {
    check(
        "
class Post < ActiveRecord::Base; def self.recent = 1; end
[Post.find_by_title('a'), Post.all.find_by_title!('a'), Post.all.recent]
Post.find_by_titel('a') # => Post.find_by_titel
Post.all.rcent # => Post::PrivateRelation#rcent
#- gems/activerecord.rbi
module ActiveRecord; class Base; end; class Relation; end; end
#- dsl/post.rbi
class Post
  include GeneratedAttributeMethods
  sig { returns(PrivateRelation) }
  def self.all; end
  module GeneratedAttributeMethods; def title; end; end
  class PrivateRelation < ::ActiveRecord::Relation
    Elem = type_member { { fixed: ::Post } }
  end
end",
    );
}
