# frozen_string_literal: true

module TapiocaRs
  module Schema
    # An adapter with no server behind it. It has the catalog's tables, finds no rows in them, and keeps no write.
    module EmptyServer
      include StandIn

      COUNT = /\A\s*SELECT\s+COUNT\([^()]*\)(?:\s+AS\s+\S+)?\s+FROM\b(?!.*\bGROUP\s+BY\b)/im

      NO_OPERATIONS = %i[
        verify! reconnect! disconnect! discard! reset! check_version
        begin_db_transaction begin_isolated_db_transaction commit_db_transaction
        exec_rollback_db_transaction exec_restart_db_transaction
      ].freeze
      NO_OPERATIONS.each { |name| define_method(name) { |*, **| nil } }

      # Which of these an adapter has, and which calls which, changes with every release.
      NO_ROWS = %i[execute exec_query exec_insert exec_insert_all internal_exec_query internal_execute].freeze
      NO_ROWS.each { |name| define_method(name) { |*, **| ::ActiveRecord::Result.new([], []) } }

      %i[update delete exec_update exec_delete].each { |name| define_method(name) { |*, **| 0 } }

      %i[query views check_constraints].each { |name| define_method(name) { |*, **| [] } }

      #: -> bool
      def active? = true
      alias connected? active?

      #: -> self
      def connect! = self

      #: -> bot
      def raw_connection
        raise ::ActiveRecord::ConnectionNotEstablished,
              "There is no driver connection, because tapioca-rs reads this database's columns from a file. " \
              "Start the database and use `--schema auto` or `--schema database`."
      end

      #: (untyped query, *untyped, ?async: untyped, **untyped) -> untyped
      def select_all(query, *, async: false, **)
        result = rows_for(to_sql(query.respond_to?(:arel) ? query.arel : query))
        async && defined?(::ActiveRecord::FutureResult::Complete) ? complete(result) : result
      end

      #: (*untyped, ?returning: Array[String]?, **untyped) -> Array[untyped]?
      def insert(*, returning: nil, **) = returning && []

      #: -> untyped
      def database_version = get_database_version

      #: -> String?
      def current_database = @config[:database]

      #: -> Array[String]
      def tables = catalog.tables.keys
      alias data_sources tables

      #: (String | Symbol | nil name) -> bool
      def table_exists?(name) = !catalog.table(name).nil?
      alias data_source_exists? table_exists?

      #: (String | Symbol name) -> Array[String]
      def primary_keys(name) = catalog.table(name)&.keys || []

      #: (String | Symbol name) -> Array[untyped]
      def indexes(name) = table_exists?(name) ? super : []

      #: (String | Symbol name) -> String?
      def table_comment(name) = catalog.table(name)&.comment

      private

      #: (*untyped, **untyped) -> bot
      def with_raw_connection(*, **) = raw_connection

      # The rows that the server would describe the table with, for the adapter to make its columns from.
      #: (String name) -> Array[untyped]
      def column_definitions(name)
        table = catalog.table(name) or raise ::ActiveRecord::StatementInvalid, "Could not find table '#{name}'"
        table.definition.columns.map { |column| describe_column(table, column) }
      end

      #: (String sql) -> untyped
      def rows_for(sql)
        is_migrations = sql.match?(/\bFROM\s+["`]?#{Regexp.escape(Catalog.bookkeeping.first)}\b/i)
        rows = is_migrations ? catalog.versions.zip : []
        return ::ActiveRecord::Result.new(["count"], [[rows.size]]) if COUNT.match?(sql)

        ::ActiveRecord::Result.new(is_migrations ? ["version"] : [], rows)
      end

      #: (untyped result) -> untyped
      def complete(result) = ::ActiveRecord::FutureResult::Complete.new(result)
    end
  end
end
