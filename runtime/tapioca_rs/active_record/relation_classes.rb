# frozen_string_literal: true

require "tapioca/dsl/helpers/active_record_constants_helper"
require "tapioca_rs/active_record/overloads"
require "tapioca_rs/active_record/relation_api"
require "tapioca_rs/active_record/relation_types"

module TapiocaRs
  module ActiveRecordSupport
    # The classes that stand for one model's relations, and the query methods that lead from one to another.
    class RelationClasses
      include Tapioca::Dsl::Helpers::ActiveRecordConstantsHelper
      include Overloads

      # A query stays within the family that it started in: the model's own, or an association's.
      Family = Struct.new(:relation, :superclass, :query_methods, :group_chain, :where_chain)
      PLAIN = Family.new(
        RelationClassName, "::ActiveRecord::Relation", RelationMethodsModuleName,
        RelationGroupChainClassName, RelationWhereChainClassName
      ).freeze
      ASSOCIATION = Family.new(
        AssociationRelationClassName, "::ActiveRecord::AssociationRelation", AssociationRelationMethodsModuleName,
        AssociationRelationGroupChainClassName, AssociationRelationWhereChainClassName
      ).freeze

      COLUMN = RelationTypes::COLUMN
      GROUPED_COUNTS = "T::Hash[T.untyped, Integer]"
      GROUPED_NUMBERS = "T::Hash[T.untyped, #{RelationTypes::NUMBER}]".freeze

      #: (RBI::Scope, RelationTypes, enrich: bool) -> void
      def initialize(model, types, enrich:)
        @model = model
        @types = types
        @enrich = enrich
      end

      #: -> void
      def declare_all
        [PLAIN, ASSOCIATION].each do |family|
          query_methods(family)
          relation_class(family.relation, family.superclass, family)
          group_chain(family)
          where_chain(family)
        end
        proxy = relation_class(
          AssociationsCollectionProxyClassName, "::ActiveRecord::Associations::CollectionProxy", ASSOCIATION
        )
        RelationApi::COLLECTION_PROXY.each { |name| proxy_method(proxy, name) }
      end

      private

      #: RelationTypes
      attr_reader :types

      #: (String, ?String?) -> RBI::Scope
      def class_of_records(name, superclass_name = nil)
        @model.create_class(name, superclass_name:).tap do |scope|
          scope.create_type_variable("Elem", type: "type_member", fixed: types.record)
        end
      end

      #: (String, String, Family) -> RBI::Scope
      def relation_class(name, superclass_name, family)
        class_of_records(name, superclass_name).tap do |scope|
          scope.create_include(CommonRelationMethodsModuleName)
          scope.create_include(family.query_methods)
          %i[to_a to_ary].each { |conversion| declare_reader(scope, conversion, types.array) }
          each_method(scope) if @enrich
        end
      end

      #: (RBI::Scope) -> void
      def each_method(scope)
        declare(scope, :each, "&block",
                overload(types.array, block: "T.proc.params(record: #{types.record}).void"),
                overload("T::Enumerator[#{types.record}]"))
      end

      #: (Family) -> void
      def query_methods(family)
        scope = @model.create_module(family.query_methods)
        declare_reader(scope, :all, family.relation)
        declare(scope, :unscoped, "&block",
                overload(family.relation), overload(GENERIC, block: "T.proc.returns(#{GENERIC})"))
        RelationApi::QUERY.each { |name| query_method(scope, name, family) }
      end

      #: (RBI::Scope, Symbol, Family) -> void
      def query_method(scope, name, family)
        relation = family.relation
        case name
        when :group then declare_variadic(scope, name, family.group_chain)
        when :distinct then declare(scope, name, "value = true", overload(relation, value: "T::Boolean"))
        when :extract_associated
          declare(scope, name, "association", overload("T::Array[T.untyped]", association: "Symbol"))
        when :where then declare(scope, name, "*args", overload(family.where_chain), overload(relation, args: UNTYPED))
        when :select
          blk = "T.proc.params(record: #{types.record}).returns(BasicObject)"
          declare(scope, name, "*args, &blk", overload(relation, args: UNTYPED), overload(types.array, blk:))
        else declare_variadic(scope, name, relation)
        end
      end

      #: (Family) -> void
      def group_chain(family)
        scope = class_of_records(family.group_chain, family.relation)
        declare_variadic(scope, :having, "T.self_type")
        declare_reader(scope, :size, GROUPED_COUNTS)
        RelationApi::CALCULATIONS.each { |name| grouped_calculation(scope, name) }
      end

      #: (RBI::Scope, Symbol) -> void
      def grouped_calculation(scope, name)
        case name
        when :count then declare(scope, name, "column_name = nil", overload(GROUPED_COUNTS, column_name: UNTYPED))
        when :average then declare(scope, name, "column_name", overload(GROUPED_NUMBERS, column_name: COLUMN))
        when :calculate
          declare(scope, name, "operation, column_name",
                  overload(GROUPED_NUMBERS, operation: "Symbol", column_name: COLUMN))
        when :maximum, :minimum
          declare(scope, name, "column_name", overload("T::Hash[T.untyped, T.untyped]", column_name: COLUMN))
        when :sum
          block = "T.nilable(T.proc.params(record: T.untyped).returns(T.untyped))"
          declare(scope, name, "column_name = nil, &block",
                  overload(GROUPED_NUMBERS, column_name: "T.nilable(#{COLUMN})", block:))
        end
      end

      #: (Family) -> void
      def where_chain(family)
        scope = class_of_records(family.where_chain)
        RelationApi::WHERE_CHAIN.each do |name|
          case name
          when :not then declare(scope, name, "opts, *rest", overload(family.relation, opts: UNTYPED, rest: UNTYPED))
          when :associated, :missing then declare(scope, name, "*args", overload(family.relation, args: UNTYPED))
          end
        end
      end

      #: (RBI::Scope, Symbol) -> void
      def proxy_method(scope, name)
        case name
        when :<<, :append, :concat, :prepend, :push
          declare(scope, name, "*records", overload(AssociationsCollectionProxyClassName, records: types.records))
        when :clear then declare_reader(scope, name, AssociationsCollectionProxyClassName)
        when :replace then declare(scope, name, "other_array", overload(types.array, other_array: types.records))
        when :delete, :destroy
          declare(scope, name, "*records", overload(types.array, records: types.records_or_ids))
        when :target, :load_target then declare_reader(scope, name, types.array)
        when :scope then declare_reader(scope, name, AssociationRelationClassName)
        end
      end
    end
  end
end
