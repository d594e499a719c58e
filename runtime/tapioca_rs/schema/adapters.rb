# frozen_string_literal: true

module TapiocaRs
  module Schema
    # Makes adapters outside a pool, in the way of whichever Active Record is loaded.
    module Adapters
      FAMILIES = {
        "ActiveRecord::ConnectionAdapters::SQLite3Adapter" => :sqlite,
        "ActiveRecord::ConnectionAdapters::PostgreSQLAdapter" => :postgresql,
        "ActiveRecord::ConnectionAdapters::AbstractMysqlAdapter" => :mysql
      }.freeze

      class << self
        # By ancestry, so that adapters built on Rails's own, such as PostGIS's, count too.
        #: (untyped config) -> Symbol?
        def family(config) = class_of(config)&.ancestors&.filter_map { |ancestor| FAMILIES[ancestor.name] }&.first

        #: (untyped config, Hash[Symbol, untyped] settings) -> untyped
        def open(config, settings)
          return config.adapter_class.new(settings) if config.respond_to?(:adapter_class)

          ::ActiveRecord::Base.public_send(config.adapter_method, settings)
        end

        # Before 7.1 an adapter's own constructor talks to the server, so only the shared one is run.
        #: (untyped config, Module behaviour) -> untyped
        def unconnected(config, behaviour)
          adapter = class_of(config).allocate.extend(behaviour)
          settings = config.configuration_hash.merge(prepared_statements: false)
          if ::ActiveRecord.version >= Gem::Version.new("7.1.0.a")
            adapter.send(:initialize, settings)
          else
            constructor = ::ActiveRecord::ConnectionAdapters::AbstractAdapter.instance_method(:initialize)
            constructor.bind_call(adapter, nil, ::ActiveRecord::Base.logger, settings)
          end
          adapter
        end

        private

        #: (untyped config) -> Class?
        def class_of(config)
          return config.adapter_class if config.respond_to?(:adapter_class)

          name = "#{config.adapter.delete("_")}adapter"
          ::ActiveRecord::ConnectionAdapters::AbstractAdapter.descendants.find do |adapter|
            adapter.name&.split("::")&.last&.casecmp?(name)
          end
        end
      end
    end
  end
end
