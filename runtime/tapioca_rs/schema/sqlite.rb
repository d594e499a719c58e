# frozen_string_literal: true

module TapiocaRs
  module Schema
    # SQLite needs no server, so its stand-in is the real thing, in memory.
    module SQLite
      include StandIn

      PLAIN_OPTIONS = %i[null primary_key limit precision scale].freeze

      #: (untyped config) -> untyped
      def self.adapter(config)
        settings = config.configuration_hash.except(:readonly, :flags).merge(database: ":memory:")
        adapter, spare = Array.new(2) { Adapters.open(config, settings.dup) }
        adapter.extend(self).tapioca_rs_lone_tables = LoneTables.new(spare)
        adapter
      end

      #: LoneTables
      attr_writer :tapioca_rs_lone_tables

      # Through the driver, since Rails would log each statement and refuse them all on a replica.
      #: -> void
      def lay_out_tables
        driver = raw_connection
        catalog.tables.each_value { |table| lay_out(driver, table) }
        catalog.statements.each { |sql| attempt(driver, sql) }
        migrations = quote_table_name(Catalog.bookkeeping.first)
        catalog.versions.each { |version| driver.execute("INSERT INTO #{migrations} (version) VALUES (?)", [version]) }
      end

      private

      #: (String | Symbol name) -> Array[untyped]
      def table_structure(name) = @tapioca_rs_lone_tables.structure(raw_connection, name.to_s) || super

      #: (String | Symbol name) -> Array[untyped]
      def column_definitions(name) = @tapioca_rs_lone_tables.structure(raw_connection, name.to_s) || super

      # An expression or a collation may need a function that the application has yet to register.
      #: (untyped driver, Catalog::Table table) -> void
      def lay_out(driver, table)
        is_made = table.definition && attempt(driver, schema_creation.accept(table.definition))
        driver.execute(schema_creation.accept(plain_definition(table))) unless is_made
        table.indexes.each do |index|
          next unless index.unique && index.columns.is_a?(Array)

          columns = index.columns.map { |column| quote_column_name(column) }.join(", ")
          attempt(driver, "CREATE UNIQUE INDEX #{quote_column_name(index.name)} ON #{quote_table_name(table.name)} " \
                          "(#{columns}) #{"WHERE #{index.where}" if index.where}")
        end
      end

      #: (Catalog::Table table) -> untyped
      def plain_definition(table)
        plain = create_table_definition(table.name)
        table.columns&.each { |column| plain.column(column.name, column.sql_type) }
        table.definition&.columns&.each do |column|
          plain.column(column.name, column.type, precision: nil, **column.options.slice(*PLAIN_OPTIONS))
        end
        plain.primary_keys(table.keys) if table.keys.any? && plain.columns.none?(&:primary_key?)
        plain
      end

      #: (untyped driver, String sql) -> bool
      def attempt(driver, sql)
        driver.execute(sql)
        true
      rescue ::SQLite3::Exception
        false
      end
    end
  end
end
