# frozen_string_literal: true

require_relative "../workers"

module TapiocaRs
  module DslRbi
    # Has the compilers fill the file of each constant. tapioca-rs hands out the constants one at a time, so it knows
    # what a worker was doing when it died.
    class Decoration
      #: (Tapioca::Dsl::Pipeline::CompilerFailed failure) -> String
      def self.describe(failure)
        name_of = ::Tapioca::Runtime::Reflection.method(:name_of)
        task = failure.constant ? "generate RBI for `#{name_of.call(failure.constant)}`" : "gather its constants"
        cause = Host::Failure === failure.cause ? failure.cause.message : Host.describe(failure.cause)
        "Error: `#{name_of.call(failure.compiler)}` failed to #{task}\n#{cause}"
      end

      #: (Tapioca::Dsl::Pipeline pipeline, Hash[String, Module] constants) -> void
      def initialize(pipeline, constants)
        @pipeline = pipeline
        @constants = constants
      end

      # Asks for workers again whenever none is left, since all may have died.
      #: -> void
      def run
        forward_errors
        until (workers = Channel.current.ask(:idle)).empty?
          next work(workers.first) unless @forking ||= workers.size > 1

          Workers.new(count: workers.size, timeout: nil, lasting: true).each(workers) { |worker| work(worker) }
        end
      end

      private

      #: -> void
      def forward_errors
        tell = ->(error) { Channel.current.tell(:compiler_error, constant: @current, message: error.to_s) }
        @pipeline.define_singleton_method(:add_error) { |error| tell.call(error) }
      end

      #: (String worker) -> void
      def work(worker)
        while (name = Channel.current.ask(:next, worker:))
          decorate(name)
        end
      end

      #: (String name) -> void
      def decorate(name)
        @current = name
        file = @pipeline.rbi_for_constant(@constants.fetch(name))&.to_facts
        Channel.current.tell(:decorated, constant: name, file:)
      rescue Exception => e # rubocop:disable Lint/RescueException -- a compiler may raise anything, or call `exit`
        Channel.current.tell(:decorated, constant: name, failure: failure_of(name, e))
      end

      #: (String name, Exception error) -> String
      def failure_of(name, error)
        return Decoration.describe(error) if ::Tapioca::Dsl::Pipeline::CompilerFailed === error

        "Error: failed to generate RBI for `#{name}`\n#{Host.describe(error)}"
      end
    end
  end
end
