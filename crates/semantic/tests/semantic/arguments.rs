//! Which calls a method takes.

use crate::check;

#[test]
fn a_class_s_super_is_checked_against_the_source() {
    check(
        "
class Bell; def ring(times) = times; end
class Gong < Bell; def ring = super(1, 2); end # => given 2
class Chime < Bell; def ring = super(1); end
class Buzzer < Bell; def ring(a, b) = super; end
module Muffled; def ring = super(1, 2); end
class Damped < Bell; include Muffled; end",
    );
}

#[test]
fn data_and_structs_take_their_members_in_more_than_one_way() {
    check(
        "
Size = Data.define(:width)
Size.new(1)
Size.new(widht: 1) # => missing width, unknown widht
Price = Data.define(:pence, :unit) { def initialize(pence:, unit: :gbp) = super }
Price.new(1)
Price.new(unit: :eur) # => missing pence
class Room < T::Struct; const :name, String; end
Room.new({ name: 'a' })
Room.new('a') # => given 1, missing name",
    );
}

#[test]
fn a_native_method_may_take_a_hash_of_options_but_no_misspelt_keyword() {
    check(
        "
'a'.lines(chomp: true)
'a'.lines(encoding: 1)
'a'.lines(chmop: true) # => unknown chmop
'a'.unpack('a', offset: 1)
'a'.unpack('a', strict: 1) # => given 2
'a'.pack('a', offset: 1) # => given 2
#- core/string.rbi
class String
  def lines(separator = nil, chomp: false); end
  def unpack(format); end
  def pack(format); end
end",
    );
}

#[test]
fn what_every_object_has_may_be_hidden_by_a_generated_method() {
    check(
        "
def helper(one) = one
class Page; def show = format; end # => given 0
class Mail; define_method(name.to_s) { 1 }; def show = format; end
Page.new.format
Page.new.helper
helper # => given 0
#- core/kernel.rbi
module Kernel; def format(template); end; def name; end; end",
    );
}

#[test]
fn a_call_that_does_not_fit_says_nothing_of_its_block() {
    check(
        "
class Suite
  test('a') { assert } # => given 1
  test('a', 'b') { assert } # => Suite.assert
end
#- core/kernel.rbi
module Kernel; def test(command, file); end; end",
    );
}

#[test]
fn a_private_method_takes_no_other_receiver_than_self() {
    check(
        "
class Safe
  def open(other) = [code, self.code, Safe.new.code] # => Safe#code
  def self.spare = new.dial
  private_class_method def self.master = 1
  private
  def code = 1
  def dial = 1
  def hinge = 1
  def self.count = 1
end
class Locker < Safe; def dial = 2; end
class Drawer < Safe; public :hinge; end
[Safe.count, Locker.new.dial, Drawer.new.hinge]
Safe.master # => Safe.master
module Tools; module_function def pick = 1; end
Tools.pick
class Proxy; def method_missing(*) = 1; private def target = 1; end
Proxy.new.target
#- core/module.rbi
class Module; def private_class_method(*names); end; def public(*names); end; end",
    );
}

#[test]
fn the_calls_in_a_sig_are_checked() {
    check(
        "
class Lamp
  sig { returns(T.nilable(String)) }
  def a; end
  sig { retruns(String) } # => T::Private::Methods::DeclBuilder#retruns
  def b; end
  sig { returns([T.nillable(String)]) } # => T.nillable
  def c; end
  sig { returns(T.nilable(String, Integer)) } # => given 2
  def d; end
end
#- core/builder.rbi
class T::Private::Methods::DeclBuilder; def returns(type); end; end",
    );
}
