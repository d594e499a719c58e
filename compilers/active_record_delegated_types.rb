# frozen_string_literal: true

return unless defined?(ActiveRecord::Base)

require "tapioca/dsl/helpers/active_record_column_type_helper"
require "tapioca/dsl/helpers/active_record_constants_helper"
require "tapioca_rs/active_record/overloads"

module Tapioca
  module Dsl
    module Compilers
      # Declares the methods that `delegated_type` adds for the role and for each of its types. A type that does not
      # exist is `T.untyped`, and is reported.
      #
      # ```ruby
      # class Entry < ApplicationRecord
      #   delegated_type :entryable, types: %w[Message Comment]
      # end
      # ```
      #
      # ```rbi
      # class Entry
      #   include GeneratedDelegatedTypeMethods
      #
      #   module GeneratedDelegatedTypeMethods
      #     sig { params(args: T.untyped).returns(T.any(::Message, ::Comment)) }
      #     def build_entryable(*args); end
      #
      #     sig { returns(T.nilable(::Message)) }
      #     def message; end
      #
      #     sig { returns(T::Boolean) }
      #     def message?; end
      #     # ...
      #   end
      # end
      # ```
      class ActiveRecordDelegatedTypes < Compiler
        include Helpers::ActiveRecordConstantsHelper
        include TapiocaRs::ActiveRecordSupport::Overloads

        #: -> Array[Module]
        def self.gather_constants = descendants_of(::ActiveRecord::Base).reject(&:abstract_class?)

        #: -> void
        def decorate
          roles = constant.try(:__tapioca_delegated_types)
          return unless roles

          root.create_path(constant) do |model|
            scope = model.create_module(DelegatedTypesModuleName)
            roles.each do |role, call|
              types = call[:types].map { |name| [name.to_s, resolve(role, name.to_s)] }
              declare_role(scope, role, types.map(&:last))
              types.each { |name, type| declare_type(scope, role, name, type, call[:options]) }
            end
            model.create_include(DelegatedTypesModuleName)
          end
        end

        private

        #: (Symbol, String) -> String
        def resolve(role, name)
          qualified_name_of(constant.__send__(:compute_type, name)) || UNTYPED
        rescue NameError
          add_error("Cannot generate delegated_type `#{role}` on `#{name_of(constant)}` " \
                    "since the type `#{name}` could not be resolved.")
          UNTYPED
        end

        #: (RBI::Scope, Symbol, Array[String]) -> void
        def declare_role(scope, role, types)
          declare_reader(scope, "#{role}_name", "ActiveSupport::StringInquirer")
          declare_reader(scope, "#{role}_class", "T::Class[T.anything]")
          # Rails has had it since 7.0.
          return unless constant.method_defined?("build_#{role}")

          declare(scope, "build_#{role}", "*args", overload(union(types), args: UNTYPED))
        end

        #: (Array[String]) -> String
        def union(types)
          return UNTYPED if types.empty? || types.include?(UNTYPED)

          types.one? ? types.first : "T.any(#{types.join(", ")})"
        end

        #: (RBI::Scope, Symbol, String, String, Hash[Symbol, untyped]) -> void
        def declare_type(scope, role, type_name, type, options)
          name = type_name.tableize.tr("/", "_").singularize
          key, = Helpers::ActiveRecordColumnTypeHelper.new(constant).type_for(options[:foreign_key] || "#{role}_id")
          declare_reader(scope, "#{name}?", "T::Boolean")
          declare_reader(scope, name, "T.nilable(#{type})")
          declare_reader(scope, "#{name}_#{options[:primary_key] || "id"}", as_nilable_type(key))
        end
      end
    end
  end
end
