# frozen_string_literal: true

module TapiocaRs
  module Schema
    # What every adapter that stands in for a database answers from the catalog. These modules extend one instance of
    # the real adapter class, so columns and types are the very objects that a connection would give.
    module StandIn
      #: Database
      attr_writer :tapioca_rs_database

      #: (String | Symbol name) -> Array[untyped]
      def columns(name)
        catalog.table(name)&.columns || super
      rescue ::ActiveRecord::StatementInvalid
        # A missing table is only the symptom when there was nothing to read the tables from.
        @tapioca_rs_database.check!
        raise
      end

      #: (String | Symbol name) -> Array[untyped]
      def indexes(name) = catalog.table(name)&.indexes || super

      #: (String | Symbol name) -> Array[untyped]
      def foreign_keys(name) = catalog.table(name)&.foreign_keys || super

      private

      #: -> Catalog
      def catalog = @tapioca_rs_database.catalog
    end
  end
end
