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
        # Notes the scopes of a model, which look like any other class method. A subclass does not inherit the notes.
        module FrozenRecord
          #: Array[Symbol | String]?
          attr_reader :__tapioca_scope_names

          #: (Symbol | String name, *untyped) -> untyped
          def scope(name, *)
            (@__tapioca_scope_names ||= []) << name
            super
          end

          ::ActiveSupport.on_load(:before_configuration) do
            ::FrozenRecord::Base.singleton_class.prepend(Extensions::FrozenRecord) if defined?(::FrozenRecord::Base)
          end
        end
      end
    end
  end
end
