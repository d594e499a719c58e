# frozen_string_literal: true

return unless defined?(ActiveRecord::Base)

require "tapioca/dsl/helpers/active_record_constants_helper"
require "tapioca_rs/active_record/overloads"

module Tapioca
  module Dsl
    module Compilers
      # Declares a model's scopes on the model and on its relations, with inherited ones and those that enums,
      # delegated types and attachments make. They return `T.untyped` unless `ActiveRecordRelations` is active.
      #
      # ```ruby
      # class Post < ApplicationRecord
      #   scope :recent, -> { order(created_at: :desc) }
      # end
      # ```
      #
      # ```rbi
      # class Post
      #   module GeneratedAssociationRelationMethods
      #     sig { params(args: T.untyped, blk: T.untyped).returns(PrivateAssociationRelation) }
      #     def recent(*args, &blk); end
      #   end
      #
      #   module GeneratedRelationMethods
      #     sig { params(args: T.untyped, blk: T.untyped).returns(PrivateRelation) }
      #     def recent(*args, &blk); end
      #   end
      # end
      # ```
      class ActiveRecordScope < Compiler
        include Helpers::ActiveRecordConstantsHelper
        include TapiocaRs::ActiveRecordSupport::Overloads

        #: -> Array[Module]
        def self.gather_constants = descendants_of(::ActiveRecord::Base).reject(&:abstract_class?)

        #: -> void
        def decorate
          names = scope_names
          return if names.empty?

          root.create_path(constant) do |model|
            return_types.each do |module_name, type|
              scope = model.create_module(module_name)
              names.each { |name| declare_variadic(scope, name, type) }
            end
            model.create_extend(RelationMethodsModuleName)
          end
        end

        private

        #: -> Array[Symbol]
        def scope_names
          lineage = ancestors_of(constant).grep(Class).take_while { |klass| klass != ::ActiveRecord::Base }
          lineage.flat_map { |klass| klass.__send__(:generated_relation_methods).instance_methods(false) }.uniq
        end

        # By the module that the scopes go in.
        #: -> Hash[String, String]
        def return_types
          return { RelationMethodsModuleName => UNTYPED } unless compiler_enabled?("ActiveRecordRelations")

          {
            RelationMethodsModuleName => RelationClassName,
            AssociationRelationMethodsModuleName => AssociationRelationClassName
          }
        end
      end
    end
  end
end
