# frozen_string_literal: true

module TapiocaRs
  module Schema
    # Runs a schema.rb so that it fills a catalog and touches no database.
    class SchemaFile
      # What Rails's dumper leaves in place of a table that has a column of a type it does not know.
      UNDUMPED = /^\s*# Could not dump table "(.+?)"/

      #: (Catalog catalog, untyped adapter) -> void
      def initialize(catalog, adapter)
        @catalog = catalog
        @adapter = adapter
      end

      #: (String path) -> void
      def read(path)
        source = File.read(path, encoding: Encoding::UTF_8)
        scope.module_eval(source, path, 1)
        @catalog.opaque.concat(source.scrub.scan(UNDUMPED).flatten)
        @catalog.sources << path
      rescue StandardError, ScriptError => e
        line = e.backtrace&.find { |frame| frame.start_with?("#{path}:") }&.[](/:\d+(?=:in )/)
        cause = Host.summarize(e).gsub(path, Files.shown(path))
        raise Host::Failure, "Cannot read #{Files.shown(path)}#{line}: #{cause}\n" \
                             "Mend the file, or write it again with `bin/rails db:schema:dump`."
      end

      #: -> void
      def add_bookkeeping
        base = ::ActiveRecord::Base
        statements = Statements.new(@catalog, @adapter, nil)
        migrations, metadata = Catalog.bookkeeping.map { |name| @catalog.table(name) }
        unless migrations
          statements.create_table(base.schema_migrations_table_name, id: :string, primary_key: "version")
        end
        return if metadata

        statements.create_table(base.internal_metadata_table_name, id: :string, primary_key: "key") do |table|
          table.string(:value)
          table.timestamps
        end
      end

      private

      # In the file, and nowhere else, `ActiveRecord::Schema` is ours.
      #: -> Module
      def scope
        active_record = forwarder(Module.new, ::ActiveRecord)
        active_record.const_set(:Schema, definer(nil))
        active_record.const_set(:Base, base)
        Module.new.tap { |scope| scope.const_set(:ActiveRecord, active_record) }
      end

      # The pool is still making the connection that a hand-edited file may ask for.
      #: -> Module
      def base
        adapter = @adapter
        forwarder(Module.new, ::ActiveRecord::Base).tap do |base|
          %i[connection lease_connection].each { |name| base.define_singleton_method(name) { adapter } }
        end
      end

      #: (Module front, Module target) -> Module
      def forwarder(front, target)
        front.define_singleton_method(:const_missing) { |name| target.const_get(name) }
        front.define_singleton_method(:method_missing) do |name, *arguments, **options, &block|
          target.public_send(name, *arguments, **options, &block)
        end
        front
      end

      #: (Float? release) -> Object
      def definer(release)
        catalog = @catalog
        statements = Statements.new(catalog, @adapter, release)
        for_release = method(:definer)
        Object.new.tap do |definer|
          definer.define_singleton_method(:[]) { |number| for_release.call(number.to_f) }
          definer.define_singleton_method(:define) do |info = {}, &block|
            catalog.version = info[:version]&.to_i
            statements.instance_eval(&block)
          end
        end
      end
    end
  end
end
