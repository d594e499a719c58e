# frozen_string_literal: true

require_relative "../dsl_rbi/command"
require_relative "forks"
require_relative "reads"

module TapiocaRs
  module WarmHost
    # The boot of `dsl`, with checkpoints. At one, the process stays for good, and only its forks go on: to the next
    # checkpoint, or to serve as a host of `dsl`.
    #
    # No checkpoint lies within an autoload, since Ruby forgets in a fork that one is under way.
    class Command < DslRbi::Command
      INITIALIZER = "Rails::Initializable::Initializer"
      NAME = Module.instance_method(:name)

      # From this initializer on, Rails lets reloadable code be loaded.
      PREPARE = :run_prepare_callbacks

      # A fork tells these again, so that a command's output is that of a cold run.
      TRANSCRIBED = %i[bundle loading note warning].freeze

      #: -> void
      def run
        @is_pausing = true
        @is_lazy = @is_initializing = false
        @transcript = []
        @inherited_sockets = sockets
        @reads = Reads.new.tap(&:start)
        transcribe(Channel.current)
        watch_initializers
        super
      end

      private

      #: (Bundle bundle) -> void
      def boot(bundle)
        super
        checkpoint(is_last: true)
      end

      #: -> bool
      def eager?
        checkpoint
        @is_lazy = true
        super
      end

      #: -> void
      def watch_initializers
        before = method(:before_initializer)
        hook = Module.new { define_method(:run) { |*arguments| before.call(name).then { super(*arguments) } } }
        TracePoint.trace(:class) do |trace|
          next unless NAME.bind_call(trace.self) == INITIALIZER

          trace.self.prepend(hook)
          trace.disable
        end
      end

      #: (Symbol | String name) -> void
      def before_initializer(name)
        return if @is_initializing && name != PREPARE

        @is_initializing = true
        checkpoint
      end

      #: (?is_last: bool) -> void
      def checkpoint(is_last: false)
        return unless @is_pausing && Thread.current == Thread.main

        @reads.pause
        if connected?
          Channel.current.tell(:connected)
          Host.finish(0)
        end
        Channel.current.tell(:paused, is_lazy: @is_lazy, is_last:)
        Channel.current = Forks.serve(Channel.current) { @reads.unchanged? }
        resume(Channel.current.receive)
      end

      #: (Hash[Symbol, bool] order) -> void
      def resume(order)
        @is_pausing, @request[:eager] = order.values_at(:to_next_checkpoint, :eager)
        return @transcript.each { |type, fields| Channel.current.tell(type, **fields) } unless @is_pausing

        transcribe(Channel.current)
        @reads.resume
      end

      #: (Channel channel) -> void
      def transcribe(channel)
        transcript = @transcript
        channel.define_singleton_method(:tell) do |type, **fields|
          transcript << [type, fields] if TRANSCRIBED.include?(type)
          super(type, **fields)
        end
      end

      # What a database or a server has said may change while no file does, and forks cannot share a connection.
      #: -> bool
      def connected? = Schema.used? || (sockets - @inherited_sockets - Forks.sockets).any?

      #: -> Array[Integer]
      def sockets
        Dir.children("/dev/fd").filter_map do |number|
          stat = File.stat("/dev/fd/#{number}")
          stat.ino if stat.socket?
        rescue SystemCallError
          nil
        end
      end
    end
  end
end
