# frozen_string_literal: true

require "tapioca/runtime/reflection"

module Tapioca
  module Dsl
    module Helpers
      # The type of the values that a custom Active Model type produces.
      module ActiveModelTypeHelper
        UNTYPED = "T.untyped"
        CASTING_METHODS = %i[deserialize cast cast_value].freeze
        UNINFORMATIVE = [UNTYPED, "T.noreturn", "void"].freeze
        private_constant :UNTYPED, :CASTING_METHODS, :UNINFORMATIVE

        class << self
          # What `__tapioca_type` says, or else what the sigs of the casting methods or of `serialize` do.
          #: (untyped) -> String
          def type_for(type_object)
            # The sigs of `List[Date].new` speak of type members, which mean nothing in a model.
            return UNTYPED if TapiocaRs::Typing::AppliedGenerics.type_of_instance(type_object)

            stated_type(type_object) || cast_type(type_object) || serialized_type(type_object) || UNTYPED
          end

          #: (untyped) -> bool
          def assume_nilable?(type_object) = !type_object.respond_to?(:__tapioca_type)

          private

          #: (untyped) -> String?
          def stated_type(type_object)
            type = type_object.__tapioca_type if type_object.respond_to?(:__tapioca_type)
            type.nil? || type.is_a?(String) ? type : TapiocaRs::Typing::TypeText.of(type)
          end

          #: (untyped) -> String?
          def cast_type(type_object)
            CASTING_METHODS.each do |name|
              text = informative(signature(type_object, name)&.return_type)
              return text if text
            end
            nil
          end

          #: (untyped) -> String?
          def serialized_type(type_object)
            informative(signature(type_object, :serialize)&.arg_types&.dig(0, 1))
          end

          # Asks the class, because many types are delegators, which warn when asked about a private method.
          #: (untyped, Symbol) -> untyped
          def signature(type_object, name)
            klass = Runtime::Reflection.class_of(type_object)
            return unless klass.method_defined?(name) || klass.private_method_defined?(name)

            Runtime::Reflection.signature_of(klass.instance_method(name))
          end

          #: (untyped) -> String?
          def informative(type)
            text = type && TapiocaRs::Typing::TypeText.attempt(type)
            text unless UNINFORMATIVE.include?(text)
          end
        end
      end
    end
  end
end
