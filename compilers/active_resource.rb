# frozen_string_literal: true

return unless defined?(ActiveResource::Base)

module Tapioca
  module Dsl
    module Compilers
      # Declares a reader, a predicate and a writer for each attribute in the `schema` of an Active Resource.
      #
      # ```ruby
      # class Reading < ActiveResource::Base
      #   schema { float :celsius }
      # end
      # ```
      #
      # ```rbi
      # class Reading
      #   sig { returns(Float) }
      #   def celsius; end
      #
      #   sig { params(value: Float).returns(Float) }
      #   def celsius=(value); end
      #
      #   sig { returns(T::Boolean) }
      #   def celsius?; end
      # end
      # ```
      class ActiveResource < Compiler
        TYPES = {
          "boolean" => "T::Boolean", "integer" => "Integer", "float" => "Float", "decimal" => "BigDecimal",
          "string" => "String", "text" => "String", "binary" => "String",
          "date" => "Date", "time" => "Time", "datetime" => "DateTime"
        }.freeze

        #: -> Array[Module]
        def self.gather_constants = descendants_of(::ActiveResource::Base)

        #: -> void
        def decorate
          schema = constant.schema
          return if schema.nil? || schema.empty?

          root.create_path(constant) do |resource|
            schema.each do |name, kind|
              type = TYPES.fetch(kind.to_s, "T.untyped")
              resource.create_method(name.to_s, return_type: type)
              resource.create_method("#{name}?", return_type: "T::Boolean")
              resource.create_method("#{name}=", parameters: [create_param("value", type:)], return_type: type)
            end
          end
        end
      end
    end
  end
end
