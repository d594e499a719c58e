# frozen_string_literal: true

require_relative "../../dsl"
require_relative "content"
require_relative "isolation"
require_relative "template"

module Tapioca
  module Helpers
    module Test
      # Runs one compiler on the constants that a test defines.
      module DslCompiler
        include Isolation
        include Content
        include Template

        # The compiler under test, and the pipeline that it sees.
        class CompilerContext
          include SorbetHelper

          #: singleton(Dsl::Compiler)
          attr_reader :compiler_class

          #: Array[singleton(Dsl::Compiler)]
          attr_reader :other_compiler_classes

          #: (singleton(Dsl::Compiler) compiler_class) -> void
          def initialize(compiler_class)
            @compiler_class = compiler_class
            @other_compiler_classes = []
            @errors = []
          end

          #: Array[String]
          attr_reader :errors

          #: (Array[singleton(Dsl::Compiler)] compiler_classes) -> void
          def activate_other_dsl_compilers(compiler_classes)
            @other_compiler_classes = compiler_classes
          end

          #: -> Array[singleton(Dsl::Compiler)]
          def activated_compiler_classes = [compiler_class, *other_compiler_classes]

          #: -> Array[String]
          def gathered_constants
            compiler_class.processable_constants.grep(Module).filter_map { Runtime::Reflection.name_of(_1) }.sort
          end

          #: (Symbol | String constant_name, ?compiler_options: Hash[Symbol | String, untyped]) -> String
          def rbi_for(constant_name, compiler_options: {})
            file = decorated(gathered(constant_name.to_s), compiler_options.transform_keys(&:to_s))
            rbi = DEFAULT_RBI_FORMATTER.print_file(file)
            sorbet_syntax_check!(rbi, rbi_mode: true) do |complaint|
              raise SyntaxError, "The RBI for `#{constant_name}` does not parse: #{complaint}\n\n#{rbi}"
            end
            rbi
          end

          private

          #: (String name) -> Module
          def gathered(name)
            return Object.const_get(name) if gathered_constants.include?(name.delete_prefix("::"))

            raise "`#{name}` is not among the constants that `#{compiler_class}` gathers. " \
                  "Define it before the first call of `gathered_constants` or `rbi_for`."
          end

          #: (Module constant, Hash[String, untyped] options) -> RBI::File
          def decorated(constant, options)
            pipeline = Dsl::Pipeline.new(requested_constants: [], requested_compilers: activated_compiler_classes)
            file = RBI::File.new(strictness: "strong")
            compiler_class.new(pipeline, file.root, constant, options).decorate
            errors.concat(pipeline.errors)
            file
          end
        end

        #: (singleton(Dsl::Compiler) compiler_class) -> void
        def use_dsl_compiler(compiler_class)
          @compiler_context = CompilerContext.new(compiler_class)
        end

        # They do not run, but `compiler_enabled?` is true of them.
        #: (*singleton(Dsl::Compiler) compiler_classes) -> void
        def activate_other_dsl_compilers(*compiler_classes) = context.activate_other_dsl_compilers(compiler_classes)

        #: (Symbol | String constant_name, ?compiler_options: Hash[Symbol | String, untyped]) -> String
        def rbi_for(constant_name, compiler_options: {}) = context.rbi_for(constant_name, compiler_options:)

        # Their names, sorted.
        #: -> Array[String]
        def gathered_constants = context.gathered_constants

        # What the compiler passed to `add_error`.
        #: -> Array[String]
        def generated_errors = context.errors

        #: -> CompilerContext
        def context = @compiler_context || raise("No compiler is under test. Call `use_dsl_compiler` in `setup`.")
      end
    end
  end
end
