# frozen_string_literal: true

module TapiocaRs
  module Typing
    # How types are spelled in an RBI.
    module TypeText
      UNTYPED = "T.untyped"

      # sorbet-runtime's names for types are not always Ruby.
      REPAIRS = {
        ".returns(<VOID>)" => ".void", "<VOID>" => "void", "<NOT-TYPED>" => UNTYPED, ".params()" => ""
      }.freeze
      NEEDS_REPAIR = Regexp.union(REPAIRS.keys)

      class << self
        # Types are lazy, so this runs the user's code and may raise.
        #: (untyped) -> String
        def of(type)
          text = repair(::T::Utils.coerce(type).name.to_s)
          text.empty? ? UNTYPED : text
        end

        #: (String) -> String
        def repair(text) = text.gsub(NEEDS_REPAIR, REPAIRS)

        #: (untyped) -> String?
        def attempt(type)
          of(type)
        rescue *BLOCK_ERRORS
          nil
        end

        # A bound or a required ancestor, where a bare class has no leading `::`.
        #: (untyped) -> String
        def unqualified(type)
          return of(type) if !Builtins.instance?(type, Module) || AppliedGenerics.type_for(type)

          Builtins.name_of(type) || UNTYPED
        end

        # A class or module used as a type.
        #: (Module) -> String
        def of_module(mod)
          name = Builtins.name_of(mod)
          return "::#{UNTYPED}" unless name

          Builtins.instance?(mod, ::T::Generic) ? name : "::#{name}"
        end

        #: (untyped) -> String
        def of_singleton(mod)
          name = unqualified(mod)
          name == UNTYPED ? name : "T.class_of(#{name})"
        end
      end
    end
  end
end
