# frozen_string_literal: true

module TapiocaRs
  module Typing
    # Finds signature objects, and turns them into plain data.
    module Signatures
      WRITER_PARAMETERS = [[:req]].freeze
      OVERRIDE_MODES = %w[override overridable_override].freeze
      OVERRIDABLE_MODES = %w[overridable overridable_override].freeze

      @readers = {}.compare_by_identity

      class << self
        #: (UnboundMethod | Method) -> untyped
        def declared_for(method)
          evaluating do
            shadowed = shadowed_by(method)
            (shadowed && declared_for(shadowed)) || ::T::Utils.signature_for_method(method)
          end
        end

        # A sig above `attr_accessor` only reaches the reader, which is defined first.
        #: (UnboundMethod | Method) -> untyped
        def for_accessor_writer(writer)
          reader = accessor_reader_signature(writer)
          return unless reader

          signature = reader.class.new(
            method: writer, method_name: writer.name, raw_arg_types: { attribute_of(writer) => reader.return_type },
            raw_return_type: reader.return_type, bind: nil, mode: reader.mode, check_level: :never, on_failure: nil
          )
          @readers[signature] = reader
          signature
        end

        #: (untyped) -> Hash[Symbol, untyped]
        def describe(signature)
          mode = signature.mode
          evaluating do
            {
              parameters: parameters_of(signature), types: parameter_types(signature),
              returns: TypeText.of(signature.return_type), abstract: mode == "abstract",
              override: OVERRIDE_MODES.include?(mode), overridable: OVERRIDABLE_MODES.include?(mode),
              final: final?(@readers.fetch(signature, signature).method)
            }
          end
        end

        #: (untyped) -> Array[Array[Symbol]]
        def parameters_of(signature)
          method = signature.method
          writer?(method) ? [[:req, attribute_of(method)]] : method.parameters
        end

        private

        #: [Result] { -> Result } -> Result
        def evaluating
          yield
        rescue SignatureError
          raise
        rescue *BLOCK_ERRORS => e
          raise SignatureError, "a signature raised #{Builtins.name_of(Builtins.class_of(e))}"
        end

        #: (UnboundMethod | Method) -> (UnboundMethod | Method)?
        def shadowed_by(method)
          return if Builtins.instance?(method.owner, Class)

          behind = method.super_method
          return unless behind && behind.name == method.name

          # Several prepended modules may stand in front of the class.
          target = behind
          target = target.super_method until target.nil? || Builtins.prepended_to?(method.owner, target.owner)
          target
        end

        #: (UnboundMethod | Method) -> bool
        def writer?(method) = method.name.end_with?("=") && method.parameters == WRITER_PARAMETERS

        #: (UnboundMethod | Method) -> Symbol
        def attribute_of(writer) = writer.name.to_s.chop.to_sym

        # Attribute methods have a source location but no bytecode.
        #: (UnboundMethod | Method) -> bool
        def attribute?(method) = !method.source_location.nil? && RubyVM::InstructionSequence.of(method).nil?

        #: (UnboundMethod | Method) -> untyped
        def accessor_reader_signature(writer)
          return unless writer?(writer) && attribute?(writer)

          reader = Builtins.own_method(writer.owner, attribute_of(writer))
          signature = reader && ::T::Utils.signature_for_method(reader)
          original = signature&.method
          signature if original && attribute?(original) && original.source_location == writer.source_location
        rescue *BLOCK_ERRORS
          nil # The failure is the reader's to report.
        end

        #: (untyped) -> Array[String]
        def parameter_types(signature)
          positionals = signature.arg_types.map(&:last)
          singles = { rest: signature.rest_type, keyrest: signature.keyrest_type, block: signature.block_type }
          parameters_of(signature).map do |kind, name|
            type = %i[req opt].include?(kind) ? positionals.shift : singles.fetch(kind) { signature.kwarg_types[name] }
            type ? TypeText.of(type) : TypeText::UNTYPED
          end
        end

        #: (UnboundMethod) -> bool
        def final?(method) = Typing.library.final_method?(method.owner, method.name)
      end
    end
  end
end
