# frozen_string_literal: true

module Bench
  # The medians of several rounds, as Markdown.
  class Table
    HEADER = [
      "| Command | Seconds | Ratio to its floor | Tapioca's ratio | Peak memory of one process |",
      "|---|---:|---|---:|---:|"
    ].freeze

    #: (Numeric number) -> String
    def self.digits(number) = format("%.#{2 + [0.1, 0.001].count { |bound| number < bound }}f", number)

    #: (Array[Row] rows, Array[Hash[String, Measurement]] rounds) -> void
    def initialize(rows, rounds)
      @rows = rows
      @rounds = rounds
    end

    #: -> String
    def to_s = [*HEADER, *@rows.map { |row| line(row) }].join("\n")

    #: -> Hash[Row, Float]
    def ratios = @rows.select(&:floor).to_h { |row| [row, median(row.name, &:seconds) / median(row.floor, &:seconds)] }

    private

    #: (Row row) -> String
    def line(row)
      ratio = "#{Table.digits(ratios.fetch(row))} × #{row.floor}" if row.floor
      megabytes = (median(row.name, &:peak_kib) / 1024).round
      "| #{row.name} | #{Table.digits(median(row.name, &:seconds))} | #{ratio} | #{row.tapioca} | #{megabytes} MB |"
    end

    #: (String name) { (Measurement) -> Numeric } -> Float
    def median(name)
      values = @rounds.map { |round| yield round.fetch(name) }.sort
      (values[(values.size - 1) / 2] + values[values.size / 2]) / 2.0
    end
  end
end
