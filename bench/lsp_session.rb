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
    SAVE = "`lsp`: saving a model to its fresh RBI, median of 5"
    ROW_NAMES = [FIRST, EDIT, DEFINITION, HOVER, LONG, SAVE].freeze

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
      @model = File.join(@app, model)
      @rbi = File.join(@app, "sorbet/rbi/dsl", "#{model.delete_prefix("app/models/")}i")
      @uri = "file://#{@model}"
      @lines = ["# typed: true\n", *File.readlines(@model, encoding: "UTF-8"), "\n", *TYPED]
      @slot = @lines.size - 2
      @version = 0
      @work_expected = 1
    end

    #: -> Hash[String, Measurement]
    def measure
      started = now
      serve(runs_code: true) do
        rows = { FIRST => measurement([now - started]) }
        edits = Array.new(500) { timed { edit } }
        rows.merge(EDIT => measurement(edits), DEFINITION => ask("definition"), HOVER => ask("hover"))
            .merge(LONG => measurement(edits + Array.new(4500) { timed { edit } }))
            .merge(SAVE => measurement(Array.new(5) { save }, share: 0.5))
      end
    end

    # Without a warm host, whose boot would be counted with the edits.
    #: (Integer edits) -> void
    def type(edits) = serve(runs_code: false) { edits.times { edit } }

    private

    #: [Result] (runs_code: bool) { -> Result } -> Result
    def serve(runs_code:)
      IO.popen(@command, "r+") do |pipe|
        @client = LspClient.new(pipe)
        @client.request("initialize", rootUri: "file://#{@app}", capabilities: { window: { workDoneProgress: true } },
                                      initializationOptions: { runProjectCode: runs_code })
        open_model
        yield
      end
    end

    #: -> void
    def open_model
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

    # Adds a scope once the server is at rest. Returns the time from the save until the model's RBI has it.
    #: -> Float
    def save
      @client.await_work(@work_expected)
      @work_expected = @client.work_done + 1
      scope = "saved_#{@version += 1}"
      text = File.read(@model, encoding: "UTF-8").sub(/^class .*\n/) { |line| "#{line}  scope :#{scope}, -> { all }\n" }
      document = { uri: @uri, version: @version }
      @client.notify("textDocument/didChange", textDocument: document, contentChanges: [{ text: }])
      File.write(@model, text)
      timed do
        @client.notify("textDocument/didSave", textDocument: document)
        await_in_rbi(scope)
      end
    end

    #: (String method) -> void
    def await_in_rbi(method)
      Timeout.timeout(LspClient::PATIENCE, Failure, "#{@rbi} did not get #{method}") do
        sleep(0.005) until File.binread(@rbi).include?("def #{method}(")
      end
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

    #: (Array[Float] times, ?share: Float) -> Measurement
    def measurement(times, share: 0.95)
      Measurement.new(times.sort.fetch((times.size * share).ceil - 1), @client.peak_kib)
    end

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
