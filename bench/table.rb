# frozen_string_literal: true

module Bench
  # The medians of several rounds, as Markdown.
  class Table
    HEADER = ["| Command | Seconds | Ratio to its floor | Peak memory of one process |", "|---|---:|---|---:|"].freeze

    #: (Array[Row] rows, Array[Hash[String, Measurement]] rounds) -> void
    def initialize(rows, rounds)
      @rows = rows
      @rounds = rounds
    end

    #: -> String
    def to_s = [*HEADER, *@rows.map { |row| line(row) }].join("\n")

    private

    #: (Row row) -> String
    def line(row)
      seconds = median(row.name, &:seconds)
      ratio = "#{digits(seconds / median(row.floor, &:seconds))} × #{row.floor}" if row.floor
      "| #{row.name} | #{digits(seconds)} | #{ratio} | #{(median(row.name, &:peak_kib) / 1024).round} MB |"
    end

    #: (String name) { (Measurement) -> Numeric } -> Float
    def median(name)
      values = @rounds.map { |round| yield round.fetch(name) }.sort
      (values[(values.size - 1) / 2] + values[values.size / 2]) / 2.0
    end

    #: (Float number) -> String
    def digits(number) = format(number < 0.1 ? "%.3f" : "%.2f", number)
  end
end
