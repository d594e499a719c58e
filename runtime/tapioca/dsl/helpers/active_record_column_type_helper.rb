# frozen_string_literal: true

require "tapioca/dsl"
require "tapioca_rs/active_record/cast_types"

module Tapioca
  module Dsl
    module Helpers
      # The getter and setter types of a model's attributes.
      class ActiveRecordColumnTypeHelper
        include RBIHelper

        # The values of the compiler option `ActiveRecordColumnTypes`.
        class ColumnTypeOption < T::Enum
          enums do
            Persisted = new("persisted")
            Nilable = new("nilable")
            Untyped = new("untyped")
          end

          # Yields an unknown value, with the default that takes its place.
          #: (Hash[String, untyped]) ?{ (untyped, ColumnTypeOption) -> void } -> ColumnTypeOption
          def self.from_options(options)
            value = options["ActiveRecordColumnTypes"]
            return Persisted unless value
            return deserialize(value) if has_serialized?(value)

            yield value, Persisted if block_given?
            Persisted
          end

          #: -> bool
          def persisted? = equal?(Persisted)

          #: -> bool
          def nilable? = equal?(Nilable)

          #: -> bool
          def untyped? = equal?(Untyped)
        end

        CastTypes = TapiocaRs::ActiveRecordSupport::CastTypes
        private_constant :CastTypes

        #: (singleton(ActiveRecord::Base), ?column_type_option: ColumnTypeOption, ?enrich: bool) -> void
        def initialize(model, column_type_option: ColumnTypeOption::Persisted, enrich: false)
          @model = model
          @option = column_type_option
          @enrich = enrich
        end

        # `id` stands for the primary key, whatever its name. For an alias, `column` is the attribute behind it.
        #: (String | Symbol, ?(String | Symbol)) -> [String, String]
        def type_for(attribute, column = attribute)
          attribute.to_s == "id" ? primary_key_types : attribute_types(column.to_s)
        end

        private

        #: -> [String, String]
        def primary_key_types
          key = @model.primary_key
          return attribute_types(key.to_s) unless key.is_a?(Array)

          key.map { |part| attribute_types(part.to_s) }.transpose.map { |types| "[#{types.join(", ")}]" }
        end

        #: (String) -> [String, String]
        def attribute_types(name)
          return ["T.untyped", "T.untyped"] if @option.untyped? || !table?

          cast_type = @model.attribute_types[name]
          getter = CastTypes.read_as(cast_type, enrich: @enrich)
          setter = CastTypes.written_as(cast_type) || getter
          [CastTypes.never_nil?(cast_type) ? getter : with_nilability(getter, name), with_nilability(setter, name)]
        end

        #: (String, String) -> String
        def with_nilability(type, name)
          column = @model.columns_hash[name]
          nilable = @option.nilable? || (column ? column.null : @enrich)
          nilable ? as_nilable_type(type) : as_non_nilable_type(type)
        end

        #: -> bool
        def table?
          @table = @model.table_exists? if @table.nil?
          @table
        end
      end
    end
  end
end
