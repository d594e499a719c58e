# frozen_string_literal: true

module TapiocaRs
  module Schema
    # What a project's files say of one database.
    class Catalog
      # A table has Active Record's `definition` when schema.rb describes it, and finished `columns` when a cache does.
      Table = Struct.new(:name, :definition, :columns, :keys, :indexes, :foreign_keys, :comment, keyword_init: true)

      class << self
        # Those that are not Rails's bookkeeping.
        #: (untyped connection) -> Array[String]
        def own_tables(connection) = connection.data_sources - bookkeeping

        # The names of `schema_migrations` and `ar_internal_metadata`.
        #: -> [String, String]
        def bookkeeping
          base = ::ActiveRecord::Base
          [base.schema_migrations_table_name, base.internal_metadata_table_name].map { |name| full_name(name) }
        end

        #: (String | Symbol name) -> String
        def full_name(name)
          "#{::ActiveRecord::Base.table_name_prefix}#{name}#{::ActiveRecord::Base.table_name_suffix}"
        end
      end

      #: Hash[String, Table]
      attr_reader :tables

      #: Hash[String, Array[String]]
      attr_reader :enums

      #: Array[String]
      attr_reader :extensions

      # Views and the like, which schema.rb names without their columns.
      #: Array[String]
      attr_reader :opaque

      # SQL that only SQLite itself can give a meaning to.
      #: Array[String]
      attr_reader :statements

      # The files that were read.
      #: Array[String]
      attr_reader :sources

      #: Integer?
      attr_accessor :version

      #: (Files files, ?search_path: String?) -> void
      def initialize(files, search_path: nil)
        @files = files
        @schemas = (search_path || "public").delete("\"' ").split(",")
        @tables = {}
        @enums = {}
        @extensions = []
        @opaque = []
        @statements = []
        @sources = []
      end

      #: (untyped adapter) -> void
      def read(adapter)
        ruby = @files.ruby
        cache = @files.cache
        SchemaFile.new(self, adapter).read(ruby) if ruby
        CacheFile.new(self).read(cache) if cache
        SchemaFile.new(self, adapter).add_bookkeeping if sources.any?
      end

      # A model and a dump need not agree on whether to spell out a PostgreSQL schema.
      #: (String | Symbol | nil name) -> Table?
      def table(name)
        name = name.to_s.delete('"`')
        schema, _, bare = name.rpartition(".")
        return tables[name] || (tables[bare] if @schemas.include?(schema)) unless schema.empty?

        tables[name] || @schemas.filter_map { |candidate| tables["#{candidate}.#{name}"] }.first
      end

      # What loading the schema would put in `schema_migrations`.
      #: -> Array[String]
      def versions
        return [] unless version&.positive?

        (@files.migrations.select { |migration| migration < version } << version).uniq.sort.map(&:to_s)
      end
    end
  end
end
