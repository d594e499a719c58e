# frozen_string_literal: true

module TapiocaRs
  module Schema
    # Describes each table of an SQLite database from a copy that is alone in a database of its own.
    #
    # Rails looks a table's SQL up in `sqlite_master`, which has no index. Doing so for every table in place takes time
    # that grows with the square of their number.
    class LoneTables
      #: (untyped spare) -> void
      def initialize(spare)
        @spare = spare
      end

      # What the adapter's `table_structure` gives. Nil for all but a plain table that can be made again elsewhere.
      #: (untyped driver, String name) -> Array[untyped]?
      def structure(driver, name)
        survey(driver)
        @structures[name] ||= (describe(name, @statements[name]) if @statements.key?(name))
      end

      private

      # The application may change the tables while it loads.
      #: (untyped driver) -> void
      def survey(driver)
        state = [driver, *%w[main temp].map { |schema| driver.get_first_value("PRAGMA #{schema}.schema_version") }]
        return if @state == state

        @state = state
        @structures = {}
        @statements = driver.execute(<<~SQL).to_h { |row| row.values_at("name", "sql") }
          SELECT name, sql FROM sqlite_master
          WHERE sql LIKE 'CREATE TABLE %' AND name COLLATE NOCASE NOT IN (SELECT name FROM sqlite_temp_master)
        SQL
      end

      #: (String name, String sql) -> Array[untyped]?
      def describe(name, sql)
        driver = @spare.raw_connection
        driver.execute(sql)
        @spare.send(:table_structure, name).to_a.tap { driver.execute("DROP TABLE #{@spare.quote_table_name(name)}") }
      rescue ::SQLite3::Exception
        nil
      end
    end
  end
end
