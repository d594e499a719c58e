# frozen_string_literal: true

return unless defined?(Kredis::Attributes)

module Tapioca
  module Dsl
    module Compilers
      # Declares the attributes that the `kredis_*` macros define. An enum gets a class with its values' methods.
      #
      # ```ruby
      # class Player < ActiveRecord::Base
      #   kredis_flag :online
      # end
      # ```
      #
      # ```rbi
      # class Player
      #   include GeneratedKredisAttributeMethods
      #
      #   module GeneratedKredisAttributeMethods
      #     sig { returns(Kredis::Types::Flag) }
      #     def online; end
      #
      #     sig { returns(T::Boolean) }
      #     def online?; end
      #   end
      # end
      # ```
      class Kredis < Compiler
        #: -> Array[Module]
        def self.gather_constants
          all_classes.grep(::Kredis::Attributes::ClassMethods).reject do |klass|
            name_of(klass) == "ActiveRecord::Base" || (klass.respond_to?(:abstract_class?) && klass.abstract_class?)
          end
        end

        #: -> void
        def decorate
          attributes = constant.__tapioca_kredis_types if constant.respond_to?(:__tapioca_kredis_types)
          return unless attributes

          root.create_path(constant) do |model|
            generated = model.create_module("GeneratedKredisAttributeMethods")
            attributes.each do |name, note|
              type = note[:type] == "Kredis::Types::Enum" ? declare_enum(generated, name, note[:values]) : note[:type]
              generated.create_method(name, return_type: type)
              generated.create_method("#{name}?", return_type: "T::Boolean") if type == "Kredis::Types::Flag"
            end
            model.create_include("GeneratedKredisAttributeMethods")
          end
        end

        private

        # Returns the name of the class.
        #: (RBI::Scope scope, String attribute, Array[String | Symbol] values) -> String
        def declare_enum(scope, attribute, values)
          name = "PrivateEnum#{attribute.split(/[^[:alnum:]]/).map(&:capitalize).join}"
          scope.create_class(name, superclass_name: "Kredis::Types::Enum") do |enum|
            values.each do |value|
              enum.create_method("#{value}!", return_type: "void")
              enum.create_method("#{value}?", return_type: "T::Boolean")
            end
          end
          name
        end
      end
    end
  end
end
