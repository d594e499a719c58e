# frozen_string_literal: true

require_relative "../table"

module Bench
  module Scale
    # What each size costs, and what each model added to the size before it. That stays level when growth is linear.
    class Table
      HEADER = [
        "| Command | Models | CPU seconds | Wall seconds | Peak memory | CPU per added model " \
        "| Memory per added model |",
        "|---|---:|---:|---:|---:|---:|---:|"
      ].freeze

      #: (Hash[Integer, Hash[String, Measurement]] by_size) -> void
      def initialize(by_size)
        @by_size = by_size
      end

      #: -> String
      def to_s
        lines = @by_size.values.first.keys.flat_map do |name|
          [nil, *@by_size.keys].each_cons(2).map { |smaller, size| line(name, size, smaller) }
        end
        [*HEADER, *lines].join("\n")
      end

      private

      #: (String name, Integer size, Integer? smaller) -> String
      def line(name, size, smaller)
        measured = @by_size[size][name]
        seconds = [measured.cpu_seconds, measured.seconds].map { |value| Bench::Table.digits(value) }
        growth = smaller ? growth(@by_size[smaller][name], measured, size - smaller) : [nil, nil]
        "| #{[(name unless smaller), size, *seconds, "#{measured.peak_kib / 1024} MB", *growth].join(" | ")} |"
      end

      #: (Measurement before, Measurement after, Integer added) -> [String, String]
      def growth(before, after, added)
        [
          format("%.1f ms", (after.cpu_seconds - before.cpu_seconds) * 1000 / added),
          "#{(after.peak_kib - before.peak_kib).fdiv(added).round} KB"
        ]
      end
    end
  end
end
