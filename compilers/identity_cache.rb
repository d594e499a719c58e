# frozen_string_literal: true

return unless defined?(ActiveRecord::Base) && defined?(IdentityCache::WithoutPrimaryIndex)

require "tapioca/dsl/helpers/active_record_column_type_helper"
require "tapioca_rs/parameter_names"

module Tapioca
  module Dsl
    module Compilers
      # Declares the `fetch_` methods that the identity_cache gem adds for cached associations, indexes and attributes.
      #
      # ```ruby
      # class Post < ApplicationRecord
      #   include IdentityCache
      #
      #   has_many :comments
      #   cache_has_many :comments, embed: true
      #   cache_index :slug, unique: true
      # end
      # ```
      #
      # ```rbi
      # class Post
      #   sig { returns(T::Array[::Comment]) }
      #   def fetch_comments; end
      #
      #   class << self
      #     sig { params(slug: T.untyped, includes: T.untyped).returns(T.nilable(::Post)) }
      #     def fetch_by_slug(slug, includes: nil); end
      #     # ...
      #   end
      # end
      # ```
      class IdentityCache < Compiler
        KEYS = "T::Enumerable[T.untyped]"
        private_constant :KEYS

        #: -> Array[Module]
        def self.gather_constants
          descendants_of(::ActiveRecord::Base).select { |model| model.include?(::IdentityCache::WithoutPrimaryIndex) }
        end

        #: -> void
        def decorate
          associations = [constant.cached_has_manys, constant.cached_has_ones, constant.cached_belongs_tos]
                         .flat_map(&:values)
          return if associations.empty? && constant.cache_indexes.empty?

          root.create_path(constant) do |model|
            associations.each { |association| declare_association(model, association) }
            constant.cache_indexes.each do |cached|
              declare_index(model, cached) if index?(cached)
              declare_attribute(model, cached)
            end
          end
        end

        private

        #: (RBI::Scope, untyped) -> void
        def declare_association(model, cached)
          model.create_method(cached.cached_accessor_name.to_s, return_type: association_type(cached.reflection))
          if cached.respond_to?(:cached_ids_name)
            model.create_method(cached.cached_ids_name.to_s, return_type: "T::Array[T.untyped]")
          elsif cached.respond_to?(:cached_id_name)
            model.create_method(cached.cached_id_name.to_s, return_type: "T.untyped")
          end
        end

        #: (untyped) -> String
        def association_type(reflection)
          return "T.untyped" if reflection.polymorphic?

          type = qualified_name_of(reflection.klass)
          reflection.collection? ? "T::Array[#{type}]" : as_nilable_type(type)
        end

        # The gem keeps an index as a cached attribute whose name, the primary key's, is looked up late.
        #: (untyped) -> bool
        def index?(cached) = !cached.instance_variable_get(:@attribute_proc).nil?

        #: (RBI::Scope, untyped) -> void
        def declare_index(model, index)
          record = qualified_name_of(constant)
          records = "T::Array[#{record}]"
          by = "by_#{index.key_fields.join("_and_")}"
          includes = create_kw_opt_param("includes", type: "T.untyped", default: "nil")
          parameters = [*key_parameters(index), includes]
          fetcher(model, "fetch_#{by}", parameters, index.unique ? as_nilable_type(record) : records)
          fetcher(model, "fetch_#{by}!", parameters, record) if index.unique
          fetcher(model, "fetch_multi_#{by}", [create_param("index_values", type: KEYS), includes], records)
        end

        #: (RBI::Scope, untyped) -> void
        def declare_attribute(model, cached)
          helper = Helpers::ActiveRecordColumnTypeHelper
          types = helper.new(constant, column_type_option: helper::ColumnTypeOption::Nilable, enrich: enrich?)
          type, = types.type_for(cached.alias_name)
          name = "#{cached.alias_name}_by_#{cached.key_fields.join("_and_")}"
          fetcher(model, "fetch_#{name}", key_parameters(cached), cached.unique ? type : array_of(type))
          fetcher(model, "fetch_multi_#{name}", [create_param("keys", type: KEYS)], array_of(as_non_nilable_type(type)))
        end

        # A composite key is a tuple, which `::` cannot precede.
        #: (String) -> String
        def array_of(type) = "T::Array[#{"::" unless type.start_with?("::", "[")}#{type}]"

        #: (untyped) -> Array[RBI::TypedParam]
        def key_parameters(cached)
          cached.key_fields.map { |field| create_param(TapiocaRs::ParameterNames.after(field), type: "T.untyped") }
        end

        #: (RBI::Scope, String, Array[RBI::TypedParam], String) -> void
        def fetcher(model, name, parameters, return_type)
          model.create_method(name, parameters:, return_type:, class_method: true)
        end
      end
    end
  end
end
