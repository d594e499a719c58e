# frozen_string_literal: true

module TapiocaRs
  # Types as compilers pass them around: source text.
  module TypeStrings
    UNTYPED = "T.untyped"
    TYPE_PARAMETER = /T\.type_parameter\(:([[:word:]]+)\)/

    module_function

    # The names of the type parameters that the types mention, in order of first mention.
    #: (Array[String] types) -> Array[String]
    def type_parameters(types)
      names = []
      types.each do |type|
        text = type.to_s
        names |= text.scan(TYPE_PARAMETER).flatten if text.include?("T.type_parameter")
      end
      names
    end

    #: (String keyword, Symbol variance, **String? bounds) -> String
    def type_variable(keyword, variance, **bounds)
      pairs = bounds.filter_map { |bound, type| "#{bound}: #{type}" if type }
      "#{keyword}#{"(:#{variance})" unless variance == :invariant}#{" { { #{pairs.join(", ")} } }" unless pairs.empty?}"
    end
  end
end
