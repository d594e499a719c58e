# frozen_string_literal: true

require_relative "syntax"

module TapiocaRs
  # Names for the parameters that a compiler makes up, chosen so that the `def` parses.
  module ParameterNames
    KEYWORDS = %w[
      __ENCODING__ __FILE__ __LINE__ alias and begin break case class def do else elsif end ensure false for if in
      module next nil not or redo rescue retry return self super then true undef unless until when while yield
    ].freeze

    module_function

    # An attribute may be called `end` or `URL`, and a positional parameter may not.
    #: (String | Symbol attribute) -> String
    def after(attribute)
      name = attribute.to_s
      return name if Syntax.parameter_name?(name) && !KEYWORDS.include?(name)

      "_#{name.gsub(/[^[:word:]]/, "_")}".sub(/\A_(?=\d\z)/, "__")
    end

    # `name`, with as many underscores after it as set it apart from the names of `parameters`.
    #: (String name, Array[RBI::TypedParam] parameters) -> String
    def beside(name, parameters)
      parameters.any? { |typed| typed.param.name.to_s == name } ? beside("#{name}_", parameters) : name
    end
  end
end
