# frozen_string_literal: true

require_relative "../bundle"
require_relative "../rbs_watcher"
require_relative "../reflection"
require_relative "../syntax"
require_relative "../workers"
require_relative "built_ins"
require_relative "loader"
require_relative "observer"
require_relative "walker"

module TapiocaRs
  module GemRbi
    # The host's part of `gem`: describe the bundle, load it under observation, and report what each gem defines.
    class Command
      # In Tapioca's process before it starts to observe, so what they define is credited to nobody.
      UNOBSERVED_LIBRARIES = %w[monitor pathname set pp prettyprint].freeze

      #: (Hash[Symbol, untyped] request) -> void
      def initialize(request)
        @request = request
      end

      #: -> void
      def run
        $VERBOSE = nil
        bundle = Bundle.activate
        Channel.current.ask(:bundle, **bundle.facts)
        UNOBSERVED_LIBRARIES.each { |library| require library }
        Typing.install(real: !bundle["sorbet-runtime"].nil?)
        RbsWatcher.start
        engines = Loader.new(bundle, @request).load
        features = $LOADED_FEATURES.map { |feature| String.new(feature.to_s) }
        inspect_gems(bundle, Channel.current.ask(:loaded, engines: engines, features: features))
      end

      private

      #: (Bundle bundle, Hash[Symbol, untyped] plan) -> void
      def inspect_gems(bundle, plan)
        built_ins = BuiltIns.new(plan[:built_ins])
        names = plan[:gems].to_h { |gem| [gem[:name], gem[:names]] }
        Workers.new(count: plan[:workers], timeout: @request[:timeout]).each(names.keys) do |name|
          before = Observer.state
          walker = Walker.new(bundle[name], built_ins, enrich: @request[:enrich])
          Channel.current.tell(:gem, name: name, facts: walker.walk(names[name]))
          :unchanged if Observer.state == before
        end
      end
    end
  end
end
