# frozen_string_literal: true

return unless defined?(GraphQL::Schema::InputObject)
return if Gem::Version.new(GraphQL::VERSION) < Gem::Version.new("1.13")

require "tapioca/dsl/helpers/graphql_type_helper"

module Tapioca
  module Dsl
    module Compilers
      # Declares a reader for each argument of a GraphQL input object, unless the class defines its own.
      #
      # ```ruby
      # class Filter < GraphQL::Schema::InputObject
      #   argument :tags, [String], required: false
      # end
      # ```
      #
      # ```rbi
      # class Filter
      #   sig { returns(T.nilable(T::Array[::String])) }
      #   def tags; end
      # end
      # ```
      class GraphqlInputObject < Compiler
        #: -> Array[Module]
        def self.gather_constants = descendants_of(::GraphQL::Schema::InputObject)

        #: -> void
        def decorate
          arguments = constant.all_argument_definitions.select { |argument| generated_reader?(argument.keyword) }
          return if arguments.empty?

          root.create_path(constant) do |input|
            arguments.each do |argument|
              return_type = Helpers::GraphqlTypeHelper.type_for_argument(argument, constant)
              input.create_method(argument.keyword.to_s, return_type:)
            end
          end
        end

        private

        # The gem defines readers on the class itself, so only their source tells them from the user's.
        #: (Symbol name) -> bool
        def generated_reader?(name)
          return false unless constant.method_defined?(name)

          file, = constant.instance_method(name).source_location
          file.to_s.end_with?("/graphql/schema/input_object.rb")
        end
      end
    end
  end
end
