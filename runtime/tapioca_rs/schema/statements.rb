# frozen_string_literal: true

module TapiocaRs
  module Schema
    # The statements of a schema.rb. Those that cannot affect a column, such as triggers, are passed over.
    class Statements
      KEY_OPTIONS = %i[limit default precision scale unsigned auto_increment collation].freeze

      # Lets the adapter's table definition take what other releases of Rails, and gems that are not loaded, write.
      module Tolerance
        NOT_A_COLUMN = /constraint|index|trigger|partition|policy|foreign_key/

        #: (*untyped, **untyped) -> void
        def check_constraint(*, **) = nil
        alias exclusion_constraint check_constraint
        alias unique_constraint check_constraint

        private

        #: (Symbol type, *untyped names, **untyped options) -> void
        def method_missing(type, *names, **options)
          return super if type.start_with?("to_")

          names.each { |name| column(name, type, **options) } unless NOT_A_COLUMN.match?(type)
        end

        #: (Symbol _name, bool _include_private) -> bool
        def respond_to_missing?(_name, _include_private) = false

        #: (String name, Symbol type, Hash[Symbol, untyped] options) -> untyped
        def create_column_definition(name, type, options)
          type = options[:type] if type == :virtual
          ::ActiveRecord::ConnectionAdapters::ColumnDefinition.new(name, type, options)
        end
      end

      # Before 7.0 a datetime had no fraction unless it said so, and on PostgreSQL never a time zone.
      module OldDatetimes
        #: (String | Symbol name, String | Symbol type, **untyped options) -> untyped
        def column(name, type, **options)
          return super unless type.to_sym == :datetime

          super(name, respond_to?(:tstzrange) ? :timestamp : type, precision: nil, **options)
        end
      end

      # The result of a statement that was passed over, since some are chains: `create_trigger("a").on("b") { }`.
      class Chain < BasicObject
        #: (Symbol name, *untyped, **untyped) -> Chain
        def method_missing(_name, *, **) = self

        # Keeps Ruby from taking it for an array or a string.
        #: (Symbol _name, bool _include_private) -> bool
        def respond_to_missing?(_name, _include_private) = false
      end

      #: untyped
      attr_reader :connection

      #: (Catalog catalog, untyped connection, Float? release) -> void
      def initialize(catalog, connection, release)
        @catalog = catalog
        @connection = connection
        @release = release
      end

      #: (String | Symbol name, ?id: untyped, ?primary_key: untyped, **untyped options) ?{ (untyped) -> void } -> void
      def create_table(name, id: :primary_key, primary_key: nil, **options)
        full_name = Catalog.full_name(name)
        definition = connection.send(:create_table_definition, full_name).extend(Tolerance)
        definition.extend(OldDatetimes) if @release && @release < 7
        key = primary_key || ::ActiveRecord::Base.get_primary_key(name.to_s.singularize)
        add_key(definition, key, id, options.slice(*KEY_OPTIONS)) if id
        yield definition if block_given?
        @catalog.tables[full_name] = Catalog::Table.new(
          name: full_name, definition:, keys: keys_of(definition), indexes: [], foreign_keys: [],
          comment: options[:comment]
        )
        definition.indexes.each { |columns, index_options| add_index(name, columns, **index_options) }
        inherit(definition, options[:options])
      end

      #: (String | Symbol table, String | Symbol name, String | Symbol type, **untyped options) -> void
      def add_column(table, name, type, **options)
        find(table)&.definition&.column(name, type, **options)
      end

      #: (String | Symbol table, untyped columns, **untyped options) -> void
      def add_index(table, columns, **options)
        table = find(table) or return
        columns = Array(columns).map(&:to_s) unless columns.is_a?(String) && columns.match?(/\W/)
        name = options[:name] || "index_#{table.name}_on_#{Array(columns).join("_and_")}"
        table.indexes << ::ActiveRecord::ConnectionAdapters::IndexDefinition.new(
          table.name, name.to_s, options.fetch(:unique, false), columns,
          lengths: options[:length] || {}, orders: options[:order] || {}, opclasses: options[:opclass] || {},
          **options.slice(:where, :type, :using, :comment)
        )
      end

      #: (String | Symbol from, String | Symbol to, **untyped options) -> void
      def add_foreign_key(from, to, **options)
        table = find(from) or return
        options = { column: "#{to.to_s.split(".").last.singularize}_id", primary_key: "id", **options }
        table.foreign_keys <<
          ::ActiveRecord::ConnectionAdapters::ForeignKeyDefinition.new(table.name, Catalog.full_name(to), options)
      end

      #: (String | Symbol name, ?Array[String] values, **untyped) -> void
      def create_enum(name, values = [], **)
        @catalog.enums[name.to_s] = values
      end

      #: (String | Symbol name, **untyped) -> void
      def enable_extension(name, **)
        @catalog.extensions << name.to_s
      end

      # Scenic's form has `sql_definition`; other gems pass the query second.
      #: (String | Symbol name, ?untyped query, *untyped, **untyped options) -> void
      def create_view(name, query = nil, *, **options)
        @catalog.opaque << name.to_s
        query = options[:sql_definition] || query
        execute("CREATE VIEW #{connection.quote_table_name(name)} AS #{query}") if query
      end
      alias create_materialized_view create_view

      #: (String | Symbol name, String | Symbol kind, Array[String] arguments) -> void
      def create_virtual_table(name, kind, arguments)
        @catalog.opaque << name.to_s
        execute("CREATE VIRTUAL TABLE #{connection.quote_table_name(name)} USING #{kind} (#{arguments.join(", ")})")
      end

      #: (String sql, *untyped) -> void
      def execute(sql, *)
        @catalog.statements << sql
      end

      #: -> String
      def adapter_name = connection.adapter_name

      #: -> String
      def inspect = "ActiveRecord::Schema"

      private

      # A block may hold tables, as `safety_assured` does; one that wants an argument belongs to its statement.
      #: (Symbol name, *untyped, **untyped) ?{ -> void } -> untyped
      def method_missing(name, *, **, &block)
        return super if name.start_with?("to_")
        return connection.public_send(name) if name.start_with?("supports_") && connection.respond_to?(name)

        yield if block&.arity&.zero? && !name.start_with?("create_", "add_")
        Chain.new unless name.end_with?("?")
      end

      #: (Symbol _name, bool _include_private) -> bool
      def respond_to_missing?(_name, _include_private) = false

      #: (String | Symbol name) -> Catalog::Table?
      def find(name) = @catalog.table(Catalog.full_name(name))

      #: (untyped definition, untyped key, untyped id, Hash[Symbol, untyped] options) -> void
      def add_key(definition, key, id, options)
        return definition.primary_keys(key) if key.is_a?(Array)

        id = { type: id == true ? :primary_key : id } unless id.is_a?(Hash)
        definition.primary_key(key, id.fetch(:type, :primary_key), **options, **id.except(:type))
      end

      #: (untyped definition) -> Array[String]
      def keys_of(definition)
        (definition.primary_keys&.name || definition.columns.select(&:primary_key?).map(&:name)).map(&:to_s)
      end

      # A dump may leave out the columns that a PostgreSQL table has from its parents.
      #: (untyped definition, String? clause) -> void
      def inherit(definition, clause)
        parents = clause.to_s[/\bINHERITS\s*\((.+?)\)/i, 1] or return
        inherited = parents.split(",").flat_map { |name| @catalog.table(name.strip)&.definition&.columns || [] }
        inherited.each do |column|
          definition.column(column.name, column.type, **column.options) unless definition[column.name]
        end
      end
    end
  end
end
