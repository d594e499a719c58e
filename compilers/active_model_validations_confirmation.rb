# frozen_string_literal: true

return unless defined?(ActiveModel::Validations)

require "tapioca_rs/parameter_names"

module Tapioca
  module Dsl
    module Compilers
      # Declares the `_confirmation` accessors that a confirmation validator adds.
      #
      # ```ruby
      # class Signup
      #   include ActiveModel::Validations
      #
      #   validates :email, confirmation: true
      # end
      # ```
      #
      # ```rbi
      # class Signup
      #   sig { returns(T.untyped) }
      #   def email_confirmation; end
      #
      #   sig { params(email_confirmation: T.untyped).returns(T.untyped) }
      #   def email_confirmation=(email_confirmation); end
      # end
      # ```
      class ActiveModelValidationsConfirmation < Compiler
        #: -> Array[Module]
        def self.gather_constants = all_classes.select { |klass| ::ActiveModel::Validations > klass }

        #: -> void
        def decorate
          validators = constant.respond_to?(:validators) ? constant.validators : []
          attributes = validators.grep(::ActiveModel::Validations::ConfirmationValidator).flat_map(&:attributes)
          return if attributes.empty?

          root.create_path(constant) do |model|
            attributes.each do |attribute|
              name = "#{attribute}_confirmation"
              model.create_method(name, return_type: "T.untyped")
              parameters = [create_param(TapiocaRs::ParameterNames.after(name), type: "T.untyped")]
              model.create_method("#{name}=", parameters:, return_type: "T.untyped")
            end
          end
        end
      end
    end
  end
end
