# frozen_string_literal: true

return unless defined?(ActiveSupport)

require "tapioca_rs/trial_inclusion"

module Tapioca
  module Dsl
    module Compilers
      # Declares the methods of the `class_attribute` calls that a module makes on the classes that include it.
      #
      # ```ruby
      # module Paged
      #   extend ActiveSupport::Concern
      #
      #   included { class_attribute :per_page, instance_writer: false }
      # end
      # ```
      #
      # ```rbi
      # module Paged
      #   include GeneratedInstanceMethods
      #
      #   mixes_in_class_methods GeneratedClassMethods
      #
      #   module GeneratedClassMethods
      #     def per_page; end
      #     def per_page=(value); end
      #     def per_page?; end
      #   end
      #
      #   module GeneratedInstanceMethods
      #     def per_page; end
      #     def per_page?; end
      #   end
      # end
      # ```
      class MixedInClassAttributes < Compiler
        #: -> Array[Module]
        def self.gather_constants
          all_modules.grep_v(Class).select { |mod| name_of(mod) && method_of(mod, :included).owner != Module }
        end

        #: -> void
        def decorate
          methods = TapiocaRs::TrialInclusion.new(constant).tap(&:run).attribute_methods
          return unless methods

          root.create_path(constant) do |mod|
            declare(mod.create_module("GeneratedClassMethods"), methods[:class_methods])
            declare(mod.create_module("GeneratedInstanceMethods"), methods[:instance_methods])
            mod.create_mixes_in_class_methods("GeneratedClassMethods")
            mod.create_include("GeneratedInstanceMethods")
          end
        end

        private

        #: (RBI::Scope scope, Array[String] names) -> void
        def declare(scope, names)
          names.each { |name| scope.create_method(name) { |method| method.add_param("value") if name.end_with?("=") } }
        end
      end
    end
  end
end
