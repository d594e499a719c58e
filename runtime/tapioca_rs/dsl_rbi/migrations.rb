# frozen_string_literal: true

module TapiocaRs
  module DslRbi
    # Refuses a database that is behind its migrations, as `db:abort_if_pending_migrations` does. That task is not
    # used, because it loads every Rake file, reconnects, and creates tables.
    module Migrations
      class << self
        #: -> void
        def check!
          return unless defined?(::Rails) && ::Rails.respond_to?(:application) && ::Rails.application && Schema.live?

          ::ActiveRecord::Migrator.migrations_paths = ::Rails.application.paths["db/migrate"].to_a
          pending = pools.flat_map { |pool| pending_in(pool) }.uniq(&:version)
          return if pending.empty?

          raise Host::Failure, <<~TEXT.chomp
            You have #{pending.size} pending #{pending.size == 1 ? "migration" : "migrations"}:
            #{pending.map { |migration| "  #{migration.version} #{migration.name}" }.join("\n")}
            Run `bin/rails db:migrate` to update your database then try again.
          TEXT
        end

        private

        #: -> Array[untyped]
        def pools
          ::ActiveRecord::Base.connection_handler.connection_pool_list(:writing).reject do |pool|
            pool.db_config.replica? || pool.db_config.configuration_hash[:database_tasks] == false
          end
        end

        #: (untyped pool) -> Array[untyped]
        def pending_in(pool)
          pool.with_connection do |connection|
            context = (pool.respond_to?(:migration_context) ? pool : connection).migration_context
            migrations = context.migrations
            applied = migrations.empty? ? [] : context.get_all_versions
            # A database without any record of migrations and without tables is for `Schema` to deal with.
            next [] if applied.empty? && connection.data_sources.empty?

            migrations.reject { |migration| applied.include?(migration.version) }
          end
        rescue ::ActiveRecord::ActiveRecordError => e
          raise Host::Failure, "Cannot look for pending migrations:\n#{Host.describe(e, frames: 0).strip}\n\n" \
                               "Mend it, or pass `--schema file` to leave the database alone."
        end
      end
    end
  end
end
