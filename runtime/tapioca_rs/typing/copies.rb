# frozen_string_literal: true

module TapiocaRs
  module Typing
    # Traces an alias or a `module_function` copy back to the method that has the sig.
    #
    # A name is not proof, since the original may have been redefined. A copy must also share its definition with
    # the `def` or with its wrapper.
    module Copies
      @wrappers = {}.compare_by_identity
      @modules_by_singleton = {}.compare_by_identity

      class << self
        # The library has just put a wrapper in place of a method with a sig.
        #: (Module, Symbol) -> void
        def note_wrapper(mod, name)
          ((@wrappers[mod] ||= {})[name] ||= []) << Builtins.own_method(mod, name)
          @modules_by_singleton[Builtins.singleton_class_of(mod)] = mod unless Builtins.instance?(mod, Class)
        end

        #: (UnboundMethod) -> untyped
        def signature_behind(copy)
          name = copy.original_name
          possible_owners(copy).each do |owner|
            signature = signature_if_copied(copy, owner, name)
            return signature if signature
          end
          nil
        end

        private

        #: (UnboundMethod) -> Array[Module]
        def possible_owners(copy)
          aliased_from = copy.name == copy.original_name ? [] : Builtins.call(copy.owner, :ancestors)
          [*aliased_from, @modules_by_singleton[copy.owner]].compact
        end

        #: (UnboundMethod, Module, Symbol) -> untyped
        def signature_if_copied(copy, owner, name)
          wrappers = @wrappers[owner]&.[](name)
          original = wrappers && Builtins.own_method(owner, name)
          signature = original && Signatures.declared_for(original)
          return unless signature

          signature if copy.source_location == signature.method.source_location || copy_of_last?(copy, wrappers)
        rescue SignatureError
          nil # The failure is the original's to report.
        end

        # `==` knows an alias in the same scope, and `hash` a `module_function` copy. Neither knows the alias of an
        # inherited method, where any wrapper will do if there has only been one.
        #: (UnboundMethod, Array[UnboundMethod]) -> bool
        def copy_of_last?(copy, wrappers)
          wrapper = wrappers.last
          return true if copy == wrapper || copy.hash == wrapper.hash

          wrappers.one? && !Builtins.same?(copy.owner, wrapper.owner) && copy.source_location == wrapper.source_location
        end
      end
    end
  end
end
