# frozen_string_literal: true

require "minitest/autorun"
%w[round rows].each { |file| require_relative "../../../bench/#{file}" }

class RowsTest < Minitest::Test
  Row = Bench::Row

  def test_each_row_has_its_own_name_and_needs_only_rows_above_it
    Bench::ROWS.each_with_object([]) do |row, above|
      refute_includes above, row.name
      assert_empty row.prerequisites - above
      above << row.name
    end
  end

  def test_a_chosen_row_brings_what_it_needs
    names = Row.matching(Bench::ROWS, /nothing changed/).map(&:name)
    assert_equal ["bundle floor", "`gem --all`", "app floor", "`dsl`", "`dsl --verify`, nothing changed"], names
  end

  def test_a_row_gets_the_cache_and_the_edit_that_it_asks_for_in_a_copy
    rows = [
      shell("fill", "touch $TAPIOCA_RS_CACHE_DIR/entry"),
      shell("cold", "test ! -e $TAPIOCA_RS_CACHE_DIR/entry"),
      shell("warm", "test -e $TAPIOCA_RS_CACHE_DIR/entry && grep scope book.rb", cache_of: "fill", edit: "book.rb")
    ]
    Dir.mktmpdir do |app|
      File.write("#{app}/book.rb", "class Book\nend\n")
      round = Bench::Round.new(app:, tool: "sh")
      assert_equal %w[fill cold warm], round.measure(rows).keys
      assert_raises(Bench::Failure) { round.measure([shell("unedited", "grep scope book.rb")]) }
    end
  end

  private

  def shell(name, script, **options) = Row.new(name, [Row::TOOL, "-c", script], **options)
end
