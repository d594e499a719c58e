# frozen_string_literal: true

return unless defined?(ActiveRecord::Base)

module Tapioca
  module Dsl
    module Compilers
      # Declares the predicates and bang methods of a model's enums, and the class method that gives each mapping.
      #
      # ```ruby
      # class Post < ApplicationRecord
      #   enum :status, { draft: 0, published: 1 }
      # end
      # ```
      #
      # ```rbi
      # class Post
      #   include EnumMethodsModule
      #
      #   class << self
      #     sig { returns(T::Hash[T.any(String, Symbol), Integer]) }
      #     def statuses; end
      #   end
      #
      #   module EnumMethodsModule
      #     sig { void }
      #     def draft!; end
      #
      #     sig { returns(T::Boolean) }
      #     def draft?; end
      #     # ...
      #   end
      # end
      # ```
      class ActiveRecordEnum < Compiler
        MODULE_NAME = "EnumMethodsModule"
        private_constant :MODULE_NAME

        #: -> Array[Module]
        def self.gather_constants = descendants_of(::ActiveRecord::Base)

        #: -> void
        def decorate
          return if constant.defined_enums.empty?

          root.create_path(constant) do |model|
            declare_value_methods(model.create_module(MODULE_NAME))
            model.create_include(MODULE_NAME)
            constant.defined_enums.each do |name, mapping|
              model.create_method(name.pluralize, return_type: mapping_type(mapping), class_method: true)
            end
          end
        end

        private

        #: (RBI::Scope) -> void
        def declare_value_methods(scope)
          constant.__send__(:_enum_methods_module).instance_methods.each do |name|
            scope.create_method(name.to_s, return_type: name.end_with?("?") ? "T::Boolean" : "void")
          end
        end

        #: (Hash[String, untyped]) -> String
        def mapping_type(mapping)
          classes = mapping.values.map { |value| name_of(class_of(value)) }.uniq
          stored = classes.size > 1 ? "T.any(#{classes.join(", ")})" : classes.first
          "T::Hash[T.any(String, Symbol), #{stored || "T.untyped"}]"
        end
      end
    end
  end
end
