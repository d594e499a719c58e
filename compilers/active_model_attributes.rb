# frozen_string_literal: true

return unless defined?(ActiveModel::Attributes)

require "tapioca/dsl/helpers/active_model_type_helper"

module Tapioca
  module Dsl
    module Compilers
      # Declares a reader and a writer for each `attribute` of a class that includes `ActiveModel::Attributes`.
      #
      # ```ruby
      # class Search
      #   include ActiveModel::Attributes
      #
      #   attribute :page, :integer
      # end
      # ```
      #
      # ```rbi
      # class Search
      #   include GeneratedAttributeMethods
      #
      #   module GeneratedAttributeMethods
      #     sig { returns(T.nilable(::Integer)) }
      #     def page; end
      #
      #     sig { params(value: T.nilable(::Integer)).returns(T.nilable(::Integer)) }
      #     def page=(value); end
      #   end
      # end
      # ```
      class ActiveModelAttributes < Compiler
        #: -> Array[Module]
        def self.gather_constants = all_classes.grep(::ActiveModel::Attributes::ClassMethods)

        #: -> void
        def decorate
          return if constant.attribute_types.empty?

          root.create_path(constant) do |model|
            accessors = model.create_module("GeneratedAttributeMethods")
            constant.attribute_types.each do |name, cast_type|
              type = type_for(cast_type)
              accessors.create_method(name.to_s, return_type: type)
              accessors.create_method("#{name}=", parameters: [create_param("value", type:)], return_type: type)
            end
            model.create_include("GeneratedAttributeMethods")
          end
        end

        private

        #: (untyped cast_type) -> String
        def type_for(cast_type)
          standard = standard_type_for(cast_type)
          return as_nilable_type(standard) if standard

          custom = Helpers::ActiveModelTypeHelper.type_for(cast_type)
          Helpers::ActiveModelTypeHelper.assume_nilable?(cast_type) ? as_nilable_type(custom) : custom
        end

        #: (untyped cast_type) -> String?
        def standard_type_for(cast_type)
          case cast_type
          when ::ActiveModel::Type::Boolean then "T::Boolean"
          when ::ActiveModel::Type::Date then "::Date"
          when ::ActiveModel::Type::DateTime, ::ActiveModel::Type::Time then "::Time"
          when ::ActiveModel::Type::Decimal then "::BigDecimal"
          when ::ActiveModel::Type::Float then "::Float"
          when ::ActiveModel::Type::Integer then "::Integer"
          when ::ActiveModel::Type::String then "::String"
          end
        end
      end
    end
  end
end
