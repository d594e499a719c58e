# frozen_string_literal: true

module TapiocaRs
  module GemRbi
    # Makes the `app/` code of the bundle's Rails engines loadable, without booting the application.
    class Engines
      #: (LoadGuard guard) -> void
      def initialize(guard)
        @guard = guard
      end

      # Returns the eager-load paths of each engine, by its root.
      #: -> Array[Hash[Symbol, untyped]]
      def load
        return [] unless defined?(::Rails::Engine) && engines.any?

        with_application do
          engines.each { |engine| run_initializers(engine) }
          zeitwerk? ? register_autoloads : require_files
          engines.map { |engine| { root: BundledGem.real_path(engine.root.to_s), paths: paths_of(engine) } }
        end
      end

      private

      #: -> Array[untyped]
      def engines
        project = "#{BundledGem.real_path(Dir.pwd)}/".b
        installed = "#{BundledGem.real_path(Bundler.bundle_path.to_s)}/".b
        ::Rails::Engine.descendants.reject(&:abstract_railtie?).select do |engine|
          root = ignoring_errors { "#{BundledGem.real_path(engine.config.root.to_s)}/".b }
          root && !(engine < ::Rails::Application) && (!root.start_with?(project) || root.start_with?(installed))
        end
      end

      # Initializers expect `Rails.application`, so a project that has none borrows one.
      #: [R] { -> R } -> R
      def with_application
        return yield if ::Rails.application

        begin
          ::Rails.app_class = Class.new(::Rails::Application)
          yield
        ensure
          ::Rails.app_class = ::Rails.application = nil
        end
      end

      #: (untyped engine) -> void
      def run_initializers(engine)
        ignoring_errors do
          engine.instance.initializers.tsort_each do |initializer|
            @guard.step("the initializer #{initializer.name} of #{engine}") do
              ignoring_errors { initializer.run(::Rails.application) }
            end
          end
        end
      end

      #: -> bool
      def zeitwerk?
        ::Rails.respond_to?(:autoloaders) && ::Rails.autoloaders.respond_to?(:zeitwerk_enabled?) &&
          ::Rails.autoloaders.zeitwerk_enabled? && require("zeitwerk").then { true }
      end

      #: -> void
      def register_autoloads
        managed = ::Zeitwerk::Loader.all_dirs
        loader = ::Zeitwerk::Loader.new
        engines.flat_map { |engine| paths_of(engine) }.uniq.each do |path|
          ignoring_errors { loader.push_dir(path) } unless managed.include?(path)
        end
        loader.setup
      rescue ::Zeitwerk::Error, ::Zeitwerk::NameError => e
        Channel.current.tell(:warning, message: "Warning: some code of the engines is left out: #{Host.summarize(e)}")
      end

      #: -> void
      def require_files
        engines.flat_map { |engine| paths_of(engine) }.each do |path|
          @guard.step("the files under #{path}") do
            ignoring_errors { Dir.glob("**/*.rb", base: path).sort.each { |file| require File.join(path, file) } }
          end
        end
      end

      #: (untyped engine) -> Array[String]
      def paths_of(engine)
        config = engine.config
        paths = config.respond_to?(:all_eager_load_paths) ? config.all_eager_load_paths : config.eager_load_paths
        paths.map(&:to_s).select { |path| File.directory?(path) }
      end

      # Outside a booted application much of an engine cannot work, and need not.
      #: [R] { -> R } -> R?
      def ignoring_errors
        yield
      rescue StandardError, ScriptError, SystemExit, SystemStackError
        nil
      end
    end
  end
end
