# frozen_string_literal: true

require "rbconfig"
require_relative "../rows"
require_relative "../workspace"
require_relative "application"

module Bench
  module Scale
    GEMS = Row.tool("gem --all")
    ROWS = [
      Bench::ROWS.find { |row| row.name == APP },
      Row.tool("dsl"),
      Row.tool("check-shims", needs: [DSL]),
      Row.tool("guard --no-sorbet", needs: [DSL]),
      Row.new("`lsp`: start and 100 edits", [RbConfig.ruby, "#{__dir__}/editor.rb", Row::TOOL, "100"], needs: [DSL])
    ].freeze

    # Measures each row once in a generated application of each size.
    class Series
      #: (tool: String) -> void
      def initialize(tool:)
        @tool = tool
      end

      # By size, then by the row's name.
      #: (Array[Row] rows, Array[Integer] sizes) -> Hash[Integer, Hash[String, Measurement]]
      def measure(rows, sizes)
        Dir.mktmpdir("tapioca-rs-bench") do |scratch|
          base = prepare(scratch)
          sizes.to_h do |size|
            app = File.join(scratch, size.to_s)
            FileUtils.cp_r(base, app)
            Application.new(size).write(app)
            workspace = Workspace.new(app:, scratch:, tool: @tool)
            [size, rows.to_h { |row| [row.name, announce(size, row, workspace.measure(row))] }]
          end
        end
      end

      private

      # An application without models, for the lockfile and the gem RBIs that all sizes share.
      #: (String scratch) -> String
      def prepare(scratch)
        app = File.join(scratch, "base")
        Application.new(0).write(app)
        workspace = Workspace.new(app:, scratch:, tool: @tool)
        [Row.new("lockfile", %w[bundle install --local]), GEMS].each { |row| workspace.measure(row) }
        app
      end

      #: (Integer size, Row row, Measurement measurement) -> Measurement
      def announce(size, row, measurement)
        warn "#{size} models, #{row.name}: #{measurement.cpu_seconds.round(2)} s of CPU, " \
             "#{measurement.seconds.round(2)} s, #{measurement.peak_kib / 1024} MB"
        measurement
      end
    end
  end
end
