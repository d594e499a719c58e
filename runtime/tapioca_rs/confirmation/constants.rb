# frozen_string_literal: true

module TapiocaRs
  module Confirmation
    # Looks a constant up as Ruby would where it is written.
    module Constants
      class << self
        #: (Array[String] nesting, Array[String] path) -> Hash[Symbol, untyped]
        def answer(nesting, path)
          names = nesting - ["", "Object"]
          scopes = Confirmation.modules_named(names)
          holder = scopes.find { |scope| Reflection::CONST_DEFINED.bind_call(scope, path.first, false) }
          follow(holder || scopes.first || Object, path)
        rescue NameError => e
          path.include?(e.name.to_s) && scopes.size == names.size ? UPHELD : UNKNOWN
        end

        private

        #: (Module holder, Array[String] path) -> Hash[Symbol, untyped]
        def follow(holder, path)
          return at(holder, path.first) if path.one? && private_in?(holder, path.first)

          path[0...-1].each { |name| holder = Reflection::CONST_GET.bind_call(holder, name) }
          return UPHELD unless Module === holder

          Reflection::CONST_GET.bind_call(holder, path.last)
          path.size > 1 && only_at_top?(holder, path.last) ? UPHELD : at(holder, path.last)
        end

        #: (Module holder, String name) -> Hash[Symbol, untyped]
        def at(holder, name) = Confirmation.contradicted(Reflection::CONST_SOURCE_LOCATION.bind_call(holder, name))

        # A bare name reaches a private constant, which `const_get` refuses.
        #: (Module holder, String name) -> bool
        def private_in?(holder, name)
          Reflection.ancestors_of(holder).any? do |mod|
            Reflection::CONST_DEFINED.bind_call(mod, name, false) && !Reflection.constants_of(mod).include?(name.to_sym)
          end
        end

        # `const_get` finds `Shop::String`, and the operator `::` does not.
        #: (Module holder, String name) -> bool
        def only_at_top?(holder, name)
          return false if Reflection.same?(holder, Object) || !Object.const_defined?(name)

          own = Reflection.without(Reflection.ancestors_of(holder), [Object])
          own.none? { |mod| Reflection::CONST_DEFINED.bind_call(mod, name, false) }
        end
      end
    end
  end
end
