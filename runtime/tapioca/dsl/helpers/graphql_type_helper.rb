# frozen_string_literal: true

require "tapioca/helpers/rbi_helper"
require "tapioca/runtime/reflection"

module Tapioca
  module Dsl
    module Helpers
      # The Ruby type of the values that a GraphQL argument delivers.
      module GraphqlTypeHelper
        extend self

        UNTYPED = "T.untyped"
        SCALARS = {
          "GraphQL::Types::Boolean" => "T::Boolean",
          "GraphQL::Types::Float" => "::Float",
          "GraphQL::Types::ID" => "::String",
          "GraphQL::Types::String" => "::String",
          "GraphQL::Types::Int" => "::Integer",
          "GraphQL::Types::BigInt" => "::Integer",
          "GraphQL::Types::ISO8601Date" => "::Date",
          "GraphQL::Types::ISO8601DateTime" => "::Time",
          "GraphQL::Types::JSON" => "T::Hash[::String, T.untyped]"
        }.freeze
        private_constant :UNTYPED, :SCALARS

        # `constant` is the input object or mutation that has the argument.
        #: (untyped argument, Module constant) -> String
        def type_for_argument(argument, constant)
          type = argument.type
          value = prepared_type(prepare_method_of(argument, constant)) ||
                  listed(type, element_type(argument.loads || type.unwrap))
          type.non_null? || never_null?(argument) ? value : RBIHelper.as_nilable_type(value)
        end

        #: (untyped type, ?ignore_nilable_wrapper: bool, ?prepare_method: (Method | UnboundMethod)?) -> String
        def type_for(type, ignore_nilable_wrapper: false, prepare_method: nil)
          value = prepared_type(prepare_method) || listed(type, element_type(type.unwrap))
          type.non_null? || ignore_nilable_wrapper ? value : RBIHelper.as_nilable_type(value)
        end

        private

        #: (untyped argument, Module constant) -> Method?
        def prepare_method_of(argument, constant)
          name = argument.prepare
          return unless Symbol === name || String === name

          Runtime::Reflection.method_of(constant, name) if constant.respond_to?(name)
        end

        #: (untyped argument) -> bool
        def never_null?(argument)
          return false unless argument.respond_to?(:replace_null_with_default?) && argument.replace_null_with_default?

          !argument.default_value.nil?
        end

        #: (untyped type, String element) -> String
        def listed(type, element) = type.list? ? "T::Array[#{element}]" : element

        #: (untyped type) -> String
        def element_type(type)
          return UNTYPED unless Module === type

          if type < ::GraphQL::Schema::Enum then enum_type(type)
          elsif type < ::GraphQL::Schema::Scalar then scalar_type(type)
          else
            prepared = prepared_type(type.instance_method(:prepare)) if type < ::GraphQL::Schema::InputObject
            prepared || Runtime::Reflection.qualified_name_of(type) || UNTYPED
          end
        end

        #: (singleton(::GraphQL::Schema::Enum) enum) -> String
        def enum_type(enum)
          classes = enum.enum_values.map { |member| Runtime::Reflection.class_of(member.value) }.uniq
          names = classes.map { |klass| Runtime::Reflection.qualified_name_of(klass) }
          return UNTYPED if names.empty? || names.include?(nil)

          names.one? ? names.first : "T.any(#{names.join(", ")})"
        end

        #: (Class scalar) -> String
        def scalar_type(scalar)
          names = Runtime::Reflection.ancestors_of(scalar).map { |ancestor| Runtime::Reflection.name_of(ancestor) }
          built_in = SCALARS.values_at(*names).compact.first
          return built_in if built_in

          RBIHelper.as_non_nilable_type(prepared_type(Runtime::Reflection.method_of(scalar, :coerce_input)) || UNTYPED)
        end

        # What the sig of a method that converts a value says it returns.
        #: ((Method | UnboundMethod)? method) -> String?
        def prepared_type(method)
          signature = method && Runtime::Reflection.signature_of(method)
          text = signature && TapiocaRs::Typing::TypeText.attempt(signature.return_type)
          text unless text == "void"
        end
      end
    end
  end
end
