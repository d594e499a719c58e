# frozen_string_literal: true

return unless defined?(ActiveSupport::Concern)

module Tapioca
  module Dsl
    module Compilers
      # Declares the class methods that a concern passes on from the concerns that it includes.
      #
      # ```ruby
      # module Taggable
      #   extend ActiveSupport::Concern
      #
      #   module ClassMethods; end
      # end
      #
      # module Publishable
      #   extend ActiveSupport::Concern
      #   include Taggable
      # end
      # ```
      #
      # ```rbi
      # module Publishable
      #   mixes_in_class_methods ::Taggable::ClassMethods
      # end
      # ```
      class ActiveSupportConcern < Compiler
        class << self
          #: -> Array[Module]
          def gather_constants = all_modules.grep(::ActiveSupport::Concern).select { |mod| dependencies_of(mod).any? }

          # The concerns that `concern` includes at any depth, each after its own dependencies.
          #: (Module concern) -> Array[Module]
          def dependencies_of(concern)
            direct = concern.instance_variable_get(:@_dependencies) || []
            direct.flat_map { |dependency| dependencies_of(dependency) << dependency }.uniq
          end
        end

        #: -> void
        def decorate
          providers = self.class.dependencies_of(constant).select { |mod| mod.const_defined?(:ClassMethods, false) }
          names = providers.filter_map { |provider| qualified_name_of(provider) }
          return if names.empty?

          root.create_path(constant) do |concern|
            names.each { |name| concern.create_mixes_in_class_methods("#{name}::ClassMethods") }
          end
        end
      end
    end
  end
end
