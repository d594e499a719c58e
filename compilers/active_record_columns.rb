# frozen_string_literal: true

return unless defined?(ActiveRecord::Base)

require "tapioca/dsl/helpers/active_record_column_type_helper"
require "tapioca/dsl/helpers/active_record_constants_helper"
require "tapioca_rs/active_record/attribute_methods"

module Tapioca
  module Dsl
    module Compilers
      # Declares the reader, writer, predicate and change-tracking methods of each attribute of a model that has a
      # table: its columns, its virtual attributes and their aliases.
      #
      # The compiler option `ActiveRecordColumnTypes` decides what may be nil:
      #
      # - `persisted` (the default): the columns that allow NULL, as on a saved record;
      # - `nilable`: every attribute, as on a new record;
      # - `untyped`: every attribute is `T.untyped`.
      #
      # With `--enrich`, an attribute with no column is nilable, and a PostgreSQL array or range of times is typed as
      # an array or a range.
      #
      # ```ruby
      # create_table :posts do |t|
      #   t.string :title, null: false
      #   t.date :published_on
      # end
      # ```
      #
      # ```rbi
      # class Post
      #   include GeneratedAttributeMethods
      #
      #   module GeneratedAttributeMethods
      #     sig { returns(T.nilable(::Date)) }
      #     def published_on; end
      #
      #     sig { params(value: ::String).returns(::String) }
      #     def title=(value); end
      #
      #     sig { returns(T.nilable([::String, ::String])) }
      #     def title_change; end
      #     # ...
      #   end
      # end
      # ```
      class ActiveRecordColumns < Compiler
        include Helpers::ActiveRecordConstantsHelper

        #: -> Array[Module]
        def self.gather_constants = descendants_of(::ActiveRecord::Base).reject(&:abstract_class?)

        #: -> void
        def decorate
          return unless constant.table_exists?

          # This is when Rails adds aliases of its own, such as `id_value`.
          constant.define_attribute_methods
          types = type_helper.new(constant, column_type_option:, enrich: enrich?)
          root.create_path(constant) do |model|
            declare_attributes(model.create_module(AttributeMethodsModuleName), types)
            model.create_include(AttributeMethodsModuleName)
          end
        end

        private

        #: -> singleton(Helpers::ActiveRecordColumnTypeHelper)
        def type_helper = Helpers::ActiveRecordColumnTypeHelper

        #: -> Helpers::ActiveRecordColumnTypeHelper::ColumnTypeOption
        def column_type_option
          Helpers::ActiveRecordColumnTypeHelper::ColumnTypeOption.from_options(options) do |value, default|
            add_error(<<~MESSAGE.chomp)
              Unknown value for compiler option `ActiveRecordColumnTypes` given: `#{value}`.
              Proceeding with the default value: `#{default.serialize}`.
            MESSAGE
          end
        end

        #: (RBI::Scope, Helpers::ActiveRecordColumnTypeHelper) -> void
        def declare_attributes(scope, types)
          methods = TapiocaRs::ActiveRecordSupport::AttributeMethods
          (constant.attribute_names | ["id"]).each { |name| methods.declare_all(scope, name, types.type_for(name)) }
          constant.attribute_aliases.each do |name, target|
            methods.declare_all(scope, name, types.type_for(name, target), only: alias_methods(name))
          end
        end

        # Rails 7.1 renamed its matchers to patterns.
        #: (String) -> Array[String]
        def alias_methods(name)
          patterns = constant.try(:attribute_method_patterns) || constant.attribute_method_matchers
          patterns.map { |pattern| pattern.method_name(name).to_s }
        end
      end
    end
  end
end
