# frozen_string_literal: true

require_relative "../typing"

module Tapioca
  module Runtime
    module GenericTypeRegistry
      # The type variables that the module itself declares, each with `name`, `fixed?` and `serialize`.
      #: (Module constant) -> Array[TapiocaRs::Typing::TypeVariables::Variable]?
      def self.lookup_type_variables(constant)
        variables = TapiocaRs::Typing::TypeVariables.of(constant)
        variables.dup unless variables.empty?
      end
    end
  end
end
