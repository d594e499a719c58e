# frozen_string_literal: true

return unless defined?(Rails::Generators::Base)

module Tapioca
  module Dsl
    module Compilers
      # Declares a reader for each `argument` and `class_option` that a generator adds to those of Rails.
      #
      # ```ruby
      # class ReportGenerator < Rails::Generators::Base
      #   argument :title, type: :string
      #   class_option :draft, type: :boolean
      # end
      # ```
      #
      # ```rbi
      # class ReportGenerator
      #   sig { returns(T.nilable(T::Boolean)) }
      #   def draft; end
      #
      #   sig { returns(::String) }
      #   def title; end
      # end
      # ```
      class RailsGenerators < Compiler
        BUILT_IN = /::(?:Rails|ActiveRecord|ActionText|ActionMailbox)::Generators/
        TYPES = {
          string: "::String", numeric: "::Numeric", boolean: "T::Boolean",
          array: "T::Array[::String]", hash: "T::Hash[::String, ::String]"
        }.freeze

        #: -> Array[Module]
        def self.gather_constants
          descendants_of(::Rails::Generators::Base).reject { |klass| BUILT_IN.match?(qualified_name_of(klass)) }
        end

        #: -> void
        def decorate
          base = ancestors_of(constant).grep(Class).find { |klass| BUILT_IN.match?(qualified_name_of(klass)) }
          added = inputs_of(constant) - inputs_of(base)
          return if added.empty?

          root.create_path(constant) do |generator|
            added.each { |input| generator.create_method(input.name.to_s, return_type: type_for(input)) }
          end
        end

        private

        #: (Class generator) -> Array[Thor::Argument]
        def inputs_of(generator) = generator.arguments + generator.class_options.values

        #: (Thor::Argument input) -> String
        def type_for(input)
          type = TYPES.fetch(input.type, "T.untyped")
          input.required || input.default ? type : as_nilable_type(type)
        end
      end
    end
  end
end
