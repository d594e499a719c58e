# frozen_string_literal: true

module TapiocaRs
  module DslRbi
    # Loads the compiler API, and the extensions and compilers of tapioca-rs, of the gems and of the project.
    class Plugins
      #: (Bundle bundle) -> void
      def initialize(bundle)
        @bundle = bundle
      end

      # From here on, `require "tapioca/…"` means our files, even if the bundle has the `tapioca` gem.
      #: -> void
      def load_api
        $LOAD_PATH.reject! { |folder| gem_name_of(folder) == "tapioca" } if @bundle["tapioca"]
        $LOAD_PATH << Host::ROOT
        require "tapioca/internal"
      end

      #: -> void
      def load_extensions
        require_all(in_project("extensions") + built_in("extensions") + in_gems("extensions"))
      end

      # Yields before the first compiler that is not built in.
      #: { -> void } -> void
      def load_compilers
        require_all(built_in("compilers"))
        others = in_gems("compilers") + in_project("generators") + in_project("compilers")
        yield unless others.empty?
        require_all(others)
      end

      private

      #: (String | Pathname path) -> String?
      def gem_name_of(path) = @bundle.gem_of(path.to_s)&.name

      #: (String kind) -> Array[String]
      def in_project(kind) = find("sorbet/tapioca/#{kind}/**/*.rb", Dir.pwd)

      #: (String kind) -> Array[String]
      def built_in(kind) = find("tapioca/dsl/#{kind}/*.rb", Host::ROOT)

      #: (String kind) -> Array[String]
      def in_gems(kind)
        ($LOAD_PATH.map(&:to_s) - [Host::ROOT]).flat_map { |folder| find("tapioca/dsl/#{kind}/*.rb", folder) }
      end

      #: (String pattern, String folder) -> Array[String]
      def find(pattern, folder) = Dir.glob(pattern, base: folder).map { |file| File.expand_path(file, folder) }

      #: (Array[String] paths) -> void
      def require_all(paths)
        paths.each do |path|
          require path
        rescue Host::Failure
          raise
        rescue StandardError, ScriptError, SystemStackError => e
          raise Host::Failure, "Cannot load #{path.delete_prefix("#{Dir.pwd}/")}:\n#{Host.describe(e)}\n\n" \
                               "Mend it, then try again. No RBI was changed."
        end
      end
    end
  end
end
