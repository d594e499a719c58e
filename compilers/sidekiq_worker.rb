# frozen_string_literal: true

return unless defined?(Sidekiq::Worker)

require "tapioca_rs/parameter_names"

module Tapioca
  module Dsl
    module Compilers
      # Declares `perform_async`, `perform_at` and `perform_in` on a Sidekiq job, with the parameters of its `perform`.
      #
      # ```ruby
      # class Resize
      #   include Sidekiq::Job
      #
      #   #: (Integer id) -> void
      #   def perform(id) = nil
      # end
      # ```
      #
      # ```rbi
      # class Resize
      #   class << self
      #     sig { params(id: ::Integer).returns(String) }
      #     def perform_async(id); end
      #
      #     sig { params(interval: T.any(DateTime, Time), id: ::Integer).returns(String) }
      #     def perform_at(interval, id); end
      #
      #     sig { params(interval: Numeric, id: ::Integer).returns(String) }
      #     def perform_in(interval, id); end
      #   end
      # end
      # ```
      class SidekiqWorker < Compiler
        #: -> Array[Module]
        def self.gather_constants = all_classes.select { |klass| ::Sidekiq::Worker > klass }

        #: -> void
        def decorate
          return unless constant.method_defined?(:perform)

          arguments = compile_method_parameters_to_rbi(constant.instance_method(:perform))
          interval = TapiocaRs::ParameterNames.beside("interval", arguments)
          root.create_path(constant) do |worker|
            declare(worker, "perform_async", arguments)
            declare(worker, "perform_at", [create_param(interval, type: moment_type), *arguments])
            declare(worker, "perform_in", [create_param(interval, type: delay_type), *arguments])
          end
        end

        private

        #: (RBI::Scope worker, String name, Array[RBI::TypedParam] parameters) -> void
        def declare(worker, name, parameters)
          return unless constant.respond_to?(name) && method_of(constant, name).owner == ::Sidekiq::Worker::ClassMethods

          worker.create_method(name, parameters:, return_type: "String", class_method: true)
        end

        #: -> String
        def moment_type
          "T.any(DateTime, Time#{", ActiveSupport::TimeWithZone" if defined?(::ActiveSupport::TimeWithZone)})"
        end

        #: -> String
        def delay_type = defined?(::ActiveSupport::Duration) ? "T.any(Numeric, ActiveSupport::Duration)" : "Numeric"
      end
    end
  end
end
