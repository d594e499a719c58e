# frozen_string_literal: true

module TapiocaRs
  module Inputs
    # Watches for what goes past Ruby's own file methods: other processes, servers, and native code that opens files.
    module Outside
      DESCRIPTORS = "/dev/fd"
      GLOB = Dir.method(:glob)
      SIZE = File.method(:size?)
      CLOCK_TICK = 0.025
      SOCKET = "it opened a socket"

      # By the end of a library's path: the methods that hand something to native code, and what that means.
      ENTRY_POINTS = {
        "/sqlite3/database.rb" => [%w[initialize], :sqlite],
        "/pg/connection.rb" => [%w[new connect_to_hosts], :server],
        "/mysql2/client.rb" => [%w[initialize], :server],
        "/trilogy.rb" => [%w[initialize], :server],
        "/tiny_tds/client.rb" => [%w[initialize], :server],
        "/bootsnap/compile_cache/yaml.rb" => [%w[load_file unsafe_load_file], :reader],
        "/bootsnap/compile_cache/json.rb" => [%w[load_file], :reader]
      }.freeze
      WATCHED_FILES = [*ENTRY_POINTS.keys, "/socket.rb"].freeze

      class << self
        #: -> void
        def start
          @inherited = sockets
          @traces = []
          [Kernel, Kernel.singleton_class].each do |owner|
            Wrappers.before(owner, %i[system spawn `]) { |arguments| started(arguments) }
          end
          Wrappers.before(Process.singleton_class, [:spawn]) { |arguments| started(arguments) }
          Wrappers.before(Process.singleton_class, [:_fork]) { started("a fork") }
          Wrappers.before(IO.singleton_class, [:popen]) { |arguments| started(arguments) }
          watch_sockets if defined?(::BasicSocket)
        end

        # Only the program is named, since its arguments may be secret.
        #: (untyped command) -> void
        def started(command)
          return if Inputs.trusting?

          program = [command].flatten.grep(String).first.to_s.b[/\A\|?\s*(a fork|[^\s=\0]+)/n, 1]
          Inputs.doubt("it started another process (#{program})")
        end

        # Finds the connections that native code has made by itself and still holds.
        #: -> void
        def look_around
          Inputs.doubt(SOCKET) unless (sockets - @inherited).empty?
        end

        # A trace on a method changes nothing that reflection could see.
        #: (RubyVM::InstructionSequence file) -> void
        def compiled(file)
          return unless file.path.end_with?(*WATCHED_FILES)
          return trace(file, :class) { watch_sockets } if file.path.end_with?("/socket.rb")

          _, (names, meaning) = ENTRY_POINTS.find { |ending, _| file.path.end_with?(ending) }
          within(file).select { |iseq| names.include?(iseq.label) }.each do |method|
            trace(method, :call) { |event| __send__(meaning, first_argument(event)) }
          end
        end

        private

        #: (RubyVM::InstructionSequence iseq, Symbol event) { (TracePoint) -> void } -> void
        def trace(iseq, event, &)
          @traces << TracePoint.new(event, &).tap { |trace| trace.enable(target: iseq) }
        rescue ArgumentError
          nil # The code has no such event.
        end

        #: (RubyVM::InstructionSequence iseq) -> Array[RubyVM::InstructionSequence]
        def within(iseq) = iseq.to_enum(:each_child).flat_map { |child| [child, *within(child)] }

        #: (TracePoint event) -> untyped
        def first_argument(event)
          kind, name = event.parameters.first
          event.binding.local_variable_get(name) if name && kind == :req
        end

        #: (untyped file) -> void
        def sqlite(file)
          name = file.to_s.encode(Encoding::UTF_8)
          return if name.empty? || name.match?(/\A(file:)?:memory:|[?&]mode=memory/)
          return Inputs.doubt("it opened an SQLite database by an escaped address") if name.match?(/\Afile:.*%/)

          path = name.sub(%r{\Afile:(?://[^/]*)?([^?]*).*}m, '\1')
          settle(path) if Inputs.database(path) && SIZE.call("#{path}-wal")
        end

        # A migration leaves its journal behind, which the next connection to close moves into the database. Having
        # that happen before anything is read keeps it from looking like a change during the run.
        #: (String path) -> void
        def settle(path)
          ::SQLite3::Database.new(path, readwrite: true) { |database| database.execute("PRAGMA schema_version") }
          changed = STAT.call(path).ctime
          Kernel.sleep(CLOCK_TICK)
          return if changed.nsec.zero? # This disk's clock is too coarse to show another change.

          Inputs.note(:settled, [Inputs.absolute(path), "#{changed.to_i} #{changed.nsec}"])
        rescue StandardError
          nil
        end

        #: (untyped _argument) -> void
        def server(_argument) = Inputs.doubt(SERVER)

        #: (untyped path) -> void
        def reader(path) = Inputs.read(path)

        #: -> void
        def watch_sockets
          return if @watching_sockets || !defined?(::BasicSocket)

          @watching_sockets = true
          %i[TCPSocket UNIXSocket].each do |name|
            Wrappers.before(Object.const_get(name), [:initialize]) { Inputs.doubt(SOCKET) }
          end
          Wrappers.before(::Socket, %i[connect __connect_nonblock]) { Inputs.doubt(SOCKET) }
          Wrappers.before(::UDPSocket, %i[recvfrom __recvfrom_nonblock]) { Inputs.doubt(SOCKET) }
        end

        #: -> Array[Integer]
        def sockets
          GLOB.call("*", base: DESCRIPTORS).filter_map do |number|
            stat = STAT.call("#{DESCRIPTORS}/#{number}")
            stat.ino if stat.socket?
          rescue SystemCallError
            nil
          end
        rescue SystemCallError
          []
        end
      end
    end
  end
end
