# frozen_string_literal: true

return unless defined?(ActiveRecord::Base)

require "tapioca/dsl/helpers/active_model_type_helper"
require "tapioca/dsl/helpers/active_record_column_type_helper"
require "tapioca/dsl/helpers/active_record_constants_helper"
require "tapioca_rs/active_record/common_relation_methods"
require "tapioca_rs/active_record/relation_classes"

module Tapioca
  module Dsl
    module Compilers
      # Declares the query interface of each model, so that a chain such as `Post.where(draft: false).first` keeps its
      # type. Which methods appear depends on the loaded version of Rails.
      #
      # The classes nested in the model exist only for Sorbet: `PrivateRelation` for a query on the model,
      # `PrivateCollectionProxy` for a collection association, `PrivateAssociationRelation` for a query on one, and
      # the chains that `where` and `group` start. Naming one in a sig that runs raises `NameError`.
      #
      # With `--enrich`, `each` on a relation yields the model.
      #
      # ```ruby
      # class Post < ApplicationRecord
      # end
      # ```
      #
      # ```rbi
      # class Post
      #   extend CommonRelationMethods
      #   extend GeneratedRelationMethods
      #
      #   module CommonRelationMethods
      #     sig { params(args: T.untyped).returns(T.nilable(::Post)) }
      #     def find_by(*args); end
      #     # ...
      #   end
      #
      #   module GeneratedRelationMethods
      #     sig { params(args: T.untyped, blk: T.untyped).returns(PrivateRelation) }
      #     def order(*args, &blk); end
      #     # ...
      #   end
      #
      #   class PrivateRelation < ::ActiveRecord::Relation
      #     include CommonRelationMethods
      #     include GeneratedRelationMethods
      #
      #     Elem = type_member { { fixed: ::Post } }
      #   end
      # end
      # ```
      class ActiveRecordRelations < Compiler
        include Helpers::ActiveRecordConstantsHelper

        Support = TapiocaRs::ActiveRecordSupport
        private_constant :Support

        # What `find` takes. Gems replace this constant, so it is read anew for each model.
        ID_TYPES = Set[
          "String", "Symbol", "::ActiveSupport::Multibyte::Chars", "T::Boolean", "BigDecimal", "Numeric",
          "::ActiveRecord::Type::Binary::Data", "::ActiveRecord::Type::Time::Value", "Date", "Time",
          "::ActiveSupport::Duration", "T::Class[T.anything]"
        ].freeze

        #: -> Array[Module]
        def self.gather_constants = descendants_of(::ActiveRecord::Base).reject(&:abstract_class?)

        #: -> void
        def decorate
          types = Support::RelationTypes.new(record: qualified_name_of(constant), id: id_type, ids: ids_type)
          root.create_path(constant) do |model|
            declare_on_model(model, types)
            Support::CommonRelationMethods.new(model.create_module(CommonRelationMethodsModuleName), types).declare_all
            Support::RelationClasses.new(model, types, enrich: enrich?).declare_all
          end
        end

        private

        #: (RBI::Scope, Support::RelationTypes) -> void
        def declare_on_model(model, types)
          model.create_extend(CommonRelationMethodsModuleName)
          model.create_extend(RelationMethodsModuleName)
          # Tells Sorbet that `flatten` does not descend into a record.
          model.create_method("to_ary", return_type: "NilClass", visibility: RBI::Private.new)
          parameters = [
            create_opt_param("attributes", type: "T.untyped", default: "nil"),
            create_block_param("block", type: types.optional_block)
          ]
          model.create_method("new", parameters:, return_type: types.record, class_method: true)
        end

        #: -> String
        def id_type
          members = ID_TYPES.to_a | [custom_key_type].compact
          type = members.one? ? members.first : "T.any(#{members.join(", ")})"
          constant.primary_key.is_a?(Array) ? "T::Array[#{type}]" : type
        end

        #: -> String?
        def custom_key_type
          return unless constant.table_exists? && single_key?

          type = Helpers::ActiveModelTypeHelper.type_for(constant.attribute_types[constant.primary_key.to_s])
          as_non_nilable_type(type) unless type == "T.untyped"
        end

        #: -> String
        def ids_type
          return "Array" unless constant.table_exists?
          return "T::Array[T.untyped]" unless single_key?

          "T::Array[#{Helpers::ActiveRecordColumnTypeHelper.new(constant).type_for("id").first}]"
        end

        #: -> bool
        def single_key? = !constant.primary_key.nil? && !constant.primary_key.is_a?(Array)
      end
    end
  end
end
