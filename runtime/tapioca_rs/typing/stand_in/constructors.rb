# frozen_string_literal: true

# The stand-in's ways to write a type, and its assertions.
module T
  class << self
    #: -> Types::Base
    def untyped = @untyped ||= Types::Untyped.new("T.untyped")

    #: -> Types::Base
    def anything = @anything ||= Types::Anything.new("T.anything")

    #: -> Types::Base
    def noreturn = @noreturn ||= Types::NoReturn.new("T.noreturn")

    #: -> Types::Base
    def self_type = @self_type ||= Types::SelfType.new("T.self_type")

    #: -> Types::Base
    def attached_class = @attached_class ||= Types::AttachedClassType.new("T.attached_class")

    #: (untyped, untyped, *untyped) -> Types::Base
    def any(first, second, *others) = Types::Union.new([first, second, *others].map { |type| Utils.coerce(type) })

    #: (untyped, untyped, *untyped) -> Types::Base
    def all(first, second, *others) = Types::Intersection.new([first, second, *others])

    #: (untyped) -> Types::Base
    def nilable(type) = any(type, NilClass)

    #: (::Module) -> Types::Base
    def class_of(mod) = Types::ClassOf.new(mod)

    #: (Symbol) -> Types::Base
    def type_parameter(name) = Types::TypeParameter.new("T.type_parameter(:#{name})")

    #: (::Enumerable[untyped]) -> Types::Base
    def deprecated_enum(values) = Types::Enum.new("T.deprecated_enum([#{values.map(&:inspect).sort.join(", ")}])")

    #: -> Private::Methods::DeclBuilder
    def proc = Private::Methods::DeclBuilder.new

    #: (?untyped) ?{ -> untyped } -> Types::Base
    def type_alias(type = nil, &block) = block ? Private::Types::TypeAlias.new(block) : Utils.coerce(type)

    #: [Value] (Value, untyped, **bool) -> Value
    def let(value, _type, **) = value
    alias cast let
    alias bind let
    alias assert_type! let

    #: [Value] (Value) -> Value
    def unsafe(value) = value
    alias reveal_type unsafe

    #: [Value] (Value) -> Value
    def must(value) = nil.equal?(value) ? failed_assertion("T.must was given nil") : value
    alias must_because must

    #: (untyped) -> nil
    def absurd(_value) = failed_assertion("T.absurd was reached")

    private

    #: (String) -> nil
    def failed_assertion(message)
      raise TypeError, message if ::TapiocaRs::Typing.enforce_checks?
    end
  end

  # `T::Array[String]` and its kin.
  {
    "Array" => Types::TypedArray, "Set" => Types::TypedSet, "Range" => Types::TypedRange,
    "Class" => Types::TypedClass, "Module" => Types::TypedModule, "Enumerable" => Types::TypedEnumerable,
    "Enumerator" => Types::TypedEnumerator, "Enumerator::Lazy" => Types::TypedEnumeratorLazy,
    "Enumerator::Chain" => Types::TypedEnumeratorChain
  }.each do |path, type_class|
    *outer, name = path.split("::")
    constructor = (outer.empty? ? self : const_get(outer.first)).const_set(name, ::Module.new)
    constructor.define_singleton_method(:[]) { |element| type_class.new(self, [element]) }
  end

  # The one with two arguments.
  module Hash
    #: (untyped, untyped) -> Types::Base
    def self.[](keys, values) = Types::TypedHash.new(self, [keys, values])
  end

  Boolean = type_alias { any(TrueClass, FalseClass) }

  # Reflection on types and sigs.
  module Utils
    # These classes are generic even when written bare. They go by name, since `Set` may not be loaded.
    BARE_GENERICS = { "Array" => 1, "Hash" => 2, "Enumerable" => 1, "Enumerator" => 1, "Range" => 1, "Set" => 1 }.freeze

    class << self
      #: (untyped) -> Types::Base
      def coerce(value)
        case value
        when Private::Types::TypeAlias then value.aliased_type
        when Types::Base then value
        when ::Module then module_type(value)
        else literal_type(value)
        end
      end

      #: (untyped) -> Types::Base?
      def unwrap_nilable(type) = (type.unwrap_nilable if type in Types::Union)

      #: (UnboundMethod | Method) -> Private::Methods::Signature?
      def signature_for_method(method)
        ::TapiocaRs::Typing::StandIn.declaration_for(method.owner, method.name)&.signature
      end

      #: (::Module, Symbol) -> Private::Methods::Signature?
      def signature_for_instance_method(mod, name) = signature_for_method(mod.instance_method(name))

      #: (**bool) -> void
      def run_all_sig_blocks(**) = ::TapiocaRs::Typing::StandIn.declarations.each(&:signature)

      private

      #: (::Module) -> Types::Base
      def module_type(mod)
        name = ::TapiocaRs::Typing::Builtins.name_of(mod)
        return T.const_get(name)[*[T.untyped] * BARE_GENERICS[name]] if BARE_GENERICS.key?(name)

        ::TapiocaRs::Typing::AppliedGenerics.type_for(mod) || Types::Simple.new(mod)
      end

      #: (untyped) -> Types::Base
      def literal_type(value)
        case value
        when ::Array then Types::FixedArray.new(value)
        when ::Hash then Types::FixedHash.new(value)
        when Private::Methods::DeclBuilder then Types::Proc.new(value.finished)
        when T::Enum then Types::TEnum.new(value)
        else raise "An instance of #{::TapiocaRs::Typing::Builtins.class_of(value)} is not a type"
        end
      end
    end
  end

  # Accepts the settings that applications make at boot. With no checks, there is nothing for them to change.
  module Configuration
    %i[
      default_checked_level= inline_type_error_handler= call_validation_error_handler= sig_builder_error_handler=
      sig_validation_error_handler= enable_checking_for_sigs_marked_checked_tests enable_final_checks_on_hooks
    ].each { |setting| define_singleton_method(setting) { |_value = nil| nil } }
  end
end
