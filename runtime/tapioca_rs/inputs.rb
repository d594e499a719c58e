# frozen_string_literal: true

module TapiocaRs
  # Notes what this process depends on, so that tapioca-rs can tell when its result still holds.
  # `crates/cache/src/inputs/notes.rs` is the other end. Until `start`, it all does nothing.
  #
  # A note is its kind, the number of its fields, and the fields, each ended by a NUL.
  module Inputs
    # Taken before they are wrapped.
    EXIST = File.method(:exist?)
    STAT = File.method(:stat)
    UNLINK = File.method(:unlink)

    SERVER = "it asked a database server, whose schema no file shows (see --schema file)"

    @pending = []
    @noted = Hash.new { |noted, kind| noted[kind] = {} }
    @made = {}

    class << self
      # Called before notes are written, for what is cheaper to look for than to be told of.
      #: Proc?
      attr_writer :before_flush

      # Forks append to the same file.
      #: (String path) -> void
      def start(path)
        @file = File.open(path, "ab").tap { |file| file.sync = true }
      end

      # A result must not leave the process ahead of the notes that it depends on.
      #: -> void
      def flush
        return unless @file

        @before_flush&.call
        @file.write(@pending.shift(@pending.size).join) unless @pending.empty?
      rescue StandardError
        abandon
      end

      # The content of a file matters.
      #: (untyped target) -> void
      def read(target) = note_file(:read, target)

      # It matters whether there is such a file, and of which kind.
      #: (untyped target) -> void
      def seen(target) = note_file(:seen, target)

      # Like `read`, and the file may have been found on the load path.
      #: (untyped target) -> void
      def code(target) = note_file(:code, target)

      # Like `read`, with SQLite's side files. True the first time.
      #: (untyped target) -> bool
      def database(target) = !note_file(:database, target).nil?

      # From now on the file holds only what this process put there.
      #: (untyped target) -> void
      def made(target)
        path = absolute(target)
        @made[path] = true if path
      end

      #: (untyped target) -> bool
      def made?(target) = @made.key?(absolute(target))

      # The result depends on something that cannot be checked later. `reason` follows "because".
      #: (String reason) -> void
      def doubt(reason) = once(:doubt, reason)

      # The block starts processes of ours, which are no cause for doubt.
      #: [R] { -> R } -> R
      def trusting
        Thread.current[:tapioca_rs_trusting] = true
        yield
      ensure
        Thread.current[:tapioca_rs_trusting] = nil
      end

      #: -> bool
      def trusting? = Thread.current[:tapioca_rs_trusting] == true

      #: (Symbol kind, String field) -> void
      def once(kind, field)
        return if @file.nil? || @noted[kind].key?(field)

        @noted[kind][field] = true
        note(kind, [field])
      end

      #: (Symbol kind, Array[String] fields) -> void
      def note(kind, fields)
        @pending << [kind.name, fields.size.to_s, *fields].pack("Z*" * (fields.size + 2)) if @file
      end

      # Nil for what is no path, which the wrapped method will refuse or take for a descriptor.
      #: (untyped target) -> String?
      def absolute(target)
        File.absolute_path(target) unless target.nil? || Integer === target
      rescue TypeError, ArgumentError, IOError
        nil
      rescue StandardError
        doubt("it used a path that could not be resolved")
        nil
      end

      private

      # The inode shows whether the file that tapioca-rs finds afterwards is the one that was here.
      #: (Symbol kind, untyped target) -> String?
      def note_file(kind, target)
        return if @file.nil? || (String === target && @noted[kind].key?(target))

        path = absolute(target)
        return if path.nil? || @made.key?(path) || @noted[kind].key?(path)

        @noted[kind][path] = true
        note(kind, [path, kind == :code || EXIST.call(target) ? inode(target) : ""])
        path
      end

      #: (untyped target) -> String
      def inode(target)
        STAT.call(target).ino.to_s
      rescue SystemCallError
        ""
      end

      # Incomplete notes are worse than none.
      #: -> void
      def abandon
        path = @file.path
        @file = nil
        UNLINK.call(path)
      rescue Errno::ENOENT
        nil
      end
    end
  end
end
