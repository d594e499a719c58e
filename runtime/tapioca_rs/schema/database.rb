# frozen_string_literal: true

require_relative "../inputs"

module TapiocaRs
  module Schema
    # One database of the application, and the choice between it and its files.
    class Database
      STAND_INS = { sqlite: SQLite, postgresql: PostgreSQL, mysql: MySQL }.freeze

      #: Catalog
      attr_reader :catalog

      #: (untyped config, String mode, Probe probe) -> void
      def initialize(config, mode, probe)
        @config = config
        @mode = mode
        @family = Adapters.family(config)
        Inputs.doubt(Inputs::SERVER) if @family.nil? && mode != "file"
        @files = Files.new(config)
        @catalog = Catalog.new(@files, search_path: config.configuration_hash[:schema_search_path])
        @obstacle = probe.obstacle(config, @family) unless mode == "file" || @family.nil? || in_memory?
        @is_live = mode != "file" && (@obstacle.nil? || (@obstacle == Probe::EMPTY && !tables_expected?))
      end

      #: -> bool
      def live? = @is_live

      # An adapter for the pool, in place of a connection.
      #: -> untyped
      def stand_in
        raise Host::Failure, unknown_adapter unless @family

        adapter = STAND_INS.fetch(@family).adapter(@config)
        adapter.tapioca_rs_database = self
        read(adapter)
        adapter.lay_out_tables if @family == :sqlite
        adapter
      end

      # Looks at what the application has made of the database while loading, and fails if columns would be lost.
      #: (untyped pool) -> void
      def settle(pool)
        return if live? && !in_memory?

        has_tables = pool.with_connection { |connection| Catalog.own_tables(connection).any? }
        @is_self_made = has_tables && catalog.sources.empty?
        leave_memory(pool) if live? && !has_tables && tables_expected?
        check! unless live?
      end

      # Raises unless the stand-in can be trusted to have every table.
      #: -> void
      def check!
        raise @unreadable if @unreadable
        return if @is_self_made || (@family == :sqlite && !tables_expected?)
        raise Host::Failure, database_required if @mode == "database"
        raise Host::Failure, nothing_to_read if catalog.sources.empty?
      end

      # Whether its tables would be gone in a forked process.
      #: -> bool
      def fleeting? = in_memory? || (@family == :sqlite && !live?)

      #: (Array[String] missing_tables) -> Array[String]
      def notes(missing_tables)
        return ["Reading columns from #{title}."] if live? || @is_self_made
        return ["Found no tables for #{title}, and no schema file or migration."] if catalog.sources.empty?

        opaque, unnamed = missing_tables.uniq.sort.partition { |table| catalog.opaque.include?(table) }
        [source_note, *age_note, *opaque.map { |table| opaque_note(table) }, *unnamed_note(unnamed)]
      end

      private

      #: (untyped adapter) -> void
      def read(adapter)
        raise @unreadable if @unreadable
        return if @is_read

        @is_read = true
        catalog.read(adapter)
      rescue Host::Failure => e
        raise @unreadable = e
      end

      #: -> bool
      def in_memory? = @family == :sqlite && @config.database.to_s.match?(/\A(file:)?:memory:|[?&]mode=memory/)

      # A new application has no tables at all, and then none can be lost.
      #: -> bool
      def tables_expected?
        return true if @files.structure || @files.cache

        ruby = @files.ruby
        ruby ? File.binread(ruby).match?(/\bcreate_\w*(table|view)\b/) : @files.migrations.any?
      end

      # Only now is it clear that the application does not fill its in-memory database itself.
      #: (untyped pool) -> void
      def leave_memory(pool)
        @is_live = false
        @obstacle = Probe::EMPTY
        pool.schema_cache&.clear!
        pool.disconnect!
        pool.with_connection(&:itself)
      end

      #: -> String
      def title
        name = " `#{@config.name}`" if Files.configs(@config.env_name).size > 1
        "the#{name} database#{" #{Files.shown(@config.database.to_s)}" if @config.database}"
      end

      #: -> String
      def sources = catalog.sources.map { |path| Files.shown(path) }.join(" and ")

      #: -> String
      def source_note
        return "Reading columns from #{sources}, for #{title}." unless @obstacle

        "Reading columns from #{sources}, because #{title} cannot be used: #{@obstacle.delete_suffix(".")}."
      end

      #: -> String?
      def age_note
        newer = @files.migrations.count { |migration| migration > catalog.version } if catalog.version
        return unless newer&.positive?

        "#{newer} #{newer == 1 ? "migration is" : "migrations are"} newer than " \
          "#{Files.shown(catalog.sources.first)}, so columns may be out of date. " \
          "Migrate the database and dump it again."
      end

      #: (String table) -> String
      def opaque_note(table)
        "The columns of `#{table}` are not in #{sources}, so its model gets none. " \
          "Use the database, or commit a schema cache (`bin/rails db:schema:cache:dump`)."
      end

      # Rails leaves views and foreign tables out of schema.rb without a word, so these may well exist.
      #: (Array[String] tables) -> String?
      def unnamed_note(tables)
        "Not in #{sources}, so their models get no columns: #{tables.join(", ")}." if tables.any?
      end

      #: -> String
      def database_required
        "Cannot use #{title}: #{@obstacle.delete_suffix(".")}.\n" \
          "Start it and load the schema (`bin/rails db:prepare`), or use `--schema auto` to fall back on schema files."
      end

      #: -> String
      def nothing_to_read
        cause = @obstacle ? "Cannot use #{title}: #{@obstacle.delete_suffix(".")}." : "No file describes #{title}."
        start = "Start the database and load the schema (`bin/rails db:prepare`)"
        start += ", and leave out `--schema file`" if @mode == "file"
        if @files.structure
          "#{cause}\nColumns cannot be read from #{Files.shown(@files.structure)}.\n" \
            "#{start}, or commit a schema cache (`bin/rails db:schema:cache:dump`)."
        else
          "#{cause}\nThere is no #{Files.shown(@files.expected || "schema file")} or schema cache to read its " \
            "columns from.\n#{start}, or commit the output of `bin/rails db:schema:dump`."
        end
      end

      #: -> String
      def unknown_adapter
        "`--schema file` works with SQLite, PostgreSQL and MySQL, but #{title} has the adapter " \
          "`#{@config.adapter}`.\nUse `--schema auto` or `--schema database`."
      end
    end
  end
end
