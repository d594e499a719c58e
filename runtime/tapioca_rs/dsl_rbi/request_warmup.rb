# frozen_string_literal: true

require_relative "../reflection"
require_relative "../wrappers"

module TapiocaRs
  module DslRbi
    # Rails prepares every controller for its first request as it eager loads, in time that grows with controllers times
    # routes. What is left out here loads no code, and Rails still does it on demand.
    module RequestWarmup
      class << self
        #: -> void
        def skip
          skip_listing_of_actions
          skip_repeated_view_classes
        end

        private

        #: -> void
        def skip_listing_of_actions
          base = Reflection.loaded_constant(::AbstractController, :Base) if defined?(::AbstractController)
          Wrappers.around(base.singleton_class, [:eager_load!]) { nil } if Class === base
        end

        # The first view class for a set of routes loads Action View and creates the helper modules, so that one stays.
        #: -> void
        def skip_repeated_view_classes
          rendering = Reflection.loaded_constant(::ActionView, :Rendering) if defined?(::ActionView)
          return unless Module === rendering

          built = {}
          Wrappers.around(rendering::ClassMethods, [:eager_load!]) do |original|
            routing = [original.receiver._routes, original.receiver.supports_path?]
            built.fetch(routing) { built[routing] = original.call }
          end
        end
      end
    end
  end
end
