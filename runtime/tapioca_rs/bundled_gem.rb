# frozen_string_literal: true

module TapiocaRs
  # One gem of the bundle, and which paths belong to it. Paths are compared as bytes, whatever their encoding.
  class BundledGem
    LIBRARY_FOLDER = RbConfig::CONFIG.fetch("rubylibdir")

    @real_paths = {}

    #: (String path) -> String
    def self.real_path(path)
      @real_paths[path] ||= begin
        File.realpath(path).b
      rescue SystemCallError, ArgumentError
        path.b
      end
    end

    #: String
    attr_reader :name

    #: String
    attr_reader :root

    #: (Gem::Specification spec) -> void
    def initialize(spec)
      @spec = spec
      @name = spec.name
      @root = BundledGem.real_path(spec.full_gem_path)
      @contained = {}
    end

    #: (String? path) -> bool
    def contains?(path)
      return false unless path

      @contained.fetch(path) { @contained[path] = holds?(BundledGem.real_path(path)) }
    end

    # A gem of the project itself, as opposed to one that is only installed under its folder.
    #: -> bool
    def in_tree?
      installed = [Bundler.bundle_path, Bundler.app_cache, RbConfig::CONFIG["rubylibprefix"]]
      under?(Bundler.root) && installed.none? { |folder| under?(folder) }
    end

    # A default gem has no folder of its own: its files lie among the standard library's.
    #: -> Array[String]?
    def default_files
      return unless @spec.default_gem?

      @default_files ||= @spec.files.map { |file| BundledGem.real_path(default_path(file)) }
    end

    #: -> Hash[Symbol, untyped]
    def facts
      {
        name: name, version: @spec.version.to_s, revision: (@spec.source.revision if git?), root: root,
        dependencies: @spec.runtime_dependencies.map(&:name), in_tree: in_tree?,
        require_paths: @spec.full_require_paths.map { |path| BundledGem.real_path(path) },
        default_files: default_files, library_folder: BundledGem.real_path(LIBRARY_FOLDER)
      }
    end

    private

    #: (String path) -> bool
    def holds?(path)
      return default_files.include?(path) if default_files

      path.start_with?("#{root}/".b) || (git? && beside_gemspec?(path))
    end

    #: -> bool
    def git? = Bundler::Source::Git === @spec.source

    #: (String path) -> bool
    def beside_gemspec?(path)
      parent = File.dirname(path)
      path.start_with?("/") && parent != path &&
        (File.exist?(File.join(parent, "#{name}.gemspec".b)) || beside_gemspec?(parent))
    end

    #: (untyped folder) -> bool
    def under?(folder) = "#{root}/".b.start_with?("#{BundledGem.real_path(folder.to_s)}/".b)

    #: (String file) -> String
    def default_path(file)
      File.join(LIBRARY_FOLDER, @spec.require_paths.reduce(file) { |path, prefix| path.delete_prefix("#{prefix}/") })
    end
  end
end
