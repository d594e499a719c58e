# frozen_string_literal: true

require "monitor"

require_relative "schema/adapters"
require_relative "schema/cache_file"
require_relative "schema/catalog"
require_relative "schema/files"
require_relative "schema/probe"
require_relative "schema/schema_file"
require_relative "schema/statements"
require_relative "schema/stand_in"
require_relative "schema/lone_tables"
require_relative "schema/sqlite"
require_relative "schema/empty_server"
require_relative "schema/postgresql_type"
require_relative "schema/postgresql"
require_relative "schema/mysql"
require_relative "schema/database"

module TapiocaRs
  # Decides where Active Record's columns come from: a database, or the files that describe it. It works below the
  # connection pool, so neither compilers nor the application need to know.
  module Schema
    POOL = "ActiveRecord::ConnectionAdapters::ConnectionPool"
    NAME = Module.instance_method(:name)

    module Pool
      #: -> untyped
      def new_connection
        database = Schema.database(db_config)
        database.live? ? super : database.stand_in.tap { |adapter| adapter.pool = self }
      end
    end

    class << self
      # Waits for the pool's class, because a load hook would need Active Support before the application does.
      #: (String mode) -> void
      def install(mode)
        @mode = mode
        @databases = {}
        @probe = Probe.new
        @lock = Monitor.new
        return Object.const_get(POOL).prepend(Pool) if defined?(::ActiveRecord::ConnectionAdapters::ConnectionPool)

        TracePoint.trace(:class) do |trace|
          next unless NAME.bind_call(trace.self) == POOL

          trace.self.prepend(Pool)
          trace.disable
        end
      end

      # Checks that the models' columns can be known, reads them ahead of the workers, and says where they came from.
      #: (Array[singleton(::ActiveRecord::Base)] models) -> Array[String]
      def prepare(models)
        models = models.reject(&:abstract_class?)
        by_pool = (models | models.flat_map { |model| associated(model) }).group_by { |model| pool_of(model) }
        by_pool.except(nil).flat_map { |pool, users| prepare_pool(pool, users) }.uniq
      end

      # Whether Rails may look for pending migrations, which it does in every database of the environment.
      #: -> bool
      def live?
        return false if @mode == "file" || !defined?(::ActiveRecord::Base)

        environment = ::ActiveRecord::ConnectionHandling::DEFAULT_ENV.call.to_s
        migrated = Files.configs(environment).reject do |config|
          config.replica? || config.configuration_hash[:database_tasks] == false
        end
        migrated.all? { |config| database(config).live? }
      end

      # Whether anything has asked for a connection yet.
      #: -> bool
      def used? = !@databases.empty?

      #: (untyped config) -> Database
      def database(config)
        @lock.synchronize do
          @databases[[config.name, config.configuration_hash]] ||= Database.new(config, @mode, @probe)
        end
      end

      private

      #: (untyped pool, Array[singleton(::ActiveRecord::Base)] models) -> Array[String]
      def prepare_pool(pool, models)
        database = database(pool.db_config)
        database.settle(pool)
        pool.with_connection { |adapter| cache_tables(adapter) } if database.fleeting?
        database.notes(models.filter_map { |model| quietly { warm(model) } })
      end

      #: (untyped adapter) -> void
      def cache_tables(adapter) = adapter.data_sources.each { |name| quietly { adapter.schema_cache.add(name) } }

      # Returns the name of the model's table if there is no such table.
      #: (singleton(::ActiveRecord::Base) model) -> String?
      def warm(model)
        return model.table_name unless model.table_exists?

        model.primary_key
        model.attribute_types
        nil
      end

      #: (singleton(::ActiveRecord::Base) model) -> Array[singleton(::ActiveRecord::Base)]
      def associated(model)
        classes = model.reflect_on_all_associations.filter_map do |reflection|
          quietly { reflection.klass unless reflection.polymorphic? }
        end
        classes.select { |klass| klass < ::ActiveRecord::Base && !klass.abstract_class? }
      end

      #: (singleton(::ActiveRecord::Base) model) -> untyped
      def pool_of(model) = quietly { model.connection_pool }

      # A broken model is for the compiler that meets it to report, with the names of both.
      #: [T] () { -> T } -> T?
      def quietly
        yield
      rescue Host::Failure
        raise
      rescue StandardError, ScriptError
        nil
      end
    end
  end
end
