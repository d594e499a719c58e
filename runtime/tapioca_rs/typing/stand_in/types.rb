# frozen_string_literal: true

module T
  # The stand-in's types. They know their names, which are sorbet-runtime's, and little else.
  module Types
    # Two types are equal when they are spelled alike.
    class Base
      #: -> String
      def to_s = name

      #: (untyped) -> bool
      def ==(other) = (other in Base) && name == other.name
      alias eql? ==

      #: -> Integer
      def hash = name.hash
    end

    # A type that has no parts.
    class Atom < Base
      #: String
      attr_reader :name

      #: (String) -> void
      def initialize(name)
        super()
        @name = name.freeze
      end
    end

    class Untyped < Atom; end
    class Anything < Atom; end
    class NoReturn < Atom; end
    class SelfType < Atom; end
    class AttachedClassType < Atom; end
    class TypeParameter < Atom; end
    class Enum < Atom; end

    # A type made of one Ruby object, which each subclass exposes under sorbet-runtime's name for it.
    class Holder < Base
      #: (untyped) -> void
      def initialize(content)
        super()
        @content = content
      end
    end

    # An instance of a class or module.
    class Simple < Holder
      #: -> ::Module
      def raw_type = @content

      #: -> String
      def name = ::TapiocaRs::Typing::TypeText.of_module(raw_type)
    end

    # `T.class_of(A)`.
    class ClassOf < Holder
      #: -> ::Module
      def type = @content

      #: -> String
      def name = ::TapiocaRs::Typing::TypeText.of_singleton(type)

      #: (*untyped) -> self
      def [](*) = self
    end

    # One value of an enum.
    class TEnum < Holder
      #: -> T::Enum
      def val = @content

      #: -> String
      def name = val.inspect.delete_prefix("#<").delete_suffix(">")
    end

    # A type member or template. Its name comes with the patches.
    class TypeVariable < Holder
      #: -> Symbol
      def variance = @content
    end

    class TypeMember < TypeVariable; end
    class TypeTemplate < TypeVariable; end

    # A type made of a list of others, which are only looked at when needed.
    class Composite < Holder
      #: -> ::Array[Base]
      def types = @types ||= @content.map { |type| T::Utils.coerce(type) }

      private

      #: -> ::Array[Base]
      def flat_types
        members = @content.map { |type| T::Utils.coerce(type) }
        members.flat_map { |type| type.instance_of?(self.class) ? type.types : [type] }.uniq
      end
    end

    # A tuple.
    class FixedArray < Composite
      #: -> String
      def name = "[#{types.join(", ")}]"
    end

    # `T.all`.
    class Intersection < Composite
      #: -> ::Array[Base]
      def types = @types ||= flat_types

      #: -> String
      def name = "T.all(#{types.map(&:name).sort.join(", ")})"
    end

    # `T.any` and `T.nilable`.
    class Union < Composite
      NIL_NAME = "::NilClass"
      BOOLEAN_NAMES = %w[::TrueClass ::FalseClass].freeze

      #: -> ::Array[Base]
      def types = @types ||= flat_types

      #: -> String
      def name
        names = types.map(&:name)
        names = names - BOOLEAN_NAMES + ["T::Boolean"] if (BOOLEAN_NAMES - names).empty?
        nilable = names.size > 1 && names.delete(NIL_NAME)
        text = names.one? ? names.first : "T.any(#{names.sort.join(", ")})"
        nilable ? "T.nilable(#{text})" : text
      end

      #: -> Base?
      def unwrap_nilable
        others = types.reject { |type| type.name == NIL_NAME }
        return if others.empty? || others.size == types.size

        others.one? ? others.first : Union.new(others)
      end
    end

    # A shape.
    class FixedHash < Holder
      #: -> ::Hash[untyped, Base]
      def types = @types ||= @content.transform_values { |type| T::Utils.coerce(type) }

      #: -> String
      def name = "{#{types.map { |key, type| "#{label(key)} #{type}" }.join(", ")}}"

      private

      #: (untyped) -> String
      def label(key) = key.is_a?(Symbol) && !key.inspect.start_with?(':"') ? "#{key}:" : "#{key.inspect} =>"
    end

    # `T.proc`.
    class Proc < Holder
      #: -> ::Hash[Symbol, Base]
      def arg_types = @content.parameter_types.transform_values { |type| T::Utils.coerce(type) }

      #: -> Base
      def returns = T::Utils.coerce(@content.return_type)

      #: -> String
      def name
        bind = ".bind(#{T::Utils.coerce(@content.bound_to)})" if @content.bound_to
        "T.proc#{bind}.params(#{arg_types.map { |name, type| "#{name}: #{type}" }.join(", ")}).returns(#{returns})"
      end
    end

    # One of Ruby's own generic classes, such as `T::Array[String]`.
    class BuiltinGeneric < Composite
      #: (::Module, ::Array[untyped]) -> void
      def initialize(constructor, arguments)
        super(arguments)
        @constructor = constructor
      end

      #: -> Base
      def type = types.one? ? types.first : FixedArray.new(types)

      #: -> String
      def name = "#{@constructor.name}[#{types.join(", ")}]"

      #: -> ::Module
      def underlying_class = ::Object.const_get(@constructor.name.delete_prefix("T::"))

      #: (*untyped) ?{ (?) -> untyped } -> untyped
      def new(...) = underlying_class.new(...)
    end

    class TypedClass < BuiltinGeneric; end
    class TypedModule < BuiltinGeneric; end
    class TypedEnumerable < BuiltinGeneric; end
    class TypedArray < TypedEnumerable; end
    class TypedSet < TypedEnumerable; end
    class TypedRange < TypedEnumerable; end
    class TypedEnumerator < TypedEnumerable; end
    class TypedEnumeratorLazy < TypedEnumerable; end
    class TypedEnumeratorChain < TypedEnumerable; end

    # `T::Hash`.
    class TypedHash < TypedEnumerable
      #: -> Base
      def keys = types.first

      #: -> Base
      def values = types.last
    end
  end

  module Private
    module Types
      class Void < T::Types::Atom; end
      class NotTyped < T::Types::Atom; end

      VOID = Void.new("<VOID>")
      NOT_TYPED = NotTyped.new("<NOT-TYPED>")

      # `T.type_alias`.
      class TypeAlias < T::Types::Holder
        #: -> T::Types::Base
        def aliased_type = @aliased_type ||= T::Utils.coerce(@content.call)

        #: -> String
        def name = aliased_type.name

        #: (Symbol) -> self
        def checked(_level) = self
      end
    end
  end
end
