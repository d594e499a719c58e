# frozen_string_literal: true

require_relative "../inputs"

module TapiocaRs
  module RbiBridge
    # Has the executable print, sort and parse. Each request starts a process, so it needs no running command and
    # shares nothing with a fork.
    module Service
      SUBCOMMAND = "rbi-service"

      # Taken early, since gems wrap both.
      DUMP = Marshal.method(:dump)
      LOAD = Marshal.method(:load)

      class << self
        #: (Hash[Symbol, untyped] file, ?sorted: bool, ?max_line_length: Integer?) -> String
        def print(file, sorted: false, max_line_length: nil) = ask(type: :print, file:, sorted:, max_line_length:)

        # The `start_byte` of each node's span, in the order that a generated file would have them.
        #: (Array[Hash[Symbol, untyped]] body) -> Array[Integer]
        def order(body) = ask(type: :order, body:)

        #: (String source, String path) -> Hash[Symbol, untyped]
        def parse(source, path)
          answer = ask(type: :parse, source:)
          answer.fetch(:file) { raise RBI::ParseError, "Cannot parse the RBI at #{path}:#{answer.fetch(:error)}" }
        end

        # Where and why the source is not Ruby, if it is not.
        #: (String source) -> String?
        def syntax_error(source) = ask(type: :check, source:)

        # What the RBS comments of a Ruby file declare, if anything.
        #: (String path) -> Hash[Symbol, untyped]?
        def translate(path) = ask(type: :translate, path:)

        private

        #: (**untyped request) -> untyped
        def ask(**request)
          answer = Inputs.trusting { run(DUMP.call(request)) }
          raise RBI::Error, "`#{executable} #{SUBCOMMAND}` failed. See its message above." if answer.empty?

          LOAD.call(answer)
        end

        #: (String request) -> String
        def run(request)
          IO.popen([executable, SUBCOMMAND], "r+b") do |pipe|
            pipe.write(request)
            pipe.close_write
            pipe.read
          end
        rescue SystemCallError => e
          raise RBI::Error, "Cannot run `#{executable}`: #{e.message}. " \
                            "Put tapioca-rs on the PATH, or set TAPIOCA_RS_EXE to its path."
        end

        #: -> String
        def executable = ENV["TAPIOCA_RS_EXE"].then { |path| path.nil? || path.empty? ? "tapioca-rs" : path }
      end
    end
  end
end
