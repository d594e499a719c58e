# frozen_string_literal: true

return unless defined?(ActionController::Base)

module Tapioca
  module Dsl
    module Compilers
      # Declares `helpers` on each controller that has helpers of its own, with the helper modules and the
      # `helper_method`s that it offers.
      #
      # ```ruby
      # class CartsController < ActionController::Base
      #   helper PricesHelper
      #   helper_method :cart
      #
      #   #: -> Cart
      #   def cart = Cart.new
      # end
      # ```
      #
      # ```rbi
      # class CartsController
      #   sig { returns(HelperProxy) }
      #   def helpers; end
      #
      #   module HelperMethods
      #     include ::ActionController::Base::HelperMethods
      #     include ::PricesHelper
      #
      #     sig { returns(::Cart) }
      #     def cart; end
      #   end
      #
      #   class HelperProxy < ::ActionView::Base
      #     include HelperMethods
      #   end
      # end
      # ```
      class ActionControllerHelpers < Compiler
        BASE_HELPERS = "::ActionController::Base::HelperMethods"

        #: -> Array[Module]
        def self.gather_constants
          descendants_of(::ActionController::Base).select { |klass| klass.const_defined?(:HelperMethods, false) }
        end

        #: -> void
        def decorate
          root.create_path(constant) do |controller|
            controller.create_method("helpers", return_type: "HelperProxy")
            declare_helpers(controller.create_module("HelperMethods"), constant._helpers)
            proxy = controller.create_class("HelperProxy", superclass_name: "::ActionView::Base")
            proxy.create_include("HelperMethods")
          end
        end

        private

        #: (RBI::Scope scope, Module helpers) -> void
        def declare_helpers(scope, helpers)
          return scope.create_include(BASE_HELPERS) if qualified_name_of(helpers) == BASE_HELPERS

          mixins = ancestors_of(helpers).reject { |ancestor| are_equal?(ancestor, helpers) }
          mixins.reverse.filter_map { |mixin| qualified_name_of(mixin) }.each { |name| scope.create_include(name) }

          forwarded = constant._helper_methods.map(&:to_sym)
          helpers.instance_methods(false).each do |name|
            next declare_forwarded(scope, name) if forwarded.include?(name)

            create_method_from_def(scope, helpers.instance_method(name))
          end
        end

        # `helper_method` defines only a forwarder; the parameters and types are on the controller's method.
        #: (RBI::Scope scope, Symbol name) -> void
        def declare_forwarded(scope, name)
          if constant.method_defined?(name) || constant.private_method_defined?(name)
            return create_method_from_def(scope, constant.instance_method(name))
          end

          parameters = [
            create_rest_param("args", type: "T.untyped"),
            create_kw_rest_param("kwargs", type: "T.untyped"),
            create_block_param("blk", type: "T.untyped")
          ]
          scope.create_method(name.to_s, parameters:, return_type: "T.untyped")
        end
      end
    end
  end
end
