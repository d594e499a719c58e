# frozen_string_literal: true

require_relative "decoration"
require_relative "migrations"
require_relative "names"

module TapiocaRs
  module DslRbi
    # One request to a loaded application: which compilers to run, and on which constants.
    class Order
      #: (Hash[Symbol, untyped] order) -> void
      def initialize(order)
        @order = order
      end

      # The host outlives a failed order.
      #: -> void
      def serve
        @only, @excluded, @enabled = @order.values_at(:only, :exclude, :enable).map { |names| find_compilers(names) }
        @skipped = Names.modules(@order[:skip_constants])
        @order[:list] ? list : generate
      rescue Host::Failure => e
        Channel.current.tell(:failure, message: e.message)
      rescue ::Tapioca::Dsl::Pipeline::CompilerFailed => e
        Channel.current.tell(:failure, message: Decoration.describe(e))
      rescue SystemExit => e
        Channel.current.tell(:failure, message: "Error: the code called `exit` or `abort`.\n#{Host.describe(e)}")
      end

      private

      #: -> void
      def list
        pipeline = pipeline_for([])
        active = pipeline.active_compilers
        compilers = pipeline.compilers.map { |mod| { name: name_of(mod), enabled: active.include?(mod) } }
        Channel.current.tell(:compilers, compilers:)
      end

      #: -> void
      def generate
        requested = requested_constants or return
        warn_of_skipped(requested)
        pipeline = pipeline_for(requested)
        constants = @order[:everything] || !requested.empty? ? pipeline.constants_to_process : []
        prepare_models(constants)
        by_name = constants.to_h { |constant| [name_of(constant), constant] }
        Channel.current.tell(:gathered, constants: by_name.keys, requested: requested.filter_map { name_of(_1) })
        Decoration.new(pipeline, by_name).run
      end

      #: (Array[String] names) -> Array[singleton(Tapioca::Dsl::Compiler)?]
      def find_compilers(names)
        names.map do |name|
          compiler = Names.compiler(name)
          Channel.current.tell(:note, message: "Warning: Cannot find compiler '#{name}'") unless compiler
          compiler
        end
      end

      #: (Array[Module] requested) -> Tapioca::Dsl::Pipeline
      def pipeline_for(requested)
        pipeline = ::Tapioca::Dsl::Pipeline.new(
          requested_constants: requested, skipped_constants: @skipped, enrich: @order[:enrich],
          requested_compilers: @only, excluded_compilers: @excluded.compact, enabled_compilers: @enabled.compact,
          compiler_options: @order[:compiler_options].to_h
        )
        pipeline.compilers.each(&:reset_state)
        pipeline
      end

      # Nil when a name stands for nothing, which has then been told.
      #: -> Array[Module]?
      def requested_constants
        # Compilers create some constants as they gather, such as the modules of route helpers.
        pipeline_for([Module.new]).constants_to_process unless unknown_names.empty?
        unless unknown_names.empty?
          Channel.current.tell(:unknown_constants, names: unknown_names, known: Names.known)
          return
        end

        values = @order[:constants].map { |name| resolve(name) } + @order[:names_in_paths].map { attempt(_1) }
        Reflection.without(values.grep(Module), [])
      end

      #: -> Array[String]
      def unknown_names = @order[:constants].select { |name| Reflection.undefined?(resolve(name)) }

      #: (String name) -> untyped
      def resolve(name)
        Names.resolve(name)
      rescue StandardError, ScriptError, SystemStackError, SystemExit => e
        raise Host::Failure, "Error: Cannot load constant '#{name}':\n#{Host.describe(e)}"
      end

      # The files of a path may define constants that the application cannot load.
      #: (String name) -> untyped
      def attempt(name)
        resolve(name)
      rescue Host::Failure => e
        Channel.current.tell(:warning, message: e.message.sub("Error", "Warning"))
        nil
      end

      #: (Array[Module] requested) -> void
      def warn_of_skipped(requested)
        names = Reflection.without(requested, Reflection.without(requested, @skipped)).map { name_of(_1) }
        return if names.empty?

        message = "WARNING: Requested constants are being skipped due to configuration:[#{names.join(", ")}]. " \
                  "Check the supplied arguments and your `sorbet/tapioca/config.yml` file."
        Channel.current.tell(:warning, message:)
      end

      #: (Array[Module] constants) -> void
      def prepare_models(constants)
        base = Reflection.loaded_constant(::ActiveRecord, :Base) if defined?(::ActiveRecord)
        models = Class === base ? constants.select { |constant| base > constant } : []
        return if models.empty?

        Migrations.check!
        Schema.prepare(models).each { |message| Channel.current.tell(:note, message:) }
      end

      #: (Module mod) -> String?
      def name_of(mod) = ::Tapioca::Runtime::Reflection.name_of(mod)
    end
  end
end
