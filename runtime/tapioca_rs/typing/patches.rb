# frozen_string_literal: true

module T
  module Private
    # What tapioca-rs adds to `T`, real or stand-in. These modules end up among the ancestors of the user's classes,
    # and a name under `T` keeps them out of RBIs.
    module Patches
      Typing = ::TapiocaRs::Typing
      private_constant :Typing

      # Remembers what a generic class declares, and what it is applied to.
      module Generic
        #: (*untyped) -> ::Module
        def [](*arguments)
          Typing::Builtins.instance?(self, ::Module) ? Typing::AppliedGenerics.apply(self, arguments) : self
        end

        #: (?Symbol) ?{ -> untyped } -> T::Types::TypeMember
        def type_member(variance = :invariant, &bounds)
          Typing::TypeVariables.declare(self, :type_member, variance, bounds, T::Types::TypeMember.new(variance))
        end

        #: (?Symbol) ?{ -> untyped } -> T::Types::TypeTemplate
        def type_template(variance = :invariant, &bounds)
          Typing::TypeVariables.declare(self, :type_template, variance, bounds, T::Types::TypeTemplate.new(variance))
        end

        #: (?Symbol) ?{ -> untyped } -> void
        def has_attached_class!(variance = :invariant, &bounds) # rubocop:disable Naming/PredicateName
          Typing::TypeVariables.declare(self, :has_attached_class!, variance, bounds, nil)
        end
      end

      # Remembers required ancestors.
      module Helpers
        #: { -> untyped } -> void
        def requires_ancestor(&block)
          Typing::ScopeNotes.add_required_ancestor(self, block)
          nil
        end
      end

      # Spells a type variable as its constant.
      module TypeVariable
        #: -> String
        def name = Typing::TypeVariables.name_of(self)
      end

      # `Box[Integer]` as a type. It is no `T::Types::Simple`, because unions reduce those to their class.
      class AppliedType < T::Types::Base
        #: ::Module
        attr_reader :raw_type

        #: (::Module, ::Array[untyped]) -> void
        def initialize(raw_type, arguments)
          super()
          @raw_type = raw_type
          @arguments = arguments
        end

        #: -> String
        def name
          base = Typing::Builtins.name_of(raw_type)
          return Typing::TypeText::UNTYPED unless base

          "#{base}[#{@arguments.map { |argument| T::Utils.coerce(argument).name }.join(", ")}]"
        end

        #: (untyped) -> bool
        def valid?(object) = Typing::Builtins.instance?(object, raw_type)

        #: -> void
        def build_type; end

        private

        #: (T::Types::Base) -> bool?
        def subtype_of_single?(other)
          other.is_a?(AppliedType) ? raw_type <= other.raw_type : T::Utils.coerce(raw_type).subtype_of?(other)
        end
      end

      # Makes the proxy for `Box[Integer]` act as the class `Box`. Real subclasses inherit these methods, and pass.
      module ClassProxy
        #: (*untyped) ?{ (?) -> untyped } -> untyped
        def new(*arguments, &block)
          origin = Typing::AppliedGenerics.origin_of(self)
          origin ? Typing::AppliedGenerics.note_instance(origin.__send__(:new, *arguments, &block), self) : super
        end
        ruby2_keywords :new

        #: -> String?
        def name = Typing::AppliedGenerics.origin_of(self)&.name || super

        #: (untyped) -> bool
        def ===(other)
          origin = Typing::AppliedGenerics.origin_of(self)
          origin ? origin.__send__(:===, other) : super
        end

        private

        #: (::Class) -> void
        def inherited(subclass)
          origin = Typing::AppliedGenerics.origin_of(self)
          origin ? origin.__send__(:inherited, subclass) : super
        end
      end

      # Makes the proxy for `Source[String]` act as the module `Source`. The proxy joins no ancestor list.
      module ModuleProxy
        #: (untyped) -> bool
        def ===(other) = proxied_module.__send__(:===, other)

        private

        # These are written out because a sealed module skips frames by the name of its hook.

        #: (::Module) -> void
        def append_features(base) = proxied_module.__send__(:append_features, base)

        #: (::Module) -> void
        def prepend_features(base) = proxied_module.__send__(:prepend_features, base)

        #: (untyped) -> void
        def extend_object(base) = proxied_module.__send__(:extend_object, base)

        #: (::Module) -> void
        def included(base) = proxied_module.__send__(:included, base)

        #: (::Module) -> void
        def prepended(base) = proxied_module.__send__(:prepended, base)

        #: (untyped) -> void
        def extended(base) = proxied_module.__send__(:extended, base)

        #: (Symbol) -> untyped
        def const_missing(name) = proxied_module.const_get(name)
        public :const_missing

        #: (Symbol, *untyped) ?{ (?) -> untyped } -> untyped
        def method_missing(name, *arguments, &block) = proxied_module.public_send(name, *arguments, &block)
        ruby2_keywords :method_missing

        #: (Symbol, bool) -> bool
        def respond_to_missing?(name, _include_private) = proxied_module.respond_to?(name)

        #: -> ::Module
        def proxied_module = Typing::AppliedGenerics.origin_of(self)
      end

      # Runs ahead of the library's own hooks, so that a comment's sig reaches no method but its own.
      module CommentGuard
        private

        #: (Symbol) -> void
        def method_added(name)
          Typing::RbsComments::Pending.current&.settle(self, name, singleton: false)
          super
        end

        #: (Symbol) -> void
        def singleton_method_added(name)
          Typing::RbsComments::Pending.current&.settle(self, name, singleton: true)
          super
        end
      end

      T::Generic.prepend(Generic)
      T::Helpers.prepend(Helpers)
      T::Types::TypeVariable.prepend(TypeVariable)
      ::Module.prepend(CommentGuard)
    end
  end
end
