# frozen_string_literal: true

module TapiocaRs
  module Schema
    # The files in which a project describes one database.
    class Files
      class << self
        #: -> String
        def root = (application&.root || Dir.pwd).to_s

        #: (String path) -> String
        def shown(path) = path.delete_prefix("#{root}/")

        #: -> untyped
        def application
          ::Rails.application if defined?(::Rails) && ::Rails.respond_to?(:application)
        end

        # The databases of an environment, replicas among them.
        #: (String environment) -> Array[untyped]
        def configs(environment)
          ::ActiveRecord::Base.configurations.configurations.select { |config| config.env_name == environment }
        end
      end

      #: (untyped config) -> void
      def initialize(config)
        @config = config
        @siblings = Files.configs(config.env_name)
        @owners = owners
      end

      # A schema.rb beside the structure.sql that replaced it is out of date.
      #: -> String?
      def ruby
        return if structure && format == :sql

        existing(dumps("schema.rb").grep_v(/\.sql\z/))
      end

      #: -> String?
      def structure = existing(dumps("structure.sql").grep_v(/\.rb\z/))

      #: -> String?
      def cache
        paths = @owners.map do |owner|
          named = owner.schema_cache_path || (ENV.fetch("SCHEMA_CACHE", nil) if primary?(owner))
          named ? File.expand_path(named, Files.root) : conventional(owner, "schema_cache.yml")
        end
        existing(paths)
      end

      # Where `db:schema:dump` would write.
      #: -> String?
      def expected = dumps("schema.rb").first

      #: -> Array[Integer]
      def migrations
        owner = @owners.find { |config| !config.replica? } or return []
        folders = Array(owner.migrations_paths || Files.application&.paths&.[]("db/migrate")&.to_a || "db/migrate")
        folders.flat_map do |folder|
          Dir.glob("**/[0-9]*_*.rb", base: File.expand_path(folder, Files.root)).map { |path| File.basename(path).to_i }
        end
      end

      private

      # The entries of database.yml whose files describe this database, the closest first. A connection that a model
      # makes from a hash is always named "primary", so the name alone proves nothing.
      #: -> Array[untyped]
      def owners
        same = @siblings.select { |config| config.database == @config.database }
        own = same.find { |config| config.name == @config.name }
        found = [own, *same].compact
        found << writer if own&.replica?
        found << @config if found.empty? && default_connection?
        found.compact.uniq
      end

      # A replica has no files. By convention its name holds its writer's, as in `animals_replica`.
      #: -> untyped
      def writer
        writers = @siblings.reject(&:replica?)
        writers.select { |config| @config.name.include?(config.name) }.max_by { |config| config.name.size } ||
          writers.first
      end

      #: -> bool
      def default_connection?
        ::ActiveRecord::Base.connection_db_config.configuration_hash == @config.configuration_hash
      rescue ::ActiveRecord::ActiveRecordError
        false
      end

      #: (String kind) -> Array[String]
      def dumps(kind)
        @owners.filter_map do |owner|
          next File.expand_path(ENV.fetch("SCHEMA"), Files.root) if ENV.key?("SCHEMA") && primary?(owner)

          named = owner.configuration_hash[:schema_dump]
          named.is_a?(String) ? named_dump(named) : conventional(owner, kind)
        end
      end

      #: (String name) -> String
      def named_dump(name)
        from_root = File.expand_path(name, Files.root)
        File.dirname(from_root) == folder ? from_root : File.expand_path(name, folder)
      end

      #: (untyped owner, String kind) -> String
      def conventional(owner, kind) = File.join(folder, primary?(owner) ? kind : "#{owner.name}_#{kind}")

      #: (untyped owner) -> bool
      def primary?(owner) = owner.name == "primary" || owner.equal?(@siblings.first)

      #: -> String
      def folder = File.expand_path(Files.application&.paths&.[]("db")&.first || "db", Files.root)

      #: -> Symbol
      def format
        holder = ::ActiveRecord.respond_to?(:schema_format) ? ::ActiveRecord : ::ActiveRecord::Base
        (@config.configuration_hash[:schema_format] || holder.schema_format).to_sym
      end

      #: (Array[String] paths) -> String?
      def existing(paths) = paths.find { |path| File.file?(path) }
    end
  end
end
