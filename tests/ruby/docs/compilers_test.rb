# frozen_string_literal: true

require "minitest/autorun"
require_relative "compilers_page"

class CompilersPageTest < Minitest::Test
  def page = @page ||= CompilersPage.new

  def test_the_page_is_current
    File.write(CompilersPage::PATH, page.text) if ENV["UPDATE_SNAPSHOTS"] == "1"

    assert_equal page.text, File.read(CompilersPage::PATH, encoding: "UTF-8"),
                 "docs/compilers.md is stale. Run `UPDATE_SNAPSHOTS=1 ruby tests/ruby/docs/compilers_test.rb`."
  end

  def test_each_compiler_is_explained_and_shows_an_example_with_its_rbi
    refute_empty page.entries
    page.entries.each do |entry|
      assert_match(/\A\w.*^```(ruby|yaml)$.*^```rbi$/m, entry.text, "The comment above #{entry.name} is incomplete.")
    end
  end
end
