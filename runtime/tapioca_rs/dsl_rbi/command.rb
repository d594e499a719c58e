# frozen_string_literal: true

require_relative "../bundle"
require_relative "../expected_libraries"
require_relative "../rbs_watcher"
require_relative "../reflection"
require_relative "../schema"
require_relative "../syntax"
require_relative "application"
require_relative "order"
require_relative "plugins"

module TapiocaRs
  module DslRbi
    # The host's part of `dsl`: load the application and the compilers once, then serve orders until it is stopped.
    class Command
      #: (Hash[Symbol, untyped] request) -> void
      def initialize(request)
        @request = request
      end

      #: -> void
      def run
        $VERBOSE = nil
        # The host is killed when its work is done, which would lose what the application printed.
        $stdout.sync = true
        bundle = Bundle.activate
        Channel.current.tell(:bundle, sorbet_static: bundle["sorbet-static"]&.root)
        boot(bundle)
        Channel.current.tell(:booted)
        loop { serve(Channel.current.receive) }
      end

      private

      #: (Hash[Symbol, untyped] request) -> void
      def serve(request)
        return Order.new(request).serve unless request.key?(:claims)

        require_relative "../confirmation/inquiry"
        Confirmation::Inquiry.new(request).serve
      end

      #: (Bundle bundle) -> void
      def boot(bundle)
        ExpectedLibraries.require_all
        Typing.install(real: !bundle["sorbet-runtime"].nil?)
        plugins = Plugins.new(bundle)
        plugins.load_api
        RbsWatcher.start
        Schema.install(@request[:schema])
        application = Application.new(@request[:app_root], halt: @request[:halt_upon_load_error])
        step("DSL extension classes") { plugins.load_extensions }
        step("Rails application") { application.load { eager? } }
        step("DSL compiler classes") { plugins.load_compilers { application.load_data } }
      end

      #: -> bool
      def eager? = @request[:eager]

      #: (String name) { -> void } -> void
      def step(name)
        Channel.current.tell(:loading, name:)
        yield
        Channel.current.tell(:note, message: "Loading #{name}... Done")
      rescue SystemExit => e
        raise Host::Failure, "Cannot load the #{name}: the code called `exit` or `abort`.\n#{Host.describe(e)}"
      end
    end
  end
end
