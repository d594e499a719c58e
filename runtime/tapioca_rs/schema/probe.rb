# frozen_string_literal: true

require_relative "../inputs"

module TapiocaRs
  module Schema
    # Finds out whether a database answers, without creating it and without a long wait.
    class Probe
      SECONDS = 3
      EMPTY = "it has no tables"

      #: -> void
      def initialize
        @silent_servers = {}
      end

      # Why the database cannot give columns, if it cannot.
      #: (untyped config, Symbol family) -> String?
      def obstacle(config, family)
        return ask_server(config) unless family == :sqlite

        path = File.expand_path(config.database.to_s.sub(/\Afile:([^?]*).*/m, '\1'), Files.root)
        return "the file does not exist" unless File.file?(path)

        File.empty?(path) ? "the file is empty" : ask(config, config.configuration_hash)
      end

      private

      # Several databases often share a server, and one wait for it is enough.
      #: (untyped config) -> String?
      def ask_server(config)
        Inputs.doubt(Inputs::SERVER)
        settings = { connect_timeout: SECONDS, **config.configuration_hash.compact, connection_retries: 0 }
        server = settings.slice(:adapter, :host, :port, :socket)
        @silent_servers.fetch(server) do
          started = Process.clock_gettime(Process::CLOCK_MONOTONIC)
          obstacle = ask(config, settings)
          waited = Process.clock_gettime(Process::CLOCK_MONOTONIC) - started
          @silent_servers[server] = obstacle if obstacle && obstacle != EMPTY && waited > SECONDS - 1
          obstacle
        end
      end

      #: (untyped config, Hash[Symbol, untyped] settings) -> String?
      def ask(config, settings)
        connection = Adapters.open(config, settings)
        EMPTY if Catalog.own_tables(connection).empty?
      rescue StandardError => e
        reason(e)
      ensure
        connection&.disconnect!
      end

      # The driver's words: Rails guesses at a cause, and blames the host name for a server that is merely down.
      #: (Exception error) -> String
      def reason(error)
        error = error.cause while error.is_a?(::ActiveRecord::ActiveRecordError) && error.cause
        error.message.scrub.strip.lines.first&.strip || error.class.name
      end
    end
  end
end
