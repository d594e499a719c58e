# frozen_string_literal: true

module T
  module Private
    # The patches that only the real sorbet-runtime needs. The stand-in behaves like this by itself.
    module Patches
      # Spells a class with its leading `::`.
      module SimpleName
        #: -> String
        def name = ::TapiocaRs::Typing::TypeText.of_module(raw_type)
      end

      # Spells `T.class_of` without asking the class.
      module ClassOfName
        #: -> String
        def name = ::TapiocaRs::Typing::TypeText.of_singleton(type)
      end

      # Keeps the arguments of `Box[Integer]` when it becomes a type.
      module AppliedTypes
        #: (::Module) -> T::Types::Base
        def type_for_module(mod) = ::TapiocaRs::Typing::AppliedGenerics.type_for(mod) || super
      end

      # Keeps the `bind` of a proc type.
      module ProcBinding
        #: untyped
        attr_writer :bound_to

        #: -> String
        def name
          @bound_to ? super.sub("T.proc") { "T.proc.bind(#{T::Utils.coerce(@bound_to).name})" } : super
        end
      end

      # Additions to the table of sigs.
      module Declarations
        #: (untyped) -> T::Types::Proc
        def finalize_proc(declaration)
          unbound = T::Private::Methods::ARG_NOT_PROVIDED.equal?(declaration.bind)
          super.tap { |type| type.bound_to = declaration.bind unless unbound }
        end

        #: (*untyped) { -> untyped } -> void
        def declare_sig(*)
          ::TapiocaRs::Typing::RbsComments::Pending.current&.withdraw
          super
        end

        private

        # The original asks the class for its `object_id`, which it may override.
        #: (::Module, Symbol) -> String
        def method_owner_and_name_to_key(owner, name) = "#{::TapiocaRs::Typing::Builtins.id_of(owner)}##{name}"
      end

      # Reports each wrapper.
      module Wrappers
        # The order of the arguments depends on the version.
        #: (*untyped) { (?) -> untyped } -> untyped
        def replace_method(*arguments)
          super.tap do
            ::TapiocaRs::Typing::Copies.note_wrapper(arguments.grep(::Module).first, arguments.grep(::Symbol).first)
          end
        end
      end

      # Files a sig under its own method. The original files it under a prepended module's, if one shadows it.
      module ShadowedMethods
        #: (::Module, untyped, UnboundMethod) -> UnboundMethod
        def wrap_method_if_needed(mod, signature, _original)
          front = super
          ::TapiocaRs::Typing::Builtins.own_method(mod, signature.method_name) || front
        end
      end

      # An application sets its level at boot, when the original would raise because sigs have already run.
      module LateCheckedLevel
        #: (Symbol) -> void
        def default_checked_level=(_level); end
      end

      T::Types::Simple.prepend(SimpleName)
      T::Types::ClassOf.prepend(ClassOfName)
      T::Types::Simple::Private::Pool.singleton_class.prepend(AppliedTypes)
      T::Types::Proc.prepend(ProcBinding)
      T::Private::Methods.singleton_class.prepend(Declarations)
      T::Private::ClassUtils.singleton_class.prepend(Wrappers)
      T::Private::Methods::CallValidation.singleton_class.prepend(ShadowedMethods)
    end
  end
end
