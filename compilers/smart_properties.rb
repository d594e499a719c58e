# frozen_string_literal: true

return unless defined?(SmartProperties)

require "tapioca_rs/parameter_names"

module Tapioca
  module Dsl
    module Compilers
      # Declares the accessors of SmartProperties, typed by what each property accepts.
      #
      # ```ruby
      # class Plot
      #   include SmartProperties
      #
      #   property! :title, accepts: String
      # end
      # ```
      #
      # ```rbi
      # class Plot
      #   include SmartPropertiesGeneratedMethods
      #
      #   module SmartPropertiesGeneratedMethods
      #     sig { returns(::String) }
      #     def title; end
      #
      #     sig { params(title: ::String).returns(::String) }
      #     def title=(title); end
      #   end
      # end
      # ```
      class SmartProperties < Compiler
        BOOLEANS = [[true, false], [false, true]].freeze

        #: -> Array[Module]
        def self.gather_constants
          all_modules.grep(::SmartProperties::ClassMethods).select do |mod|
            ::SmartProperties > mod && name_of(mod) != "SmartProperties::Validations::Ancestor"
          end
        end

        #: -> void
        def decorate
          properties = constant.properties.values
          return if properties.empty?

          root.create_path(constant) do |owner|
            accessors = owner.create_module("SmartPropertiesGeneratedMethods")
            properties.each { |property| declare(accessors, property) }
            owner.create_include("SmartPropertiesGeneratedMethods")
          end
        end

        private

        #: (RBI::Scope accessors, untyped property) -> void
        def declare(accessors, property)
          type = property.converter ? "T.untyped" : accepted_type(property.accepter)
          type = as_nilable_type(type) unless always_required?(property)
          accessors.create_method(property.reader.to_s, return_type: type)
          return unless property.writable?

          value = create_param(TapiocaRs::ParameterNames.after(property.name), type:)
          accessors.create_method("#{property.name}=", parameters: [value], return_type: type)
        end

        # `required?` needs an instance to run a proc on.
        #: (untyped property) -> bool
        def always_required?(property)
          required = property.instance_variable_get(:@required)
          required ? !required.is_a?(Proc) : false
        end

        #: (untyped accepter) -> String
        def accepted_type(accepter)
          return "T::Array[T.untyped]" if are_equal?(accepter, Array)
          return "T::Boolean" if BOOLEANS.include?(accepter)

          choices = accepter.is_a?(Array) ? accepter : [accepter]
          names = choices.map { |choice| qualified_name_of(choice) if choice.is_a?(Module) }
          return "T.untyped" if names.empty? || names.include?(nil)

          names.one? ? names.first : "T.any(#{names.join(", ")})"
        end
      end
    end
  end
end
