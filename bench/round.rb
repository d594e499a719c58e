# frozen_string_literal: true

require "tmpdir"
require_relative "measurement"

module Bench
  class Failure < StandardError; end

  # Measures each row once, in a copy of the application that has no generated RBIs yet.
  class Round
    GENERATED = %w[sorbet/rbi/gems sorbet/rbi/dsl].freeze

    #: (app: String, tool: String) -> void
    def initialize(app:, tool:)
      @app = app
      @tool = tool
    end

    #: (Array[Row] rows) -> Hash[String, Measurement]
    def measure(rows)
      Dir.mktmpdir("tapioca-rs-bench") do |scratch|
        copy = File.join(scratch, "app")
        system("cp", "-a", "#{@app}/.", copy, exception: true)
        FileUtils.rm_rf(GENERATED.map { |folder| File.join(copy, folder) })
        rows.to_h { |row| [row.name, measure_row(row, copy, scratch)] }
      end
    end

    private

    #: (Row row, String copy, String scratch) -> Measurement
    def measure_row(row, copy, scratch)
      log = File.join(scratch, "output.log")
      env = { "TAPIOCA_RS_CACHE_DIR" => Dir.mktmpdir("cache", scratch), "BUNDLE_GEMFILE" => nil }
      command = row.floor ? [@tool, *row.command.drop(1)] : row.command
      Measurement.take(env, command, chdir: copy, in: File::NULL, %i[out err] => log) ||
        raise(Failure, "#{row.command.join(" ")} failed:\n#{File.readlines(log).last(20).join}")
    end
  end
end
