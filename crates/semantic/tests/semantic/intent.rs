//! Code that is meant to fail, or meant for another version.

use crate::check;

#[test]
fn a_test_for_a_version_excuses_its_branches() {
    check(
        "
if RUBY_VERSION >= '4' then 'a'.future else Past end
'a'.future if Shop::VERSION > 2
defined?(JRuby) && org
'a'.future if Shop::OPEN # => String#future
Shop::OPEN && org # => Object#org
#- shop.rb
RUBY_VERSION = String.pick
module Shop; VERSION = String.pick; OPEN = String.pick; end",
    );
}

#[test]
fn an_assertion_excuses_the_error_that_it_expects() {
    check(
        "
def assert_raises(error) = yield
def expect = yield
def raise_error(error) = error
assert_raises(NoMethodError) { 'a'.lost }
assert_raises(NameError) { Lost }
assert_raises(ArgumentError) { 'a'.length(1) }
expect { 'a'.lost }.to raise_error(NoMethodError).with_message('lost')
assert_raises(ArgumentError) { 'a'.lost } # => String#lost
assert_raises(NoMethodError) { Lost } # => Lost
expect { 'a'.lost }.not_to raise_error(NoMethodError) # => String#lost
#- core/errors.rbi
class NameError; end
class NoMethodError; end
class ArgumentError; end",
    );
}

#[test]
fn a_rescue_excuses_a_single_call() {
    check(
        "
begin; 'a'.lost; rescue NoMethodError; end
begin; Lost; rescue NameError; end
begin; 'a'.length; 'a'.lost; rescue NoMethodError; end # => String#lost
begin; 'a'.lost; rescue StandardError; end # => String#lost
begin; 'a'.length(1); rescue ArgumentError; end # => given 1
#- core/errors.rbi
class NameError; end
class NoMethodError; end
class ArgumentError; end",
    );
}
