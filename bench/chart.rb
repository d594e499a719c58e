# frozen_string_literal: true

require_relative "table"

module Bench
  # Our ratios beside Tapioca's, as horizontal bars in SVG. Rows without a figure for Tapioca are left out.
  class Chart
    WIDTH = 820
    LEFT = 240
    LONGEST_BAR = 520
    TOP = 84
    ROW_HEIGHT = 38
    BAR_HEIGHT = 14
    OURS = "#0b62c4"
    THEIRS = "#b4b9c0"
    TITLE = "Time as a multiple of the floor (shorter is faster)"

    #: (Hash[Row, Float] ratios) -> void
    def initialize(ratios)
      @ratios = ratios.select { |row, _| row.tapioca }
      @unit = LONGEST_BAR / [1.0, *@ratios.values, *@ratios.keys.map(&:tapioca)].max
      @bottom = TOP + (@ratios.size * ROW_HEIGHT)
    end

    #: -> String
    def to_s
      rows = @ratios.each_with_index.flat_map { |(row, ratio), index| pair(row, ratio, TOP + (index * ROW_HEIGHT)) }
      <<~SVG
        <svg xmlns="http://www.w3.org/2000/svg" width="#{WIDTH}" height="#{@bottom + 30}" viewBox="0 0 #{WIDTH} #{@bottom + 30}" role="img" font-family="sans-serif" font-size="13" fill="#1f2328">
        <title>#{TITLE}</title>
        <rect width="100%" height="100%" fill="#fff"/>
        #{[*heading, *floor_line, *rows].join("\n")}
        </svg>
      SVG
    end

    private

    #: -> Array[String]
    def heading
      [
        text(16, 28, TITLE, 'font-size="16" font-weight="bold"'),
        bar(16, 44, BAR_HEIGHT, OURS), text(36, 56, "tapioca-rs"),
        bar(130, 44, BAR_HEIGHT, THEIRS), text(150, 56, "Tapioca 0.20.0, recorded elsewhere beside the same floors")
      ]
    end

    #: -> Array[String]
    def floor_line
      left = (LEFT + @unit).round(1)
      [
        %(<path d="M#{left} #{TOP - 8}V#{@bottom + 4}" stroke="#8c959f" stroke-dasharray="3 3"/>),
        text(left - 4, @bottom + 18, "1 × floor: plain Ruby loading the same bundle or application", 'fill="#59636e"')
      ]
    end

    #: (Row row, Float ratio, Integer top) -> Array[String]
    def pair(row, ratio, top)
      [
        text(LEFT - 10, top + BAR_HEIGHT + 5, row.name.delete("`"), 'text-anchor="end"'),
        *labelled_bar(top, ratio, Table.digits(ratio), OURS),
        *labelled_bar(top + BAR_HEIGHT + 1, row.tapioca, row.tapioca.to_s, THEIRS)
      ]
    end

    # A short bar's figure goes past the floor's line, which would otherwise cross it.
    #: (Integer top, Float ratio, String label, String colour) -> Array[String]
    def labelled_bar(top, ratio, label, colour)
      style = colour == OURS ? %(fill="#{OURS}" font-weight="bold") : 'fill="#59636e"'
      left = LEFT + ([ratio, 1].max * @unit) + 5
      [bar(LEFT, top, [ratio * @unit, 1].max, colour), text(left, top + 12, label, style)]
    end

    #: (Numeric left, Numeric top, Numeric width, String colour) -> String
    def bar(left, top, width, colour)
      %(<rect x="#{left}" y="#{top}" width="#{width.round(1)}" height="#{BAR_HEIGHT}" fill="#{colour}"/>)
    end

    #: (Numeric left, Numeric baseline, String words, ?String? style) -> String
    def text(left, baseline, words, style = nil)
      %(<text #{[%(x="#{left.round(1)}" y="#{baseline}"), *style].join(" ")}>#{words.encode(xml: :text)}</text>)
    end
  end
end
