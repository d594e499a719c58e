# frozen_string_literal: true

require "minitest/autorun"
%w[measurement rows table].each { |file| require_relative "../../../bench/#{file}" }

class TableTest < Minitest::Test
  ROWS = [Bench::Row.floor("floor", "nil"), Bench::Row.tool("gem", floor: "floor", tapioca: 9.5)].freeze

  def test_divides_the_median_of_a_row_by_that_of_its_floor
    rounds = [[9.0, 5.0, 30], [1.0, 60.0, 10], [2.0, 3.0, 20]].map do |floor, tool, megabytes|
      { "floor" => Bench::Measurement.new(floor, 1024), "`gem`" => Bench::Measurement.new(tool, megabytes * 1024) }
    end
    assert_equal "| `gem` | 5.00 | 2.50 × floor | 9.5 | 20 MB |", last_line(rounds)
    assert_equal "| `gem` | 32.50 | 6.50 × floor | 9.5 | 20 MB |", last_line(rounds.first(2))
  end

  private

  def last_line(rounds) = Bench::Table.new(ROWS, rounds).to_s.lines.last
end
