# frozen_string_literal: true

require_relative "wrappers"

module TapiocaRs
  # Spares `require` from trying every folder of the load path in turn.
  #
  # It lies beneath every other wrapper of `require`, so those see the names that they always do. Any name that could
  # mean two files is left to Ruby.
  module FeatureIndex
    # Taken before they are watched.
    GLOB = Dir.method(:glob)
    FILE = File.method(:file?)
    REALPATH = File.method(:realpath)

    # No other extension, no dot folder and no capital, which some disks ignore.
    PLAIN_NAME = %r{\A[a-z0-9_-]+(?:/[a-z0-9_-]+)*(?:\.rb)?\z}

    @listings = {}

    class << self
      #: -> void
      def start
        return unless Kernel.private_method_defined?(:gem_original_require)

        @built_in = $LOADED_FEATURES.grep_v(%r{\A/}).map { |feature| File.basename(feature, ".*") }
        # From Ruby 3.3 on, Bundler sends every `require` to `Kernel.require`, past RubyGems.
        { Kernel => :gem_original_require, Kernel.singleton_class => :require }.each do |owner, name|
          Wrappers.before(owner, [name]) do |arguments|
            path = locate(arguments.first)
            arguments[0] = path if path
          end
        end
      end

      # For when this process writes a file.
      #: -> void
      def forget
        @listings = {}
        @index = nil
      end

      private

      #: (untyped name) -> String?
      def locate(name)
        return unless String === name && name.ascii_only? && PLAIN_NAME.match?(name)

        stem = name.delete_suffix(".rb")
        return if @built_in.include?(stem)

        paths = folders_by_entry&.[](stem[%r{\A[^/]+}])&.map { |folder| "#{folder}/#{stem}" } or return
        found = paths.select { |path| FILE.call("#{path}.rb") }
        "#{found.first}.rb" if found.size == 1
      end

      # Nil while a folder of the load path depends on the working directory.
      #: -> Hash[String, Array[String]]?
      def folders_by_entry
        load_path, table = @index
        return table if load_path == $LOAD_PATH

        load_path = $LOAD_PATH.dup
        folders = load_path.map { |folder| File.path(folder) }
        table = tabulate(folders) if (is_fixed = folders.all? { |folder| folder.start_with?("/") })
        (@index = [load_path, (table if is_fixed)]).last
      end

      #: (Array[String] folders) -> Hash[String, Array[String]]
      def tabulate(folders)
        listings = folders.map { |folder| @listings[folder] ||= list(folder) }.uniq(&:first)
        listings.each_with_object({}) do |(folder, entries), table|
          entries.each { |entry| (table[entry] ||= []) << folder }
        end
      end

      # Ruby names a file by the real path of its folder of the load path.
      #: (String folder) -> [String, Array[String]]
      def list(folder)
        entries = GLOB.call("*", base: folder, sort: false)
        [REALPATH.call(folder), entries.map { |entry| entry.b.downcase.delete_suffix(".rb") }.uniq]
      rescue SystemCallError
        [folder, []]
      end
    end
  end
end
