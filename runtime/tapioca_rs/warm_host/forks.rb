# frozen_string_literal: true

# The extension alone, since `socket.rb` may require a gem.
require "socket.so"

module TapiocaRs
  module WarmHost
    # Forks a paused host at the word of tapioca-rs. `crates/host/src/fork.rs` is the other end.
    module Forks
      STREAMS = [STDOUT, STDERR].freeze # rubocop:disable Style/GlobalStdStream

      class << self
        # Returns only in a fork, with that fork's channel. The block says whether a fork would still be of use.
        #: (Channel channel) { -> bool } -> Channel
        def serve(channel)
          STREAMS.each(&:flush)
          loop do
            channel.receive
            is_unchanged = yield
            channel.tell(:checked, is_unchanged:)
            forked = fork_for(channel) if is_unchanged
            return forked if forked
          end
        rescue StandardError
          # The application is further up the stack, and must not take this for an error of its own.
          Host.finish(1)
        end

        # The inodes of what a fork was given to talk and print through.
        #: -> Array[Integer]
        def sockets = [Channel.current.input, *STREAMS].map { |io| io.stat.ino }

        private

        #: (Channel channel) -> Channel?
        def fork_for(channel)
          socket = receive_io(channel.input)
          group = channel.receive
          pid = Process.fork
          return settle(socket, group).tap { channel.close } unless pid

          socket.close
          Process.detach(pid)
          channel.tell(:forked, pid:)
          nil
        end

        #: (IO socket, Integer group) -> Channel
        def settle(socket, group)
          Process.setpgid(0, group)
          STREAMS.each do |stream|
            given = receive_io(socket)
            stream.reopen(given).sync = true
            given.close
          end
          Channel.new(socket, socket)
        end

        #: (IO socket) -> IO
        def receive_io(socket)
          UNIXSocket.for_fd(socket.fileno).tap { |twin| twin.autoclose = false }.recv_io
        end
      end
    end
  end
end
