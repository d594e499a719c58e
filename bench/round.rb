# frozen_string_literal: true

require_relative "workspace"

module Bench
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
        workspace = Workspace.new(app: copy, scratch:, tool: @tool)
        rows.to_h { |row| [row.name, workspace.measure(row)] }
      end
    end
  end
end
