# frozen_string_literal: true

module TapiocaRs
  # Loads files from the bytecode of earlier runs, and leaves that of the others for later ones.
  # `crates/cache/src/bytecode.rs` is the other end, and has checked the packs and the sources' content.
  #
  # What is kept is what Ruby's own `require` compiled, so labels and locations are as they always are.
  module Bytecode
    ISEQ = RubyVM::InstructionSequence
    LOAD = ISEQ.method(:load_from_binary)

    # Taken before they are watched.
    STAT = File.method(:stat)
    OPEN = IO.method(:sysopen)

    class << self
      #: (String folder) -> void
      def start(folder)
        @options = ISEQ.compile_option
        @packs = {}
        @entries = read_table(File.join(folder, "bytecode-table"))
        ISEQ.define_singleton_method(:load_iseq) { |path| Bytecode.fetch(path) }
        @hook = ISEQ.method(:load_iseq)
        start_keeping(File.join(folder, "bytecode"))
      end

      # Nil has Ruby compile the file.
      #: (String path) -> RubyVM::InstructionSequence?
      def fetch(path)
        @missed = nil
        return if @output.nil? && @entries.empty?
        return unless path.ascii_only? && path.start_with?("/") && undisturbed?

        stamp = stamp_of(path)
        known, pack, offset, length = @entries[path]&.split("\t")
        return LOAD.call(open_pack(pack).pread(length.to_i, offset.to_i)) if known == stamp

        @missed = [path, stamp]
        nil
      rescue StandardError
        nil
      end

      private

      # tapioca-rs asks for new bytecode by making the file.
      #: (String path) -> void
      def start_keeping(path)
        @output = File.open(path, File::WRONLY | File::APPEND, binmode: true).tap { |file| file.sync = true }
        append("", "", ruby)
        TracePoint.trace(:script_compiled) { |event| keep(event.instruction_sequence) unless event.eval_script }
      rescue SystemCallError
        nil
      end

      #: -> String
      def ruby = "#{RUBY_DESCRIPTION} #{@options}"

      # Bootsnap and the like take over from us, and coverage needs a fresh compilation.
      #: -> bool
      def undisturbed?
        ISEQ.method(:load_iseq) == @hook && ISEQ.compile_option == @options &&
          !(defined?(::Coverage) && ::Coverage.respond_to?(:running?) && ::Coverage.running?)
      end

      # The Ruby that compiled it all, then a path and its entry in turn.
      #: (String path) -> Hash[String, String]
      def read_table(path)
        compiler, *fields = File.binread(path).split("\0")
        compiler == ruby ? fields.each(&:freeze).each_slice(2).to_h : {}
      rescue SystemCallError
        {}
      end

      #: (String path) -> String
      def stamp_of(path)
        stat = STAT.call(path)
        changed = stat.ctime
        "#{stat.ino} #{stat.size} #{changed.to_i} #{changed.nsec}"
      end

      # A pack's path is given as an entry of its own.
      #: (String name) -> IO
      def open_pack(name) = @packs[name] ||= IO.for_fd(OPEN.call(@entries.fetch(name)), "rb")

      #: (RubyVM::InstructionSequence iseq) -> void
      def keep(iseq)
        path, stamp = @missed
        @missed = nil
        # For a file with a syntax error Ruby announces an empty program, and raises afterwards.
        append(path, stamp, iseq.to_binary) if @output && path == iseq.path && !iseq.trace_points.empty?
      rescue StandardError
        nil # Ruby cannot dump every program.
      end

      # In one write, since forks share the file.
      #: (String path, String stamp, String binary) -> void
      def append(path, stamp, binary)
        record = [path.bytesize, stamp.bytesize, binary.bytesize, path, stamp, binary].pack("NNNa*a*a*")
        @output.write(record)
        [record, binary].each(&:clear) # Memory that is freed at once brings on no collection.
      rescue SystemCallError, IOError
        # What follows a partial record could not be read.
        File.truncate(@output.path, 0)
        @output = nil
      end
    end
  end
end
