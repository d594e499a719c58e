# frozen_string_literal: true

require_relative "inputs"

module TapiocaRs
  # Messages to and from tapioca-rs, on a descriptor of their own because applications print.
  #
  # A frame is a kind byte, a 32-bit length and a Marshal document. Marshal needs no library, so the bundle stays free
  # to choose its own version of every gem.
  class Channel
    STATEMENT = 0
    QUESTION = 1
    # Only between a worker and its parent.
    VACANCY = 2
    HEADER_BYTES = 5

    # These come by the thousand, and carry no result.
    CHATTER = %i[at_work translate next].freeze

    # Taken early, since gems wrap both.
    DUMP = Marshal.method(:dump)
    LOAD = Marshal.method(:load)

    class << self
      # The channel of this process; a worker has its own.
      #: Channel
      attr_accessor :current

      #: -> Channel
      def from_environment
        socket = IO.for_fd(Integer(ENV.delete("TAPIOCA_RS_CHANNEL")), "r+b")
        socket.close_on_exec = true
        new(socket, socket)
      end
    end

    #: IO
    attr_reader :input

    #: (IO input, IO output) -> void
    def initialize(input, output)
      @input = input.binmode
      @output = output.binmode
      @output.sync = true
      @lock = Thread::Mutex.new
    end

    #: (Symbol type, **untyped fields) -> void
    def tell(type, **fields)
      document = compose(type, fields)
      @lock.synchronize { write_frame(STATEMENT, document) }
    end

    #: (Symbol type, **untyped fields) -> untyped
    def ask(type, **fields) = LOAD.call(exchange(compose(type, fields)))

    #: -> untyped
    def receive = LOAD.call(answer)

    # A worker asks its parent for another job.
    #: -> String?
    def next_job
      write_frame(VACANCY, "")
      receive
    end

    # Passes on a worker's next message unread, and the answer back. The block gives the worker another job, if it
    # asks for one. False when the worker has hung up.
    #: (Channel worker) { -> String? } -> bool
    def relay(worker)
      kind, document = worker.read_frame
      return false unless kind

      case kind
      when QUESTION then worker.write_frame(STATEMENT, exchange(document))
      when VACANCY then worker.write_frame(STATEMENT, DUMP.call(yield))
      else @lock.synchronize { write_frame(kind, document) }
      end
      true
    end

    #: -> void
    def close = [@input, @output].each(&:close)

    protected

    #: -> [Integer, String]?
    def read_frame
      header = @input.read(HEADER_BYTES)
      return unless header&.bytesize == HEADER_BYTES

      kind, length = header.unpack("CN")
      document = @input.read(length)
      [kind, document] if document&.bytesize == length
    end

    #: (Integer kind, String document) -> void
    def write_frame(kind, document)
      @output.write([kind, document.bytesize].pack("CN") << document)
    rescue Errno::EPIPE, Errno::ECONNRESET
      Process.exit!(1)
    end

    private

    #: (Symbol type, Hash[Symbol, untyped] fields) -> String
    def compose(type, fields)
      Inputs.flush unless CHATTER.include?(type)
      DUMP.call({ type: type, **fields })
    end

    #: (String question) -> String
    def exchange(question)
      @lock.synchronize do
        write_frame(QUESTION, question)
        answer
      end
    end

    # Silence means that tapioca-rs is gone, and nobody is left to work for.
    #: -> String
    def answer = read_frame&.last || Process.exit!(1)
  end
end
