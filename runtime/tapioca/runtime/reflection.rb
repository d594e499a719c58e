# frozen_string_literal: true

require_relative "../typing"
require_relative "../../tapioca_rs/reflection"
require_relative "../../tapioca_rs/survey"

module Tapioca
  module Runtime
    # Asks Ruby itself about objects, whatever methods they override.
    module Reflection
      extend self # rubocop:disable Style/ModuleFunction -- its instance methods are public too

      # The block of a sig raised.
      class SignatureBlockError < StandardError; end

      SourceLocation = Struct.new(:file, :line)
      UNDEFINED_CONSTANT = Module.new.freeze

      #: (Module constant) -> String?
      def name_of(constant) = TapiocaRs::Typing::Builtins.name_of(constant)

      #: (Module constant) -> String?
      def qualified_name_of(constant) = name_of(constant)&.then { |name| "::#{name}" }

      #: (untyped object) -> Class
      def class_of(object) = TapiocaRs::Reflection.class_of(object)

      #: (Module constant) -> Class
      def singleton_class_of(constant) = TapiocaRs::Reflection.singleton_class_of(constant)

      #: (Class constant) -> Class?
      def superclass_of(constant) = TapiocaRs::Reflection.superclass_of(constant)

      #: (Module constant) -> Array[Module]
      def ancestors_of(constant) = TapiocaRs::Reflection.ancestors_of(constant)

      #: (Module constant) -> Array[Module]
      def inherited_ancestors_of(constant)
        parent = Class === constant ? superclass_of(constant) : Module.new
        parent ? ancestors_of(parent) : []
      end

      #: [K] (K klass) -> Array[K]
      def descendants_of(klass) = TapiocaRs::Survey.descendants_of(klass)

      #: (Class singleton_class) -> Module?
      def attached_class_of(singleton_class)
        TapiocaRs::Reflection.attached_module_of(singleton_class) if TapiocaRs::Reflection.singleton?(singleton_class)
      end

      #: (untyped object) -> Integer
      def object_id_of(object) = TapiocaRs::Typing::Builtins.id_of(object)

      #: (untyped object, untyped other) -> bool
      def are_equal?(object, other) = TapiocaRs::Reflection.same?(object, other)

      #: (Module constant, Symbol name) -> Method
      def method_of(constant, name) = Kernel.instance_method(:method).bind_call(constant, name)

      #: (Module constant) -> Array[Symbol]
      def constants_of(constant) = TapiocaRs::Reflection.constants_of(constant)

      #: (Module constant) -> Array[Symbol]
      def public_instance_methods_of(constant) = Module.instance_method(:public_instance_methods).bind_call(constant)

      #: (Module constant) -> Array[Symbol]
      def protected_instance_methods_of(constant)
        Module.instance_method(:protected_instance_methods).bind_call(constant)
      end

      #: (Module constant) -> Array[Symbol]
      def private_instance_methods_of(constant) = TapiocaRs::Reflection::PRIVATE_INSTANCE_METHODS.bind_call(constant)

      # The value, or UNDEFINED_CONSTANT.
      #: (String name, ?inherit: bool, ?namespace: Module) -> untyped
      def constantize(name, inherit: false, namespace: Object)
        TapiocaRs::Reflection::CONST_GET.bind_call(namespace, name, inherit)
      rescue StandardError, ScriptError
        UNDEFINED_CONSTANT
      end

      #: (untyped constant) -> bool
      def constant_defined?(constant) = !UNDEFINED_CONSTANT.equal?(constant)

      #: (UnboundMethod | Method method) -> untyped
      def signature_of!(method)
        TapiocaRs::Typing.declared_signature_of(method)
      rescue TapiocaRs::Typing::SignatureError => e
        raise SignatureBlockError, "The sig of `#{method.name}` raised: #{e.cause&.message}", cause: e.cause
      end

      #: (UnboundMethod | Method method) -> untyped
      def signature_of(method)
        signature_of!(method)
      rescue SignatureBlockError
        nil
      end

      #: (untyped type) -> String
      def name_of_type(type) = type.to_s

      #: (Module constant) -> Symbol?
      def abstract_type_of(constant)
        (TapiocaRs::Typing.helpers_of(constant) & TapiocaRs::Typing::ScopeNotes::ABSTRACT_HELPERS).first&.to_sym
      end

      #: (Module constant) -> bool
      def final_module?(constant) = TapiocaRs::Typing.helpers_of(constant).include?("final")

      #: (Module constant) -> bool
      def sealed_module?(constant) = TapiocaRs::Typing.helpers_of(constant).include?("sealed")

      #: (String name) -> SourceLocation?
      def const_source_location(name)
        TapiocaRs::Reflection.constant_location(name)&.then { |place| SourceLocation.new(*place) }
      end

      # The place at the top of the file that was being loaded.
      #: (Array[Thread::Backtrace::Location]? locations) -> SourceLocation?
      def resolve_loc(locations)
        frame = locations&.find { |location| ["<top (required)>", "<main>"].include?(location.label) }
        SourceLocation.new(frame.absolute_path || frame.path, frame.lineno) if frame
      end

      # The files that define the module or its methods.
      #: (Module constant) -> Set[String]
      def file_candidates_for(constant)
        require "set"
        Set.new(TapiocaRs::Survey.files_of(constant))
      end
    end
  end
end
