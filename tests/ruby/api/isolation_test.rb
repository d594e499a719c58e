# frozen_string_literal: true

require "minitest/autorun"
require_relative "../../../runtime/tapioca/helpers/test/content"
require_relative "../../../runtime/tapioca/helpers/test/isolation"

# Its methods are not named `test_…`, so only the tests below run them.
class IsolatedSubject < Minitest::Test
  include Tapioca::Helpers::Test::Isolation
  include Tapioca::Helpers::Test::Content

  def defines = assert(add_ruby_file("leak.rb", "class Leak; end") && defined?(Leak))
  def objects_in_a_folder = flunk(tmp_path)
  def skips = skip("not today")
  def raises_its_own_class = raise(Object.const_set(:OnlyThere, Class.new(StandardError)), "far away")
  def dies = Process.kill(:KILL, Process.pid)
end

class IsolationTest < Minitest::Test
  { "a fork" => nil, "a new Ruby" => "1" }.each do |place, no_fork|
    define_method("test_results_come_back_from #{place}") do
      ENV["NO_FORK"] = no_fork
      assert_equal no_fork.nil?, Tapioca::Helpers::Test::Isolation.forking_env?

      assert_equal [true, 1], outcome(:defines).then { [_1.passed?, _1.assertions] }
      refute Object.const_defined?(:Leak)
      assert_predicate outcome(:skips), :skipped?
      assert_match(/OnlyThere: far away\n.*isolation_test\.rb:\d+/, outcome(:raises_its_own_class).failure.message)
      assert_match(/ended without a result.*SIGKILL/, outcome(:dies).failure.message)

      failure = outcome(:objects_in_a_folder).failure
      assert_includes failure.location, "isolation_test.rb:"
      assert_includes failure.message, "tapioca-rs-test-"
      refute_path_exists failure.message
    ensure
      ENV.delete("NO_FORK")
    end
  end

  private

  def outcome(name) = IsolatedSubject.new(name.to_s).run
end
