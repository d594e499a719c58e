# frozen_string_literal: true

require "minitest/autorun"
%w[chart section].each { |file| require_relative "../../../bench/#{file}" }

class PageTest < Minitest::Test
  def test_replaces_its_own_section_alone
    Dir.mktmpdir do |folder|
      page = File.join(folder, "page.md")
      other = "× prose\n<!-- bench:b -->kept<!-- /bench:b -->\n"
      File.write(page, "<!-- bench:a -->\nold\n<!-- /bench:a -->\n#{other}")
      2.times { Bench::Section.new(page, "a").replace('new \0') }
      assert_equal "<!-- bench:a -->\n\nnew \\0\n\n<!-- /bench:a -->\n#{other}", File.read(page, encoding: "UTF-8")
      assert_raises(Bench::Failure) { Bench::Section.new(page, "c") }
    end
  end

  def test_bars_share_one_scale_and_need_a_figure_of_tapiocas
    ratios = { Bench::Row.tool("gem <all>", tapioca: 8.0) => 2.0, Bench::Row.tool("guard") => 99.0 }
    svg = Bench::Chart.new(ratios).to_s
    widths = svg.scan(/<rect x="#{Bench::Chart::LEFT}" y="\d+" width="([\d.]+)"/o).flatten.map(&:to_f)
    assert_equal [Bench::Chart::LONGEST_BAR / 4.0, Bench::Chart::LONGEST_BAR], widths
    assert_includes svg, ">gem &lt;all&gt;<"
  end
end
