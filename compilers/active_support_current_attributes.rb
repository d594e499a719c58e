# frozen_string_literal: true

return unless defined?(ActiveSupport::CurrentAttributes)

module Tapioca
  module Dsl
    module Compilers
      # Declares the attributes of an `ActiveSupport::CurrentAttributes` class, and a class method for each of them and
      # for each of the class's own instance methods.
      #
      # ```ruby
      # class Current < ActiveSupport::CurrentAttributes
      #   attribute :user
      # end
      # ```
      #
      # ```rbi
      # class Current
      #   include GeneratedAttributeMethods
      #
      #   class << self
      #     sig { returns(T.untyped) }
      #     def user; end
      #
      #     sig { params(value: T.untyped).returns(T.untyped) }
      #     def user=(value); end
      #   end
      #
      #   module GeneratedAttributeMethods
      #     # The same two methods.
      #   end
      # end
      # ```
      class ActiveSupportCurrentAttributes < Compiler
        #: -> Array[Module]
        def self.gather_constants = descendants_of(::ActiveSupport::CurrentAttributes)

        #: -> void
        def decorate
          # The reader of this variable would add a module to a class that has none.
          accessors = constant.instance_variable_get(:@generated_attribute_methods)&.instance_methods(false) || []
          forwarded = accessors | constant.instance_methods(false)
          return if forwarded.empty?

          root.create_path(constant) do |current|
            forwarded.each do |name|
              create_method_from_def(current, constant.instance_method(name), class_method: true)
            end
            generated = current.create_module("GeneratedAttributeMethods")
            accessors.each { |name| create_method_from_def(generated, constant.instance_method(name)) }
            current.create_include("GeneratedAttributeMethods")
          end
        end
      end
    end
  end
end
