# frozen_string_literal: true

require_relative "../../tapioca_rs/wrappers"
require_relative "../helpers/rbi_helper"
require_relative "../runtime/generic_type_registry"
require_relative "../runtime/reflection"
require_relative "compilers"
require_relative "helpers"

module Tapioca
  module Dsl
    # The base of every DSL compiler. A subclass names its constants in `gather_constants`, and declares what each of
    # them has in `decorate`.
    class Compiler
      extend T::Generic
      extend Runtime::Reflection
      include RBIHelper
      include Runtime::Reflection

      ConstantType = type_member { { upper: Module } }

      @requested_constants = []

      class << self
        #: -> Enumerable[Module]
        def gather_constants
          raise NotImplementedError, "#{self} must define `self.gather_constants` to return its classes and modules."
        end

        #: -> Set[Module]
        def processable_constants
          @processable_constants ||= begin
            require "set"
            gather_constants.each_with_object(Set.new.compare_by_identity) { |constant, set| set << constant }
          end
        end

        #: (Module constant) -> bool
        def handles?(constant) = processable_constants.include?(constant)

        # Narrows `all_modules`, `all_classes` and `descendants_of` for every compiler.
        #: (Array[Module] constants) -> void
        def requested_constants=(constants)
          Compiler.instance_variable_set(:@requested_constants, constants)
        end

        #: -> void
        def reset_state
          @processable_constants = @all_modules = @all_classes = nil
        end

        # An opt-in compiler runs only when it is named by `--enable` or `--only`.
        #: -> bool
        def opt_in? = false

        # The compiler that enabling this one turns off.
        #: -> singleton(Compiler)?
        def replaces = nil

        # The `# typed:` level that the files of this compiler's constants need, if not the usual one.
        #: -> String?
        def strictness = nil

        private

        #: -> Array[Module]
        def all_modules = @all_modules ||= (constants_requested&.grep(Module) || TapiocaRs::Survey.modules).freeze

        #: -> Array[Class]
        def all_classes = @all_classes ||= all_modules.grep(Class).freeze

        #: [K] (K klass) -> Array[K]
        def descendants_of(klass)
          return super unless constants_requested

          constants_requested.grep(Class).select { |other| Module.instance_method(:<).bind_call(other, klass) }
        end

        #: -> Array[Module]?
        def constants_requested
          Compiler.instance_variable_get(:@requested_constants).then { |constants| constants unless constants.empty? }
        end
      end

      #: ConstantType
      attr_reader :constant

      #: RBI::Tree
      attr_reader :root

      #: Hash[String, untyped]
      attr_reader :options

      #: (Pipeline pipeline, RBI::Tree root, ConstantType constant, ?Hash[String, untyped] options) -> void
      def initialize(pipeline, root, constant, options = {})
        @pipeline = pipeline
        @root = root
        @constant = constant
        @options = options
      end

      #: -> void
      def decorate
        raise NotImplementedError, "#{self.class} must define `decorate` to add declarations to `root`."
      end

      # Fails the run, once every file is written.
      #: (String error) -> void
      def add_error(error) = @pipeline.add_error(error)

      # Whether `Tapioca::Dsl::Compilers::<name>` is active.
      #: (String compiler_name) -> bool
      def compiler_enabled?(compiler_name) = @pipeline.compiler_enabled?(compiler_name)

      private

      # Whether the user asked for better types than Tapioca's.
      #: -> bool
      def enrich? = @pipeline.enrich?

      #: (RBI::Scope scope, UnboundMethod | Method method_def, ?class_method: bool) -> void
      def create_method_from_def(scope, method_def, class_method: false)
        parameters = compile_method_parameters_to_rbi(method_def)
        return_type = compile_method_return_type_to_rbi(method_def)
        scope.create_method(method_def.name.to_s, parameters:, return_type:, class_method:)
      end

      #: (UnboundMethod | Method method_def) -> Array[RBI::TypedParam]
      def compile_method_parameters_to_rbi(method_def)
        signature = signature_of(method_def)
        method_def = signature ? signature.method : TapiocaRs::Wrappers.original(method_def)
        parameters = method_def.parameters
        types = parameters_types_from_signature(method_def, signature)
        types = types.reject.with_index { |_, index| parameters.dig(index, 0) == :nokey }
        TapiocaRs::Syntax.name_parameters(parameters).zip(types).map do |(kind, name), type|
          create_mirrored_param(kind, name, type)
        end
      end

      #: (UnboundMethod | Method method_def) -> String
      def compile_method_return_type_to_rbi(method_def)
        signature = signature_of(method_def)
        (signature && TapiocaRs::Typing::TypeText.attempt(signature.return_type)) || "T.untyped"
      end

      # One type for each parameter, in their order.
      #: (UnboundMethod | Method method_def, untyped signature) -> Array[String]
      def parameters_types_from_signature(method_def, signature)
        signature ? TapiocaRs::Typing.describe(signature).fetch(:types) : method_def.parameters.map { "T.untyped" }
      rescue TapiocaRs::Typing::SignatureError
        signature.method.parameters.map { "T.untyped" }
      end

      #: (Symbol kind, String? name, String type) -> RBI::TypedParam
      def create_mirrored_param(kind, name, type)
        case kind
        when :req then create_param(name, type:)
        when :opt then create_opt_param(name, type:, default: "T.unsafe(nil)")
        when :rest then create_rest_param(name, type:)
        when :keyreq then create_kw_param(name, type:)
        when :key then create_kw_opt_param(name, type:, default: "T.unsafe(nil)")
        when :keyrest then create_kw_rest_param(name, type:)
        else create_block_param(name, type:)
        end
      end
    end
  end
end
