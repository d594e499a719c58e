# frozen_string_literal: true

require "json"
require "timeout"

module Bench
  # Speaks to a language server on its standard streams.
  class LspClient
    PATIENCE = 120

    #: (IO pipe) -> void
    def initialize(pipe)
      @pipe = pipe.binmode
      @last_id = 0
      @progress = Hash.new(0)
    end

    #: (String method, **untyped params) -> void
    def notify(method, **params) = write(method:, params:)

    #: (String method, **untyped params) -> untyped
    def request(method, **params)
      write(id: @last_id += 1, method:, params:)
      await(method) { |message| message[:id] == @last_id && !message.key?(:method) }[:result]
    end

    #: (String what) { (Hash[Symbol, untyped]) -> boolish } -> Hash[Symbol, untyped]
    def await(what)
      Timeout.timeout(PATIENCE, Failure, "the language server did not answer: #{what}") do
        loop do
          length = @pipe.gets("\r\n\r\n") or raise Failure, "the language server ended before: #{what}"
          message = JSON.parse(@pipe.read(Integer(length[/\d+/])), symbolize_names: true)
          @progress[message.dig(:params, :value, :kind)] += 1 if message[:method] == "$/progress"
          return message if yield message
        end
      end
    end

    # How many pieces of background work the server has ended.
    #: -> Integer
    def work_done = @progress["end"]

    # Waits until so many have ended, and none is under way.
    #: (Integer count) -> void
    def await_work(count)
      await("the end of its work") { true } until work_done >= count && work_done == @progress["begin"]
    end

    # Of the server alone. A Ruby host is a process of its own.
    #: -> Integer
    def peak_kib = Integer(File.read("/proc/#{@pipe.pid}/status")[/^VmHWM:\s+(\d+)/, 1])

    private

    #: (**untyped message) -> void
    def write(**message)
      body = JSON.generate({ jsonrpc: "2.0", **message })
      @pipe.write("Content-Length: #{body.bytesize}\r\n\r\n#{body}")
    end
  end
end
