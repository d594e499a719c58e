# frozen_string_literal: true

module TapiocaRs
  module Inputs
    # Watches the ways in which Ruby reads files and folders. Pathname, YAML, ERB and the like all go through these.
    module Files
      TESTS = %i[
        exist? file? directory? symlink? pipe? socket? blockdev? chardev? readable? readable_real? writable?
        writable_real? executable? executable_real? world_readable? world_writable? owned? grpowned? setuid? setgid?
        sticky? ftype identical? readlink
      ].freeze

      # Whoever asks for a time or a size wants to know whether the content has changed.
      MEASURES = %i[size size? zero? empty? stat lstat mtime ctime birthtime].freeze

      GLOB = Dir.method(:glob)

      class << self
        #: -> void
        def start
          @globs = {}
          watch_tests
          watch_reading
          watch_writing
          watch_folders
        end

        private

        #: -> void
        def watch_tests
          [File, FileTest].map(&:singleton_class).each do |owner|
            Wrappers.before(owner, TESTS) { |paths| paths.each { |path| Inputs.seen(path) } }
            Wrappers.before(owner, MEASURES) { |path,| Inputs.read(path) }
          end
          Wrappers.before(File.singleton_class, %i[realpath realdirpath]) { |path, base| resolved(path, base) }
          Wrappers.before(File::Stat, [:initialize]) { |path,| Inputs.read(path) }
          Wrappers.before(Dir.singleton_class, %i[exist? chdir]) { |path,| Inputs.seen(path) }
          [Kernel, Kernel.singleton_class].each do |owner|
            Wrappers.before(owner, [:test]) { |_, *paths| paths.each { |path| Inputs.read(path) } }
          end
        end

        #: -> void
        def watch_reading
          Wrappers.before(IO.singleton_class, %i[read binread readlines foreach]) { |path,| opened(path, "r") }
          Wrappers.before(IO.singleton_class, %i[sysopen]) { |path, mode| opened(path, mode) }
          Wrappers.before(File, [:initialize]) { |path, *rest| opened(path, mode_among(rest)) }
          [Kernel, Kernel.singleton_class].each do |owner|
            Wrappers.before(owner, [:open]) { |path, *rest| opened(path, mode_among(rest)) }
          end
          Wrappers.before(RubyVM::InstructionSequence.singleton_class, [:compile_file]) { |path,| Inputs.read(path) }
          Wrappers.before(RubyVM::AbstractSyntaxTree.singleton_class, [:parse_file]) { |path,| Inputs.read(path) }
        end

        #: -> void
        def watch_writing
          Wrappers.before(IO.singleton_class, %i[write binwrite]) do |path, _, *rest|
            opened(path, rest.empty? ? "w" : "a")
          end
          Wrappers.before(IO.singleton_class, [:copy_stream]) { |source, target| copied(source, target) }
          Wrappers.before(File.singleton_class, %i[rename link]) { |source, target| copied(source, target) }
          Wrappers.before(Dir.singleton_class, [:mkdir]) { |path,| Inputs.made(path) unless File.exist?(path) }
          Wrappers.before(File.singleton_class, [:symlink]) { FeatureIndex.forget }
        end

        #: -> void
        def watch_folders
          listings = %i[entries children each_child foreach open empty?]
          Wrappers.before(Dir.singleton_class, listings) { |path,| listed(path) }
          Wrappers.before(Dir, [:initialize]) { |path,| listed(path) }
          Wrappers.around(Dir.singleton_class, %i[glob []]) do |original, arguments, block|
            matches = original.call(*arguments)
            globbed(arguments, matches)
            block ? matches.each(&block).then { nil } : matches
          end
        end

        #: (Array[untyped] arguments) -> untyped
        def mode_among(arguments)
          mode = arguments.first
          (Hash === mode ? nil : mode) || (arguments.last[:mode] if Hash === arguments.last)
        end

        #: (untyped path, untyped mode) -> void
        def opened(path, mode)
          return Outside.started(path) if String === path && path.start_with?("|")

          use = use_of(mode)
          Inputs.seen(path) if Integer === mode && mode.anybits?(File::EXCL)
          return Inputs.read(path) if use == :read

          FeatureIndex.forget
          Inputs.made(path) if use == :replace
        end

        #: (untyped mode) -> Symbol
        def use_of(mode)
          if Integer === mode
            return :replace if mode.anybits?(File::TRUNC | File::EXCL)

            mode.anybits?(File::WRONLY) ? :append : :read
          else
            { "w" => :replace, "a" => :append }.fetch(mode.to_s[/\A(w|a(?![bt]?\+))/], :read)
          end
        end

        #: (untyped source, untyped target) -> void
        def copied(source, target)
          Inputs.read(source) unless IO === source
          opened(target, "w") unless IO === target || File.directory?(Inputs.absolute(source) || "")
        end

        #: (untyped path, untyped base) -> void
        def resolved(path, base)
          Inputs.seen(base ? File.absolute_path(path, base) : path)
        rescue TypeError, ArgumentError
          nil
        end

        #: (untyped path) -> void
        def listed(path)
          folder = Inputs.absolute(path)
          return if folder.nil? || Inputs.made?(folder)

          Inputs.seen(folder)
          note_glob(folder, ["*"], true) { GLOB.call("*", File::FNM_DOTMATCH, base: folder, sort: false) }
        end

        #: (Array[untyped] arguments, Array[String] matches) -> void
        def globbed(arguments, matches)
          options = Hash === arguments.last ? arguments.last : {}
          flags = options[:flags] || arguments.grep(Integer).first || 0
          patterns = arguments.grep_v(Hash).grep_v(Integer).flatten.map { |pattern| File.path(pattern) }
          base = Inputs.absolute(options[:base] || ".")
          note_glob(base, patterns, flags.anybits?(File::FNM_DOTMATCH)) { matches } if base
        end

        #: (String base, Array[String] patterns, bool hidden) { -> Array[String] } -> void
        def note_glob(base, patterns, hidden)
          key = [base, hidden, *patterns]
          return if @globs.key?(key)

          @globs[key] = true
          Inputs.note(:glob, [base, hidden.to_s, patterns.size.to_s, *patterns, *yield])
        end
      end
    end
  end
end
