# frozen_string_literal: true

module TapiocaRs
  module ActiveRecordSupport
    # Which relation methods the loaded Rails has, with those that gems have added to its modules.
    #
    # Reading them loads these modules, which decides what other compilers find to gather.
    module RelationApi
      NOT_CHAINABLE = %i[all arel build_subquery construct_join_dependency extensions spawn].freeze
      INTERNAL_SUFFIXES = %w[_clause _value _values = !].freeze

      own_methods = ->(*modules) { modules.flat_map { |mod| mod.instance_methods(false) }.uniq.freeze }

      # First, because `QueryMethods` cannot be autoloaded before it.
      RELATION = own_methods.call(::ActiveRecord::Relation)
      QUERY = own_methods.call(::ActiveRecord::QueryMethods, ::ActiveRecord::SpawnMethods).reject do |name|
        NOT_CHAINABLE.include?(name) || (name.end_with?(*INTERNAL_SUFFIXES) && name != :uniq!)
      end.freeze
      WHERE_CHAIN = own_methods.call(::ActiveRecord::QueryMethods::WhereChain)
      FINDERS = (own_methods.call(::ActiveRecord::FinderMethods) - [:raise_record_not_found_exception!]).freeze
      SIGNED_FINDERS = own_methods.call(::ActiveRecord::SignedId::ClassMethods)
      CALCULATIONS = own_methods.call(::ActiveRecord::Calculations)
      COLLECTION_PROXY = (
        ::ActiveRecord::Associations::CollectionProxy.instance_methods -
        ::ActiveRecord::AssociationRelation.instance_methods
      ).freeze

      # The names of each batch method's keywords.
      BATCHES = own_methods.call(::ActiveRecord::Batches).to_h do |name|
        parameters = ::ActiveRecord::Batches.instance_method(name).parameters
        [name, parameters.filter_map { |kind, keyword| keyword if kind == :key }]
      end.freeze
    end
  end
end
