# frozen_string_literal: true

require_relative "lsp_client"
require_relative "measurement"
require_relative "row"

module Bench
  # Edits the application's largest model in the language server. Every answer is checked before its time counts.
  class LspSession
    COMMAND = [Row::TOOL, "lsp"].freeze
    FIRST = "`lsp`: first diagnostics"
    EDIT = "`lsp`: edit to diagnostics, p95 of 500"
    DEFINITION = "`lsp`: definition, p95"
    HOVER = "`lsp`: hover, p95"
    LONG = "`lsp`: edit to diagnostics, p95 of 5,000"
    ROW_NAMES = [FIRST, EDIT, DEFINITION, HOVER, LONG].freeze

    # Added to the model. The edits go on the empty line.
    TYPED = <<~RUBY.lines.freeze
      class TypedInAnEditor
        def known = ["text".squish, ActiveRecord::Base.logger]

      end
    RUBY
    TARGETS = %w[squish Base logger].freeze

    #: (app: String, tool: String, env: Hash[String, String?]) -> void
    def initialize(app:, tool:, env:)
      @app = File.realpath(app)
      @command = [env, tool, "lsp", { chdir: @app }]
      model = Dir.glob("app/models/**/*.rb", base: @app).max_by { |path| File.size(File.join(@app, path)) }
      @uri = "file://#{@app}/#{model}"
      @lines = ["# typed: true\n", *File.readlines(File.join(@app, model), encoding: "UTF-8"), "\n", *TYPED]
      @slot = @lines.size - 2
      @version = 0
    end

    #: -> Hash[String, Measurement]
    def measure
      started = now
      IO.popen(@command, "r+") do |pipe|
        @client = LspClient.new(pipe)
        open_model
        rows = { FIRST => measurement([now - started]) }
        edits = Array.new(500) { timed { edit } }
        rows.merge(EDIT => measurement(edits), DEFINITION => ask("definition"), HOVER => ask("hover"))
            .merge(LONG => measurement(edits + Array.new(4500) { timed { edit } }))
      end
    end

    # Starts the server and makes this many edits, untimed.
    #: (Integer count) -> void
    def type(count)
      IO.popen(@command, "r+") do |pipe|
        @client = LspClient.new(pipe)
        open_model
        count.times { edit }
      end
    end

    private

    #: -> void
    def open_model
      @client.request("initialize", rootUri: "file://#{@app}", capabilities: {})
      @client.notify("initialized")
      document = { uri: @uri, languageId: "ruby", version: @version, text: @lines.join }
      @client.notify("textDocument/didOpen", textDocument: document)
      await_diagnostics(faulty: false)
    end

    # A fault comes and goes. Every tenth edit also changes which methods there are.
    #: -> void
    def edit
      faulty = (@version += 1).odd?
      text = "  def typed_#{@version / 10} = \"text\".#{faulty ? "misspelt_#{@version}" : "squish"}\n"
      range = { start: { line: @slot, character: 0 }, end: { line: @slot + 1, character: 0 } }
      document = { uri: @uri, version: @version }
      @client.notify("textDocument/didChange", textDocument: document, contentChanges: [{ range:, text: }])
      await_diagnostics(faulty:)
    end

    #: (faulty: bool) -> void
    def await_diagnostics(faulty:)
      published = @client.await("diagnostics") { |it| it[:params]&.values_at(:uri, :version) == [@uri, @version] }
      lines = published.dig(:params, :diagnostics).map { |diagnostic| diagnostic.dig(:range, :start, :line) }
      return if lines.include?(@slot) == faulty && !lines.include?(@slot - 1)

      raise Failure, "the diagnostics of edit #{@version} are wrong"
    end

    #: (String method) -> Measurement
    def ask(method)
      times = (TARGETS * 40).map do |name|
        params = { textDocument: { uri: @uri }, position: { line: @slot - 1, character: TYPED[1].index(name) } }
        timed { @client.request("textDocument/#{method}", **params)&.any? or raise Failure, "#{name} has no #{method}" }
      end
      measurement(times)
    end

    #: (Array[Float] times) -> Measurement
    def measurement(times) = Measurement.new(times.sort.fetch((times.size * 0.95).ceil - 1), @client.peak_kib)

    #: { -> void } -> Float
    def timed
      started = now
      yield
      now - started
    end

    #: -> Float
    def now = Process.clock_gettime(Process::CLOCK_MONOTONIC)
  end
end
