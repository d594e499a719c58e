# frozen_string_literal: true

return unless defined?(GraphQL::Schema::InputObject)
return if Gem::Version.new(GraphQL::VERSION) < Gem::Version.new("1.13")

require "tapioca/dsl/helpers/graphql_type_helper"

module Tapioca
  module Dsl
    module Compilers
      # Gives the `resolve` method of a GraphQL mutation a sig made from its arguments, unless it has one.
      #
      # ```ruby
      # class Rate < GraphQL::Schema::Mutation
      #   argument :stars, Integer
      #
      #   def resolve(stars:) = { stars: }
      # end
      # ```
      #
      # ```rbi
      # class Rate
      #   sig { params(stars: ::Integer).returns(T.untyped) }
      #   def resolve(stars:); end
      # end
      # ```
      class GraphqlMutation < Compiler
        #: -> Array[Module]
        def self.gather_constants
          descendants_of(::GraphQL::Schema::Mutation) - [::GraphQL::Schema::RelayClassicMutation]
        end

        #: -> void
        def decorate
          return unless constant.method_defined?(:resolve) || constant.private_method_defined?(:resolve)

          resolve = constant.instance_method(:resolve)
          return if signature_of(resolve)

          arguments = constant.all_argument_definitions.to_h { |argument| [argument.keyword.to_s, argument] }
          return if arguments.empty?

          parameters = compile_method_parameters_to_rbi(resolve).map do |typed|
            argument = arguments[typed.param.name.to_s]
            type = argument ? Helpers::GraphqlTypeHelper.type_for_argument(argument, constant) : "T.untyped"
            create_typed_param(typed.param, type)
          end
          root.create_path(constant) { |mutation| mutation.create_method("resolve", parameters:) }
        end
      end
    end
  end
end
