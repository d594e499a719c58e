# frozen_string_literal: true

require "tapioca/dsl/helpers/active_record_column_type_helper"
require "tapioca_rs/active_record/presence"

module TapiocaRs
  module ActiveRecordSupport
    # Attribute types for a record whose validations have passed.
    class ValidatedColumnTypes < Tapioca::Dsl::Helpers::ActiveRecordColumnTypeHelper
      private

      # Validations say nothing about `id`.
      #: -> [String, String]
      def primary_key_types
        Tapioca::Dsl::Helpers::ActiveRecordColumnTypeHelper
          .new(@model, column_type_option: @option, enrich: @enrich).type_for("id")
      end

      #: (String, String) -> String
      def with_nilability(type, name)
        return super unless @option.persisted?
        return as_non_nilable_type(type) if Presence.validated?(@model, name)

        @model.columns_hash.key?(name) || @enrich ? super : type
      end
    end
  end
end
