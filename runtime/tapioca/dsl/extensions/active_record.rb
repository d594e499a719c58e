# frozen_string_literal: true

begin
  require "active_support"
rescue LoadError
  return
end

module Tapioca
  module Dsl
    module Compilers
      module Extensions
        # Notes the calls of macros that leave too little behind to reflect on. A subclass does not inherit the notes.
        module ActiveRecord
          #: Hash[Symbol, { types: Array[String], options: Hash[Symbol, untyped] }]?
          attr_reader :__tapioca_delegated_types

          #: Array[Symbol | String]?
          attr_reader :__tapioca_secure_tokens

          # Each entry is `[store, keys, prefix, suffix]`.
          #: Array[Array[untyped]]?
          attr_reader :__tapioca_stored_attributes

          #: (Symbol, types: Array[String], **untyped) -> untyped
          def delegated_type(role, types:, **options)
            (@__tapioca_delegated_types ||= {})[role] = { types:, options: }
            super
          end

          #: (?(Symbol | String), **untyped) -> untyped
          def has_secure_token(attribute = :token, **) # rubocop:disable Naming/PredicateName
            (@__tapioca_secure_tokens ||= []) << attribute
            super
          end

          #: (Symbol, *untyped, **untyped) -> untyped
          def store_accessor(store, *keys, **options)
            (@__tapioca_stored_attributes ||= []) << [store, keys, options[:prefix], options[:suffix]]
            super
          end

          ::ActiveSupport.on_load(:active_record) { singleton_class.prepend(Extensions::ActiveRecord) }
        end
      end
    end
  end
end
