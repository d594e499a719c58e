# frozen_string_literal: true

module TapiocaRs
  module Schema
    # Reads the output of `db:schema:cache:dump` into a catalog.
    class CacheFile
      #: (Catalog catalog) -> void
      def initialize(catalog)
        @catalog = catalog
      end

      #: (String path) -> void
      def read(path)
        cache = parse(path)
        columns, keys, indexes, version = %i[@columns @primary_keys @indexes @version].map do |name|
          cache.instance_variable_get(name)
        end
        is_alone = @catalog.sources.empty?
        columns = columns.slice(*gaps(columns.keys, version)) unless is_alone
        columns.each do |name, list|
          @catalog.tables[name] = Catalog::Table.new(
            name:, columns: list, keys: Array(keys[name]), indexes: indexes&.[](name) || [], foreign_keys: []
          )
        end
        @catalog.version ||= version
        @catalog.sources << path if is_alone || columns.any?
      end

      private

      # What the cache may add to a schema.rb. A table that only a cache of another version has may have been dropped.
      #: (Array[String] names, Integer? version) -> Array[String]
      def gaps(names, version)
        names &= @catalog.opaque unless version == @catalog.version
        names.reject { |name| @catalog.table(name) } - Catalog.bookkeeping
      end

      #: (String path) -> untyped
      def parse(path)
        reader = ::ActiveRecord::ConnectionAdapters::SchemaCache
        cache = reader.respond_to?(:_load_from) ? reader._load_from(path) : reader.load_from(path)
        cache.is_a?(reader) ? cache : raise(TypeError, "it holds no schema cache")
      rescue StandardError => e
        raise Host::Failure, "Cannot read #{Files.shown(path)}: #{Host.summarize(e)}\n" \
                             "Write it again with `bin/rails db:schema:cache:dump`."
      end
    end
  end
end
