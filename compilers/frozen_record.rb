# frozen_string_literal: true

return unless defined?(FrozenRecord::Base)

module Tapioca
  module Dsl
    module Compilers
      # Declares the attributes that a FrozenRecord model finds in its data file, and its scopes.
      #
      # ```ruby
      # # planets.yml holds `- name: Mars`.
      # class Planet < FrozenRecord::Base
      #   scope :by_name, -> { order(:name) }
      # end
      # ```
      #
      # ```rbi
      # class Planet
      #   include FrozenRecordAttributeMethods
      #   extend GeneratedRelationMethods
      #
      #   module FrozenRecordAttributeMethods
      #     sig { returns(T.untyped) }
      #     def name; end
      #
      #     sig { returns(T::Boolean) }
      #     def name?; end
      #   end
      #
      #   module GeneratedRelationMethods
      #     sig { params(args: T.untyped, blk: T.untyped).returns(T.untyped) }
      #     def by_name(*args, &blk); end
      #   end
      # end
      # ```
      class FrozenRecord < Compiler
        #: -> Array[Module]
        def self.gather_constants = descendants_of(::FrozenRecord::Base).reject(&:abstract_class?)

        #: -> void
        def decorate
          attributes = constant.attributes
          return if attributes.empty?

          root.create_path(constant) do |record|
            readers = record.create_module("FrozenRecordAttributeMethods")
            attributes.each do |name|
              readers.create_method(name.to_s, return_type: "T.untyped")
              readers.create_method("#{name}?", return_type: "T::Boolean")
            end
            record.create_include("FrozenRecordAttributeMethods")
            declare_scopes(record)
          end
        end

        private

        #: (RBI::Scope record) -> void
        def declare_scopes(record)
          names = constant.__tapioca_scope_names if constant.respond_to?(:__tapioca_scope_names)
          return unless names

          scopes = record.create_module("GeneratedRelationMethods")
          parameters = [create_rest_param("args", type: "T.untyped"), create_block_param("blk", type: "T.untyped")]
          names.each { |name| scopes.create_method(name.to_s, parameters:) }
          record.create_extend("GeneratedRelationMethods")
        end
      end
    end
  end
end
