# frozen_string_literal: true

require_relative "autoloads"
require_relative "engines"
require_relative "load_guard"

module TapiocaRs
  module GemRbi
    # Loads the whole bundle, in Tapioca's order.
    class Loader
      # Tapioca has these loaded, and they show in the RBIs of a bundle that lists them.
      TAPIOCAS_LIBRARIES = %w[
        benchmark cgi/util date delegate digest erb erubi etc fileutils find ipaddr json logger net/http netrc open3
        openssl ostruct parallel prism rbs resolv rexml/document securerandom shellwords singleton socket stringio
        strscan tempfile thor time timeout tmpdir tsort uri yaml zlib rake
      ].freeze

      # Requiring it by its name replaces the file system with an empty one.
      NEVER_FORCED = ["fakefs"].freeze

      # Some gems give up with `exit` or `abort` when they are not run as a program.
      IGNORED_EXITS = proc do
        private

        #: (*untyped) -> nil
        def exit(*) = nil
        #: (*untyped) -> nil
        def abort(*) = nil
      end

      #: (Bundle bundle, Hash[Symbol, untyped] request) -> void
      def initialize(bundle, request)
        @bundle = bundle
        @request = request
        @guard = LoadGuard.new(bundle, files: request[:failed_files], steps: request[:failed_steps])
        @autoloads = Autoloads.new(bundle, @guard)
      end

      # Returns the eager-load paths of the engines.
      #: -> Array[Hash[Symbol, untyped]]
      def load
        install_hooks
        blaming_gems do
          require_libraries
          require_everything
        end
        engine_paths = Engines.new(@guard).load
        @autoloads.resolve_all
        @guard.rest
        engine_paths
      end

      private

      #: -> void
      def install_hooks
        Object.include(Module.new(&IGNORED_EXITS))
        @guard.start
        @autoloads.start
        Observer.start
      end

      #: -> void
      def require_libraries
        TAPIOCAS_LIBRARIES.each do |library|
          require library
        rescue LoadError
          next
        end
        Observer.native_methods_noted = true
      end

      #: -> void
      def require_everything
        # A group that `bundle config without` leaves out is not on the load path.
        unloadable = @request[:failed_gems] + @bundle.dependencies.map(&:name).reject { |name| @bundle[name] }
        override_requires(unloadable) { [] }
        require_project_file(@request[:prerequire])
        require_extensions
        require_application
        kept_lazy = @request[:exclude] + unloadable + NEVER_FORCED
        override_requires(@bundle.dependencies.map(&:name) - kept_lazy) { |files| files unless files&.empty? }
        @bundle.require_all
        require_project_file(@request[:postrequire])
      end

      # Bundler has no other way to change the `require:` option of a dependency.
      #: (Array[String] names) { (Array[String]?) -> Array[String]? } -> void
      def override_requires(names)
        @bundle.dependencies.select { |dependency| names.include?(dependency.name) }.each do |dependency|
          dependency.instance_variable_set(:@autorequire, yield(dependency.autorequire))
        end
      end

      #: (String? path) -> void
      def require_project_file(path)
        require File.expand_path(path) if path && File.file?(path)
      rescue LoadError => e
        raise Host::Failure, <<~TEXT.chomp
          LoadError: #{e.message}

          Could not load all that #{path} requires.
          If you populated it with `bin/tapioca require`, review it and remove the faulty line.
        TEXT
      end

      #: -> void
      def require_extensions
        Dir.glob("sorbet/tapioca/gem/extensions/**/*.rb").each { |file| require_project_file(file) }
        $LOAD_PATH.map(&:to_s).each do |folder|
          Dir.glob("tapioca/gem/extensions/*.rb", base: folder).each do |file|
            path = File.expand_path(file, folder)
            require path unless @request[:exclude].include?(@bundle.gem_of(path)&.name)
          end
        end
      end

      #: -> void
      def require_application
        require File.expand_path("config/application.rb") if File.file?("config/application.rb")
      rescue StandardError, ScriptError => e
        # When the application may fail, so may the gems on its way; they get their own turn later.
        raise if @request[:halt_upon_load_error] && culprits_of(e).any?

        application_failed(e)
      end

      #: (Exception error) -> void
      def application_failed(error)
        problem = "Cannot load the Rails application (config/application.rb):\n#{Host.describe(error)}"
        if @request[:halt_upon_load_error] && @request[:failed_gems].empty?
          raise Host::Failure, "#{problem}\n\nMend it, or pass `--no-halt-upon-load-error` to go on without it."
        end

        Channel.current.tell(
          :warning, message: "#{problem}\nContinuing RBI generation without loading the Rails application."
        )
      end

      # A gem that raised is half loaded, so tapioca-rs starts afresh without it.
      #: { -> void } -> void
      def blaming_gems
        yield
      rescue Host::Failure
        raise
      rescue Exception => e # rubocop:disable Lint/RescueException -- a file may raise anything
        chain = culprits_of(e)
        raise Host::Failure, "Cannot load the project's files:\n#{Host.describe(e)}" if chain.empty?

        Channel.current.tell(:gem_raised, chain: chain, cause: cause_of(unwrap(e)))
        Host.finish(1)
      end

      #: (Exception error) -> Array[Hash[Symbol, String]]
      def culprits_of(error)
        original = unwrap(error)
        unparsable = original.message[/\A(.+?):\d+:/, 1] if SyntaxError === original
        chain = @guard.chain_of(Site.frames_of(original), unparsable)
        chain.empty? ? misnamed_require(error) : chain
      end

      # A `require:` option that names no file fails before any of the gem is loaded.
      #: (Exception error) -> Array[Hash[Symbol, String]]
      def misnamed_require(error)
        file = error.message[/load the gem '(.+?)'/, 1] if Bundler::GemRequireError === error
        dependency = file && @bundle.dependencies.find { |each| [each.name, *each.autorequire].include?(file) }
        dependency ? [{ gem: dependency.name, file: file }] : []
      end

      #: (Exception error) -> Exception
      def unwrap(error) = Bundler::GemRequireError === error ? unwrap(error.orig_exception) : error

      #: (Exception error) -> String
      def cause_of(error)
        LoadGuard::KeptOut === error ? error.message : "it raised #{Host.describe(error, frames: 3)}"
      end
    end
  end
end
