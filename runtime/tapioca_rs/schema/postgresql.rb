# frozen_string_literal: true

module TapiocaRs
  module Schema
    # Gives the PostgreSQL adapter the rows of `pg_attribute` and `pg_type` that a server would.
    module PostgreSQL
      include EmptyServer

      SERVER_VERSION = 170_000
      # The adapter uses an OID only as a key of its type map, so any will do that no server's cached column has.
      FIRST_OID = 1 << 32

      #: (untyped config) -> untyped
      def self.adapter(config) = Adapters.unconnected(config, self)

      #: -> Integer
      def get_database_version = SERVER_VERSION # rubocop:disable Naming/AccessorMethodName -- Rails's name

      #: -> Integer
      def max_identifier_length = 63

      #: -> String
      def schema_search_path = @config[:schema_search_path] || '"$user", public'

      #: -> String
      def current_schema = @config[:schema_search_path]&.split(",")&.first&.strip || "public"

      #: -> Array[String]
      def extensions = catalog.extensions

      #: (String | Symbol name) -> bool
      def extension_enabled?(name) = extensions.any? { |extension| extension.split(".").last == name.to_s }
      alias extension_available? extension_enabled?

      #: -> Array[[String, Array[String]]]
      def enum_types = catalog.enums.to_a

      #: (String text) -> String
      def quote_string(text) = text.gsub("'", "''")

      #: (String? bytes) -> String?
      def escape_bytea(bytes) = bytes && "\\x#{bytes.unpack1("H*")}"

      #: (String? text) -> String?
      def unescape_bytea(text) = text && ::PG::Connection.unescape_bytea(text)

      #: (String | Symbol sql_type) -> untyped
      def lookup_cast_type(sql_type) = cast_type_of(PostgreSQLType.new(sql_type.to_s))

      # By name, because a column from a schema cache has the OID of the server that it was dumped from.
      #: (untyped column) -> untyped
      def lookup_cast_type_from_column(column)
        suffix = "[]" if column.array?
        type = PostgreSQLType.new("#{column.sql_type}#{suffix}")
        return cast_type_of(type) if known_type?(type.name) || column.type.nil?

        # An enum, a domain or a range of the project's own, of which the cache has only Rails's name.
        catalog.enums[type.name] = [] if column.type == :enum
        return cast_type_of(type) if column.type == :enum

        sizes = { limit: column.limit, precision: column.precision, scale: column.scale }
        lookup_cast_type("#{type_to_sql(column.type, **sizes)}#{suffix}")
      end

      #: -> void
      def reload_type_map = nil

      private

      #: -> untyped
      def type_map
        @type_map || initialize_type_map(@type_map = ::ActiveRecord::Type::HashLookupTypeMap.new).then { @type_map }
      end

      #: (*untyped) -> void
      def load_additional_types(*) = nil

      #: (untyped column) -> bool
      def can_perform_case_insensitive_comparison_for?(column) = %i[string text].include?(column.type)

      #: (Catalog::Table table, untyped column) -> Array[untyped]
      def describe_column(table, column)
        options = column.options
        type = PostgreSQLType.new(declared_type(column))
        is_required = options[:null] == false || type.serial? || table.keys.include?(column.name)
        generated = options[:as] ? (options[:stored] && "s") || "v" : ""
        identity = [""] if respond_to?(:supports_identity_columns?)
        [column.name, type.to_s, default_of(table, column, type), is_required, oid_of(type), type.modifier,
         options[:collation], options[:comment], *identity, generated]
      end

      # Gems gave enums to Rails before 7.0, and each named the option in its own way.
      #: (untyped column) -> String
      def declared_type(column)
        options = column.options
        return type_to_sql(column.type, **options) unless column.type == :enum

        name = (options[:enum_type] || options[:enum_name] || options.delete(:as) || column.name).to_s
        options[:enum_type] = name
        catalog.enums[name] ||= [] unless enum?(PostgreSQLType.new(name).name)
        "#{name}#{"[]" if options[:array]}"
      end

      #: (Catalog::Table table, untyped column, PostgreSQLType type) -> String?
      def default_of(table, column, type)
        return "nextval('#{table.name}_#{column.name}_seq'::regclass)" if type.serial?

        value = column.options[:as] ? -> { column.options[:as] } : column.options[:default]
        return value&.call if value.nil? || value.is_a?(Proc)
        return value if type.name == "uuid" && value.to_s.include?("()")

        "'#{quote_string(literal(value, type))}'::#{type.name}"
      end

      #: (untyped value, PostgreSQLType type) -> String
      def literal(value, type)
        return escape_bytea(value) if type.name == "bytea" && !type.array?

        type_cast(cast_type_of(type).serialize(value)).to_s
      rescue TypeError, ArgumentError
        value.to_s
      end

      #: (PostgreSQLType type) -> untyped
      def cast_type_of(type) = type_map.lookup(oid_of(type), type.modifier, type.to_s.delete_suffix("[]"))

      #: (PostgreSQLType type) -> Integer
      def oid_of(type)
        element = element_oid(type.name)
        return element unless type.array?

        delimiter = type.name == "box" ? ";" : ","
        register_oid("_#{type.name}", "typinput" => "array_in", "typelem" => element, "typdelim" => delimiter)
      end

      #: (String name) -> Integer
      def element_oid(name)
        subtype = PostgreSQLType::RANGES[name]
        return register_oid(name, "typtype" => "r", "rngsubtype" => element_oid(subtype)) if subtype

        register_oid(name, "typtype" => enum?(name) ? "e" : "b")
      end

      #: (String name, Hash[String, untyped] row) -> Integer
      def register_oid(name, row)
        @tapioca_rs_oids ||= {}
        @tapioca_rs_oids.fetch(name) do
          oid = @tapioca_rs_oids[name] = FIRST_OID + @tapioca_rs_oids.size
          initializer = ::ActiveRecord::ConnectionAdapters::PostgreSQL::OID::TypeMapInitializer.new(type_map)
          initializer.run([{ "oid" => oid, "typname" => name, **row }])
          type_map.register_type(oid, ::ActiveRecord::Type.default_value) unless type_map.key?(oid)
          oid
        end
      end

      #: (String name) -> bool
      def enum?(name) = catalog.enums.any? { |known, _| known.split(".").last == name }

      #: (String name) -> bool
      def known_type?(name) = type_map.key?(name) || PostgreSQLType::RANGES.key?(name) || enum?(name)
    end
  end
end
