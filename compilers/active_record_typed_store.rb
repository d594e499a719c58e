# frozen_string_literal: true

return unless defined?(ActiveRecord::Base) && defined?(ActiveRecord::TypedStore)

require "tapioca_rs/parameter_names"

module Tapioca
  module Dsl
    module Compilers
      # Declares the accessors of the activerecord-typedstore gem, with the type of each field.
      #
      # ```ruby
      # class Shop < ApplicationRecord
      #   typed_store :settings do |store|
      #     store.integer :page_size, default: 20, null: false
      #   end
      # end
      # ```
      #
      # ```rbi
      # class Shop
      #   include StoreAccessors
      #
      #   module StoreAccessors
      #     sig { returns(Integer) }
      #     def page_size; end
      #
      #     sig { params(page_size: Integer).returns(Integer) }
      #     def page_size=(page_size); end
      #     # ...
      #   end
      # end
      # ```
      class ActiveRecordTypedStore < Compiler
        MODULE_NAME = "StoreAccessors"
        TYPES = {
          boolean: "T::Boolean", integer: "Integer", string: "String", float: "Float",
          date: "Date", time: "Time", datetime: "DateTime", decimal: "BigDecimal"
        }.freeze
        private_constant :MODULE_NAME, :TYPES

        #: -> Array[Module]
        def self.gather_constants
          # The gem loads `Behavior` only once Active Record has loaded.
          descendants_of(::ActiveRecord::Base).select { |model| model.include?(::ActiveRecord::TypedStore::Behavior) }
        end

        #: -> void
        def decorate
          accessors = constant.typed_stores.values.flat_map { |store| accessors_of(store) }
          return if accessors.empty?

          root.create_path(constant) do |model|
            scope = model.create_module(MODULE_NAME)
            accessors.each { |name, field| declare_accessor(scope, name, type_of(field)) }
            model.create_include(MODULE_NAME)
          end
        end

        private

        # Before the gem had prefixes, `accessors` was a list of the fields' names.
        #: (untyped) -> Array[[String, untyped]]
        def accessors_of(store)
          store.accessors.map { |field, accessor| [(accessor || field).to_s, store.fields[field]] }
        end

        #: (untyped) -> String
        def type_of(field)
          return "T.untyped" unless field

          type = TYPES.fetch(field.type_sym, "T.untyped")
          type = "T::Array[#{as_nilable_type(type)}]" if field.array
          field.null ? as_nilable_type(type) : type
        end

        #: (RBI::Scope, String, String) -> void
        def declare_accessor(scope, name, type)
          value = create_param(TapiocaRs::ParameterNames.after(name), type:)
          scope.create_method("#{name}=", parameters: [value], return_type: type)
          {
            [name, "#{name}_was", "#{name}_before_last_save"] => type,
            ["#{name}?", "#{name}_changed?", "saved_change_to_#{name}?"] => "T::Boolean",
            ["#{name}_change", "saved_change_to_#{name}"] => "T.nilable([#{type}, #{type}])"
          }.each { |methods, return_type| methods.each { |method| scope.create_method(method, return_type:) } }
        end
      end
    end
  end
end
