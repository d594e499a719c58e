# frozen_string_literal: true

require_relative "../bundle"

module TapiocaRs
  module Doctor
    # Tells what Ruby, the bundle and the databases are like. The application is not initialized.
    class Command
      #: (Hash[Symbol, untyped] request) -> void
      def initialize(request)
        @request = request
        @channel = Channel.current
      end

      #: -> void
      def run
        @channel.tell(:ruby, version: RUBY_VERSION)
        tell_bundle if @request.fetch(:has_bundle)
        @channel.tell(:done)
      end

      private

      #: -> void
      def tell_bundle
        missing = missing_gems
        return @channel.tell(:missing_gems, gems: missing) if missing.any?

        bundle = Bundle.activate
        @channel.tell(:bundle, installed: bundle.gems.size)
        tell_databases if bundle["activerecord"]
      end

      # Where Bundler cannot tell, setting the bundle up says why.
      #: -> Array[String]
      def missing_gems
        require "bundler"
        Bundler.ui.silence { Bundler.definition.missing_specs.map { |spec| "#{spec.name} #{spec.version}" }.uniq.sort }
      rescue LoadError, StandardError
        []
      end

      #: -> void
      def tell_databases
        require_relative "../schema"
        Schema.install(@request.fetch(:schema))
        configs.each { |config| tell_database(config) }
      rescue StandardError, ScriptError, SystemExit => e
        @channel.tell(:database, problem: true, text: "Cannot read the configuration: #{Host.describe(e, frames: 1)}")
      end

      # Loaded as for `rails db:create`, since database.yml may ask the application for its credentials.
      #: -> Array[untyped]
      def configs
        application = File.expand_path("config/application.rb", @request.fetch(:app_root))
        return [] unless File.file?(application)

        require application
        return [] unless defined?(::ActiveRecord::Railtie)

        ::ActiveRecord::Base.configurations = ::Rails.application.config.database_configuration
        Schema::Files.configs(::Rails.env.to_s)
      end

      #: (untyped config) -> void
      def tell_database(config)
        pool = ::ActiveRecord::Base.establish_connection(config)
        database = Schema.database(pool.db_config)
        database.settle(pool)
        @channel.tell(:database, problem: false, text: database.notes([]).join("\n"))
      rescue Host::Failure => e
        @channel.tell(:database, problem: true, text: e.message)
      end
    end
  end
end
