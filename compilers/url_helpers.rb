# frozen_string_literal: true

return unless defined?(Rails) && defined?(ActionDispatch::Routing)

require "tapioca_rs/route_modules"

module Tapioca
  module Dsl
    module Compilers
      # Declares the `_path` and `_url` helpers of the application's and its engines' routes, the proxies of mounted
      # engines, and which classes and modules have them. Rails keeps the helpers in anonymous modules, so this compiler
      # names them.
      #
      # ```ruby
      # Rails.application.routes.draw { get "about", to: "pages#about" }
      #
      # class Sitemap
      #   include Rails.application.routes.url_helpers
      # end
      # ```
      #
      # ```rbi
      # module GeneratedPathHelpersModule
      #   include ::ActionDispatch::Routing::UrlFor
      #   include ::ActionDispatch::Routing::PolymorphicRoutes
      #
      #   sig { params(args: T.untyped).returns(String) }
      #   def about_path(*args); end
      # end
      #
      # class Sitemap
      #   include GeneratedUrlHelpersModule
      #   include GeneratedPathHelpersModule
      # end
      # ```
      class UrlHelpers < Compiler
        # Rails gives these the helpers only once a view or a test runs. They are loaded before any compiler gathers,
        # because the concerns behind them get RBIs too.
        LATE_INCLUDERS = [
          (::ActionView::Helpers if defined?(::ActionView::Helpers)),
          if defined?(::ActionDispatch::IntegrationTest) && defined?(::ActionController::TemplateAssertions)
            ::ActionDispatch::IntegrationTest
          end
        ].compact.freeze

        class << self
          # Creates the `Generated…` constants, once. Without an application there are none.
          #: -> TapiocaRs::RouteModules?
          def name_route_modules
            return unless defined?(::Rails.application) && ::Rails.application

            @name_route_modules ||= TapiocaRs::RouteModules.new(::Rails.application).tap(&:assign_names)
          end

          #: -> Array[Module]
          def gather_constants
            routes = name_route_modules
            return [] unless routes

            helpers = routes.helper_modules
            users = all_modules.select { |mod| helpers.any? { |helper| mixes_in?(mod, helper) } }
            [*helpers, *routes.mounted_stand_in, *users, *LATE_INCLUDERS]
          end

          private

          #: (Module mod, Module helper) -> bool
          def mixes_in?(mod, helper)
            (helper > mod && own_ancestor?(mod, helper)) ||
              (helper === mod && own_ancestor?(singleton_class_of(mod), helper))
          end

          #: (Module mod, Module helper) -> bool
          def own_ancestor?(mod, helper)
            parent = superclass_of(mod) if Class === mod
            ancestors = ancestors_of(mod)
            ancestors = ancestors.take(ancestors.size - ancestors_of(parent).size) if parent
            ancestors.any? { |ancestor| are_equal?(ancestor, helper) }
          end
        end

        #: -> void
        def decorate
          return declare_helpers if routes.helper_modules.include?(constant)

          are_equal?(routes.mounted_stand_in, constant) ? declare_mounts : declare_mixins
        end

        private

        #: -> TapiocaRs::RouteModules
        def routes = self.class.name_route_modules

        #: -> void
        def declare_helpers
          root.create_path(constant) do |mod|
            mod.create_include("::ActionDispatch::Routing::UrlFor")
            mod.create_include("::ActionDispatch::Routing::PolymorphicRoutes")
            constant.instance_methods(false).each do |name|
              parameters = [create_rest_param("args", type: "T.untyped")]
              mod.create_method(name.to_s, parameters:, return_type: "String")
            end
          end
        end

        #: -> void
        def declare_mounts
          root.create_path(constant) do |mod|
            mod.create_method("main_app", return_type: declare_proxy(""))
            routes.mounts.each do |name, engine|
              mod.create_method(name, return_type: declare_proxy("#{name_of(engine)}::"))
            end
          end
        end

        # Returns the name of the proxy class.
        #: (String prefix) -> String
        def declare_proxy(prefix)
          name = "#{prefix}GeneratedRoutesProxy"
          root.create_class(name, superclass_name: "::ActionDispatch::Routing::RoutesProxy") do |proxy|
            proxy.create_include("#{prefix}GeneratedPathHelpersModule")
            proxy.create_include("#{prefix}GeneratedUrlHelpersModule")
          end
          name
        end

        #: -> void
        def declare_mixins
          promised = LATE_INCLUDERS.include?(constant) ? routes.application_mixins : {}
          root.create_path(constant) do |scope|
            routes.application_mixins.merge(routes.engine_mixins).each do |name, mixin|
              scope.create_include(name) if promised.key?(name) || mixin > constant
              scope.create_extend(name) if mixin === constant
            end
          end
        end
      end
    end
  end
end
