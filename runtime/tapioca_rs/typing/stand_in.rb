# frozen_string_literal: true

require_relative "stand_in/types"
require_relative "stand_in/constructors"
require_relative "stand_in/sig_builder"
require_relative "stand_in/signature"
require_relative "stand_in/override_rules"
require_relative "stand_in/declaration"
require_relative "stand_in/mixins"
require_relative "stand_in/enum"
require_relative "stand_in/props"

module TapiocaRs
  module Typing
    # The library, when the bundle has no sorbet-runtime: a small `T` that declares everything and checks no value.
    module StandIn
      @declarations = {}.compare_by_identity
      @final_methods = {}.compare_by_identity

      class << self
        #: -> void
        def install
          Module.include(::T::Sig)
          Module.prepend(::T::Private::Methods::MethodHooks)
          # Compilers and extensions take the gem for granted, and some require it.
          $LOADED_FEATURES << "sorbet-runtime.rb"
        end

        #: (untyped, bool, Proc) -> void
        def declare(receiver, final, block)
          RbsComments::Pending.current&.withdraw
          Thread.current[:tapioca_rs_declaration] = Declaration.new(receiver, final, block)
        end

        # The sig that awaits its method.
        #: -> Declaration?
        def pending_declaration = Thread.current[:tapioca_rs_declaration]

        #: -> void
        def discard_declaration
          Thread.current[:tapioca_rs_declaration] = nil
        end

        # Whether the method being added is the library's own doing.
        #: -> bool
        def redefining? = Thread.current[:tapioca_rs_redefining] || false

        #: { -> void } -> void
        def redefining
          before = redefining?
          Thread.current[:tapioca_rs_redefining] = true
          yield
        ensure
          Thread.current[:tapioca_rs_redefining] = before
        end

        # `owner` is `scope` or its singleton class. This runs for every method that any gem defines.
        #: (Module, Module, Symbol) -> void
        def note_method(scope, owner, name)
          declaration = pending_declaration
          known = @declarations[owner]
          return if (declaration.nil? && known.nil?) || redefining?

          discard_declaration
          return attach(declaration, owner, name) if declaration&.made_in?(scope, owner)

          # As in sorbet-runtime, redefining a method only drops a sig that has not been evaluated.
          known.delete(name) unless known.nil? || known[name]&.evaluated?
        end

        #: (Module, Symbol) -> Declaration?
        def declaration_for(owner, name) = @declarations[owner]&.[](name)

        #: (Module, Symbol, Declaration) -> void
        def register(owner, name, declaration)
          (@declarations[owner] ||= {})[name] = declaration
        end

        #: -> Array[Declaration]
        def declarations = @declarations.values.flat_map(&:values)

        #: (Module, Symbol) -> bool
        def final_method?(mod, name) = @final_methods[mod]&.include?(name) || false

        # Ours are all in ScopeNotes.
        #: (Module) -> Array[String]
        def enforced_helpers_of(_mod) = []

        private

        #: (Declaration, Module, Symbol) -> void
        def attach(declaration, owner, name)
          method = Builtins.own_method(owner, name)
          return unless method

          (@final_methods[owner] ||= []) << name if declaration.final?
          register(owner, name, declaration)
          declaration.wrap(method)
          Copies.note_wrapper(owner, name)
        end
      end
    end
  end
end
