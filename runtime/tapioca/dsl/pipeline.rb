# frozen_string_literal: true

require_relative "compiler"
require_relative "../../tapioca_rs/repeated_methods"

module Tapioca
  module Dsl
    # Chooses the compilers, gathers their constants, and has them fill one file for each.
    class Pipeline
      # A compiler raised `cause`. There is no constant if it was gathering.
      class CompilerFailed < Error
        #: singleton(Compiler)
        attr_reader :compiler

        #: Module?
        attr_reader :constant

        #: (singleton(Compiler) compiler, Module? constant, Exception error) -> void
        def initialize(compiler, constant, error)
          @compiler = compiler
          @constant = constant
          task = constant ? "generate RBI for `#{Runtime::Reflection.name_of(constant)}`" : "gather its constants"
          super("`#{Runtime::Reflection.name_of(compiler)}` failed to #{task}: #{error.message}")
        end
      end

      #: Array[Module]
      attr_reader :requested_constants

      #: Array[Module]
      attr_reader :skipped_constants

      # What compilers passed to `add_error`.
      #: Array[String]
      attr_reader :errors

      # Every loaded compiler, in order of name.
      #: Array[singleton(Compiler)]
      attr_reader :compilers

      #: Array[singleton(Compiler)]
      attr_reader :active_compilers

      # A nil among `requested_compilers` stands for a name that was not found: it narrows, and selects nothing.
      # `run` works in this process, whatever `number_of_workers` says.
      #: (requested_constants: Array[Module], ?requested_compilers: Array[singleton(Compiler)?],
      #|  ?excluded_compilers: Array[singleton(Compiler)], ?enabled_compilers: Array[singleton(Compiler)],
      #|  ?skipped_constants: Array[Module], ?compiler_options: Hash[String, untyped], ?number_of_workers: Integer?,
      #|  ?enrich: bool) -> void
      def initialize(requested_constants:, requested_compilers: [], excluded_compilers: [], enabled_compilers: [],
                     skipped_constants: [], compiler_options: {}, enrich: false,
                     number_of_workers: nil) # rubocop:disable Lint/UnusedMethodArgument
        @requested_constants = requested_constants
        @skipped_constants = skipped_constants
        @compiler_options = compiler_options
        @enrich = enrich
        @errors = []
        loaded = Runtime::Reflection.descendants_of(Compiler).select { |compiler| name_of(compiler) }
        @compilers = by_name(loaded | requested_compilers.compact)
        @active_compilers = select_compilers(requested_compilers, excluded_compilers, enabled_compilers)
        @active_names = @active_compilers.to_h { |compiler| [name_of(compiler), true] }
      end

      #: -> bool
      def enrich? = @enrich

      #: (String compiler_name) -> bool
      def compiler_enabled?(compiler_name) = @active_names.key?("Tapioca::Dsl::Compilers::#{compiler_name}")

      #: (String error) -> void
      def add_error(error) = @errors << error

      # In order of name.
      #: -> Array[Module]
      def constants_to_process
        @constants_to_process ||= begin
          Compiler.requested_constants = requested_constants
          constants = TapiocaRs::Reflection.without(active_compilers.flat_map { gather(_1) }, skipped_constants)
          by_name(current(narrow(constants)))
        end
      end

      # Nil when no compiler had anything to declare.
      #: (Module constant) -> RBI::File?
      def rbi_for_constant(constant)
        constants_to_process
        file = RBI::File.new(strictness: strictness_for(constant))
        active_compilers.each do |compiler|
          blaming(compiler, constant) do
            compiler.new(self, file.root, constant, @compiler_options).decorate if compiler.handles?(constant)
          end
        end
        TapiocaRs::RepeatedMethods.drop(file.root) if enrich?
        file unless file.empty?
      end

      #: [Result] { (Module constant, RBI::File file) -> Result } -> Array[Result]
      def run
        if constants_to_process.empty?
          raise Error, "No classes/modules can be matched for RBI generation. Check that the compilers gather them."
        end

        results = constants_to_process.filter_map do |constant|
          file = rbi_for_constant(constant)
          yield constant, file if file
        end
        raise Error, errors.join("\n") unless errors.empty?

        results
      end

      private

      #: (Array[singleton(Compiler)?] requested, Array[singleton(Compiler)] excluded,
      #|  Array[singleton(Compiler)] enabled) -> Array[singleton(Compiler)]
      def select_compilers(requested, excluded, enabled)
        wanted = requested.empty? ? compilers.reject(&:opt_in?) | (compilers & enabled) : compilers & requested
        wanted -= excluded
        by_name(wanted - (wanted & enabled).map(&:replaces))
      end

      #: (Module constant) -> String
      def strictness_for(constant)
        active_compilers.find { |compiler| compiler.strictness && compiler.handles?(constant) }&.strictness || "true"
      end

      #: (singleton(Compiler) compiler) -> Array[Module]
      def gather(compiler)
        blaming(compiler, nil) { compiler.processable_constants.grep(Module).select { |constant| name_of(constant) } }
      end

      #: (Array[Module] constants) -> Array[Module]
      def narrow(constants)
        return constants if requested_constants.empty?

        TapiocaRs::Reflection.without(constants, TapiocaRs::Reflection.without(constants, requested_constants))
      end

      # Reloading leaves several modules with one name, and only one file can have it.
      #: (Array[Module] constants) -> Array[Module]
      def current(constants)
        constants.group_by { |constant| name_of(constant) }.map do |name, namesakes|
          next namesakes.first if namesakes.size == 1

          live = Runtime::Reflection.constantize(name)
          namesakes.find { |constant| Runtime::Reflection.are_equal?(constant, live) } || namesakes.first
        end
      end

      #: [Result] (singleton(Compiler) compiler, Module? constant) { -> Result } -> Result
      def blaming(compiler, constant)
        yield
      rescue StandardError, ScriptError, SystemStackError => e
        raise CompilerFailed.new(compiler, constant, e)
      end

      #: [Item < Module] (Array[Item] modules) -> Array[Item]
      def by_name(modules) = modules.sort_by { |mod| name_of(mod).to_s }

      #: (Module mod) -> String?
      def name_of(mod) = Runtime::Reflection.name_of(mod)
    end
  end
end
