# frozen_string_literal: true

module TapiocaRs
  module GemRbi
    # Remembers each `Module#autoload`, to resolve them all in the end.
    class Autoloads
      # What an optional part of a gem raises when its dependency is absent. Any other error is worth more words.
      ORDINARY_ERRORS = [NameError, LoadError, RuntimeError, ArgumentError, TypeError].freeze

      #: (Bundle bundle, LoadGuard guard) -> void
      def initialize(bundle, guard)
        @bundle = bundle
        @guard = guard
        @pending = []
      end

      #: -> void
      def start
        autoloads = self
        Module.prepend(
          Module.new do
            define_method(:autoload) { |name, path| super(name, path) if autoloads.register(self, name, path) }
          end
        )
      end

      # False for a constant that ended an earlier attempt: any mention of it would do so again.
      #: (Module namespace, Symbol | String name, untyped path) -> bool
      def register(namespace, name, path)
        constant = [Reflection.raw_name_of(namespace), name].compact.join("::").delete_prefix("Object::")
        return false if @guard.skipped?(step_name(constant))

        @pending << [namespace, name, path, constant]
        true
      end

      #: -> void
      def resolve_all
        resolve(*@pending.shift) until @pending.empty?
      end

      private

      #: (Module namespace, Symbol | String name, untyped path, String constant) -> void
      def resolve(namespace, name, path, constant)
        return unless Reflection::AUTOLOAD.bind_call(namespace, name, false)

        @guard.step(step_name(constant)) { Reflection::CONST_GET.bind_call(namespace, name, false) }
      rescue Exception => e # rubocop:disable Lint/RescueException -- a file may raise anything
        Channel.current.tell(
          :autoload_failed,
          constant: constant, gem: gem_of(namespace, path)&.name, cause: Host.summarize(e),
          ordinary: ORDINARY_ERRORS.any? { |kind| kind === e }
        )
      end

      #: (String constant) -> String
      def step_name(constant) = "the autoload of #{constant}"

      #: (Module namespace, untyped path) -> BundledGem?
      def gem_of(namespace, path)
        _, file = $LOAD_PATH.resolve_feature_path(path.to_s)
        @bundle.gem_of(file || Observer.module_sites(namespace).dig(0, 0))
      rescue LoadError
        nil
      end
    end
  end
end
