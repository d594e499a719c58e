# frozen_string_literal: true

module TapiocaRs
  module ActiveRecordSupport
    # The types that one model's relation methods are written in.
    class RelationTypes
      NUMBER = "T.any(Integer, Float, BigDecimal)"
      COLUMN = "T.any(String, Symbol)"

      #: String
      attr_reader :record

      # What `find` takes.
      #: String
      attr_reader :id

      # What `ids` returns.
      #: String
      attr_reader :ids

      #: (record: String, id: String, ids: String) -> void
      def initialize(record:, id:, ids:)
        @record = record
        @id = id
        @ids = ids
      end

      #: -> String
      def nilable = @nilable ||= "T.nilable(#{record})"

      #: -> String
      def array = @array ||= "T::Array[#{record}]"

      #: -> String
      def block = @block ||= "T.proc.params(object: #{record}).void"

      #: -> String
      def optional_block = @optional_block ||= "T.nilable(#{block})"

      #: -> String
      def records = nested(record)

      #: -> String
      def records_or_ids = nested("#{record}, Integer, String")

      private

      #: (String) -> String
      def nested(members) = "T.any(#{members}, T::Enumerable[T.any(#{members}, T::Enumerable[#{record}])])"
    end
  end
end
