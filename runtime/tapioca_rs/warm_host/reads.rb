# frozen_string_literal: true

require_relative "../wrappers"
require_relative "file_state"

module TapiocaRs
  module WarmHost
    # What a boot has learnt from the disk, and whether it would learn the same again.
    #
    # A file's time is not among it: Rails asks for that of every source file, only to know when to reload.
    class Reads
      QUESTIONS = { File => %i[exist? file? directory?], FileTest => %i[exist? file? directory?],
                    Dir => %i[exist? glob [] entries children] }.freeze
      LISTINGS = %i[each_child foreach open].freeze
      READERS = %i[read binread readlines foreach].freeze

      # Editors keep their swap and backup files beside the source.
      LITTER = %r{(?:\A|/)(?:\.[^/]*(?:\.sw.|\.tmp)|\.?#[^/]*|[^/]*~|4913)\z}n

      #: -> void
      def initialize
        @root = Dir.pwd
        @scratch = ["#{@root}/tmp/", "#{@root}/log/", "#{Host::ROOT}/", "/dev/", "/proc/", "/sys/"].map(&:b)
        @files = {}
        @answers = {}
        @missing_features = {}
      end

      #: -> void
      def start
        watch_code
        watch_files
        watch_folders
        resume
      end

      #: -> void
      def resume
        @since = Time.now
        @is_watching = true
      end

      # Native extensions, and what was loaded before `start`, show only among the loaded features.
      #: -> void
      def pause
        $LOADED_FEATURES.each { |feature| loaded(feature) if feature.to_s.start_with?("/") }
        @is_watching = false
      end

      # The latest files come first, as they are the application's own.
      #: -> bool
      def unchanged?
        @files.values.reverse.all?(&:unchanged?) &&
          @answers.all? { |(question, arguments), answer| essence(question.call(*arguments)) == answer } &&
          @missing_features.all? { |name, load_path| load_path.none? { |folder| File.file?("#{folder}/#{name}.rb") } }
      rescue SystemCallError
        false
      end

      private

      #: -> void
      def watch_code
        TracePoint.trace(:script_compiled) { |event| loaded(event.instruction_sequence.path) unless event.eval_script }
        TracePoint.trace(:raise) { |event| refused(event.raised_exception) if ScriptError === event.raised_exception }
      end

      #: -> void
      def watch_files
        Wrappers.before(IO.singleton_class, READERS) { |path,| reading(path) }
        # Bootsnap reads YAML in native code, and asks for the real path first.
        Wrappers.before(File.singleton_class, [:realpath]) { |path, base| reading(path) unless base }
        { File => :initialize, Kernel => :open }.each do |owner, name|
          Wrappers.before(owner, [name]) do |path, mode|
            reading(path) unless String === mode && mode.start_with?("w", "a")
          end
        end
      end

      #: -> void
      def watch_folders
        children = Dir.method(:children)
        QUESTIONS.each do |owner, names|
          names.each do |name|
            question = owner.method(name)
            Wrappers.before(owner.singleton_class, [name]) { |arguments| asking(question, arguments) }
          end
        end
        Wrappers.before(Dir.singleton_class, LISTINGS) { |path,| asking(children, [path]) }
      end

      #: (untyped path) -> void
      def reading(path)
        note(path) { |absolute| @files[absolute] ||= FileState.new(absolute) }
      end

      # The file has been read already, so a change since the boot went on may have come before that or after.
      #: (untyped path) -> void
      def loaded(path)
        note(path) { |absolute| @files[absolute] ||= FileState.new(absolute, read_since: @since) }
      end

      # The application may rescue either, and go on without the file.
      #: (ScriptError error) -> void
      def refused(error)
        return loaded(error.message[/\A(.+?):\d+:/, 1]) unless LoadError === error

        name = error.path&.delete_suffix(".rb") or return
        note(name) do
          next @files["#{name}.rb"] ||= FileState.new("#{name}.rb") if name.start_with?("/")

          # Other folders are those of gems, which change with the lockfile.
          folders = $LOAD_PATH.map(&:to_s).select { |folder| folder.start_with?("#{@root}/") }
          @missing_features[name] = folders.reject { |folder| File.file?("#{folder}/#{name}.rb") }
        end
      end

      # A relative path in another working directory, as in a gemspec, could not be asked about again.
      #: (Method question, Array[untyped] arguments) -> void
      def asking(question, arguments)
        note([*arguments.first(1)].flatten.first) do
          next if Dir.pwd != @root && !arguments.first.to_s.start_with?("/")

          key = [question, arguments.map { |argument| Hash === argument ? argument : argument.dup }]
          @answers[key] = essence(question.call(*arguments)) unless @answers.key?(key)
        end
      end

      #: (untyped answer) -> untyped
      def essence(answer) = Array === answer ? answer.reject { |name| LITTER.match?(name.b) }.sort : answer

      # What the block does itself goes unnoted. Its errors are for the wrapped method to raise.
      #: (untyped path) { (String) -> void } -> void
      def note(path)
        return if !@is_watching || Thread.current[:tapioca_rs_noting]

        begin
          Thread.current[:tapioca_rs_noting] = true
          absolute = File.absolute_path(path)
          yield absolute unless "#{absolute}/".b.start_with?(*@scratch)
        rescue TypeError, ArgumentError, IOError, EncodingError, SystemCallError
          nil
        ensure
          Thread.current[:tapioca_rs_noting] = nil
        end
      end
    end
  end
end
