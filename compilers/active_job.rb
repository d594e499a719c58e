# frozen_string_literal: true

return unless defined?(ActiveJob::Base)

require "tapioca_rs/parameter_names"

module Tapioca
  module Dsl
    module Compilers
      # Declares `perform_now` and `perform_later` on each job that defines `perform`, with that method's parameters.
      #
      # ```ruby
      # class PurgeJob < ActiveJob::Base
      #   #: (Integer days) -> void
      #   def perform(days) = nil
      # end
      # ```
      #
      # ```rbi
      # class PurgeJob
      #   class << self
      #     sig do
      #       params(
      #         days: ::Integer,
      #         block: T.nilable(T.proc.params(job: PurgeJob).void)
      #       ).returns(T.any(PurgeJob, FalseClass))
      #     end
      #     def perform_later(days, &block); end
      #
      #     sig { params(days: ::Integer).void }
      #     def perform_now(days); end
      #   end
      # end
      # ```
      class ActiveJob < Compiler
        #: -> Array[Module]
        def self.gather_constants = descendants_of(::ActiveJob::Base)

        #: -> void
        def decorate
          return unless constant.instance_methods(false).include?(:perform)

          perform = constant.instance_method(:perform)
          now, later = parameter_lists(perform)
          root.create_path(constant) do |job|
            enqueued = "T.any(#{name_of(constant)}, FalseClass)"
            job.create_method("perform_later", parameters: later, return_type: enqueued, class_method: true)
            performed = compile_method_return_type_to_rbi(perform)
            job.create_method("perform_now", parameters: now, return_type: performed, class_method: true)
          end
        end

        private

        # From Rails 7.0, `perform_later` yields the job, and no block reaches `perform`.
        #: (UnboundMethod perform) -> [Array[RBI::TypedParam], Array[RBI::TypedParam]]
        def parameter_lists(perform)
          parameters = compile_method_parameters_to_rbi(perform)
          return [parameters, parameters] if ::ActiveJob::VERSION::MAJOR < 7

          arguments = parameters.reject { |typed| typed.param.is_a?(RBI::BlockParam) }
          type = "T.nilable(T.proc.params(job: #{name_of(constant)}).void)"
          [arguments, [*arguments, create_block_param(TapiocaRs::ParameterNames.beside("block", arguments), type:)]]
        end
      end
    end
  end
end
