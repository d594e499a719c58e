# frozen_string_literal: true

require_relative "wrappers"

module TapiocaRs
  # Runs the command that tapioca-rs asks for.
  module Host
    ROOT = File.expand_path("..", __dir__)

    # Something the user can mend, already worded for them.
    class Failure < StandardError; end

    class << self
      #: (Channel channel) -> void
      def serve(channel)
        Channel.current = channel
        request = channel.receive
        command(request.fetch(:command)).new(request).run
        finish(0)
      rescue Failure => e
        Channel.current.tell(:failure, message: e.message)
        finish(1)
      rescue Exception => e # rubocop:disable Lint/RescueException -- whatever ends the host has to be told
        Channel.current.tell(:failure, message: "Unexpected error in the Ruby host:\n#{describe(e)}")
        finish(1)
      end

      # Ends the process without the `at_exit` hooks of gems, which would run test suites and the like.
      #: (Integer status) -> bot
      def finish(status)
        [STDOUT, STDERR].each { |stream| stream.flush unless stream.closed? } # rubocop:disable Style/GlobalStdStream
      ensure
        Process.exit!(status)
      end

      #: (String? path) -> bool
      def own_file?(path) = !path.nil? && path.b.start_with?("#{ROOT}/".b)

      # An exception and where it came from, without our own frames.
      #: (Exception error, ?frames: Integer) -> String
      def describe(error, frames: 12)
        backtrace = Wrappers.original_backtrace(Array(error.backtrace))
        foreign = backtrace.reject { |frame| own_file?(frame) }
        foreign = backtrace if foreign.empty?
        [summarize(error), *foreign.first(frames).map { |frame| "  from #{text(frame)}" }].join("\n")
      end

      #: (Exception error) -> String
      def summarize(error)
        "#{error.class}: #{text(error.message)}"
      rescue StandardError
        error.class.to_s
      end

      private

      #: (String name) -> Class
      def command(name)
        require_relative "#{name}/command"
        TapiocaRs.const_get(name.split("_").map(&:capitalize).join)::Command
      end

      #: (untyped string) -> String
      def text(string) = String.new(string.to_s, encoding: Encoding::UTF_8).scrub
    end
  end
end
