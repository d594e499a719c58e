# frozen_string_literal: true

module TapiocaRs
  module Typing
    # The helpers and required ancestors of classes and modules. They are noted here, and enforced by nobody.
    module ScopeNotes
      ABSTRACT_HELPERS = %w[abstract interface].freeze

      @helpers = {}.compare_by_identity
      @required_ancestors = {}.compare_by_identity

      class << self
        #: (Module, String) -> void
        def add_helper(mod, helper)
          (@helpers[mod] ||= []) << helper
        end

        #: (Module, Proc) -> void
        def add_required_ancestor(mod, block)
          (@required_ancestors[mod] ||= []) << block
        end

        #: (Module) -> Array[String]
        def helpers_of(mod)
          own = declared_on(mod)
          abstract = (own + declared_on(Builtins.singleton_class_of(mod))) & ABSTRACT_HELPERS
          (abstract.first(1) + (own - ABSTRACT_HELPERS)).uniq.sort
        end

        #: (Module) -> Array[String]
        def required_ancestors_of(mod)
          @required_ancestors.fetch(mod, []).filter_map do |block|
            TypeText.unqualified(block.call)
          rescue *BLOCK_ERRORS
            nil
          end
        end

        private

        #: (Module) -> Array[String]
        def declared_on(mod) = Typing.library.enforced_helpers_of(mod) + @helpers.fetch(mod, [])
      end
    end
  end
end
