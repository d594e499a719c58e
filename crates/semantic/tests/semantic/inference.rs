use crate::check;

#[test]
fn receivers_that_are_known_without_a_signature() {
    check(
        "
class Till
  NAME = 'till'.freeze
  def self.open = new.total
  def total = totl # => Till#totl
  def reopen = self.class.opn # => Till.opn
  def label = NAME.lenght # => String#lenght
end
till = Till.new
till.open # => Till#open
till.total.anything
till.sum ||= 1 # => Till#sum
1.succ.length # => Integer#length",
    );
}

#[test]
fn chains_follow_signatures_overloads_and_generics() {
    check(
        "
class Crate
  extend T::Generic
  Cargo = type_member
  Label = T.type_alias { T.any(String, Integer) }
  sig { returns(T.nilable(Cargo)) }
  attr_reader :cargo
  sig { returns(T.attached_class) }
  def self.build = new
  sig { params(names: T::Array[String], label: Label).void }
  def stamp(names, label)
    @first = T.let(names.first, T.nilable(String))
    T.must(@first).succ # => String#succ
    names.first(2).length # => Array#length
    names.each { |name| name.succ } # => String#succ
    names.map(&:length).first&.length # => Integer#length
    label.length.succ
    label.size # => String|Integer#size
  end
end
class Box < Crate; end
Box.build.lid # => Box#lid
Crate[String].new.cargo.succ # => String#succ",
    );
}

#[test]
fn rbs_comments_count_as_signatures_and_assertions() {
    check(
        "
class Yacht
  #: Integer
  attr_reader :crew
  #: (
  #|   String, ?depth: Integer
  #| ) -> Array[String]
  def moor(rope, depth: 1)
    rope.succ # => String#succ
    depth.length # => Integer#length
    knot = rope #: as Integer
    knot.length # => Integer#length
    @spare = [] #: Array[Integer]
  end
  def sail = [moor('a').first.succ, crew.length] # => String#succ, Integer#length
  def drift = @spare.first.length # => Integer#length
end",
    );
}

#[test]
fn a_local_follows_branches_loops_and_tests() {
    check(
        "
def flow(flag, thing)
  value = 'a'
  value = value.length
  value.length # => Integer#length
  value = 'b' if flag
  value.length
  found = 1
  [1].each { found.length; found = 'c' }
  found.length
  count = 'd'
  [1].each { |count| count.succ }
  count.succ # => String#succ
  case thing
  when Integer then thing.length # => Integer#length
  end
  return unless thing.is_a?(String)
  thing.succ # => String#succ
rescue StandardError => error
  error.code # => StandardError#code
end",
    );
}

#[test]
fn arguments_are_matched_as_ruby_does() {
    check(
        "
class Lab
  def initialize(name) = name
  def mix(first, second = nil, heat:, stir: false) = first
  def log(options) = options
  def relay(...) = mix(...)
  alias blend mix
  def run(list, options)
    mix(1, heat: 1)
    mix(heat: 1) # => given 0
    blend(1, 2, 3, heat: 1) # => given 3
    mix(1, stor: 1) # => missing heat, unknown stor
    mix(*list)
    mix(1, **options)
    log(level: 1)
    log(1, level: 1) # => given 2
  end
end
Lab.new # => given 0
Class.new.new(1)",
    );
}

#[test]
fn structs_and_enums_define_their_members() {
    check(
        "
Point = Struct.new(:x, :y) { def sum = [x, z] } # => Point#z
Point.new(1).y = 2
Point.new(1, 2, 3) # => given 3
Size = Data.define(:width)
Size.new(width: 1).width = 2 # => Size#width=
class Room < T::Struct
  const :name, String
  prop :beds, Integer, default: 1
end
Room.new(name: 'a').name.succ # => String#succ
Room.new(beds: 2) # => missing name
class Suit < T::Enum
  enums { Hearts = new }
end
Suit::Hearts.colour # => Suit#colour",
    );
}

#[test]
fn a_block_keeps_or_takes_the_self_that_is_declared() {
    check(
        "
class Day; def lesson = 1; end
class Week
  sig { params(block: T.proc.bind(Day).void).void }
  def self.monday(&block) = block
  def twice = [yield, yield]
  def plan(builder)
    Week.monday { [lesson, twice] } # => Day#twice
    twice { lesson } # => Week#lesson
    builder.each { lesson } # => Week#lesson
    builder.draw { corridor }
    builder.draw { T.bind(self, Day); corridor } # => Day#corridor
    instance_eval { corridor }
    -> { lesson }
  end
end",
    );
}

#[test]
fn implicit_block_parameters_have_what_is_yielded() {
    check(
        "
['a'].each { it.succ } # => String#succ
['a'].each { _1.succ } # => String#succ
[['a', 1]].each { [_1.length, _2.length] } # => Integer#length
'a'.tap { |text| text.succ } # => String#succ
#- core/kernel.rbi
module Kernel; def tap(&block); end; end",
    );
}

#[test]
fn a_lambda_keeps_the_self_of_an_object_but_not_of_a_class() {
    check(
        "
class Post
  RECENT = -> { newest }
  def self.hook = proc { newest }
  def title = 1
  def later = [-> { titel }, proc { title(1) }] # => Post#titel, given 1
  def lent = -> { elsewhere }
  def at_once = Array.new { elsewhere } # => Post#elsewhere
  def made = Class.new { newest }
end
class Other; def elsewhere = 1; end
#- core/kernel.rbi
module Kernel; def proc(&block); end; end",
    );
}

#[test]
fn a_block_or_a_proc_returns_what_the_signature_says() {
    check(
        "
class Pipe
  #: (^-> Integer) { -> String } -> void
  def run(source, &block)
    yield.succ # => String#succ
    block.call.succ # => String#succ
    source.call.length # => Integer#length
  end
  #: { -> void } -> void
  def drain = yield.anything
  def plain = yield.anything
end
#- core/proc.rbi
class Proc; def call(*arguments); end; end",
    );
}

#[test]
fn elements_are_followed_through_ranges_and_searches() {
    check(
        "
class Shelf
  #: (Array[String?] names, Class[String] type) -> void
  def read(names, type)
    (1..3).each { |page| page.length } # => Integer#length
    (1..names.sample).each { |page| page.length }
    names.compact.first.succ # => String#succ
    names.find { true }.succ # => String#succ
    type.new.succ # => String#succ
  end
end
#- core/more.rbi
class Range
  Elem = type_member
  sig { params(block: T.proc.params(element: Elem).void).void }
  def each(&block); end
end
class Array
  def compact; end
  def sample; end
  sig { params(ifnone: T.untyped, block: T.proc.void).returns(T.untyped) }
  sig { params(block: T.proc.void).returns(T.nilable(Elem)) }
  def find(ifnone = nil, &block); end
end",
    );
}
