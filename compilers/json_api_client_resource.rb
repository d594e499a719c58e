# frozen_string_literal: true

return unless defined?(JsonApiClient::Resource)

require "tapioca_rs/parameter_names"

module Tapioca
  module Dsl
    module Compilers
      # Declares a reader and a writer for each property and association of a JsonApiClient resource. A registered
      # property type can name its Ruby type, as a string, in a class method `__tapioca_type`.
      #
      # ```ruby
      # class Exhibit < JsonApiClient::Resource
      #   property :floor, type: :integer, default: 0
      # end
      # ```
      #
      # ```rbi
      # class Exhibit
      #   include JsonApiClientResourceGeneratedMethods
      #
      #   module JsonApiClientResourceGeneratedMethods
      #     sig { returns(::Integer) }
      #     def floor; end
      #
      #     sig { params(floor: ::Integer).returns(::Integer) }
      #     def floor=(floor); end
      #   end
      # end
      # ```
      class JsonApiClientResource < Compiler
        TYPES = {
          "JsonApiClient::Schema::Types::Boolean" => "T::Boolean",
          "JsonApiClient::Schema::Types::Decimal" => "::BigDecimal",
          "JsonApiClient::Schema::Types::Float" => "::Float",
          "JsonApiClient::Schema::Types::Integer" => "::Integer",
          "JsonApiClient::Schema::Types::String" => "::String",
          "JsonApiClient::Schema::Types::Time" => "::Time"
        }.freeze

        #: -> Array[Module]
        def self.gather_constants = descendants_of(::JsonApiClient::Resource)

        #: -> void
        def decorate
          accessors = property_accessors + constant.associations.filter_map { |each| association_accessor(each) }
          return if accessors.empty?

          root.create_path(constant) do |resource|
            generated = resource.create_module("JsonApiClientResourceGeneratedMethods")
            accessors.each do |name, type|
              generated.create_method(name, return_type: type)
              value = create_param(TapiocaRs::ParameterNames.after(name), type:)
              generated.create_method("#{name}=", parameters: [value], return_type: type)
            end
            resource.create_include("JsonApiClientResourceGeneratedMethods")
          end
        end

        private

        #: -> Array[[String, String]]
        def property_accessors
          constant.schema.enum_for(:each_property).map do |property|
            type = type_for(::JsonApiClient::Schema::TypeFactory.type_for(property.type))
            [property.name.to_s, property.default.nil? ? as_nilable_type(type) : type]
          end
        end

        #: (untyped caster) -> String
        def type_for(caster)
          return caster.__tapioca_type.to_s if caster.respond_to?(:__tapioca_type)

          (TYPES[name_of(caster)] if caster.is_a?(Module)) || "T.untyped"
        end

        #: (untyped association) -> [String, String]?
        def association_accessor(association)
          case association
          when ::JsonApiClient::Associations::BelongsTo::Association
            [association.param.to_s, "T.nilable(::String)"]
          when ::JsonApiClient::Associations::HasOne::Association
            [association.attr_name.to_s, "T.nilable(#{name_of(association.association_class)})"]
          when ::JsonApiClient::Associations::HasMany::Association
            [association.attr_name.to_s, "T.nilable(T::Array[#{name_of(association.association_class)}])"]
          end
        end
      end
    end
  end
end
