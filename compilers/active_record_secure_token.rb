# frozen_string_literal: true

return unless defined?(ActiveRecord::Base)

require "tapioca/dsl/helpers/active_record_constants_helper"

module Tapioca
  module Dsl
    module Compilers
      # Declares the method that regenerates each token of `has_secure_token`.
      #
      # ```ruby
      # class User < ApplicationRecord
      #   has_secure_token :api_key
      # end
      # ```
      #
      # ```rbi
      # class User
      #   include GeneratedSecureTokenMethods
      #
      #   module GeneratedSecureTokenMethods
      #     sig { returns(T::Boolean) }
      #     def regenerate_api_key; end
      #   end
      # end
      # ```
      class ActiveRecordSecureToken < Compiler
        include Helpers::ActiveRecordConstantsHelper

        #: -> Array[Module]
        def self.gather_constants = descendants_of(::ActiveRecord::Base).reject(&:abstract_class?)

        #: -> void
        def decorate
          tokens = constant.try(:__tapioca_secure_tokens)
          return unless tokens

          root.create_path(constant) do |model|
            scope = model.create_module(SecureTokensModuleName)
            tokens.each { |token| scope.create_method("regenerate_#{token}", return_type: "T::Boolean") }
            model.create_include(SecureTokensModuleName)
          end
        end
      end
    end
  end
end
