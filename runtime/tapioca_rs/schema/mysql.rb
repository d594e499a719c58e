# frozen_string_literal: true

module TapiocaRs
  module Schema
    # Gives the mysql2 and trilogy adapters the rows of `SHOW FULL FIELDS` that MySQL would.
    module MySQL
      include EmptyServer

      SERVER_VERSION = "8.4.0"
      # The spellings that the server changes, where the adapter would take them for another type.
      RESPELLINGS = {
        /\Abool(ean)?\b/i => "tinyint(1)",
        /\A(decimal|numeric)(?!\()/i => "decimal(10,0)",
        /\A(?:decimal|numeric)\((\d+)\)/i => 'decimal(\1,0)',
        /\Afloat\((2[5-9]|[3-5]\d)\)/i => "double",
        /\Afloat\(\d+\)/i => "float",
        /\A((?:date)?time(?:stamp)?)\(0\)/i => '\1',
        /\Aserial\b/i => "bigint unsigned"
      }.freeze

      #: (untyped config) -> untyped
      def self.adapter(config) = Adapters.unconnected(config, self)

      #: -> untyped
      def get_database_version # rubocop:disable Naming/AccessorMethodName -- Rails's name
        ::ActiveRecord::ConnectionAdapters::AbstractAdapter::Version.new(SERVER_VERSION, SERVER_VERSION)
      end

      #: (String text) -> String
      def quote_string(text) = text.gsub(/['"\\]/) { |character| "\\#{character}" }

      private

      #: -> String
      def full_version = SERVER_VERSION

      #: (String table, String name) -> Symbol?
      def default_type(table, name)
        :function if catalog.table(table).definition[name].options[:default].is_a?(Proc)
      end

      # Rails reads these rows by symbol up to 7.2, and by string since.
      #: (Catalog::Table table, untyped column) -> Hash[String | Symbol, String?]
      def describe_column(table, column)
        options = column.options
        type = RESPELLINGS.reduce(type_to_sql(column.type, **options)) { |sql, (from, to)| sql.sub(from, to) }
        is_required = options[:null] == false || table.keys.include?(column.name)
        row = {
          Field: column.name, Type: type, Null: is_required ? "NO" : "YES", Default: default_of(column, type),
          Extra: extra_of(options), Collation: options[:collation], Comment: options[:comment]
        }
        row.merge(row.transform_keys(&:to_s))
      end

      #: (untyped column, String type) -> String?
      def default_of(column, type)
        case value = column.options[:default]
        when nil then nil
        when Proc then value.call
        when true, false then value ? "1" : "0"
        when Hash, Array then value.to_json
        else type.match?(/\A\w*text\b/) ? "'#{value.to_s.gsub("'") { "\\'" }}'" : value.to_s
        end
      end

      #: (Hash[Symbol, untyped] options) -> String
      def extra_of(options)
        return options[:stored] ? "STORED GENERATED" : "VIRTUAL GENERATED" if options[:as]
        return "auto_increment" if options[:auto_increment]

        options[:default].is_a?(Proc) ? "DEFAULT_GENERATED" : ""
      end
    end
  end
end
