# frozen_string_literal: true

require "optparse"
require_relative "chart"
require_relative "machine"
require_relative "round"
require_relative "rows"
require_relative "scale/series"
require_relative "scale/table"
require_relative "section"
require_relative "table"

module Bench
  # `bin/bench`: measures the rows in interleaved rounds, so that a busy spell of the machine slows all of them alike.
  class CommandLine
    BIN = File.expand_path("../bin", __dir__)
    PAGE = File.expand_path("../docs/performance.md", __dir__)
    CHART = File.expand_path("../docs/performance.svg", __dir__)

    #: (Array[String] arguments) -> void
    def initialize(arguments)
      @options = { rounds: 5, sizes: [100, 1000, 10_000] }
      @app, *surplus = parser.parse(arguments, into: @options)
      abort parser.help unless surplus.empty? && (@options[:scale] ? @app.nil? : @app)
      abort "Rounds and sizes must be positive" unless [@options[:rounds], *@options[:sizes]].all?(&:positive?)
      abort "#{@app} is not a folder" if @app && !File.directory?(@app)
      abort "--write needs every row, so leave out --only" if @options[:write] && @options[:only]
    rescue OptionParser::ParseError, RegexpError => e
      abort "#{e.message}\n#{parser.help}"
    end

    #: -> void
    def run
      @options[:scale] ? scale : compare
    rescue Failure => e
      abort e.message
    end

    private

    #: -> OptionParser
    def parser
      OptionParser.new("usage: bin/bench [options] APP_DIR\n       bin/bench [options] --scale") do |options|
        options.on("--rounds N", Integer, "how many times to run each command (default: 5)")
        options.on("--only PATTERN", "the rows whose names match, and those they need") { |text| Regexp.new(text) }
        options.on("--scale", "measure generated applications of growing size, once each")
        options.on("--sizes N,N", /\A\d+(?:,\d+)*\z/, "their numbers of models (default: 100,1000,10000)") do |list|
          list.split(",").map(&:to_i).uniq.sort
        end
        options.on("--write", "put the results into docs/performance.md")
        options.on("--tool PATH", "the executable to measure (default: a release build, made now)")
      end
    end

    #: -> void
    def compare
      section = Section.new(PAGE, "results") if @options[:write]
      rows = chosen(ROWS)
      round = Round.new(app: @app, tool:)
      machine = Machine.new
      table = Table.new(rows, Array.new(@options[:rounds]) { |index| announce(index) { round.measure(rows) } })
      report = "#{table}\n\nWall time, as medians of interleaved rounds (`--rounds #{@options[:rounds]}`).\n#{machine}"
      puts report
      return unless section

      File.write(CHART, Chart.new(table.ratios).to_s)
      section.replace("![#{Chart::TITLE}](#{File.basename(CHART)})\n\n#{report}")
    end

    #: -> void
    def scale
      section = Section.new(PAGE, "scale") if @options[:write]
      rows = chosen(Scale::ROWS)
      series = Scale::Series.new(tool:)
      machine = Machine.new
      report = "#{Scale::Table.new(series.measure(rows, @options[:sizes]))}\n\nOne run each. #{machine}"
      puts report
      section&.replace(report)
    end

    #: [T] (Integer index) { -> T } -> T
    def announce(index)
      warn "Round #{index + 1} of #{@options[:rounds]}"
      yield
    end

    #: (Array[Row] rows) -> Array[Row]
    def chosen(rows)
      chosen = Row.matching(rows, @options[:only] || //)
      chosen.empty? ? raise(Failure, "No row matches. The rows are:\n#{rows.map(&:name).join("\n")}") : chosen
    end

    #: -> String
    def tool
      path = File.expand_path(@options[:tool] || build)
      File.file?(path) && File.executable?(path) ? path : raise(Failure, "#{path} is not an executable")
    end

    #: -> String
    def build
      system("#{BIN}/cargo", "build", "--release", "--package", "tapioca-rs") or raise Failure, "the build failed"
      File.join(IO.popen(["#{BIN}/target-dir"], &:read).chomp, "release", "tapioca-rs")
    end
  end
end
