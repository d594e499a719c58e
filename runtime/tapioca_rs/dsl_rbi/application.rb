# frozen_string_literal: true

require_relative "../reflection"
require_relative "request_warmup"

module TapiocaRs
  module DslRbi
    # Boots the Rails application, if the project has one.
    class Application
      # Eager loading these reads every locale and time zone, which can take a fifth of the boot.
      DATA_NAMESPACES = %w[I18n TZInfo].freeze

      #: (String root, halt: bool) -> void
      def initialize(root, halt:)
        @root = root
        @halt = halt
        @unread = []
      end

      # The block is asked, once the environment is loaded, whether to load all the code too.
      #: { -> bool } -> void
      def load
        return unless File.exist?(File.join(@root, "config/application.rb"))

        require File.expand_path("config/environment", @root)
        return warn_of_no_rails unless defined?(::Rails) && ::Rails.respond_to?(:application) && ::Rails.application

        silence_deprecations(::Rails.application)
        eager_load(::Rails.application) if yield
      rescue Host::Failure
        raise
      rescue StandardError, ScriptError, SystemStackError => e
        failed(e)
      end

      # Finishes the eager load. No built-in compiler needs that, but another might look at the data.
      #: -> void
      def load_data
        @unread.each(&:eager_load!)
      rescue StandardError, ScriptError => e
        failed(e)
      end

      private

      #: -> void
      def warn_of_no_rails
        message = "Warning: config/environment.rb started no Rails application, so only what it loads gets RBIs."
        Channel.current.tell(:warning, message:)
      end

      # Reflection touches deprecated code that the application itself never uses.
      #: (untyped application) -> void
      def silence_deprecations(application)
        (application.respond_to?(:deprecators) ? application.deprecators : ::ActiveSupport::Deprecation).silenced = true
      end

      #: (untyped application) -> void
      def eager_load(application)
        ::ActiveSupport.run_load_hooks(:before_eager_load, application)
        ::Zeitwerk::Loader.eager_load_all if defined?(::Zeitwerk::Loader)
        ::Rails.autoloaders.each(&:eager_load) if ::Rails.respond_to?(:autoloaders)
        RequestWarmup.skip
        application.config.eager_load_namespaces.each do |namespace|
          is_data = Module === namespace && DATA_NAMESPACES.include?(Reflection.raw_name_of(namespace))
          is_data ? @unread << namespace : namespace.eager_load!
        end
      end

      #: (Exception error) -> void
      def failed(error)
        problem = "Cannot load the Rails application:\n#{Host.describe(error)}"
        advice = "Mend it, or pass `--no-halt-upon-load-error` to go on without it."
        raise Host::Failure, "#{problem}\n\n#{advice}" if @halt

        Channel.current.tell(
          :warning, message: "#{problem}\nContinuing RBI generation without loading the Rails application."
        )
      end
    end
  end
end
