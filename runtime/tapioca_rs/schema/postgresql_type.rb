# frozen_string_literal: true

module TapiocaRs
  module Schema
    # A type as PostgreSQL reports it, from any of the ways to spell it.
    class PostgreSQLType
      # By the name in `pg_type`: the name that the server prints, then the others that it accepts.
      SPELLINGS = {
        "int2" => %w[smallint smallserial serial2],
        "int4" => %w[integer int serial serial4],
        "int8" => %w[bigint bigserial serial8],
        "float4" => ["real"],
        "float8" => ["double precision", "float"],
        "numeric" => %w[numeric decimal],
        "bool" => ["boolean"],
        "varchar" => ["character varying"],
        "bpchar" => %w[character char],
        "varbit" => ["bit varying"],
        "time" => ["time without time zone"],
        "timetz" => ["time with time zone"],
        "timestamp" => ["timestamp without time zone"],
        "timestamptz" => ["timestamp with time zone"]
      }.freeze
      NAMES = SPELLINGS.flat_map { |name, spellings| spellings.product([name]) }.to_h.freeze
      RANGES = {
        "int4range" => "int4", "int8range" => "int8", "numrange" => "numeric",
        "daterange" => "date", "tsrange" => "timestamp", "tstzrange" => "timestamptz"
      }.freeze

      #: String
      attr_reader :name

      #: (String sql) -> void
      def initialize(sql)
        @is_array = sql.end_with?("[]")
        @arguments = sql[/\((.*)\)/, 1]&.split(",")&.map(&:strip) || []
        @spelling = sql.sub(/\(.*\)/, "").sub(/(\[\])+\z/, "").sub(/ primary key\z/i, "").delete('"').split(".").last
        @name = NAMES.fetch(@spelling.downcase, @spelling)
        settle_arguments
      end

      #: -> bool
      def array? = @is_array

      #: -> bool
      def serial? = @spelling.match?(/\A(small|big)?serial\d?\z/i)

      # `atttypmod`, from which the adapter tells a numeric that has no fraction.
      #: -> Integer
      def modifier
        first, second = @arguments.map(&:to_i)
        return -1 unless first
        return ((first << 16) | (second & 0x7ff)) + 4 if name == "numeric"

        %w[varchar bpchar].include?(name) ? first + 4 : first
      end

      #: -> String
      def to_s
        head, zone = (SPELLINGS[name]&.first || name).split(/(?= with(?:out)? time zone)/)
        "#{head}#{"(#{@arguments.join(",")})" if @arguments.any?}#{zone}#{"[]" if array?}"
      end

      private

      #: -> void
      def settle_arguments
        case name
        when "numeric" then @arguments << "0" if @arguments.one?
        when "bit", "bpchar" then @arguments << "1" if @arguments.empty?
        when "float8" then @name = "float4" if @arguments.pop&.to_i&.between?(1, 24)
        when "int2", "int4", "int8" then @arguments.clear
        end
      end
    end
  end
end
