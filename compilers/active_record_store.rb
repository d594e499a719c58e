# frozen_string_literal: true

return unless defined?(ActiveRecord::Base)

require "tapioca/dsl/helpers/active_record_constants_helper"

module Tapioca
  module Dsl
    module Compilers
      # Declares the accessors and change-tracking methods that `store` and `store_accessor` add for each key.
      #
      # ```ruby
      # class User < ApplicationRecord
      #   store :settings, accessors: [:theme], prefix: true
      # end
      # ```
      #
      # ```rbi
      # class User
      #   include GeneratedStoredAttributesMethods
      #
      #   module GeneratedStoredAttributesMethods
      #     sig { returns(T.untyped) }
      #     def settings_theme; end
      #
      #     sig { returns(T::Boolean) }
      #     def settings_theme_changed?; end
      #     # ...
      #   end
      # end
      # ```
      class ActiveRecordStore < Compiler
        include Helpers::ActiveRecordConstantsHelper

        #: -> Array[Module]
        def self.gather_constants = descendants_of(::ActiveRecord::Base).reject(&:abstract_class?)

        #: -> void
        def decorate
          calls = constant.try(:__tapioca_stored_attributes)
          return unless calls

          root.create_path(constant) do |model|
            scope = model.create_module(StoredAttributesModuleName)
            calls.each do |store, keys, prefix, suffix|
              keys.flatten.each do |key|
                declare_key(scope, [affix(prefix, store), key, affix(suffix, store)].compact.join("_"))
              end
            end
            model.create_include(StoredAttributesModuleName)
          end
        end

        private

        #: (untyped, Symbol) -> (String | Symbol)?
        def affix(option, store)
          case option
          when String, Symbol then option
          when true then store
          end
        end

        #: (RBI::Scope, String) -> void
        def declare_key(scope, key)
          scope.create_method("#{key}=", parameters: [create_param("value", type: "T.untyped")])
          [key, "#{key}_change", "#{key}_was", "#{key}_before_last_save", "saved_change_to_#{key}"].each do |name|
            scope.create_method(name, return_type: "T.untyped")
          end
          ["#{key}_changed?", "saved_change_to_#{key}?"].each do |name|
            scope.create_method(name, return_type: "T::Boolean")
          end
        end
      end
    end
  end
end
