# frozen_string_literal: true

require "minitest/autorun"
require_relative "../../../runtime/tapioca/dsl"

class PipelineTest < Minitest::Test
  Pipeline = Tapioca::Dsl::Pipeline
  Apple = Class.new
  Pear = Class.new

  class Plain < Tapioca::Dsl::Compiler
    def self.gather_constants = [Pear, Apple, Class.new]
    def decorate = root.create_path(constant) { _1.create_method("peel") }
  end

  class Better < Plain
    def self.opt_in? = true
    def self.replaces = Plain
    def self.strictness = "false"
  end

  class Unfinished < Tapioca::Dsl::Compiler
    def self.opt_in? = true
  end

  class Broken < Plain
    def self.opt_in? = true
    def decorate = RBI::Rewriters
  end

  def test_constants_come_named_and_sorted
    assert_equal([Apple, Pear], pipeline.run { |constant, _| constant })
    assert_equal([Pear], pipeline(skipped_constants: [Apple]).run { |constant, _| constant })
  end

  def test_an_enabled_compiler_replaces_another_unless_it_is_excluded
    assert_equal [Plain], pipeline.active_compilers
    assert_equal [Better], pipeline(enabled_compilers: [Better]).active_compilers
    assert_equal [Plain], pipeline(enabled_compilers: [Better], excluded_compilers: [Better]).active_compilers
    assert_equal "false", pipeline(enabled_compilers: [Better]).rbi_for_constant(Apple).strictness
  end

  def test_enrich_declares_no_method_twice
    count = ->(enrich) { pipeline(requested_compilers: [Plain, Better], enrich:).rbi_for_constant(Apple) }
    assert_equal([2, 1], [false, true].map { count.call(_1).root.nodes.first.nodes.size })
  end

  def test_a_failure_names_the_compiler_and_the_constant
    failure = assert_raises(Pipeline::CompilerFailed) { pipeline(requested_compilers: [Broken]).run { nil } }
    assert_match(/`PipelineTest::Broken` failed to generate RBI for `PipelineTest::Apple`/, failure.message)
    assert_match(/RBI::Rewriters.*add that gem to the Gemfile/, failure.message)
    assert(failure.cause.backtrace.any? { _1.match?(/pipeline_test\.rb:\d+:in .*decorate/) })
  end

  def test_a_compiler_without_gather_constants_is_told_what_to_define
    failure = assert_raises(Pipeline::CompilerFailed) { pipeline(requested_compilers: [Unfinished]).run { nil } }
    assert_match(/failed to gather its constants: .* must define `self.gather_constants`/, failure.message)
  end

  private

  def pipeline(**options) = Pipeline.new(requested_constants: [], **options)
end
