# frozen_string_literal: true

require "tmpdir"
require_relative "lsp_session"
require_relative "measurement"
require_relative "row"

module Bench
  class Failure < StandardError; end

  # An application that may be changed, and the caches of the rows that have run in it.
  class Workspace
    #: (app: String, scratch: String, tool: String) -> void
    def initialize(app:, scratch:, tool:)
      @app = app
      @scratch = scratch
      @tool = tool
      @caches = {}
      @edits = 0
    end

    #: (Row row) -> Measurement
    def measure(row)
      add_scope(File.join(@app, row.edit)) if row.edit
      log = File.join(@scratch, "output.log")
      env = { "TAPIOCA_RS_CACHE_DIR" => cache_for(row), "BUNDLE_GEMFILE" => nil }
      return lsp_session(env).fetch(row.name) if row.command == LspSession::COMMAND

      command = row.command.map { |word| word == Row::TOOL ? @tool : word }
      Measurement.take(env, command, chdir: @app, in: File::NULL, %i[out err] => log) ||
        raise(Failure, "#{row.command.join(" ")} failed:\n#{File.readlines(log).last(20).join}")
    end

    private

    # One session gives all of the language server's rows.
    #: (Hash[String, String?] env) -> Hash[String, Measurement]
    def lsp_session(env) = @lsp_session ||= LspSession.new(app: @app, tool: @tool, env:).measure

    #: (Row row) -> String
    def cache_for(row)
      @caches[row.name] = row.cache_of ? @caches.fetch(row.cache_of) : Dir.mktmpdir("cache", @scratch)
    end

    # Each edit changes the model's RBI.
    #: (String file) -> void
    def add_scope(file)
      text = File.exist?(file) ? File.binread(file) : ""
      edited = text.sub(/^class .*\n/) { |line| "#{line}  scope :edit#{@edits += 1}, -> { all }\n" }
      raise Failure, "#{file} has no class to edit; choose other rows with --only" if edited == text

      File.binwrite(file, edited)
    end
  end
end
