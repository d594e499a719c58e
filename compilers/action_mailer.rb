# frozen_string_literal: true

return unless defined?(ActionMailer::Base)

module Tapioca
  module Dsl
    module Compilers
      # Declares a class method for each action of a mailer.
      #
      # ```ruby
      # class OrderMailer < ActionMailer::Base
      #   #: (Order order) -> void
      #   def receipt(order) = mail(to: order.email)
      # end
      # ```
      #
      # ```rbi
      # class OrderMailer
      #   class << self
      #     sig { params(order: ::Order).returns(::ActionMailer::MessageDelivery) }
      #     def receipt(order); end
      #   end
      # end
      # ```
      class ActionMailer < Compiler
        #: -> Array[Module]
        def self.gather_constants = descendants_of(::ActionMailer::Base).reject(&:abstract?)

        #: -> void
        def decorate
          root.create_path(constant) do |mailer|
            constant.action_methods.each do |action|
              parameters = compile_method_parameters_to_rbi(constant.instance_method(action))
              mailer.create_method(
                action.to_s, parameters:, return_type: "::ActionMailer::MessageDelivery", class_method: true
              )
            end
          end
        end
      end
    end
  end
end
