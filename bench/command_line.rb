# frozen_string_literal: true

require "etc"
require "optparse"
require_relative "round"
require_relative "rows"
require_relative "table"

module Bench
  # `bin/bench`: measures the rows in interleaved rounds, so that a busy spell of the machine slows all of them alike.
  class CommandLine
    BIN = File.expand_path("../bin", __dir__)

    #: (Array[String] arguments) -> void
    def initialize(arguments)
      @options = { rounds: 5 }
      @app, *surplus = parser.parse(arguments, into: @options)
      abort parser.help unless @app && surplus.empty? && @options[:rounds].positive?
      abort "#{@app} is not a folder" unless File.directory?(@app)
    rescue OptionParser::ParseError => e
      abort "#{e.message}\n#{parser.help}"
    end

    #: -> void
    def run
      round = Round.new(app: @app, tool: File.expand_path(@options[:tool] || build))
      rounds = (1..@options[:rounds]).map do |number|
        warn "Round #{number} of #{@options[:rounds]}"
        round.measure(ROWS)
      end
      puts Table.new(ROWS, rounds), "", conditions
    rescue Failure => e
      abort e.message
    end

    private

    #: -> OptionParser
    def parser
      OptionParser.new("usage: bin/bench [options] APP_DIR") do |options|
        options.on("--rounds N", Integer, "how many times to run each command (default: 5)")
        options.on("--tool PATH", "the executable to measure (default: a release build, made now)")
      end
    end

    #: -> String
    def build
      system("#{BIN}/cargo", "build", "--release", "--package", "tapioca-rs") or raise Failure, "the build failed"
      File.join(IO.popen(["#{BIN}/target-dir"], &:read).chomp, "release", "tapioca-rs")
    end

    #: -> String
    def conditions
      payload = ENV.fetch("TAPIOCA_RS_PAYLOAD_DIR", "").empty? ? "not set" : "set"
      "Medians of #{@options[:rounds]} interleaved rounds, each command with an empty cache. Ruby #{RUBY_VERSION}, " \
        "#{Etc.nprocessors} cores, TAPIOCA_RS_PAYLOAD_DIR #{payload}."
    end
  end
end
