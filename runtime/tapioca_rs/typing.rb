# frozen_string_literal: true

require_relative "typing/builtins"
require_relative "typing/type_text"
require_relative "typing/scope_notes"
require_relative "typing/type_variables"
require_relative "typing/applied_generics"
require_relative "typing/signatures"
require_relative "typing/copies"
require_relative "typing/rbs_comments"

module TapiocaRs
  # What the loaded code declares through sorbet-runtime or RBS comments.
  #
  # The declarations are held by a "library": the bundle's sorbet-runtime, or our stand-in for it. No query relies on
  # a method that the inspected class could have overridden.
  module Typing
    # A sig could not be evaluated. `cause` is what its block, or one of its lazy types, raised.
    class SignatureError < StandardError; end

    # What a block of the user's can raise. It may autoload a broken file, or name an alias that names itself.
    BLOCK_ERRORS = [StandardError, ScriptError, SystemStackError].freeze

    class << self
      #: singleton(SorbetRuntime) | singleton(StandIn)
      attr_reader :library

      # Call it after `bundler/setup`, and before any gem loads.
      #: (real: bool) -> void
      def install(real:)
        return if @library

        require_relative(real ? "typing/sorbet_runtime" : "typing/stand_in")
        @library = real ? SorbetRuntime : StandIn
        @library.install
        require_relative "typing/patches"
      end

      #: -> bool
      def enforce_checks? = ENV["ENFORCE_TYPECHECKING"] == "1"

      # Whether we prepended `mod` to a class of the user's, or to its singleton class.
      #: (Module) -> bool
      def own_module?(mod) = AppliedGenerics.own_module?(mod)

      # Also finds the sig behind a prepended module's method.
      #: (UnboundMethod | Method) -> untyped
      def declared_signature_of(method) = Signatures.declared_for(method)

      # As `declared_signature_of`, and the writer of an `attr_accessor` gets a sig made from its reader's.
      #: (UnboundMethod | Method) -> untyped
      def signature_of(method) = Signatures.declared_for(method) || Signatures.for_accessor_writer(method)

      #: (untyped) -> Hash[Symbol, untyped]
      def describe(signature) = Signatures.describe(signature)

      # The sig of the method that this one is an alias or a `module_function` copy of, unless it is abstract.
      #: (UnboundMethod) -> untyped
      def original_signature_of(method)
        signature = Copies.signature_behind(method)
        signature unless signature&.mode == "abstract"
      end

      # The parameters of that same original, abstract or not. The copy itself may only show a wrapper's.
      #: (UnboundMethod) -> Array[Array[Symbol]]?
      def original_parameters_of(method)
        signature = Copies.signature_behind(method)
        Signatures.parameters_of(signature) if signature
      end

      #: (Module) -> Array[String]
      def helpers_of(mod) = ScopeNotes.helpers_of(mod)

      # True of interfaces too.
      #: (Module) -> bool
      def abstract?(mod) = helpers_of(mod).intersect?(ScopeNotes::ABSTRACT_HELPERS)

      #: (Module) -> Array[String]
      def required_ancestors_of(mod) = ScopeNotes.required_ancestors_of(mod)

      #: (Module) -> Array[{ name: String?, code: String }]
      def type_variables_of(mod)
        TypeVariables.of(mod).select(&:printable?).map { |variable| { name: variable.name, code: variable.code } }
      end

      # Whether `mod` itself declares a type variable.
      #: (Module) -> bool
      def generic?(mod) = TypeVariables.of(mod).any?(&:printable?)

      #: (untyped) -> String?
      def generic_type_of(object)
        klass = Builtins.class_of(object)
        name = Builtins.name_of(klass)
        open_count = TypeVariables.of(klass).count { |variable| !variable.fixed? }
        return if name.nil? || open_count.zero?

        applied = AppliedGenerics.type_of_instance(object)
        (applied && TypeText.attempt(applied)) || "#{name}[#{Array.new(open_count, TypeText::UNTYPED).join(", ")}]"
      end

      #: (Module) -> Array[{ name: String, type: String, immutable: bool, default: bool }]
      def props_of(mod)
        return [] unless Builtins.instance?(mod, ::T::Props::ClassMethods)

        ::T::Props::ClassMethods.instance_method(:props).bind_call(mod).map do |name, rules|
          {
            name: name.to_s,
            type: TypeText.attempt(rules[:type_object]) || TypeText::UNTYPED,
            immutable: rules[:immutable] ? true : false,
            default: rules.key?(:default) || rules.key?(:factory)
          }
        end
      end

      # The names of an enum's values, sorted; nil for any other module.
      #: (Module) -> Array[String]?
      def enum_values_of(mod)
        return unless ::T::Enum > mod

        values = Builtins.variable(mod, :@values) || []
        values.filter_map { |value| Builtins.variable(value, :@const_name)&.to_s }.sort
      end

      #: (untyped) -> bool
      def enum_value?(object) = Builtins.instance?(object, ::T::Enum)

      # An alias whose block raises is `T.untyped`.
      #: (untyped) -> String?
      def type_alias_text(object)
        TypeText.attempt(object) || TypeText::UNTYPED if Builtins.instance?(object, ::T::Private::Types::TypeAlias)
      end

      #: (untyped) -> bool
      def type_object?(object)
        Builtins.name_of(Builtins.class_of(object))&.start_with?("T::Types::", "T::Private::") || false
      end
    end
  end
end
