# frozen_string_literal: true

require "tapioca/dsl/helpers/active_record_constants_helper"
require "tapioca_rs/active_record/overloads"
require "tapioca_rs/active_record/relation_api"
require "tapioca_rs/active_record/relation_types"

module TapiocaRs
  module ActiveRecordSupport
    # The methods that end a query, and so have the same types on a model and on each kind of its relations.
    class CommonRelationMethods
      include Tapioca::Dsl::Helpers::ActiveRecordConstantsHelper
      include Overloads

      NUMBER = RelationTypes::NUMBER
      COLUMN = RelationTypes::COLUMN

      # The type and default of each.
      BATCH_KEYWORDS = {
        batch_size: %w[Integer 1000],
        of: %w[Integer 1000],
        order: ["T.any(Symbol, T::Array[Symbol])", ":asc"],
        load: [UNTYPED, "false"],
        cursor: [UNTYPED, "primary_key"],
        start: [UNTYPED, "nil"],
        finish: [UNTYPED, "nil"],
        error_on_ignore: [UNTYPED, "nil"],
        use_ranges: [UNTYPED, "nil"]
      }.freeze

      #: (RBI::Scope, RelationTypes) -> void
      def initialize(scope, types)
        @scope = scope
        @types = types
      end

      #: -> void
      def declare_all
        declare_reader(@scope, :destroy_all, types.array)
        RelationApi::FINDERS.each { |name| finder(name) }
        RelationApi::SIGNED_FINDERS.each { |name| signed_finder(name) }
        RelationApi::CALCULATIONS.each { |name| calculation(name) }
        RelationApi::BATCHES.each { |name, keywords| batch_method(name, keywords) }
        RelationApi::RELATION.each { |name| relation_method(name) }
      end

      private

      #: RelationTypes
      attr_reader :types

      #: (Symbol, String, *Overload) -> void
      def add(name, parameter_list, *overloads) = declare(@scope, name, parameter_list, *overloads)

      #: (Symbol) -> void
      def finder(name)
        found = name.end_with?("!") || name == :sole ? types.record : types.nilable
        case name
        when :find then find
        when :find_by, :find_by! then add(name, "*args", overload(found, args: UNTYPED))
        when :find_sole_by then add(name, "arg, *args", overload(types.record, arg: UNTYPED, args: UNTYPED))
        when :first, :last, :take
          add(name, "limit = nil", overload(found), overload(types.array, limit: "Integer"))
        when :exists? then add(name, "conditions = :none", overload("T::Boolean", conditions: UNTYPED))
        when :include?, :member? then add(name, "record", overload("T::Boolean", record: UNTYPED))
        else declare_reader(@scope, name, found)
        end
      end

      #: -> void
      def find
        add(:find, "args = nil, &block",
            overload(types.record, args: types.id),
            overload("T::Enumerable[#{types.record}]", args: "T::Array[#{types.id}]"),
            overload(types.nilable, args: "NilClass", block: types.block))
      end

      #: (Symbol) -> void
      def signed_finder(name)
        found = { find_signed: types.nilable, find_signed!: types.record }[name]
        add(name, "signed_id, purpose: nil", overload(found, signed_id: UNTYPED, purpose: UNTYPED)) if found
      end

      #: (Symbol) -> void
      def calculation(name)
        case name
        when :average then add(name, "column_name", overload(NUMBER, column_name: COLUMN))
        when :calculate
          add(name, "operation, column_name", overload(NUMBER, operation: "Symbol", column_name: COLUMN))
        when :maximum, :minimum then add(name, "column_name", overload(UNTYPED, column_name: COLUMN))
        when :pick, :pluck then add(name, "*column_names", overload(UNTYPED, column_names: UNTYPED))
        when :ids then declare_reader(@scope, name, types.ids)
        when :count then count
        when :sum then sum
        end
      end

      #: -> void
      def count
        add(:count, "column_name = nil, &block",
            overload("Integer", column_name: "T.nilable(#{COLUMN})"),
            overload("Integer", column_name: "NilClass", block: types.block))
      end

      #: -> void
      def sum
        block = "T.proc.params(object: #{types.record}).returns(#{GENERIC})"
        add(:sum, "initial_value_or_column = nil, &block",
            overload(NUMBER, initial_value_or_column: UNTYPED),
            overload(GENERIC, initial_value_or_column: "T.nilable(#{GENERIC})", block:))
      end

      #: (Symbol, Array[Symbol]) -> void
      def batch_method(name, keyword_names)
        yielded, enumerator = batch_types(name)
        return unless yielded

        keywords = BATCH_KEYWORDS.slice(*keyword_names)
        list = [*keywords.map { |keyword, (_type, default)| "#{keyword}: #{default}" }, "&block"].join(", ")
        keyword_types = keywords.transform_values(&:first)
        add(name, list,
            overload("void", **keyword_types, block: "T.proc.params(object: #{yielded}).void"),
            overload(enumerator, **keyword_types))
      end

      # What the method yields, and what it returns without a block.
      #: (Symbol) -> [String, String]?
      def batch_types(name)
        case name
        when :find_each then [types.record, "T::Enumerator[#{types.record}]"]
        when :find_in_batches then [types.array, "T::Enumerator[#{types.array}]"]
        when :in_batches then [RelationClassName, "::ActiveRecord::Batches::BatchEnumerator"]
        end
      end

      #: (Symbol) -> void
      def relation_method(name)
        case name
        when :any?, :many?, :none?, :one?
          block = "T.nilable(T.proc.params(record: #{types.record}).returns(T.untyped))"
          add(name, "&block", overload("T::Boolean", block:))
        when :find_or_create_by, :find_or_create_by!, :create_or_find_by, :create_or_find_by!, :find_or_initialize_by
          add(name, "attributes, &block", *building_overloads)
        when :new, :build, :create, :create!
          add(name, "attributes = nil, &block", overload(types.record, block: types.optional_block),
              *building_overloads)
        when :delete, :delete_all, :delete_by then removal(name, "Integer")
        when :destroy, :destroy_all, :destroy_by then removal(name, types.array)
        end
      end

      #: -> Array[Overload]
      def building_overloads
        @building_overloads ||= [
          overload(types.array, attributes: "T::Array[T.untyped]", block: types.optional_block),
          overload(types.record, attributes: UNTYPED, block: types.optional_block)
        ]
      end

      #: (Symbol, String) -> void
      def removal(name, result)
        case name
        when :delete_all, :destroy_all then declare_reader(@scope, name, result)
        when :delete_by, :destroy_by then add(name, "*args", overload(result, args: UNTYPED))
        else add(name, "*records", overload(result, records: types.records_or_ids))
        end
      end
    end
  end
end
