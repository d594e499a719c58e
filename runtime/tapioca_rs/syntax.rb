# frozen_string_literal: true

module TapiocaRs
  # Which of the names that Ruby accepts at run time can be written in a `def`.
  module Syntax
    OPERATORS = %w[! !@ != !~ % & * ** + +@ - -@ / < << <= <=> == === =~ > >= >> [] []= ^ ` | ~ ~@].freeze
    METHOD_NAME = /\A(?!_[1-9]\z)(?:[A-Za-z_]|[^[:ascii:]])(?:\w|[^[:ascii:]])*[?!=]?\z/
    PARAMETER_NAME = /\A(?!_[1-9]\z|[[:upper:]])(?:[a-z_]|[^[:ascii:]])(?:\w|[^[:ascii:]])*\z/
    ANONYMOUS = { rest: :*, keyrest: :**, block: :& }.freeze

    module_function

    #: (String name) -> bool
    def method_name?(name) = source_text?(name) && (METHOD_NAME.match?(name) || OPERATORS.include?(name))

    #: (String name) -> bool
    def parameter_name?(name) = source_text?(name) && PARAMETER_NAME.match?(name)

    #: (String name) -> bool
    def source_text?(name) = name.valid_encoding? && name.encoding.ascii_compatible?

    # `Method#parameters` with a writable name for each, or nil for an anonymous `*`, `**` or `&`.
    #: (Array[[Symbol, Symbol?]] parameters) -> Array[[Symbol, String?]]
    def name_parameters(parameters)
      parameters.each_with_index.filter_map do |(kind, name), index|
        next if kind == :nokey
        next [kind, nil] if name && ANONYMOUS[kind] == name

        [kind, name && parameter_name?(name.name) ? name.name : "_arg#{index}"]
      end
    end
  end
end
