# frozen_string_literal: true

require "minitest/autorun"
require "tmpdir"
%w[measurement scale/application scale/table].each { |file| require_relative "../../../bench/#{file}" }

class ScaleTest < Minitest::Test
  def test_the_seed_decides_every_byte
    assert_equal files(30), files(30)
    refute_equal files(30), files(30, seed: 1)
  end

  def test_each_model_has_a_table_and_each_file_is_ruby
    files = files(30)
    assert_equal 30, files.keys.grep(%r{\Aapp/models/\w+\d\.rb\z}).size
    assert_equal 30, files.fetch("db/schema.rb").scan("create_table").size
    files.each { |path, text| RubyVM::InstructionSequence.compile(text, path) if path.match?(/\.rbi?\z/) }
  end

  def test_growth_is_what_each_added_model_costs
    by_size = { 100 => [2.0, 100], 300 => [3.0, 150] }.transform_values do |cpu, megabytes|
      { "dsl" => Bench::Measurement.new(9.0, megabytes * 1024, cpu) }
    end
    expected = ["| dsl | 100 | 2.00 | 9.00 | 100 MB |  |  |", "|  | 300 | 3.00 | 9.00 | 150 MB | 5.0 ms | 256 KB |"]
    assert_equal expected, Bench::Scale::Table.new(by_size).to_s.lines(chomp: true).last(2)
  end

  private

  def files(size, **options)
    Dir.mktmpdir do |root|
      Bench::Scale::Application.new(size, **options).write(root)
      Dir.glob("**/*.*", base: root).to_h { |path| [path, File.read(File.join(root, path))] }
    end
  end
end
